package decomp

// Poles describes a grid on the sphere by the number of rows at its southern and
// northern ends on which the polar filter acts. Those rows take longer than the others,
// and need messages among all the blocks that share them. The zero value is the plane.
type Poles struct {
	South, North int
}

// The work of a row of cells, without the polar filter and with it. The ratio comes from
// "mrswpar bench --balance". They are whole numbers so that all processors cut a grid alike.
const (
	plainWork    = 100
	filteredWork = 175
)

// New is the function New, but gives fewer rows to the blocks near a pole, so that all have equal work.
func (p Poles) New(nx, ny, px, py, least int) (Layout, error) {
	l, err := New(nx, ny, px, py, least)
	if err != nil {
		return l, err
	}
	return p.balance(l, least), nil
}

// Choose is the function Choose, with the rows shared out as by New. It also counts the
// filter's messages, so it favours blocks that run right round the sphere.
func (p Poles) Choose(nx, ny, ranks, least int) (Layout, error) {
	l, err := choose(nx, ny, ranks, least, func(l Layout) int { return l.cost() + p.cost(l) })
	if err != nil {
		return l, err
	}
	return p.balance(l, least), nil
}

// cost is that of the filter's messages, in the units of Layout.cost. That unit is one cell along a cut,
// which exchanges fifty values. A filtered cell sends four values to another rank and gets them back.
func (p Poles) cost(l Layout) int {
	return (p.South + p.North) * (l.nx - l.nx/l.px) * 8 / 50
}

// balance makes the filtered rows count for more work than the others. It lowers that extra weight if
// a block would become too thin.
func (p Poles) balance(l Layout, least int) Layout {
	south := min(max(p.South, 0), l.ny)
	north := min(max(p.North, 0), l.ny-south)
	for work := filteredWork; work > plainWork && south+north > 0; work-- {
		if rows := (rowWork{south, north, work}); rows.total(l.ny) >= l.py*max(1, least)*work {
			l.rows = rows
			break
		}
	}
	return l
}

// rowWork says that so many rows at each end of a grid take the given work, and the rest plainWork.
type rowWork struct {
	south, north, work int
}

func (w rowWork) total(ny int) int {
	return (w.south+w.north)*w.work + (ny-w.south-w.north)*plainWork
}

// cut is the row, to the nearest, below which lies the fraction part/parts of the work.
func (w rowWork) cut(ny, parts, part int) int {
	row, left := 0, part*w.total(ny)
	for _, band := range [][2]int{{w.south, w.work}, {ny - w.south - w.north, plainWork}, {w.north, w.work}} {
		rows, each := band[0], band[1]*parts
		if left <= rows*each {
			return row + (2*left+each)/(2*each)
		}
		row, left = row+rows, left-rows*each
	}
	return ny
}

// Package decomp cuts a grid into one rectangular block a rank. It is
// arithmetic only: any rank can work out any block without a table or a message.
package decomp

import "fmt"

// Layout is a grid cut into columns and rows of blocks. Ranks count along x
// first, from the south-west corner.
type Layout struct {
	nx, ny, px, py int
	rows           rowWork // zero if all rows of cells take equal work
}

// Block is one rank's part of the grid.
type Block struct {
	// X0 and Y0 are the global indices of the south-west cell.
	X0, Y0 int
	// NX and NY count the cells.
	NX, NY int
	// Column and Row place the block among the others.
	Column, Row int
}

// New cuts nx by ny cells into px by py blocks. Along a direction that is cut, no block may be thinner
// than least, which is the width of the halo. A 1-D grid has ny = 1.
func New(nx, ny, px, py, least int) (Layout, error) {
	if err := checkGrid(nx, ny); err != nil {
		return Layout{}, err
	}
	if px < 1 || py < 1 {
		return Layout{}, fmt.Errorf("layout %dx%d: both counts must be at least 1", px, py)
	}
	mostX, mostY := mostBlocks(nx, least), mostBlocks(ny, least)
	if px > mostX || py > mostY {
		return Layout{}, fmt.Errorf("layout %dx%d cuts %s into blocks thinner than the halo of %d cells: at most %dx%d blocks fit, and %s",
			px, py, cells(nx, ny), least, mostX, mostY, wouldFit(Most(nx, ny, px*py, least)))
	}
	return Layout{nx: nx, ny: ny, px: px, py: py}, nil
}

// Shape returns the number of blocks along x and along y.
func (l Layout) Shape() (px, py int) {
	return l.px, l.py
}

// Block returns a rank's block. Blocks differ by at most one cell each way, unless the layout is from Poles.
func (l Layout) Block(rank int) Block {
	b := Block{Column: rank % l.px, Row: rank / l.px}
	b.X0, b.NX = share(l.nx, l.px, b.Column)
	b.Y0, b.NY = share(l.ny, l.py, b.Row)
	if l.rows != (rowWork{}) {
		b.Y0 = l.rows.cut(l.ny, l.py, b.Row)
		b.NY = l.rows.cut(l.ny, l.py, b.Row+1) - b.Y0
	}
	return b
}

// Neighbour returns the rank dx blocks east and dy blocks north of a rank, which
// may be itself. There is none beyond an edge that is not periodic.
func (l Layout) Neighbour(rank, dx, dy int, periodicX, periodicY bool) (neighbour int, ok bool) {
	column, okX := wrap(rank%l.px+dx, l.px, periodicX)
	row, okY := wrap(rank/l.px+dy, l.py, periodicY)
	if !okX || !okY {
		return 0, false
	}
	return row*l.px + column, true
}

// share divides n cells into parts, and gives the range of one. If they do not divide evenly, the
// first parts get one cell more.
func share(n, parts, part int) (first, count int) {
	count, spare := n/parts, n%parts
	first = part*count + min(part, spare)
	if part < spare {
		count++
	}
	return first, count
}

func wrap(i, n int, periodic bool) (int, bool) {
	return (i%n + n) % n, periodic || 0 <= i && i < n
}

// mostBlocks is at least 1, since a direction that is not cut may be of any length.
func mostBlocks(n, least int) int {
	return max(1, n/max(1, least))
}

func checkGrid(nx, ny int) error {
	if nx < 1 || ny < 1 {
		return fmt.Errorf("a grid of %dx%d cells is empty: both counts must be at least 1", nx, ny)
	}
	return nil
}

func cells(nx, ny int) string {
	if ny == 1 {
		return fmt.Sprintf("%d cells", nx)
	}
	return fmt.Sprintf("%dx%d cells", nx, ny)
}

func wouldFit(ranks int) string {
	if ranks == 1 {
		return "1 rank would fit"
	}
	return fmt.Sprintf("%d ranks would fit", ranks)
}

package grid

// The axes.
const (
	X = iota
	Y
)

// The ends of a block along an axis.
const (
	Low = iota
	High
)

// Length is the number of cells along an axis.
func (s *Shape) Length(axis int) int { return [2]int{s.NX, s.NY}[axis] }

// band is a few columns of the block's own rows, or a few rows with their
// ghost columns. So exchanging columns and then rows also fills the corners.
type band struct{ i, j, columns, rows int }

func (a *Array) band(axis, first, depth int) band {
	if axis == X {
		return band{first, 0, depth, a.NY}
	}
	return band{-depth, first, a.NX + 2*depth, depth}
}

// BandSize counts the values that Pack writes.
func (a *Array) BandSize(axis, depth int) int {
	b := a.band(axis, 0, depth)
	return a.Fields * b.columns * b.rows
}

// Pack copies the cells that the neighbour at one end needs.
func (a *Array) Pack(buffer []float64, axis, end, depth int) {
	a.transfer(buffer, a.band(axis, end*(a.Length(axis)-depth), depth), false)
}

// Unpack fills the ghosts at one end from what the neighbour packed.
func (a *Array) Unpack(buffer []float64, axis, end, depth int) {
	a.transfer(buffer, a.band(axis, end*(a.Length(axis)+depth)-depth, depth), true)
}

func (a *Array) transfer(buffer []float64, b band, inwards bool) {
	first := a.index(0, b.i, b.j)
	for range b.rows * a.Fields {
		cells, packed := a.values[first:first+b.columns], buffer[:b.columns]
		if inwards {
			cells, packed = packed, cells
		}
		switch len(cells) { // a call of copy costs more than a few columns
		case 2:
			*(*[2]float64)(packed) = [2]float64(cells)
		case 5:
			packed[0], packed[1], packed[2], packed[3], packed[4] = cells[0], cells[1], cells[2], cells[3], cells[4]
		default:
			copy(packed, cells)
		}
		first, buffer = first+a.pitch, buffer[b.columns:]
	}
}

// Ghost is the position of the layer'th ghost at one end, counted from 1.
func (s *Shape) Ghost(axis, end, layer int) int {
	if end == Low {
		return -layer
	}
	return s.Length(axis) - 1 + layer
}

// Extend fills one field's ghosts at an edge of the domain. It repeats the
// edge cell, or with mirror reflects the inner cells, and multiplies by sign.
func (a *Array) Extend(field, axis, end, depth int, mirror bool, sign float64) {
	for layer := 1; layer <= depth; layer++ {
		to, from := a.Ghost(axis, end, layer), a.Ghost(axis, end, 0)
		if mirror {
			from = a.Ghost(axis, end, 1-layer)
		}
		if axis == X {
			for j := range a.NY {
				a.values[a.index(field, to, j)] = sign * a.values[a.index(field, from, j)]
			}
			continue
		}
		ghosts := a.Cells(field, -depth, to, a.NX+2*depth)
		for i, value := range a.Cells(field, -depth, from, len(ghosts)) {
			ghosts[i] = sign * value
		}
	}
}

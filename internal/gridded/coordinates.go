package gridded

import (
	"fmt"
	"slices"

	"mrswpar/io/netcdf"
)

// pageGaps is the number of gaps between the centres of one page.
const pageGaps = 1 << 15

// coordinates are the centres of a file's cells along one axis, at least two.
// They are held a page at a time, since in 1-D they are as many as the grid's.
// Descending ones are held negated, so that pages always ascend.
type coordinates struct {
	variable   *netcdf.Variable
	length     int
	descending bool

	// marks has the first centre of each page, which is also the last of the page before.
	marks  []float64
	page   []float64
	number int
	// head and tail are the outermost centres, from the outside in.
	head, tail []float64
}

func (c *coordinates) signed(position float64) float64 {
	if c.descending {
		return -position
	}
	return position
}

func (c *coordinates) load(number int) error {
	first := number * pageGaps
	size := min(pageGaps+1, c.length-first)
	c.page, c.number = slices.Grow(c.page[:0], size)[:size], -1
	if err := readSeries(c.page, c.variable, first); err != nil {
		return err
	}
	if number == 0 {
		c.descending = c.page[1] < c.page[0]
	}
	for i, position := range c.page {
		c.page[i] = c.signed(position)
	}
	c.number = number
	return nil
}

// scan checks that the centres are in order, and shows each to visit.
func (c *coordinates) scan(visit func(i int, position float64)) error {
	for first := 0; first < c.length-1; first += pageGaps {
		if err := c.load(first / pageGaps); err != nil {
			return err
		}
		c.marks = append(c.marks, c.page[0])
		for i, held := range c.page {
			if i > 0 && held <= c.page[i-1] {
				return fmt.Errorf("%g follows %g, but the values must only rise or only fall: sort the file along it",
					c.signed(held), c.signed(c.page[i-1]))
			}
			visit(first+i, c.signed(held))
		}
	}
	n := min(c.length, 3)
	c.head, c.tail = make([]float64, n), make([]float64, n)
	if err := readSeries(c.head, c.variable, 0); err != nil {
		return err
	}
	err := readSeries(c.tail, c.variable, c.length-n)
	slices.Reverse(c.tail)
	return err
}

// border is one end of the file's cells. The edge is half a gap beyond the last
// centre. The limit allows for rounding, and for cells that widen outwards.
type border struct{ edge, limit float64 }

func (c *coordinates) cover() (low, high border) {
	if c.descending {
		return borderOf(c.tail), borderOf(c.head)
	}
	return borderOf(c.head), borderOf(c.tail)
}

func borderOf(inwards []float64) border {
	gap, growth := inwards[0]-inwards[1], 1.0
	if len(inwards) > 2 {
		growth = min(max(gap/(inwards[1]-inwards[2]), 1), 2)
	}
	return border{edge: inwards[0] + gap/2, limit: inwards[0] + gap/2*growth*1.01}
}

// locate gives the stencil of a position. Within snap of a centre, or beyond
// the outermost, it uses that centre alone.
func (c *coordinates) locate(position, snap float64) (stencil, error) {
	position = c.signed(position)
	if number := below(c.marks, position); number != c.number {
		if err := c.load(number); err != nil {
			return stencil{}, err
		}
	}
	i := below(c.page[:len(c.page)-1], position)
	index, left, right := c.number*pageGaps+i, c.page[i], c.page[i+1]
	switch {
	case position-left <= min(snap, right-position):
		return stencil{index: index}, nil
	case right-position <= snap:
		return stencil{index: index + 1}, nil
	}
	return stencil{index: index, weight: (position - left) / (right - left)}, nil
}

// below finds the last of the sorted values that is less than x, or else the first.
func below(sorted []float64, x float64) int {
	i, _ := slices.BinarySearch(sorted, x)
	return max(i-1, 0)
}

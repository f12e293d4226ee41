package gridded

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"mrswpar/io/netcdf"
)

// positions are those of a file's values along one axis, at least two, in rising order.
type positions struct {
	length int
	// even, if not nil, replaces the coordinate: the positions are the centres of its equal cells.
	even *netcdf.Axis

	// Otherwise they are read from the coordinate a page at a time, and number says which page is held. marks has
	// the first position of each page. head and tail have the first and last few of the whole axis, so that a
	// stencil that crosses a periodic edge does not load the first and last pages again and again.
	coordinate        *coordinate
	marks, head, tail []float64
	page              []float64
	number            int
	// err is the first failure to read a page.
	err error
}

// scan checks that the positions are in order, and whether they are the centres of one of the guessed axes.
func scan(c *coordinate, tolerance float64, guesses ...netcdf.Axis) (*positions, error) {
	p := &positions{length: c.length, coordinate: c, number: -1}
	const few = 8
	var before float64
	// Whether the positions fall was judged from their ends. That misleads if they wrap round in between, as
	// longitudes may. A single step forwards among many backwards is then the one to blame.
	var steps [2]int // backwards and forwards
	var firstOf [2][2]float64
	err := c.each(func(i int, position float64) error {
		if i > 0 {
			way := 0
			if position > before {
				way = 1
			}
			if steps[way]++; steps[way] == 1 {
				firstOf[way] = [2]float64{before, position}
			}
		}
		guesses = slices.DeleteFunc(guesses, func(a netcdf.Axis) bool { return math.Abs(position-a.Centre(i)) > tolerance })
		if i%pageLength == 0 {
			p.marks = append(p.marks, position)
		}
		if i < few {
			p.head = append(p.head, position)
		}
		if i >= c.length-few {
			p.tail = append(p.tail, position)
		}
		before = position
		return nil
	})
	switch {
	case err != nil:
		return nil, err
	case len(guesses) > 0: // Rounding may have made neighbours equal.
		return &positions{length: c.length, even: &guesses[0]}, nil
	case steps[0] == 0:
		return p, nil
	}
	blamed := firstOf[0]
	if steps[1] == 1 && steps[0] > 1 && blamed[0] != blamed[1] {
		blamed = firstOf[1]
	}
	if c.falling() {
		slices.Reverse(blamed[:])
	}
	return p, fmt.Errorf("its coordinate %s: %g follows %g, but the values must only rise or only fall: sort the file along it", c.name, blamed[1], blamed[0])
}

func (p *positions) at(i int) float64 {
	switch {
	case p.even != nil:
		return p.even.Centre(i)
	case i < len(p.head):
		return p.head[i]
	case i >= p.length-len(p.tail):
		return p.tail[i-p.length+len(p.tail)]
	case i%pageLength == 0:
		return p.marks[i/pageLength]
	}
	if number := i / pageLength; number != p.number {
		size := min(pageLength, p.length-number*pageLength)
		p.page, p.number = slices.Grow(p.page[:0], size)[:size], number
		if err := p.coordinate.read(p.page, number*pageLength); p.err == nil {
			p.err = err
		}
	}
	return p.page[i%pageLength]
}

// below finds the last position that is at most x, or gives -1.
func (p *positions) below(x float64) int {
	first, n := 0, p.length
	if p.even == nil {
		first = max(sort.Search(len(p.marks), func(i int) bool { return p.marks[i] > x })-1, 0) * pageLength
		n = min(pageLength, p.length-first)
	}
	return first + sort.Search(n, func(i int) bool { return p.at(first+i) > x }) - 1
}

// border is one end of the file's cells.
type border struct {
	// centre is the outermost position, and gap its distance from the next.
	centre, gap float64
	// reach is how far the cell may extend beyond its centre. It allows for cells that widen outwards.
	reach float64
}

func (p *positions) borders() (low, high border) {
	at := func(outermost, inwards int) border {
		next := p.at(outermost + inwards)
		gap, growth := math.Abs(p.at(outermost)-next), 1.0
		if p.length > 2 {
			growth = min(max(gap/math.Abs(next-p.at(outermost+2*inwards)), 1), 2)
		}
		return border{p.at(outermost), gap, gap / 2 * growth * 1.01}
	}
	return at(0, 1), at(p.length-1, -1)
}

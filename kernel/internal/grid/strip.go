package grid

import (
	"iter"

	"mrswpar/internal/boundary"
)

// Strip is the columns of a state that a sweep is working on.
type Strip struct {
	In           *Array
	First, Count int // the first column, and the number of columns
	Rows         int // of the block
	Edges        [2][2]boundary.Kind
}

// Touches reports that the fluid ends at one side of the strip: that an edge of
// the domain lies there, and is neither periodic nor a pole.
func (s *Strip) Touches(axis, end int) bool {
	if axis == X && (end == Low && s.First > 0 || end == High && s.First+s.Count < s.In.NX) {
		return false
	}
	return s.Edges[axis][end].Ends()
}

// IsOnEdge reports that the southern faces of row j lie on an edge of the given kind.
func (s *Strip) IsOnEdge(kind boundary.Kind, j int) bool {
	return j == 0 && s.Edges[Y][Low] == kind || j == s.Rows && s.Edges[Y][High] == kind
}

// IsPastEdge reports that the southern faces of row j lie past an edge of the
// given kind, and gives the row of their mirror image.
func (s *Strip) IsPastEdge(kind boundary.Kind, j int) (image int, past bool) {
	switch {
	case j < 0 && s.Edges[Y][Low] == kind:
		return -j, true
	case j > s.Rows && s.Edges[Y][High] == kind:
		return 2*s.Rows - j, true
	}
	return j, false
}

// NewRows is for a stencil that reads the rows from j+first to j+last, as j counts up from 0.
// It yields the rows that no earlier j has read: all of them if j is 0, and afterwards only
// the last.
func NewRows(j, first, last int) iter.Seq[int] {
	if j > 0 {
		first = last
	}
	return func(yield func(int) bool) {
		for row := j + first; row <= j+last; row++ {
			if !yield(row) {
				return
			}
		}
	}
}

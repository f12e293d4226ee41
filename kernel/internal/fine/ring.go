package fine

import "mrswpar/kernel/internal/scheme"

// ring is a circular buffer of the last few rows of some variables. Row j has the slot j
// modulo the number of slots, which is a power of two.
type ring[Rows scheme.Shiftable] struct {
	slots []Rows
	first int // the column that each row starts with
}

func ringOf[Rows scheme.Shiftable](slots []Rows, first int) ring[Rows] {
	return ring[Rows]{slots, first}
}

// at views row j from column i on.
func (r *ring[Rows]) at(i, j int) *Rows {
	return scheme.Shift(&r.slots[j&(len(r.slots)-1)], i-r.first)
}

// ringVariable is the rows of a single variable in a ring.
type ringVariable struct {
	rows  []*scheme.Row
	first int
}

func (r *ring[Rows]) variable(pick func(*Rows) *scheme.Row) ringVariable {
	s := ringVariable{first: r.first}
	for k := range r.slots {
		s.rows = append(s.rows, pick(&r.slots[k]))
	}
	return s
}

// from is row j from column i on.
func (s *ringVariable) from(i, j int) []float64 { return s.rows[j&(len(s.rows)-1)][i-s.first:] }

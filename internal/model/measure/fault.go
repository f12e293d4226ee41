package measure

import (
	"math"

	"mrswpar/internal/model/plan"
	"mrswpar/kernel"
)

// Fault says where a state is worst.
type Fault struct {
	// Cause, unless empty, says in full which of the case's formulas has broken the run. The rest is then unset.
	Cause string
	Where string
	// Finite is true if the fault is the least Depth, and false for an overflow or a NaN.
	Finite bool
	Depth  float64
}

// Fault reports the first of these that it finds: a depth that is not positive, a cell whose values
// are not finite, and the least depth.
func (m *Meter) Fault() Fault {
	least, _ := m.Extent(m.state, kernel.H)
	where, broken := m.firstWhere(func(c *stateRow, i int) bool {
		h, size := c[kernel.H][i], 0.0
		for _, field := range c {
			size += math.Abs(field[i])
		}
		return !plan.Finite.Allows(size/h*size/h + size*size)
	})
	if broken && (least > 0 || !plan.Finite.Allows(least)) {
		return Fault{Where: where}
	}
	where, _ = m.firstWhere(func(c *stateRow, i int) bool { return c[kernel.H][i] == least })
	return Fault{Where: where, Depth: least, Finite: true}
}

// stateRow is one row of h, hu, hv, ha and hb.
type stateRow [kernel.HB + 1][]float64

// firstWhere names the first cell of the whole grid that passes a test.
func (m *Meter) firstWhere(test func(c *stateRow, i int) bool) (where string, found bool) {
	columns, _ := m.Shape()
	negated := []float64{math.Inf(-1)} // so that the largest is the first
	for j := range m.Block.NY {
		var c stateRow
		for field := range c {
			c[field] = m.state.Row(kernel.Field(field), j)
		}
		for i := range m.Block.NX {
			if test(&c, i) {
				negated[0] = max(negated[0], -float64((m.Block.Y0+j)*columns+m.Block.X0+i))
			}
		}
	}
	if m.Comm.Max(negated); math.IsInf(negated[0], -1) {
		return "", false
	}
	return m.WhereInGrid(int(-negated[0])%columns, int(-negated[0])/columns), true
}

package measure

import (
	"math"

	"mrswpar/internal/model/plan"
	"mrswpar/kernel"
)

// Fault says where a state is worst.
type Fault struct {
	// Cause, unless empty, is a whole message about the source or the tracer that has broken the run.
	Cause string
	Where string
	// Finite is true if the fault is the least Depth, and false for an overflow or a NaN.
	Finite bool
	Depth  float64
}

// Fault reports the first of these that it finds: a depth that is not positive, a cell whose flow or
// field is not finite, a tracer that is not finite, and the least depth.
func (m *Meter) Fault() Fault {
	least, _ := m.Extent(m.state, kernel.H)
	where, broken := m.firstWhere(m.overflowsIn)
	if broken && (least > 0 || !plan.Finite.Allows(least)) {
		return Fault{Where: where}
	}
	if fault, found := m.tracerFault(); found && least > 0 {
		return fault
	}
	where, _ = m.firstWhere(func(j int) func(i int) bool {
		depths := m.state.Row(kernel.H, j)
		return func(i int) bool { return depths[i] == least }
	})
	return Fault{Where: where, Depth: least, Finite: true}
}

// overflowsIn tests the cells of row j for a state, or squares of it, that are not finite.
func (m *Meter) overflowsIn(j int) func(i int) bool {
	var rows [stateFields][]float64
	for field := range rows {
		rows[field] = m.state.Row(kernel.Field(field), j)
	}
	return func(i int) bool {
		h, size := rows[kernel.H][i], 0.0
		for _, row := range rows {
			size += math.Abs(row[i])
		}
		return !plan.Finite.Allows(size/h*size/h + size*size)
	}
}

// firstWhere names the first cell of the whole grid that passes a test. testFor gives the test for row j.
func (m *Meter) firstWhere(testFor func(j int) func(i int) bool) (where string, found bool) {
	columns, _ := m.Shape()
	negated := []float64{math.Inf(-1)} // the cell's index, negated so that a maximum finds the first
	for j := range m.Block.NY {
		test := testFor(j)
		for i := range m.Block.NX {
			if test(i) {
				negated[0] = max(negated[0], -float64((m.Block.Y0+j)*columns+m.Block.X0+i))
			}
		}
	}
	if m.Comm.Max(negated); math.IsInf(negated[0], -1) {
		return "", false
	}
	return m.WhereInGrid(int(-negated[0])%columns, int(-negated[0])/columns), true
}

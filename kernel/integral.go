package kernel

import (
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/sweep"
)

// Integral sums a global integral along an axis, from the domain's lower edge
// to the cell centres: the component of R for HU, HV, HA or HB, and P for H.
// It adds in the order of the cells, so no bit depends on the blocks. The rows
// that it returns last until the next Integral or Step.
func (b *Block) Integral(axis int, field Field) (row func(j int) []float64) {
	out := &b.work
	switch {
	case field == H:
		b.sweeper.StepsOfP(&b.state, out, axis)
	case axis == grid.Y || b.config.Line:
		b.sweeper.StepsOfR(&b.state, out, axis, alongY(field))
	default:
		b.sweeper.StepsOfR(&b.state, out, axis, int(field))
	}
	row = func(j int) []float64 { return out.Cells(sweep.Step, 0, j, out.NX) }
	carry := make([]float64, out.Length(1-axis))
	b.links.Relay(axis, carry, func() {
		for j := range out.NY {
			values, overshoot := row(j), out.Cells(sweep.Overshoot, 0, j, out.NX)
			for i := range values {
				running := &carry[[2]int{j, i}[axis]]
				*running += values[i]
				values[i] = *running - overshoot[i]
			}
		}
	})
	return row
}

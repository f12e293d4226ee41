package kernel

import (
	"errors"
	"fmt"

	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/linear"
	"mrswpar/kernel/internal/sweep"
)

// Integral sums a global integral along an axis, from the domain's lower edge
// to the cell centres: the component of R for HU, HV, HA or HB, and P for H.
// It adds in the order of the cells, so no bit depends on the blocks. The rows
// that it returns last until the next Integral or Step.
func (b *Block) Integral(axis int, field Field) (row func(j int) []float64) {
	if axis != grid.X && axis != grid.Y || field < H || field > HB {
		panic(fmt.Errorf("kernel: there is no integral of %s along axis %d: take H to HB, along 0 or 1", field, axis))
	}
	if b.config.Geometry.Spherical() && (axis != grid.Y || field != H) {
		panic(errors.New("kernel: the only integral on the sphere is that of H along axis 1"))
	}
	out := &b.work.Array
	switch {
	case field == H:
		b.fillGhosts(&b.state.Array, &b.state.Array) // a state that is being set up has none yet
		b.family.StepsOfP(&b.state.Array, out, axis)
	case axis == grid.Y || b.config.Line:
		b.integrator().StepsOfR(&b.state.Array, out, axis, int(b.fields[field].twin))
	default:
		b.integrator().StepsOfR(&b.state.Array, out, axis, int(field))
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

// integrator is the sweeper that finds R. Fine has no global fluxes, so its R
// comes from the reconstruction of Sharp.
func (b *Block) integrator() *linear.Sweeper {
	if b.linear == nil {
		b.linear = linear.New(b.setup())
	}
	return b.linear
}

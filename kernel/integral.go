package kernel

import (
	"errors"
	"fmt"

	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/linear"
	"mrswpar/kernel/internal/sweep"
)

// Integral integrates a source along an axis, from the domain's lower edge to each cell
// centre. For HU, HV, HA or HB the result is that component of R, the integral of the sources
// in the global flux K = F − R. For H it is the Coriolis potential P. It adds in the order of
// the cells, so no bit depends on how the grid is cut into blocks. The rows that it returns
// last until the next Integral, Power or Step.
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
		b.sweeper.IncrementsOfP(&b.state.Array, out, axis)
	case axis == grid.Y || b.config.Line:
		b.integrator().IncrementsOfR(&b.state.Array, out, axis, int(b.fields[field].twin))
	default:
		b.integrator().IncrementsOfR(&b.state.Array, out, axis, int(field))
	}
	row = func(j int) []float64 { return out.Cells(sweep.Increment, 0, j, out.NX) }
	carry := make([]float64, out.Length(1-axis))
	b.links.Relay(axis, carry, func() {
		for j := range out.NY {
			values, upperHalf := row(j), out.Cells(sweep.UpperHalf, 0, j, out.NX)
			for i := range values {
				running := &carry[[2]int{j, i}[axis]]
				*running += values[i]
				values[i] = *running - upperHalf[i]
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

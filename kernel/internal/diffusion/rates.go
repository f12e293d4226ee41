package diffusion

import (
	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
)

// Most runs have a uniform viscosity and resistivity, and then the fourth-order passes take
// each as one number. Otherwise they are given a coefficient of 1, and a further pass
// multiplies their flux by the interpolated coefficient. Both ways give the same bits for the
// same values.

// varies reports that a coefficient has a value for each cell. A uniform one keeps a single row.
func (d *Diffuser) varies(rate *grid.Array) bool { return rate.Shape == d.Strip.In.Shape }

// uniform is the factor that the passes take for a coefficient.
func (d *Diffuser) uniform(rate *grid.Array) float64 {
	if d.varies(rate) {
		return 1
	}
	return rate.Cells(0, 0, 0, 1)[0]
}

func (d *Diffuser) weigh(flux *scheme.Row, rates [4]*scheme.Row, n int) {
	compiled.WeighFlux(&scheme.WeighFlux{Rate: rates, Flux: flux}, d.Scheme, n)
}

// alongX gives the stencil of four cells along a row, as views that start at its first four
// cells.
func alongX(row *scheme.Row) [4]*scheme.Row {
	return [4]*scheme.Row{row, scheme.Shift(row, 1), scheme.Shift(row, 2), scheme.Shift(row, 3)}
}

// alongY gives the four rows around the southern faces of row j, from column i on.
func alongY(a *grid.Array, i, j int) [4]*scheme.Row {
	return [4]*scheme.Row{a.Row(0, i, j-2), a.Row(0, i, j-1), a.Row(0, i, j), a.Row(0, i, j+1)}
}

package diffusion

import (
	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
)

// corners describes the south-western corners of row j.
func (d *Diffuser) corners(rate *grid.Array, out *[2]scheme.Stresses, j int) scheme.Corners {
	west := d.Strip.First - 1
	return scheme.Corners{
		Spacing: d.Metric.Equator, South: d.cells(-1, j-1), North: d.cells(-1, j),
		RateSouth: rate.Row(0, west, j-1), RateNorth: rate.Row(0, west, j), Stresses: &out[j&1],
	}
}

// stressed describes row j, between its two rows of corners.
func (d *Diffuser) stressed(corners *[2]scheme.Stresses, j int, x, y *scheme.Row) scheme.Stressed {
	return scheme.Stressed{Spacing: d.Metric.Equator, South: &corners[j&1], North: &corners[(j+1)&1], X: x, Y: y}
}

func (d *Diffuser) viscousSecondOrder(j int, hu, hv *scheme.Row) {
	for row := range grid.NewRows(j, 0, 1) {
		compiled.Strain(&scheme.Strain{Corners: d.corners(d.Viscosity, &d.rows.viscous, row)}, d.Scheme, d.Strip.Count+1)
	}
	compiled.Viscous(&scheme.Viscous{Stressed: d.stressed(&d.rows.viscous, j, hu, hv)}, d.Scheme, d.Strip.Count)
}

// Resistive adds the resistivity of paper and sharp on row j to the tendencies of ha and hb.
func (d *Diffuser) Resistive(j int, ha, hb *scheme.Row) {
	for row := range grid.NewRows(j, 0, 1) {
		compiled.Current(&scheme.Current{Corners: d.corners(d.Resistivity, &d.rows.electric, row)}, d.Scheme, d.Strip.Count+1)
	}
	compiled.Resistive(&scheme.Resistive{Stressed: d.stressed(&d.rows.electric, j, ha, hb)}, d.Scheme, d.Strip.Count)
}

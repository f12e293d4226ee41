package diffusion

import (
	"mrswpar/internal/boundary"
	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
)

// In this file r is the cosine of the latitude, and τ its tangent over the radius.
// On the plane they are 1 and 0. Rows of faces and corners start one before the
// strip's first, and are three longer than the strip.

func (d *Diffuser) viscousFourthOrder(j int, hu, hv *scheme.Row) {
	r, circle := d.rows, d.Metric.Centres(j)
	for row := range grid.NewRows(j, -1, 2) {
		d.stressYY(row)
		d.shearStress(row)
	}
	d.stressXX(j)
	across := scheme.StaggerAlongY{Out: &r.staggered}
	pass := scheme.StressDivergence{
		XX: &r.xx, Shear: across.Out, Spacing: circle.Spacing, OverScale: 1 / circle.Scale, Curvature: circle.Curvature, HU: hu, HV: hv,
	}
	for k := range pass.YY {
		slot := (j + k - 1) & 3
		pass.YY[k], across.ToInterpolate[k], across.ToDifferentiate[k] = &r.yy[slot], &r.shear[slot], &r.shear[slot]
		if d.Scheme.Sphere {
			across.ToDifferentiate[k] = &r.scaled[slot]
		}
	}
	compiled.StaggerAlongY(&across, d.Scheme, d.Strip.Count+3)
	compiled.StressDivergence(&pass, d.Scheme, d.Strip.Count)
}

// stressXX finds 2νh(u_x − τv) on the faces along x of row j.
func (d *Diffuser) stressXX(j int) {
	circle := d.Metric.Centres(j)
	pass := scheme.DiffusiveFlux{Rate: d.uniform(d.Viscosity), Gradient: 2 * circle.OverDX, Curved: d.Scheme.Sphere, Coupling: -2 * circle.Curvature, Flux: &d.rows.xx}
	for k := range pass.Depth {
		cells := d.cells(k-3, j)
		pass.Depth[k], pass.Values[k], pass.Other[k] = &cells.H, &cells.U, &cells.V
	}
	compiled.DiffusiveFlux(&pass, d.Scheme, d.Strip.Count+3)
	if d.varies(d.Viscosity) {
		d.weigh(pass.Flux, alongX(d.Viscosity.Row(0, d.Strip.First-3, j)), d.Strip.Count+3)
	}
}

// stressYY finds r·2νh·v_y on the southern faces of row j.
func (d *Diffuser) stressYY(j int) {
	circle := d.Metric.Faces(j)
	pass := scheme.DiffusiveFlux{Rate: d.uniform(d.Viscosity), Gradient: 2 * circle.Scale * circle.OverDY, Flux: &d.rows.yy[j&3]}
	for k := range pass.Depth {
		cells := d.cells(0, j+k-2)
		pass.Depth[k], pass.Values[k] = &cells.H, &cells.V
	}
	compiled.DiffusiveFlux(&pass, d.Scheme, d.Strip.Count)
	if d.varies(d.Viscosity) {
		d.weigh(pass.Flux, alongY(d.Viscosity, d.Strip.First, j), d.Strip.Count)
	}
}

// shearStress finds r·νh(v_x + u_y + τu) at the corners below row j. It is zero on
// a pole and on a wall, and changes its sign past a wall.
func (d *Diffuser) shearStress(j int) {
	out, sign := &d.rows.shear[j&3], 1.0
	source, mirrored := d.Strip.IsPastEdge(boundary.Wall, j)
	if mirrored {
		sign = -1
	} else if d.Strip.IsOnEdge(boundary.Wall, j) || d.Strip.IsOnEdge(boundary.Pole, j) {
		sign = 0
	}
	circle := d.Metric.Faces(source)
	pass := scheme.CornerFluxAlongY{Gradient: sign * circle.Scale * circle.OverDY, Coupling: sign * circle.Scale * circle.Curvature}
	for k := range pass.Scales {
		// Past a wall it is u/r that is mirrored, so that rigid rotation feels no stress.
		cells := d.cells(-3, source+k-2)
		pass.East[k], pass.North[k], pass.Scales[k] = &cells.U, &cells.V, d.Metric.Centres(source+k-2).Stretch
	}
	d.cornerFlux(&pass, d.Viscosity, source, sign*d.Metric.Equator.OverDX, out)
	if d.Scheme.Sphere {
		compiled.Scale(&scheme.Scale{From: out, Factor: circle.Scale, To: &d.rows.scaled[j&3]}, d.Scheme, d.Strip.Count+3)
	}
}

// Electric finds ηhJ at the corners below row j, where J = b_x − (ra)_y/r. On a
// pole J is the zonal mean of −2a_y, and the polar filter will take that mean.
func (d *Diffuser) Electric(j int, out *scheme.Row) {
	circle, onPole := d.Metric.Faces(j), d.Strip.IsOnEdge(boundary.Pole, j)
	pass, overDX := scheme.CornerFluxAlongY{Gradient: -circle.OverDY / circle.Scale}, circle.OverDX
	for k := range pass.Scales {
		cells := d.cells(-3, j+k-2)
		pass.East[k], pass.North[k], pass.Scales[k] = &cells.A, &cells.B, d.Metric.Centres(j+k-2).Scale
	}
	if onPole {
		pass.Gradient, pass.Scales, overDX = -2*circle.OverDY, [4]float64{1, 1, 1, 1}, 0
	}
	d.cornerFlux(&pass, d.Resistivity, j, overDX, out)
}

// cornerFlux completes and runs the two passes for the corners below row j.
func (d *Diffuser) cornerFlux(pass *scheme.CornerFluxAlongY, rate *grid.Array, j int, overDX float64, out *scheme.Row) {
	pass.Out = &d.rows.halfway
	for k := range pass.Depth {
		pass.Depth[k] = &d.cells(-3, j+k-2).H
	}
	n := d.Strip.Count + 3
	compiled.CornerFluxAlongY(pass, d.Scheme, n+3)
	compiled.CornerFlux(&scheme.CornerFlux{In: pass.Out, Rate: d.uniform(rate), Gradient: overDX, Flux: out}, d.Scheme, n)
	if d.varies(rate) {
		rows := alongY(rate, d.Strip.First-3, j)
		compiled.StaggerAlongY(&scheme.StaggerAlongY{ToInterpolate: rows, ToDifferentiate: rows, Out: &d.rows.staggered}, d.Scheme, n+3)
		d.weigh(out, alongX(&d.rows.staggered.Interpolated), n)
	}
}

// DampCheckerboard subtracts (8η/ℓ²)·(δx²δy²/16)² of ha and of r·hb from their tendencies in
// row j.
func (d *Diffuser) DampCheckerboard(j int, ha, hb *scheme.Row) {
	s, overSide := d.Strip, d.Metric.Equator.OverDY
	if !d.Scheme.Sphere {
		overSide = max(overSide, d.Metric.Equator.OverDX)
	}
	for k, tendency := range [2]*scheme.Row{ha, hb} {
		ring := &d.rows.checkerboard[k]
		scale := func(row int) float64 { return [2]float64{1, d.Metric.Centres(row).Scale}[k] }
		for row := range grid.NewRows(j, -2, 2) {
			pass := scheme.CheckerboardAlongX{In: s.In.Row(scheme.HA+k, s.First-2, row), Scale: scale(row), Out: &ring[row&7]}
			compiled.CheckerboardAlongX(&pass, d.Scheme, s.Count)
		}
		pass := scheme.DampCheckerboard{Rate: 8.0 / 256 * d.CheckerboardResistivity * overSide * overSide / scale(j), Tendency: tendency}
		for k := range pass.Rows {
			pass.Rows[k] = &ring[(j+k-2)&7]
		}
		compiled.DampCheckerboard(&pass, d.Scheme, s.Count)
	}
}

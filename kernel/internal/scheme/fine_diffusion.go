package scheme

// Diffusion of fourth order is staggered. A derivative along its own direction,
// such as u_x, lies on the faces, and the shear and the current lie at the corners.
// Each comes back to the centres by the adjoint operator, so on the plane the
// energy falls by a sum of squares.

// column reads one cell from each of four rows.
func column(rows *[4]*Row, i int) four { return four{rows[0][i], rows[1][i], rows[2][i], rows[3][i]} }

// times multiplies each value by its own factor.
func (v four) times(factors *[4]float64) four {
	return four{factors[0] * v.v1, factors[1] * v.v2, factors[2] * v.v3, factors[3] * v.v4}
}

func (v four) least() float64 { return smaller(smaller(v.v1, v.v2), smaller(v.v3, v.v4)) }

// diffusingDepth keeps an interpolated depth positive, since it can overshoot at a
// jump. It also keeps it near the least of its stencil, or a shallow cell beside a
// deep one would need a shorter step.
func diffusingDepth(depth, least float64) float64 { return clamp(depth, least/2, 1.5*least) }

// DiffusiveFlux finds Rate·h·Gradient·D(Values) on a row of faces.
type DiffusiveFlux struct {
	Depth, Values  [4]*Row
	Rate, Gradient float64
	// Curved adds Coupling·I(Other) to the gradient, for the sphere's curvature.
	Curved   bool
	Coupling float64
	Other    [4]*Row
	Flux     *Row
}

func (p *DiffusiveFlux) At(_ *Scheme, i int) {
	depth, strain := column(&p.Depth, i), p.Gradient*column(&p.Values, i).change()
	if p.Curved {
		strain += p.Coupling * column(&p.Other, i).middle(1)
	}
	p.Flux[i] = p.Rate * (diffusingDepth(depth.middle(1), depth.least()) * strain)
}

// WeighFlux multiplies a flux by a diffusivity that varies, interpolated from four rows.
type WeighFlux struct {
	Rate [4]*Row
	Flux *Row
}

func (p *WeighFlux) At(_ *Scheme, i int) { p.Flux[i] *= larger(column(&p.Rate, i).middle(1), 0) }

// HalfwayToCorners holds what CornerFlux needs, on the faces between two rows.
type HalfwayToCorners struct{ Depth, LeastDepth, North, EastChange Row }

// CornerFluxAlongY is the first half of the shear v_x + u_y or the current
// b_x − a_y: the operators along y. The eastward component is first multiplied by
// Scales, and then gives Gradient·D + Coupling·I.
type CornerFluxAlongY struct {
	Depth, East, North [4]*Row
	Scales             [4]float64
	Gradient, Coupling float64
	Out                *HalfwayToCorners
}

func (p *CornerFluxAlongY) At(_ *Scheme, i int) {
	depth, east := column(&p.Depth, i), column(&p.East, i).times(&p.Scales)
	p.Out.Depth[i], p.Out.LeastDepth[i] = depth.middle(1), depth.least()
	p.Out.North[i], p.Out.EastChange[i] = column(&p.North, i).middle(1), p.Gradient*east.change()+p.Coupling*east.middle(1)
}

// CornerFlux is the second half: the operators along x, and the factor Rate·h.
type CornerFlux struct {
	In             *HalfwayToCorners // from two cells before the first corner
	Rate, Gradient float64
	Flux           *Row
}

func (p *CornerFlux) At(_ *Scheme, i int) {
	in := p.In
	strain := p.Gradient*run(&in.North, i).change() + run(&in.EastChange, i).middle(1)
	p.Flux[i] = p.Rate * (diffusingDepth(run(&in.Depth, i).middle(1), run(&in.LeastDepth, i).least()) * strain)
}

// FluxDivergence adds the divergence of the fluxes on the faces to a tendency.
// The fluxes along y have been multiplied by the cosine of their latitude.
type FluxDivergence struct {
	X *Row // from one face before the first cell's western one
	Y [4]*Row
	Spacing
	Tendency *Row
}

func (p *FluxDivergence) At(_ *Scheme, i int) {
	p.Tendency[i] += p.OverDX*run(p.X, i).change() + p.OverDY*column(&p.Y, i).change()
}

// StressDivergence adds the viscous force to the tendencies of hu and hv. The
// rows along x start one face or corner before the first cell's.
type StressDivergence struct {
	XX *Row
	YY [4]*Row // times r, the cosine of the latitude
	// The shear stress S at the corners, after the operators along y: I(rS) and D(r²S).
	Shear *Straddled
	Spacing
	OverScale, Curvature float64 // 1/r and tan(latitude)/radius, at the centres
	HU, HV               *Row
}

func (p *StressDivergence) At(_ *Scheme, i int) {
	xx, overDY := run(p.XX, i), p.OverScale*p.OverDY
	p.HU[i] += p.OverDX*xx.change() + p.OverScale*overDY*run(&p.Shear.Change, i).middle(1)
	p.HV[i] += p.OverScale*p.OverDX*run(&p.Shear.Mean, i).change() + overDY*column(&p.YY, i).change() + p.Curvature*xx.middle(1)
}

// The operator I cannot see a checkerboard, so no current at the corners damps
// one. The field therefore also loses a multiple of δx⁴δy⁴ of itself. That is of
// sixth order, and leaves the divergence alone.

// fourthDifference is δ⁴. It is exactly zero for equal values.
func fourthDifference(a, b, c, d, e float64) float64 { return ((a - c) + (e - c)) - 4*((b-c)+(d-c)) }

// CheckerboardAlongX takes δx⁴ of a row, from two cells before the first, times Scale.
type CheckerboardAlongX struct {
	In, Out *Row
	Scale   float64
}

func (p *CheckerboardAlongX) At(_ *Scheme, i int) {
	p.Out[i] = p.Scale * fourthDifference(p.In[i], p.In[i+1], p.In[i+2], p.In[i+3], p.In[i+4])
}

// DampCheckerboard takes δy⁴ of five such rows, times Rate, from a tendency.
type DampCheckerboard struct {
	Rows     [5]*Row
	Rate     float64
	Tendency *Row
}

func (p *DampCheckerboard) At(_ *Scheme, i int) {
	r := &p.Rows
	p.Tendency[i] -= p.Rate * fourthDifference(r[0][i], r[1][i], r[2][i], r[3][i], r[4][i])
}

package scheme

// Diffusion of fourth order is staggered. A derivative along its own direction,
// such as u_x, lies on the faces, and the shear and the current lie at the corners.
// Their divergence at the centres is taken with the adjoint operators, so on the plane the
// rate of loss of energy is a sum of squares.

// column reads one cell from each of four rows.
func column(rows *[4]*Row, i int) four { return four{rows[0][i], rows[1][i], rows[2][i], rows[3][i]} }

// times multiplies each value by its own factor.
func (v four) times(factors *[4]float64) four {
	return four{factors[0] * v.v1, factors[1] * v.v2, factors[2] * v.v3, factors[3] * v.v4}
}

func (v four) least() float64 { return smaller(smaller(v.v1, v.v2), smaller(v.v3, v.v4)) }

// diffusingDepth limits the interpolated depth that multiplies a diffusivity. Interpolation
// can overshoot at a jump, so the depth must be kept positive. It is also kept near the least
// depth in its stencil, since a shallow cell beside a deep one would otherwise need a shorter
// time step.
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
	depth, strain := column(&p.Depth, i), p.Gradient*column(&p.Values, i).differentiate()
	if p.Curved {
		strain += p.Coupling * column(&p.Other, i).interpolate(1)
	}
	p.Flux[i] = p.Rate * (diffusingDepth(depth.interpolate(1), depth.least()) * strain)
}

// WeighFlux multiplies a flux by a diffusivity that varies, interpolated from four rows.
type WeighFlux struct {
	Rate [4]*Row
	Flux *Row
}

func (p *WeighFlux) At(_ *Scheme, i int) { p.Flux[i] *= larger(column(&p.Rate, i).interpolate(1), 0) }

// HalfwayToCorners holds what CornerFlux needs, on the faces between two rows.
type HalfwayToCorners struct{ Depth, LeastDepth, North, EastChange Row }

// CornerFluxAlongY is the first of two passes that find the shear v_x + u_y or the current b_x
// − a_y at the corners. It applies the operators along y. The depth and the northward
// component are interpolated. The eastward component is multiplied by Scales, row by row, and
// Gradient·D + Coupling·I is applied to the product.
type CornerFluxAlongY struct {
	Depth, East, North [4]*Row
	Scales             [4]float64
	Gradient, Coupling float64
	Out                *HalfwayToCorners
}

func (p *CornerFluxAlongY) At(_ *Scheme, i int) {
	depth, east := column(&p.Depth, i), column(&p.East, i).times(&p.Scales)
	p.Out.Depth[i], p.Out.LeastDepth[i] = depth.interpolate(1), depth.least()
	p.Out.North[i], p.Out.EastChange[i] = column(&p.North, i).interpolate(1), p.Gradient*east.differentiate()+p.Coupling*east.interpolate(1)
}

// CornerFlux is the second of those passes. It applies the operators along x, and the factor
// Rate·h.
type CornerFlux struct {
	In             *HalfwayToCorners // from two cells before the first corner
	Rate, Gradient float64
	Flux           *Row
}

func (p *CornerFlux) At(_ *Scheme, i int) {
	in := p.In
	strain := p.Gradient*fourFrom(&in.North, i).differentiate() + fourFrom(&in.EastChange, i).interpolate(1)
	p.Flux[i] = p.Rate * (diffusingDepth(fourFrom(&in.Depth, i).interpolate(1), fourFrom(&in.LeastDepth, i).least()) * strain)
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
	p.Tendency[i] += p.OverDX*fourFrom(p.X, i).differentiate() + p.OverDY*column(&p.Y, i).differentiate()
}

// StressDivergence adds the viscous force to the tendencies of hu and hv. The
// rows along x start one face or corner before the first cell's.
type StressDivergence struct {
	XX *Row
	YY [4]*Row // times r, the cosine of the latitude
	// The shear stress S at the corners, after the operators along y: I(rS) and D(r²S).
	Shear *Staggered
	Spacing
	OverScale, Curvature float64 // 1/r and tan(latitude)/radius, at the centres
	HU, HV               *Row
}

func (p *StressDivergence) At(_ *Scheme, i int) {
	xx, overDY := fourFrom(p.XX, i), p.OverScale*p.OverDY
	p.HU[i] += p.OverDX*xx.differentiate() + p.OverScale*overDY*fourFrom(&p.Shear.Differentiated, i).interpolate(1)
	p.HV[i] += p.OverScale*p.OverDX*fourFrom(&p.Shear.Interpolated, i).differentiate() +
		overDY*column(&p.YY, i).differentiate() + p.Curvature*xx.interpolate(1)
}

// The operator I turns a checkerboard into zero, so a checkerboard in the field gives no
// current at the corners, and resistivity would not damp it. A multiple of δx⁴δy⁴ of the field
// is therefore subtracted from its tendency. That term is of sixth order, and does not change
// the divergence.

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

// DampCheckerboard applies δy⁴ to five such rows, and subtracts Rate times the result from a
// tendency.
type DampCheckerboard struct {
	Rows     [5]*Row
	Rate     float64
	Tendency *Row
}

func (p *DampCheckerboard) At(_ *Scheme, i int) {
	r := &p.Rows
	p.Tendency[i] -= p.Rate * fourthDifference(r[0][i], r[1][i], r[2][i], r[3][i], r[4][i])
}

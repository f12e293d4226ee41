package scheme

// The passes of this file give the fields of the output. They are never
// transposed: x is always east, and y north.

// Neighbours holds the cells from which a derivative along one axis is taken. With Fine there
// are four, each with its own weight. The other variants take a central difference of entries
// 1 and 2, which lie on either side of the cell, and use only Weights[2].
type Neighbours struct {
	States  [4]State
	Bottoms [4]*Row
	Weights [4]float64
}

// derivative combines a variable's values in the neighbours and in the cell itself.
func (n *Neighbours) derivative(s *Scheme, v four, here float64) float64 {
	w := &n.Weights
	if !s.Fine {
		return (v.v3 - v.v2) * w[2]
	}
	return (w[1]*(v.v2-here) + w[2]*(v.v3-here)) + (w[0]*(v.v1-here) + w[3]*(v.v4-here))
}

func (n *Neighbours) values(field, i int) four {
	return four{n.States[0][field][i], n.States[1][field][i], n.States[2][field][i], n.States[3][field][i]}
}

// Stencil is what a pass that takes derivatives works on.
type Stencil struct {
	Here             State
	X, Y             Neighbours
	Bottom, Coriolis *Row
	Curvature        float64 // tan(latitude)/radius
	Out              *Row
}

// ratio turns hu into u, and so on.
func (r *State) ratio(field, i int) float64 { return r[field][i] / r[H][i] }

// gradient differentiates the ratio of a field to the depth.
func (p *Stencil) gradient(s *Scheme, n *Neighbours, field, i int) float64 {
	c := &n.States
	return n.derivative(s, four{c[0].ratio(field, i), c[1].ratio(field, i), c[2].ratio(field, i), c[3].ratio(field, i)}, p.Here.ratio(field, i))
}

// meridional is (r·c)_y/r for the ratio c of a field to the depth, where r is the cosine of the latitude.
func (p *Stencil) meridional(s *Scheme, field, i int) float64 {
	change := p.gradient(s, &p.Y, field, i)
	if s.Fine {
		change -= p.Curvature * p.Here.ratio(field, i)
	}
	return change
}

func (p *Stencil) curl(s *Scheme, east, north, i int) float64 {
	return p.gradient(s, &p.X, north, i) - p.meridional(s, east, i)
}

// Vorticity is v_x − u_y.
type Vorticity struct{ Stencil }

func (p *Vorticity) At(s *Scheme, i int) { p.Out[i] = p.curl(s, HU, HV, i) }

// PotentialVorticity is (v_x − u_y + f)/h.
type PotentialVorticity struct{ Stencil }

func (p *PotentialVorticity) At(s *Scheme, i int) {
	p.Out[i] = (p.curl(s, HU, HV, i) + p.Coriolis[i]) / p.Here[H][i]
}

// Divergence is u_x + v_y.
type Divergence struct{ Stencil }

func (p *Divergence) At(s *Scheme, i int) {
	p.Out[i] = p.gradient(s, &p.X, HU, i) + p.meridional(s, HV, i)
}

// CurrentDensity is b_x − a_y.
type CurrentDensity struct{ Stencil }

func (p *CurrentDensity) At(s *Scheme, i int) { p.Out[i] = p.curl(s, HA, HB, i) }

// FieldDivergence is (ha)_x + (hb)_y.
type FieldDivergence struct{ Stencil }

func (p *FieldDivergence) At(s *Scheme, i int) {
	p.Out[i] = p.X.derivative(s, p.X.values(HA, i), p.Here[HA][i]) + p.Y.derivative(s, p.Y.values(HB, i), p.Here[HB][i])
}

// CoriolisY is −f·u.
type CoriolisY struct{ Stencil }

func (p *CoriolisY) At(_ *Scheme, i int) { p.Out[i] = -p.Coriolis[i] * p.Here.ratio(HU, i) }

// PressureY is g(h + Z)_y − b·b_y.
type PressureY struct{ Stencil }

func (p *PressureY) At(s *Scheme, i int) {
	slope := p.Y.derivative(s, p.Y.values(H, i), p.Here[H][i])
	if s.Topography {
		slope += p.Y.derivative(s, column(&p.Y.Bottoms, i), p.Bottom[i])
	}
	p.Out[i] = s.G*slope - p.Here.ratio(HB, i)*p.gradient(s, &p.Y, HB, i)
}

// PerDepth is a field for each unit of depth.
type PerDepth struct{ Field, Depth, Out *Row }

func (p *PerDepth) At(_ *Scheme, i int) { p.Out[i] = p.Field[i] / p.Depth[i] }

// Vector is the momentum or the magnetic flux.
type Vector struct{ X, Y, Depth, Out *Row }

func (p *Vector) squared(i int) float64 { return p.X[i]*p.X[i] + p.Y[i]*p.Y[i] }

// Magnitude is the speed, or the strength of the field.
type Magnitude struct{ Vector }

func (p *Magnitude) At(_ *Scheme, i int) { p.Out[i] = sqrt(p.squared(i)) / p.Depth[i] }

// Energy is the kinetic or the magnetic energy for each unit of area.
type Energy struct{ Vector }

func (p *Energy) At(_ *Scheme, i int) { p.Out[i] = p.squared(i) * (0.5 / p.Depth[i]) }

// CornerDivergence finds, on a row of corners, the discrete divergence that the variant fine
// conserves. The rows start two cells before the first corner.
type CornerDivergence struct {
	HA, HB [4]*Row
	Scales [4]float64 // the cosines of the rows' latitudes, over that of the corners
	Spacing
	Out *Row
}

func (p *CornerDivergence) At(_ *Scheme, i int) {
	alongX := four{
		fourFrom(p.HA[0], i).differentiate(), fourFrom(p.HA[1], i).differentiate(),
		fourFrom(p.HA[2], i).differentiate(), fourFrom(p.HA[3], i).differentiate(),
	}
	alongY := four{
		fourFrom(p.HB[0], i).interpolate(1), fourFrom(p.HB[1], i).interpolate(1),
		fourFrom(p.HB[2], i).interpolate(1), fourFrom(p.HB[3], i).interpolate(1),
	}
	p.Out[i] = alongX.interpolate(1)*p.OverDX + alongY.times(&p.Scales).differentiate()*p.OverDY
}

// CornerMean is the mean over a cell's four corners.
type CornerMean struct{ South, North, Out *Row }

func (p *CornerMean) At(_ *Scheme, i int) { p.Out[i] = around(p.South, p.North, i).mean() }

package scheme

// The sphere uses the plane's passes with each row's own spacing, and adds these.
// Here r is the cosine of the latitude, and τ its tangent over the radius.

// Scale multiplies a row by a factor.
type Scale struct {
	From, To *Row
	Factor   float64
}

func (p *Scale) At(_ *Scheme, i int) { p.To[i] = p.Factor * p.From[i] }

// Curvature adds the metric terms to the flux differences along y, and divides that of the
// mass by r. It must run before the cross filter. In the shortest zonal wave that filter
// removes the flux differences, so metric terms that were added afterwards would have nothing
// to cancel them.
type Curvature struct {
	State            State
	OverScale, Angle float64 // 1/r, and τ·Δy
	Differences      *Terms
}

func (p *Curvature) At(_ *Scheme, i int) {
	c := p.State.primitive(i)
	p.Differences[H][i] *= p.OverScale
	p.Differences[HU][i] -= p.Angle * c.h * ((c.v-c.b)*(c.v+c.b) - (c.u-c.a)*(c.u+c.a))
	p.Differences[HV][i] -= 2 * p.Angle * c.h * (c.u*c.v - c.a*c.b)
}

// PolarMass finds the flux difference of the mass in a row beside a pole. The formula
// conserves the total mass, provided that the row's area is counted as 11/12 of r·Δx·Δy.
type PolarMass struct {
	// These are mass fluxes times r. Ghost is on the first face past the pole, and First and
	// Second are on the first two faces on this side of it.
	Ghost, First, Second *Row
	Smoothness           [2]*Row // of the first two rows
	Inwards              float64 // +1 at the south pole and −1 at the north
	Difference           *Row
}

func (p *PolarMass) At(_ *Scheme, i int) {
	first, smoothness := p.First[i], smaller(p.Smoothness[0][i], p.Smoothness[1][i])
	inner := correctedFlux(0, first, p.Second[i], smoothness)
	p.Difference[i] = p.Inwards * (12.0 / 11) * (inner - poleFlux(first, p.Ghost[i]))
}

// poleFlux is the effective mass flux through a pole, from the fluxes on the faces to either
// side of it. It has opposite signs at opposite longitudes, so it sums to zero round the pole.
func poleFlux(inner, ghost float64) float64 { return (inner - ghost) * (1.0 / 24) }

// DampRipples damps the short zonal waves of the velocity round a pole, at the rate at which a
// gravity wave crosses a cell.
type DampRipples struct {
	Depth, Ripples *Row
	Factor         float64 // ±1/Δy
	Tendency       *Row
}

func (p *DampRipples) At(s *Scheme, i int) {
	p.Tendency[i] -= p.Factor * p.Depth[i] * sqrt(s.G*p.Depth[i]) * p.Ripples[i]
}

// ZonalBalance finds by how much the surface must fall over a cell, to the north,
// to balance a zonal flow and field: Δy·(f·u + τ(u² − a²))/g.
type ZonalBalance struct {
	State           State
	Rotation, Angle float64 // f·Δy/g, and τ·Δy
	Increment       *Row
}

func (p *ZonalBalance) At(s *Scheme, i int) {
	v := p.State.primitive(i)
	p.Increment[i] = p.Rotation*v.u + p.Angle*(2*s.HalfOverG)*(v.u-v.a)*(v.u+v.a)
}

package scheme

// A tracer of concentration c is stored as hc. It is carried by exactly the
// fluxes that change the depth, filters included, so a uniform c stays uniform.

// correctedFlux is the mass flux on the middle one of three faces, with the
// correction that makes its differences of fourth order.
func correctedFlux(below, here, above, smoothness float64) float64 {
	return here - 1.0/24*smoothness*((above-here)-(here-below))
}

// MassFlux is what all tracers need of the mass flux on a row of faces.
type MassFlux struct {
	Corrected Row
	Slope     Row // a twelfth of its change over a cell, faded beside a jump in the depth
}

// CorrectMassFlux finds the MassFlux on the middle one of three rows of faces.
type CorrectMassFlux struct {
	Fluxes     [3]*Row
	Smoothness [2]*Row
	Out        *MassFlux
}

func (p *CorrectMassFlux) At(_ *Scheme, i int) {
	below, above, smoothness := p.Fluxes[0][i], p.Fluxes[2][i], smaller(p.Smoothness[0][i], p.Smoothness[1][i])
	p.Out.Corrected[i], p.Out.Slope[i] = correctedFlux(below, p.Fluxes[1][i], above, smoothness), 1.0/24*smoothness*(above-below)
}

// PoleMassFlux is CorrectMassFlux for the faces on a pole.
type PoleMassFlux struct {
	Inner, Ghost *Row
	Out          *MassFlux
}

func (p *PoleMassFlux) At(_ *Scheme, i int) {
	p.Out.Corrected[i], p.Out.Slope[i] = poleFlux(p.Inner[i], p.Ghost[i]), 0
}

// TracerFlux finds the flux of hc on the faces in the middle of six rows of cells.
type TracerFlux struct {
	Concentration [6]*Row
	Points        [2]*Points // of the cells on the two sides
	Mass          *MassFlux
	Flux          *Row
}

func (p *TracerFlux) At(s *Scheme, i int) {
	c, mass := &p.Concentration, p.Mass.Corrected[i]
	below, here, above := c[2][i]-c[1][i], c[3][i]-c[2][i], c[4][i]-c[3][i]
	// The stencil is that of the upwind cell, read in the direction of the flow.
	up := mass >= 0
	d := four{where(up, c[1][i]-c[0][i], c[4][i]-c[5][i]), where(up, below, -above), where(up, here, -here), where(up, above, -below)}
	c0, c1, c2 := d.v2-d.v1, d.v3-d.v2, d.v4-d.v3
	fifth := -2.0/60*d.v1 + 11.0/60*d.v2 + 24.0/60*d.v3 - 3.0/60*d.v4
	increment := monotone(fifth, d.v2, d.v3, faceCurvature(c0, c1), faceCurvature(c1, c2))
	if smoothness := where(up, p.Points[0].Smoothness[i], p.Points[1].Smoothness[i]); smoothness < 1 {
		slope := where(up, p.Points[0].SlopeWeight[i], p.Points[1].SlopeWeight[i])
		increment = smoothness*increment + (slope-smoothness)*s.limited(d.v2, d.v3)/2
	}
	// The second term makes the flux of a product accurate where both factors vary.
	gradient := clamp(here, smaller(2*larger(below, above), 0), larger(2*smaller(below, above), 0))
	p.Flux[i] = mass*(where(up, c[2][i], c[3][i])+increment) - p.Mass.Slope[i]*gradient
}

// TracerTransport sets the tendency of hc from its fluxes. The cross filter moves
// depth between neighbours too, and that depth carries their mean concentration.
type TracerTransport struct {
	X                *Row // the fluxes, from the first cell's western face
	South, North     *Row
	Concentration    [3]*Row // the rows below, here and above, from one cell before the first
	SecondX, SecondY [3]*Row // w·δ²T of the depth, as in Filtered
	Spacing
	OverArea float64 // 1 on the plane; on the sphere, 1 over the row's geometry.Grid.Weight
	Tendency *Row
}

func (p *TracerTransport) At(s *Scheme, i int) {
	alongX := p.X[i+1] - p.X[i]
	if s.Line {
		p.Tendency[i] = -p.OverDX * alongX
		return
	}
	c := &p.Concentration
	alongX -= s.magnetic(filteredTracer(&p.SecondX, i, c[0][i+1], c[1][i+1], c[2][i+1]))
	alongY := p.OverArea*(p.North[i]-p.South[i]) - s.magnetic(filteredTracer(&p.SecondY, i, c[1][i], c[1][i+1], c[1][i+2]))
	p.Tendency[i] = -p.OverDX*alongX - p.OverDY*alongY
}

// filteredTracer is δ²(w·δ²T)/16, with the concentration between each two cells as a factor.
func filteredTracer(second *[3]*Row, i int, before, here, after float64) float64 {
	return 1.0 / 32 * ((second[2][i]-second[1][i])*(here+after) - (second[1][i]-second[0][i])*(before+here))
}

// CarryTracer gives the depth that forcing adds or takes the local concentration.
// That depth is the change of its tendency from Before to After.
type CarryTracer struct {
	Amount, Depth, Before, After *Row
	Tendency                     *Row
}

func (p *CarryTracer) At(_ *Scheme, i int) {
	p.Tendency[i] += p.Amount[i] / p.Depth[i] * (p.After[i] - p.Before[i])
}

// AddProduct adds Weight times the product of two rows to a third.
type AddProduct struct {
	A, B, To *Row
	Weight   float64
}

func (p *AddProduct) At(_ *Scheme, i int) { p.To[i] += p.Weight * p.A[i] * p.B[i] }

// UpdateTracer is Update for one tracer.
type UpdateTracer struct {
	Old, In, Out, Tendency *Row
	Weight, DT             float64
}

func (p *UpdateTracer) At(_ *Scheme, i int) {
	p.Out[i] = rungeKutta(terms{h: p.Old[i]}, terms{h: p.In[i]}, terms{h: p.Tendency[i]}, p.Weight, p.DT).h
}

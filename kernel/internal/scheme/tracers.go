package scheme

// A tracer of concentration c is stored as hc. It is carried by exactly the
// fluxes that change the depth, filters included, so a uniform c stays uniform.

// correctedFlux is the mass flux on the middle one of three faces, with the
// correction that makes its differences of fourth order.
func correctedFlux(below, here, above, smoothness float64) float64 {
	return here - 1.0/24*smoothness*((above-here)-(here-below))
}

// PoleMassFlux finds the mass flux that carries tracers through the faces on a pole.
type PoleMassFlux struct{ Inner, Ghost, Out *Row }

func (p *PoleMassFlux) At(_ *Scheme, i int) { p.Out[i] = poleFlux(p.Inner[i], p.Ghost[i]) }

// TracerFlux finds the flux of hc on the faces in the middle of six rows of cells.
type TracerFlux struct {
	Concentration [6]*Row
	Points        [2]*Points // of the cells on the two sides
	MassFluxes    [3]*Row    // on these faces, and those to either side
	Mass          *Row       // receives the corrected mass flux
	Flux          *Row
	Ahead         *Row // a later row of hc, to prefetch
}

func (p *TracerFlux) At(s *Scheme, i int) {
	prefetch(p.Ahead, i)
	below, above := p.Points[0], p.Points[1]
	faceSmoothness := smaller(below.Smoothness[i], above.Smoothness[i])
	mass := float64(correctedFlux(p.MassFluxes[0][i], p.MassFluxes[1][i], p.MassFluxes[2][i], faceSmoothness))
	// The stencil is that of the upwind cell, read in the direction of the flow.
	forwards := mass >= 0
	var c [5]float64
	for k := range c {
		c[k] = where(forwards, p.Concentration[k][i], p.Concentration[5-k][i])
	}
	d := five{c[0], c[1], c[2], c[3], c[4]}.differences()
	increment := tracerIncrement(d)
	if smoothness := where(forwards, below.Smoothness[i], above.Smoothness[i]); !centralOf(d).resolved(c[2]*c[2]) || smoothness < 1 {
		increment = limitTracer(increment, d)
		if smoothness < 1 {
			slope := where(forwards, below.SlopeWeight[i], above.SlopeWeight[i])
			increment = smoothness*increment + (slope-smoothness)*s.limited(d.v2, d.v3)/2
		}
	}
	// The second term makes the flux of a product accurate where both factors vary.
	gradient := clamp(d.v3, smaller(2*larger(d.v2, d.v4), 0), larger(2*smaller(d.v2, d.v4), 0))
	massSlope := 1.0 / 24 * faceSmoothness * (p.MassFluxes[2][i] - p.MassFluxes[0][i])
	p.Mass[i], p.Flux[i] = mass, mass*(c[2]+increment)-where(forwards, massSlope, -massSlope)*gradient
}

// tracerIncrement is the fifth-order change of c from a cell's centre to the face that d.v3 crosses.
func tracerIncrement(d four) float64 {
	return -2.0/60*d.v1 + 11.0/60*d.v2 + 24.0/60*d.v3 - 3.0/60*d.v4
}

func limitTracer(increment float64, d four) float64 {
	before, here, after := d.v2-d.v1, d.v3-d.v2, d.v4-d.v3
	return monotone(increment, d.v2, d.v3, faceCurvature(before, here), faceCurvature(here, after))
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

// CarryTracer adds to a tracer's tendency what goes with the fluid that forcing adds or
// removes. That fluid has the local concentration, so c does not change. Before and After are
// the tendency of the depth without and with that forcing.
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

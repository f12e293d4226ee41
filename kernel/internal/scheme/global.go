package scheme

// CoriolisIncrements finds the change of P over each cell: along x in X, and along y added to Y.
type CoriolisIncrements struct {
	State    State
	Rotation Rotation
	X, Y     *Row
}

func (p *CoriolisIncrements) At(s *Scheme, i int) {
	v := p.State.primitive(i)
	p.X[i] = p.Rotation.alongX(s, i) * v.v
	p.Y[i] += p.Rotation.Y * v.u
}

// Potential adds P to the heads that Load left, as in (3.11). The row P holds the
// potential on the cells' lower faces, and afterwards that on their upper ones: (3.21).
type Potential struct {
	Along *Along
	P     *Row
}

func (p *Potential) At(_ *Scheme, i int) {
	r := p.Along
	lower, upper := p.P[i], p.P[i]+r.CoriolisIncrement[i]
	total := r.E[i] + between(lower, upper).mean
	r.E[i], r.Low[i], r.Up[i], p.P[i] = total, total-lower, total-upper, upper
}

// flux is F of (3.4).
func (s *Scheme) flux(v side) terms {
	return terms{h: v.q, q: v.inertia() + s.G/2*v.h*v.h, t: v.q*v.t - v.m*v.s, s: v.q*v.s - v.m*v.t}
}

// Integrand finds the steps of R, the integral of the sources, across a face and
// the cell above it: (3.25) and (3.26).
type Integrand struct {
	Face
	Upper  *Sides // of that cell
	Inside *Terms // likewise
	Step   *Terms
	// Flux is the numerical flux, were R zero below the face.
	Flux, Ahead State
	// Overshoot is the part of Step past the cell's centre.
	Overshoot *Terms
}

func (p *Integrand) At(s *Scheme, i int) {
	below, above := p.fluctuations(s, i)
	start, end, inside := s.flux(p.Below.get(s, i)), s.flux(p.Upper.get(s, i)), p.Inside.five(i)
	if s.Centres {
		p.Overshoot.setIntegral(i, end.minus(s.flux(p.Above.get(s, i))).minus(inside).times(0.5))
	} else {
		p.Ahead.prefetch(s, i)
		p.Flux.set(s, i, start.plus(below))
	}
	p.Step.setIntegral(i, end.minus(start).minus(below.minus(above).plus(inside)))
}

// Integrals counts the components of R, which are the terms HU to HB.
const Integrals = 4

func (r *Terms) setIntegral(i int, v terms) {
	r[HU][i], r[HV][i], r[HA][i], r[HB][i] = v.q, v.t, v.m, v.s
}

// Globalise makes Flux that of K = F − R (3.24), with R summed from the block's
// edge, and moves R on to the next face.
type Globalise struct {
	Flux    State
	Step, R *Terms
}

func (p *Globalise) At(_ *Scheme, i int) {
	for k := range Integrals {
		r := p.R[HU+k][i]
		p.Flux[HU+k][i] -= r
		p.R[HU+k][i] = r + p.Step[HU+k][i]
	}
}

// Difference takes the tendency from the global fluxes, given the parts of R that
// the earlier blocks along each axis have summed: BeforeX and BeforeY.
type Difference struct {
	West, South, North State
	Ahead              [4]State // the next row of the fluxes and of the stage
	BeforeX            [Integrals]float64
	BeforeY            [Integrals]*Row
	Spacing
	Tendency *Terms
}

func (p *Difference) At(s *Scheme, i int) {
	r := terms{q: p.BeforeX[0], t: p.BeforeX[1], m: p.BeforeX[2], s: p.BeforeX[3]}
	tendency := p.West.get(s, i+1).minus(r).minus(p.West.get(s, i).minus(r)).times(-p.OverDX)
	if !s.Line {
		for k := range len(p.Ahead) {
			p.Ahead[k].prefetch(s, i)
		}
		r = terms{q: p.BeforeY[0][i], t: p.BeforeY[1][i], m: p.BeforeY[2][i], s: p.BeforeY[3][i]}
		alongY := p.North.get(s, i).minus(r).minus(p.South.get(s, i).minus(r))
		tendency = tendency.minus(alongY.transposed().times(p.OverDY))
	}
	p.Tendency.set(s, i, tendency)
}

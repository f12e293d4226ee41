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

// Potential adds the Coriolis potential P to the heads that Load stored, as in (3.11).
// The row P holds the potential on the cells' lower faces, and the pass moves it on
// to their upper faces: (3.21).
type Potential struct {
	Along *Along
	P     *Row
}

func (p *Potential) At(_ *Scheme, i int) {
	r := p.Along
	lower, upper := p.P[i], p.P[i]+r.CoriolisIncrement[i]
	total := r.E[i] + between(lower, upper).mean
	r.E[i], r.LowerHead[i], r.UpperHead[i], p.P[i] = total, total-lower, total-upper, upper
}

// flux is F of (3.4).
func (s *Scheme) flux(v side) terms {
	return terms{h: v.q, q: v.advectiveFlux() + s.G/2*v.h*v.h, t: v.q*v.t - v.m*v.s, s: v.q*v.s - v.m*v.t}
}

// GlobalFlux finds the numerical flux through a face, and the change of R across the
// face and the cell above it: (3.25) and (3.26). R is the integral of the sources.
type GlobalFlux struct {
	Face
	Upper     *SideStates // on the upper face of that cell
	CellJump  *Terms      // across that cell
	Increment *Terms      // the change of R
	Flux      State       // the numerical flux, with R taken as zero below the face
	Ahead     State       // the next row of Flux, to prefetch
	// UpperHalf is the part of Increment that comes from the upper half of the cell. Only output needs
	// it.
	UpperHalf *Terms
}

func (p *GlobalFlux) At(s *Scheme, i int) {
	below, above := p.fluctuations(s, i)
	start, end, cellJump := s.flux(p.Below.get(s, i)), s.flux(p.Upper.get(s, i)), p.CellJump.five(i)
	if s.Centres {
		p.UpperHalf.setIntegral(i, end.minus(s.flux(p.Above.get(s, i))).minus(cellJump).times(0.5))
	} else {
		p.Ahead.prefetch(s, i)
		p.Flux.set(s, i, start.plus(below))
	}
	p.Increment.setIntegral(i, end.minus(start).minus(below.minus(above).plus(cellJump)))
}

// Integrals counts the components of R, which are the terms HU to HB.
const Integrals = 4

func (r *Terms) setIntegral(i int, v terms) {
	r[HU][i], r[HV][i], r[HA][i], r[HB][i] = v.q, v.t, v.m, v.s
}

// SubtractIntegral turns Flux into the flux of K = F − R (3.24), and then adds Increment
// to R for the next face. Here R is zero on the block's own lower edge.
type SubtractIntegral struct {
	Flux         State
	Increment, R *Terms
}

func (p *SubtractIntegral) At(_ *Scheme, i int) {
	for k := range Integrals {
		r := p.R[HU+k][i]
		p.Flux[HU+k][i] -= r
		p.R[HU+k][i] = r + p.Increment[HU+k][i]
	}
}

// GlobalDifference takes the tendency from the global fluxes. BeforeX and BeforeY
// are the parts of R that the earlier blocks along each axis have summed.
type GlobalDifference struct {
	West, South, North State
	Ahead              [4]State // later rows of the fluxes and of the state, to prefetch
	BeforeX            [Integrals]float64
	BeforeY            [Integrals]*Row
	Spacing
	Tendency *Terms
}

func (p *GlobalDifference) At(s *Scheme, i int) {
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

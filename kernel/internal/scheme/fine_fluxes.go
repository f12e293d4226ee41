package scheme

// Fluxes holds the fluxes of h, q, ht and hs through a row of faces.
type Fluxes struct{ H, Q, T, S Row }

// Upwind finds the central-upwind fluxes through a row of faces.
type Upwind struct {
	Below, Above *FaceStates
	FaceAverages *FaceAverages
	// Rotation is the mean over the two cells beside the face. In a 1-D run it is a row of cell
	// values instead, which starts with the cell below the first face.
	Rotation Rotation
	Fluxes   *Fluxes
	Ahead    State // a later row of the state, which is prefetched while the divisions run
}

// Possible tells the generator which routines to write.
func (*Upwind) Possible(s *Scheme) bool { return !s.Line || !s.NoField }

func (r *FaceStates) get(s *Scheme, i int, m float64) side {
	return side{q: r.Q[i], t: r.T[i], m: s.magnetic(m), s: s.magnetic(r.S[i])}.withDepth(r.H[i])
}

func (p *Upwind) At(s *Scheme, i int) {
	for field := range s.MovingFields() {
		prefetch(p.Ahead[field], i)
	}
	l, r := p.Below.get(s, i, p.FaceAverages.M[i]), p.Above.get(s, i, p.FaceAverages.M[i])
	l, r = l.rounded(), r.rounded()
	cl, cr := s.fast(l.h, l.a), s.fast(r.h, r.a)
	// Both one-sided speeds are kept away from zero. Otherwise the numerical diffusion would
	// vanish where the flow is near the fast speed, and short waves would grow there.
	least := larger(cl, cr) / 4
	plus, minus := larger(larger(l.u+cl, r.u+cr), least), smaller(smaller(l.u-cl, r.u-cr), -least)
	alfvenPlus, alfvenMinus := waveSpeeds(l, r, s.magnetic(abs(l.a)), s.magnetic(abs(r.a)))
	overWidth := 1 / (plus - minus)
	omega := minus * overWidth
	// k and kShear multiply the jumps in the numerical diffusion. A jump in t or s travels at the
	// Alfvén speed and not at the fast speed, so it gets the smaller coefficient kShear.
	k, kShear := plus*omega, smaller(alfvenPlus*minus, alfvenMinus*plus)*overWidth

	below, above := s.flux(l), s.flux(r)
	upwind := below.minus(above.minus(below).times(omega))
	deltaH, deltaQ, meanH := r.h-l.h, r.q-l.q, (l.h+r.h)/2
	halfMass, shear := k*deltaH/2, meanH*(r.t-l.t)
	ht := upwind.t + halfMass*(l.t+r.t) + kShear*shear
	if s.Rotating {
		// Narrow jets that are slightly tilted against the grid would grow without this damping. It
		// vanishes for a steady jet along the grid, which has no jump in q.
		ht -= smaller(s.G*abs(p.rotation(s, i)), kShear-k) * clamp(shear, -abs(deltaQ), abs(deltaQ))
	}
	p.Fluxes.H[i], p.Fluxes.Q[i], p.Fluxes.T[i] = upwind.h+k*deltaH, upwind.q+k*deltaQ, ht
	if !s.NoField {
		p.Fluxes.S[i] = upwind.s + halfMass*(l.s+r.s) + kShear*meanH*(r.s-l.s)
	}
}

func (p *Upwind) rotation(s *Scheme, i int) float64 {
	if s.Line {
		return between(p.Rotation.Line[i], p.Rotation.Line[i+1]).mean
	}
	return p.Rotation.X
}

// FluxDifference finds the differences of the fluxes of h, q and ht, with the source, in the
// middle one of three rows of cells. It subtracts 1/24 of their second difference, which makes
// them derivatives of fourth order. That correction fades out beside a jump.
type FluxDifference struct {
	Fluxes      [4]*Fluxes
	Sources     [3]*Row
	Smoothness  [3]*Row
	Differences *Terms
}

func (p *FluxDifference) At(s *Scheme, i int) {
	before, here, after := p.difference(s, i, 0), p.difference(s, i, 1), p.difference(s, i, 2)
	lower, upper := 1.0/24*smaller(p.Smoothness[0][i], p.Smoothness[1][i]), 1.0/24*smaller(p.Smoothness[1][i], p.Smoothness[2][i])
	v := here.minus(after.minus(here).times(upper).minus(here.minus(before).times(lower)))
	p.Differences[H][i], p.Differences[HU][i], p.Differences[HV][i] = v.h, v.q, v.t
}

func (p *FluxDifference) difference(s *Scheme, i, cell int) terms {
	lower, upper := p.Fluxes[cell], p.Fluxes[cell+1]
	v := terms{h: upper.H[i] - lower.H[i], q: upper.Q[i] - lower.Q[i], t: upper.T[i] - lower.T[i]}
	if s.hasSources() {
		v.q += p.Sources[cell][i]
	}
	return v
}

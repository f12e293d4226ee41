package scheme

// Fluxes holds the fluxes of h, q, ht and hs through a row of faces.
type Fluxes struct{ H, Q, T, S Row }

// Upwind finds the central-upwind fluxes through a row of faces.
type Upwind struct {
	Below, Above *FaceStates
	FaceAverages *FaceAverages
	// Rotation is the mean of the two cells', or in a line that of the cells below.
	Rotation Rotation
	Fluxes   *Fluxes
}

func (r *FaceStates) get(i int, m float64) side {
	return side{q: r.Q[i], t: r.T[i], m: m, s: r.S[i]}.withDepth(r.H[i])
}

func (p *Upwind) At(s *Scheme, i int) {
	l, r := p.Below.get(i, p.FaceAverages.M[i]), p.Above.get(i, p.FaceAverages.M[i])
	cl, cr := s.fast(l.h, l.a), s.fast(r.h, r.a)
	// Without a least speed each way, short waves grow where the flow is near the fast speed.
	least := larger(cl, cr) / 4
	plus, minus := larger(larger(l.u+cl, r.u+cr), least), smaller(smaller(l.u-cl, r.u-cr), -least)
	slowPlus, slowMinus := waveSpeeds(l, r, abs(l.a), abs(r.a))
	overWidth := 1 / (plus - minus)
	omega := minus * overWidth
	k, kShear := plus*omega, smaller(slowPlus*minus, slowMinus*plus)*overWidth

	h, q, flow, field := between(l.h, r.h), between(l.q, r.q), between(l.t, r.t), between(l.s, r.s)
	below, above := s.flux(l), s.flux(r)
	upwind := below.minus(above.minus(below).times(omega))
	shear := h.mean * flow.delta
	ht := upwind.t + k*h.delta*flow.mean + kShear*shear
	if s.Rotating {
		// Slightly tilted jets would grow without this damping, which an exact jet does not feel.
		ht -= smaller(s.G*abs(p.rotation(s, i)), kShear-k) * clamp(shear, -abs(q.delta), abs(q.delta))
	}
	p.Fluxes.H[i], p.Fluxes.Q[i], p.Fluxes.T[i] = upwind.h+k*h.delta, upwind.q+k*q.delta, ht
	p.Fluxes.S[i] = upwind.s + k*h.delta*field.mean + kShear*h.mean*field.delta
}

func (p *Upwind) rotation(s *Scheme, i int) float64 {
	if s.Line {
		return between(p.Rotation.Line[i], p.Rotation.Line[i+1]).mean
	}
	return p.Rotation.X
}

// FluxDifference finds the differences of h, q and ht of the middle one of three rows of
// cells, and filters them along the sweep. That turns differences of the
// fluxes into derivatives of fourth order.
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
	if s.sourced() {
		v.q += p.Sources[cell][i]
	}
	return v
}

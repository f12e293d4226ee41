package scheme

// fast is the speed of the fast wave relative to the flow.
func (s *Scheme) fast(h, a float64) float64 { return sqrt(a*a + s.G*h) }

// waveSpeeds gives the one-sided speeds s⁺ and s⁻ of (3.14): the largest and the
// smallest of zero and of u ± c on both sides of a face.
func waveSpeeds(lower, upper side, cLower, cUpper float64) (plus, minus float64) {
	return larger(larger(lower.u+cLower, upper.u+cUpper), 0), smaller(smaller(lower.u-cLower, upper.u-cUpper), 0)
}

// Face holds the states below and above a row of faces.
type Face struct {
	Below, Above *SideStates
	Rootless     *Row // counts the cubics of diffusedDepths that have no positive root
}

// fluctuations is Scheme.fluctuations for the states stored at face i.
func (f *Face) fluctuations(s *Scheme, i int) (below, above terms) {
	return s.fluctuations(f.Below.get(s, i), f.Above.get(s, i), f.Rootless, i)
}

// fluctuations gives what a face with the states l and r adds to the flux differences of the
// cells below and above it. Each is the central-upwind flux (3.14) less the global flux K = F
// − R on that cell's side, where R is the integral of the sources. K enters only through its
// jump at the face, so R need not be summed along the row. A has no source, so for A both
// results are the ordinary flux.
func (s *Scheme) fluctuations(l, r side, rootless *Row, i int) (below, above terms) {
	p := path{
		lower: l, upper: r, deltaE: r.head - l.head,
		q: between(l.q, r.q), t: between(l.t, r.t), m: between(l.m, r.m), s: between(l.s, r.s),
	}
	plus, minus := waveSpeeds(l, r, s.fast(l.h, l.a), s.fast(r.h, r.a))
	overWidth := 1 / (plus - minus)
	omega := minus * overWidth
	k, kShear := plus*omega, plus*omega
	if s.Sharp {
		slowPlus, slowMinus := waveSpeeds(l, r, abs(l.a), abs(r.a))
		kShear = smaller(slowPlus*minus, slowMinus*plus) * overWidth
	}
	hat := s.diffusedDepths(l, r, rootless, i)
	diffusion := terms{
		h: k * hat.delta,
		q: k * p.q.delta,
		t: k*hat.delta*p.t.mean + kShear*hat.mean*p.t.delta,
		m: k * p.m.delta,
		s: k*hat.delta*p.s.mean + kShear*hat.mean*p.s.delta,
	}
	jump := s.jump(p)
	below = diffusion.minus(jump.times(omega))
	below.bigA = l.fluxA - omega*(r.fluxA-l.fluxA) + k*(r.bigA-l.bigA)
	return below, below.minus(jump)
}

// diffusedDepths gives the depths ĥ of (3.23), on which the numerical diffusion acts.
// They are those that both sides would have over the face's mean bottom. In a steady
// state they are equal, so the diffusion vanishes even where the bottom jumps.
func (s *Scheme) diffusedDepths(l, r side, rootless *Row, i int) span {
	if !s.Topography || !s.Balanced {
		return between(l.h, r.h)
	}
	z := between(l.z, r.z).mean
	return between(finishSearches(s.depthOver(l, z), s.depthOver(r, z), rootless, i))
}

// Fluctuations holds what a row of cells and the faces below them add to the update.
type Fluctuations struct {
	CellJump     Terms // the jump of K across the cell
	Below, Above Terms // the face's fluctuations for the cells on either side
}

// fluxDifference is −Δx·dU/dt of a cell: the jump across it, and the fluctuations
// from its two faces.
func fluxDifference(cellJump, belowUpperFace, aboveLowerFace terms) terms {
	return cellJump.plus(belowUpperFace.minus(aboveLowerFace))
}

// FaceFluctuations works out the fluctuations of a row of faces.
type FaceFluctuations struct {
	Face
	Fluctuations *Fluctuations
}

func (p *FaceFluctuations) At(s *Scheme, i int) {
	below, above := p.fluctuations(s, i)
	p.Fluctuations.Below.set(s, i, below)
	p.Fluctuations.Above.set(s, i, above)
}

// LineCoriolis adds the Coriolis force on ht to the flux differences of a 1-D run, as in
// (2.27). In two dimensions that force comes from the Coriolis potential of the other
// direction.
type LineCoriolis struct {
	Q, Rotation *Row
	Differences *Terms
}

func (p *LineCoriolis) At(s *Scheme, i int) {
	p.Differences[HV][i] -= s.G * p.Rotation[i] * p.Q[i]
}

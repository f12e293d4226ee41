package scheme

// fast is the speed of the fast wave relative to the flow.
func (s *Scheme) fast(h, a float64) float64 { return sqrt(a*a + s.G*h) }

// fan is s⁺ and s⁻ of (3.14). They bound the speeds u ± c of both sides of a face, and zero.
func fan(lower, upper side, cLower, cUpper float64) (plus, minus float64) {
	return larger(larger(lower.u+cLower, upper.u+cUpper), 0), smaller(smaller(lower.u-cLower, upper.u-cUpper), 0)
}

// Face is a row of faces.
type Face struct {
	Below, Above *Sides
	Rootless     *Row // counts the hatted depths whose cubic has no positive root
}

func (f *Face) fluctuations(s *Scheme, i int) (below, above terms) {
	return s.fluctuations(f.Below.get(s, i), f.Above.get(s, i), f.Rootless, i)
}

// fluctuations is the central-upwind flux (3.14) between the sides l and r, less
// the global flux K of the side below, and less that of the side above. K itself
// cancels, so no sum along the row is needed. For A both are the flux itself.
func (s *Scheme) fluctuations(l, r side, rootless *Row, i int) (below, above terms) {
	p := path{
		lower: l, upper: r, rise: r.head - l.head,
		q: between(l.q, r.q), t: between(l.t, r.t), m: between(l.m, r.m), s: between(l.s, r.s),
	}
	plus, minus := fan(l, r, s.fast(l.h, l.a), s.fast(r.h, r.a))
	overWidth := 1 / (plus - minus)
	omega := minus * overWidth
	k, kShear := plus*omega, plus*omega
	if s.Sharp {
		slowPlus, slowMinus := fan(l, r, abs(l.a), abs(r.a))
		kShear = smaller(slowPlus*minus, slowMinus*plus) * overWidth
	}
	hat := s.hatted(l, r, rootless, i)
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

// hatted gives the depths over the face's mean bottom, by (3.23). In a steady
// state they are equal, so the diffusion vanishes.
func (s *Scheme) hatted(l, r side, rootless *Row, i int) span {
	if !s.Topography || !s.Balanced {
		return between(l.h, r.h)
	}
	z := between(l.z, r.z).mean
	return between(finish(s.depthOver(l, z), s.depthOver(r, z), rootless, i))
}

// Fluctuations holds what a row of cells and the faces below them add to the update.
type Fluctuations struct {
	Inside       Terms // the jump across the cell
	Below, Above Terms // the face's fluctuations for the cells on either side
}

// net is −Δx·dU/dt of a cell, from the jump across it and the fluctuations of its two faces.
func net(inside, belowUpperFace, aboveLowerFace terms) terms {
	return inside.plus(belowUpperFace.minus(aboveLowerFace))
}

// Faces works out the fluctuations of a row of faces.
type Faces struct {
	Face
	Fluctuations *Fluctuations
}

func (p *Faces) At(s *Scheme, i int) {
	below, above := p.fluctuations(s, i)
	p.Fluctuations.Below.set(s, i, below)
	p.Fluctuations.Above.set(s, i, above)
}

// LineCoriolis adds the Coriolis force on ht to a line's jumps, as in (2.27). In two
// dimensions the other direction's potential supplies it.
type LineCoriolis struct {
	Q, Rotation *Row
	Inside      *Terms
}

func (p *LineCoriolis) At(s *Scheme, i int) {
	p.Inside[HV][i] -= s.G * p.Rotation[i] * p.Q[i]
}

package scheme

// path runs from a lower state to an upper one, across a cell or a face.
type path struct {
	lower, upper side
	q, t, m, s   span
	rise         float64 // ΔE
	coriolis     float64 // ΔP
}

// jump is D = ½(M + M)ΔE, the change of the global flux K along a path: (3.26),
// with the matrices M of (3.10).
func (s *Scheme) jump(p path) terms {
	h, u := between(p.lower.h, p.upper.h), between(p.lower.u, p.upper.u)
	d := terms{
		h: p.q.delta,
		q: u.mean*p.q.delta + s.G*h.mean*p.rise,
		t: p.t.mean*p.q.delta + p.q.mean*p.t.delta - p.m.mean*p.s.delta,
		m: u.mean * p.m.delta,
		s: p.s.mean*p.q.delta + p.q.mean*p.s.delta - p.m.mean*p.t.delta,
	}
	if s.Sharp {
		d.q = s.nearlyConservative(d.q, p, h)
	}
	return d
}

// nearlyConservative clamps the jump of momentum to a flux difference, give or
// take what the quadrature of the source leaves open. Shocks then move at the
// right speed, and a steady state's zero is still in range.
func (s *Scheme) nearlyConservative(jump float64, p path, h span) float64 {
	source := p.coriolis
	if s.Topography {
		source += p.upper.z - p.lower.z
	}
	powell := between(p.lower.a, p.upper.a).mean * p.m.delta
	conservative := (p.upper.inertia() - p.lower.inertia()) + powell + s.G*h.mean*(h.delta+source)
	slack := abs(h.delta*source) * (s.G / 2)
	return smaller(larger(jump, conservative-slack), conservative+slack)
}

// inertia is the flux of normal momentum without the pressure.
func (v side) inertia() float64 { return v.q*v.u - v.m*v.a }

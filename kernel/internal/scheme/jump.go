package scheme

// path is the straight line from a lower state to an upper one, across a cell or a
// face. The scheme is path-conservative: it integrates the sources along this line.
type path struct {
	lower, upper side
	q, t, m, s   span
	deltaE       float64 // the change of E, the head plus the Coriolis potential
	coriolis     float64 // ΔP, the change of that potential
}

// jump is the change of the global flux K along a path, (3.26). It is the mean of the matrices
// M of (3.10) at the path's two ends, times the change of the equilibrium variables.
func (s *Scheme) jump(p path) terms {
	h, u := between(p.lower.h, p.upper.h), between(p.lower.u, p.upper.u)
	d := terms{
		h: p.q.delta,
		q: u.mean*p.q.delta + s.G*h.mean*p.deltaE,
		t: p.t.mean*p.q.delta + p.q.mean*p.t.delta - p.m.mean*p.s.delta,
		m: u.mean * p.m.delta,
		s: p.s.mean*p.q.delta + p.q.mean*p.s.delta - p.m.mean*p.t.delta,
	}
	if s.Sharp {
		d.q = s.nearlyConservative(d.q, p, h)
	}
	return d
}

// nearlyConservative keeps the jump of momentum near the conservative value, which is the
// difference of the fluxes plus the source. The source is a depth times the change of Z + P,
// and any depth between those of the two states would do. The jump may differ from the
// conservative value by as much as that choice can change the source. Shocks then move at the
// right speed, and the zero jump of a steady state still lies within the bounds.
func (s *Scheme) nearlyConservative(jump float64, p path, h span) float64 {
	source := p.coriolis
	if s.Topography {
		source += p.upper.z - p.lower.z
	}
	powell := between(p.lower.a, p.upper.a).mean * p.m.delta
	conservative := (p.upper.advectiveFlux() - p.lower.advectiveFlux()) + powell + s.G*h.mean*(h.delta+source)
	slack := abs(h.delta*source) * (s.G / 2)
	return smaller(larger(jump, conservative-slack), conservative+slack)
}

// advectiveFlux is the flux of normal momentum without the pressure.
func (v side) advectiveFlux() float64 { return v.q*v.u - v.m*v.a }

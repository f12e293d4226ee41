package scheme

// CellsAlong is a row of cells as one direction sees it.
type CellsAlong struct {
	*Cells
	*Along
}

// Linear is what the reconstruction of a row of cells along one direction reads.
type Linear struct {
	Before, Here, After CellsAlong
	// From Slopes: the change of t, that of the other direction's t, and (ha)_x.
	Shear, Cross, Field *Row
	// CrossScale turns Cross into −u_y or v_x, and FieldScale Field into Δm.
	CrossScale, FieldScale float64
	Rootless               *Row  // counts the face depths whose cubic has no positive root
	Ahead                  State // fetched while the arithmetic keeps the core busy
}

// Heads holds two pairs of rows, whose differences are those of E from the cell
// before to this one, and from this one to the cell after.
type Heads [4]*Row

// HeadsOf picks the Heads. The local form knows E only up to a constant in each cell.
func (p *Linear) HeadsOf(s *Scheme) Heads {
	if s.Global {
		return Heads{&p.Before.E, &p.Here.E, &p.Here.E, &p.After.E}
	}
	return Heads{&p.Before.Up, &p.Here.Low, &p.Here.Up, &p.After.Low}
}

// Reconstruct finds the states on both faces of a cell, and the jump between them.
type Reconstruct struct {
	Linear
	Heads        Heads  // a field, so that the global form needs no routines of its own
	Lower, Upper *Sides // with WENO they already hold t and s
	Inside       *Terms
}

func (p *Reconstruct) At(s *Scheme, i int) {
	v := p.across(s, i, p.Heads)
	if s.WENO && s.Balanced {
		v.lower.t, v.lower.s, v.upper.t, v.upper.s = p.Lower.T[i], p.Lower.S[i], p.Upper.T[i], p.Upper.S[i]
		v.t, v.s = between(v.lower.t, v.upper.t), between(v.lower.s, v.upper.s)
	}
	v = p.withA(s, i, v)
	p.Lower.set(s, i, v.lower)
	p.Upper.set(s, i, v.upper)
	p.Inside.setFive(i, s.jump(v))
}

// across is the path across a cell, from its lower face to its upper one.
func (p *Linear) across(s *Scheme, i int, heads Heads) path {
	p.Ahead.prefetch(s, i)
	before, here, after := p.Before, p.Here, p.After
	v := path{
		q:        s.linear(before.Q[i], here.Q[i], after.Q[i]),
		m:        span{mean: here.M[i]},
		coriolis: here.Low[i] - here.Up[i],
	}
	if !s.Line {
		v.m.delta = p.FieldScale * p.Field[i]
	}
	w := s.linear(before.W[i], here.W[i], after.W[i])
	v.lower = side{q: v.q.lower(), m: v.m.lower(), w: w.lower()}
	v.upper = side{q: v.q.upper(), m: v.m.upper(), w: w.upper()}
	if s.Topography {
		z := s.linear(before.Z[i], here.Z[i], after.Z[i])
		v.lower.z, v.upper.z = z.lower(), z.upper()
	}
	if s.Balanced {
		v.rise = s.limited(heads[1][i]-heads[0][i], heads[3][i]-heads[2][i])
		return p.equilibrium(s, i, v)
	}
	return p.conservative(s, i, v)
}

// withA adds A and its flux to both ends of the path across a cell.
func (p *Linear) withA(s *Scheme, i int, v path) path {
	if s.TracksA() {
		bigA, cross := s.linear(p.Before.A[i], p.Here.A[i], p.After.A[i]), p.CrossScale*p.Cross[i]
		v.lower, v.upper = v.lower.withA(bigA.lower(), cross), v.upper.withA(bigA.upper(), cross)
	}
	return v
}

// equilibrium reconstructs t and s, and solves for the depths: (3.17) to (3.20).
func (p *Linear) equilibrium(s *Scheme, i int, v path) path {
	before, here, after := p.Before, p.Here, p.After
	v.lower.head, v.upper.head = here.Low[i]-v.rise/2, here.Up[i]+v.rise/2
	lower, upper := finish(s.depthOver(v.lower, v.lower.z), s.depthOver(v.upper, v.upper.z), p.Rootless, i)
	v.lower, v.upper = v.lower.withDepth(lower), v.upper.withDepth(upper)
	v.t, v.s = span{here.T[i], p.Shear[i]}, s.linear(before.S[i], here.S[i], after.S[i])
	v.lower.t, v.lower.s, v.upper.t, v.upper.s = v.t.lower(), v.s.lower(), v.t.upper(), v.s.upper()
	return v
}

// depthOver begins the search for a side's depth over a bottom at z.
func (s *Scheme) depthOver(v side, z float64) search {
	return s.begin(s.cubic(v.q, v.m, v.head-z), v.w-z)
}

// conservative is the paper's unbalanced comparison: it reconstructs h, ht and hs.
func (p *Linear) conservative(s *Scheme, i int, v path) path {
	before, here, after := p.Before, p.Here, p.After
	ht := s.linear(before.W[i]*before.T[i], here.W[i]*here.T[i], after.W[i]*after.T[i])
	hs := s.linear(before.W[i]*before.S[i], here.W[i]*here.S[i], after.W[i]*after.S[i])
	v.lower = s.fromConservative(v.lower, ht.lower(), hs.lower())
	v.upper = s.fromConservative(v.upper, ht.upper(), hs.upper())
	v.t, v.s = between(v.lower.t, v.upper.t), between(v.lower.s, v.upper.s)
	v.rise = v.upper.head - v.lower.head + v.coriolis
	return v
}

func (s *Scheme) fromConservative(v side, ht, hs float64) side {
	v = v.withDepth(v.w)
	v.t, v.s, v.head = ht/v.h, hs/v.h, s.head(v.u, v.a, v.h+v.z)
	return v
}

func (v side) withDepth(h float64) side {
	overH := 1 / h
	v.h, v.u, v.a = h, v.q*overH, v.m*overH
	return v
}

// withA gives a side A and its flux (3.5), where cross is −u_y along x and v_x along y.
func (v side) withA(bigA, cross float64) side {
	v.bigA, v.fluxA = bigA, v.u*bigA+v.h*v.s*cross
	return v
}

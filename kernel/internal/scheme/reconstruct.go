package scheme

// CellsAlong is a row of cells as one direction sees it.
type CellsAlong struct {
	*Cells
	*Along
}

// LinearStencil holds what the linear reconstruction of a row of cells reads.
type LinearStencil struct {
	Before, Here, After CellsAlong
	// The pass Slopes finds these three. SlopeT is the limited change of t over the cell, and
	// SlopeOtherT is that of the other direction's t along that direction. SlopeM is (ha)_x.
	SlopeT, SlopeOtherT, SlopeM *Row
	// OtherTScale turns SlopeOtherT into −u_y or v_x, and SlopeMScale SlopeM into Δm.
	OtherTScale, SlopeMScale float64
	Rootless                 *Row  // counts the face depths whose cubic has no positive root
	Ahead                    State // a later row of the state, to prefetch
}

// Heads holds four rows. The second less the first is the difference of E from the
// cell before to this one, and the fourth less the third is that to the cell after.
type Heads [4]*Row

// HeadRows picks the Heads. The local form never sums P, so it takes a difference
// of E from the heads on the two sides of a face, where P is the same.
func (p *LinearStencil) HeadRows(s *Scheme) Heads {
	if s.Global {
		return Heads{&p.Before.E, &p.Here.E, &p.Here.E, &p.After.E}
	}
	return Heads{&p.Before.UpperHead, &p.Here.LowerHead, &p.Here.UpperHead, &p.After.LowerHead}
}

// Reconstruct finds the states on both faces of a cell, and the jump between them.
type Reconstruct struct {
	LinearStencil
	Heads        Heads       // set by the caller, so that both forms share one routine
	Lower, Upper *SideStates // see ReadsWENO
	CellJump     *Terms
}

// ReadsWENO reports that the pass Interpolate must put t and s on the faces before Reconstruct
// runs, which then reads them. The unbalanced scheme uses its linear t and s for the jump
// across a cell, so there Interpolate runs afterwards and overwrites them.
func (s *Scheme) ReadsWENO() bool { return s.Balanced && s.WENO }

func (p *Reconstruct) At(s *Scheme, i int) {
	v := p.across(s, i, p.Heads)
	if s.ReadsWENO() {
		v.lower.t, v.lower.s, v.upper.t, v.upper.s = p.Lower.T[i], p.Lower.S[i], p.Upper.T[i], p.Upper.S[i]
		v.t, v.s = between(v.lower.t, v.upper.t), between(v.lower.s, v.upper.s)
	}
	v = p.withA(s, i, v)
	p.Lower.set(s, i, v.lower)
	p.Upper.set(s, i, v.upper)
	p.CellJump.setFive(i, s.jump(v))
}

// across reconstructs a cell, and gives the path from its lower face to its upper one.
func (p *LinearStencil) across(s *Scheme, i int, heads Heads) path {
	p.Ahead.prefetch(s, i)
	before, here, after := p.Before, p.Here, p.After
	v := path{
		q:        s.linear(before.Q[i], here.Q[i], after.Q[i]),
		m:        span{mean: here.M[i]},
		coriolis: here.LowerHead[i] - here.UpperHead[i],
	}
	if !s.Line {
		v.m.delta = p.SlopeMScale * p.SlopeM[i]
	}
	w := s.linear(before.W[i], here.W[i], after.W[i])
	v.lower = side{q: v.q.lower(), m: v.m.lower(), w: w.lower()}
	v.upper = side{q: v.q.upper(), m: v.m.upper(), w: w.upper()}
	if s.Topography {
		z := s.linear(before.Z[i], here.Z[i], after.Z[i])
		v.lower.z, v.upper.z = z.lower(), z.upper()
	}
	if s.Balanced {
		v.deltaE = s.limited(heads[1][i]-heads[0][i], heads[3][i]-heads[2][i])
		return p.equilibrium(s, i, v)
	}
	return p.conservative(s, i, v)
}

// withA adds A and its flux to both ends of the path across a cell.
func (p *LinearStencil) withA(s *Scheme, i int, v path) path {
	if s.TracksA() {
		bigA, cross := s.linear(p.Before.A[i], p.Here.A[i], p.After.A[i]), p.OtherTScale*p.SlopeOtherT[i]
		v.lower, v.upper = v.lower.withA(bigA.lower(), cross), v.upper.withA(bigA.upper(), cross)
	}
	return v
}

// equilibrium reconstructs t and s, and solves for the depths: (3.17) to (3.20).
func (p *LinearStencil) equilibrium(s *Scheme, i int, v path) path {
	before, here, after := p.Before, p.Here, p.After
	v.lower.head, v.upper.head = here.LowerHead[i]-v.deltaE/2, here.UpperHead[i]+v.deltaE/2
	lower, upper := finishSearches(s.depthOver(v.lower, v.lower.z), s.depthOver(v.upper, v.upper.z), p.Rootless, i)
	v.lower, v.upper = v.lower.withDepth(lower), v.upper.withDepth(upper)
	v.t, v.s = span{here.T[i], p.SlopeT[i]}, s.linear(before.S[i], here.S[i], after.S[i])
	v.lower.t, v.lower.s, v.upper.t, v.upper.s = v.t.lower(), v.s.lower(), v.t.upper(), v.s.upper()
	return v
}

// depthOver starts the search for the depth that a face state would have over a bottom at z.
func (s *Scheme) depthOver(v side, z float64) search {
	return s.startSearch(s.cubic(v.q, v.m, v.head-z), v.w-z)
}

// conservative is the paper's unbalanced comparison: it reconstructs h, ht and hs.
func (p *LinearStencil) conservative(s *Scheme, i int, v path) path {
	before, here, after := p.Before, p.Here, p.After
	ht := s.linear(before.W[i]*before.T[i], here.W[i]*here.T[i], after.W[i]*after.T[i])
	hs := s.linear(before.W[i]*before.S[i], here.W[i]*here.S[i], after.W[i]*after.S[i])
	v.lower = s.fromConservative(v.lower, ht.lower(), hs.lower())
	v.upper = s.fromConservative(v.upper, ht.upper(), hs.upper())
	v.t, v.s = between(v.lower.t, v.upper.t), between(v.lower.s, v.upper.s)
	v.deltaE = v.upper.head - v.lower.head + v.coriolis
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

// withA adds A and its flux (3.5) to a face state. cross is −u_y along x, and v_x along y.
func (v side) withA(bigA, cross float64) side {
	v.bigA, v.fluxA = bigA, v.u*bigA+v.h*v.s*cross
	return v
}

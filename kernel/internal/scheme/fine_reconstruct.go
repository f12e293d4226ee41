package scheme

// FaceAverages holds, for a row of faces, what the cells on both sides share.
type FaceAverages struct {
	M, Z       Row
	HeadJump   Row // δE, from the centre below to the centre above
	DepthBound Row // how far the bottom and P can move the depth over that distance
}

// AverageToFaces finds the FaceAverages between the middle two of four rows of cells.
type AverageToFaces struct {
	Cells        [4]PointRow
	FaceAverages *FaceAverages
}

func (p *AverageToFaces) At(s *Scheme, i int) {
	first, below, above, last := p.Cells[0], p.Cells[1], p.Cells[2], p.Cells[3]
	smoothness := smaller(below.Smoothness[i], above.Smoothness[i])
	p.FaceAverages.M[i] = four{first.M[i], below.M[i], above.M[i], last.M[i]}.middle(smoothness)
	if !s.sourced() {
		return
	}
	gain := potentialIncrements(first.CoriolisIncrement[i], below.CoriolisIncrement[i], above.CoriolisIncrement[i]).up + potentialIncrements(below.CoriolisIncrement[i], above.CoriolisIncrement[i], last.CoriolisIncrement[i]).low
	bound := abs(gain)
	if s.Topography {
		p.FaceAverages.Z[i] = four{first.Z[i], below.Z[i], above.Z[i], last.Z[i]}.middle(smoothness)
		bound += abs(above.Z[i] - below.Z[i])
	}
	p.FaceAverages.HeadJump[i], p.FaceAverages.DepthBound[i] = (above.Head[i]-below.Head[i])+gain, bound
}

// FaceStates holds the state on one side of a row of faces.
type FaceStates struct{ H, Q, T, S Row }

// ReconstructMP5 finds the states on both faces of the middle one of five rows of
// cells, and the source of its normal momentum.
type ReconstructMP5 struct {
	Cells        [5]*PointsAlong
	Here         *Points
	FaceAverages [4]*FaceAverages
	Lower, Upper *FaceStates
	Source       *Row
	Rootless     *Row
	Ahead        State // fetched while the arithmetic keeps the core busy
}

func (p *ReconstructMP5) At(s *Scheme, i int) {
	p.Ahead.prefetch(s, i)
	a, b, c, d, e := p.Cells[0], p.Cells[1], p.Cells[2], p.Cells[3], p.Cells[4]
	w := weights{p.Here.Smoothness[i], p.Here.SlopeWeight[i]}
	h := s.increments(differences(a.H[i], b.H[i], c.H[i], d.H[i], e.H[i]), w)
	q := s.increments(differences(a.Q[i], b.Q[i], c.Q[i], d.Q[i], e.Q[i]), w)
	lower, upper := side{h: c.H[i] - h.low, q: c.Q[i] - q.low}, side{h: c.H[i] + h.up, q: c.Q[i] + q.up}
	if s.sourced() {
		lower, upper = p.balance(s, i, lower, upper, w)
	}
	p.Lower.H[i], p.Lower.Q[i], p.Upper.H[i], p.Upper.Q[i] = lower.h, lower.q, upper.h, upper.q
	flow := s.increments(differences(a.T[i], b.T[i], c.T[i], d.T[i], e.T[i]), w)
	p.Lower.T[i], p.Upper.T[i] = c.T[i]-flow.low, c.T[i]+flow.up
	field := s.increments(differences(a.S[i], b.S[i], c.S[i], d.S[i], e.S[i]), w)
	p.Lower.S[i], p.Upper.S[i] = c.S[i]-field.low, c.S[i]+field.up
}

// balance replaces the guessed depths by those that the reconstructed E gives,
// and finds the source of momentum, which in a steady state cancels the fluxes.
func (p *ReconstructMP5) balance(s *Scheme, i int, lower, upper side, w weights) (side, side) {
	c, overH := p.Cells[2], p.Here.OverH[i]
	centre := side{h: c.H[i], q: c.Q[i], m: c.M[i], u: c.Q[i] * overH, a: c.M[i] * overH}
	lower.m, upper.m = p.FaceAverages[1].M[i], p.FaceAverages[2].M[i]
	coriolis := potentialIncrements(p.Cells[1].CoriolisIncrement[i], c.CoriolisIncrement[i], p.Cells[3].CoriolisIncrement[i])
	energy, external := p.headIncrements(s, i, centre, lower, upper, w), coriolis
	lower.head, upper.head = c.Head[i]-energy.low+coriolis.low, c.Head[i]+energy.up-coriolis.up
	if s.Topography {
		z, below, above := p.Here.Z[i], p.FaceAverages[1].Z[i], p.FaceAverages[2].Z[i]
		external = halves{coriolis.low + (z - below), coriolis.up + (above - z)}
		lower.head, upper.head = lower.head-below, upper.head-above
	}
	bound := (p.FaceAverages[0].DepthBound[i] + p.FaceAverages[3].DepthBound[i]) + (p.FaceAverages[1].DepthBound[i] + p.FaceAverages[2].DepthBound[i])
	lower = lower.withDepth(s.depthWithin(lower, bound, p.Rootless, i))
	upper = upper.withDepth(s.depthWithin(upper, bound, p.Rootless, i))
	p.Source[i] = s.source(lower, centre, upper, energy, external)
	return lower, upper
}

// headIncrements limits E without the part that m gives it, since m is not limited.
// Otherwise short waves would grow where the flow is near the fast speed.
func (p *ReconstructMP5) headIncrements(s *Scheme, i int, centre, lower, upper side, w weights) halves {
	headPerField := centre.a * p.Here.OverH[i] * (2 * s.HalfOverG)
	m := differences(p.Cells[0].M[i], p.Cells[1].M[i], centre.m, p.Cells[3].M[i], p.Cells[4].M[i])
	limited := s.increments(four{
		p.FaceAverages[0].HeadJump[i] + headPerField*m.v1, p.FaceAverages[1].HeadJump[i] + headPerField*m.v2, p.FaceAverages[2].HeadJump[i] + headPerField*m.v3, p.FaceAverages[3].HeadJump[i] + headPerField*m.v4,
	}, w)
	return halves{limited.low - headPerField*(centre.m-lower.m), limited.up - headPerField*(upper.m-centre.m)}
}

// depthWithin solves for a side's depth on the same side of the critical depth
// as its guess v.h, and keeps it within bound of that guess.
func (s *Scheme) depthWithin(v side, bound float64, rootless *Row, i int) float64 {
	k := s.cubic(v.q, v.m, v.head)
	h, _, errorSize := k.improve(v.h)
	if !(errorSize <= converged) {
		// A third of the head is nearer the shallow root, and all of it the deep one.
		towards := where(k.c > 0, where(2*k.c > v.h*v.h*v.h, k.head/3, k.head), v.h)
		root, missing := k.solveSlowly(h, towards, errorSize)
		h = where(missing > 0, v.h, root)
		rootless[i] += where(bound > 0, missing, 0)
	}
	return clamp(h, v.h-bound, v.h+bound)
}

// momentumFlux is the flux of normal momentum.
func (s *Scheme) momentumFlux(v side) float64 { return v.advectiveFlux() + s.G/2*v.h*v.h }

// source is what the bottom and P take from a cell's normal momentum. It is
// the value that balances the momentumFlux, unless that is further from the plain
// integral of h dS than the quadrature leaves open, as at a shock.
func (s *Scheme) source(lower, centre, upper side, energy, external halves) float64 {
	q, m := halves{centre.q - lower.q, upper.q - centre.q}, halves{centre.m - lower.m, upper.m - centre.m}
	balanced := q.integral(lower.u, centre.u, upper.u) - m.integral(lower.a, centre.a, upper.a) +
		s.G*energy.integral(lower.h, centre.h, upper.h) - (s.momentumFlux(upper) - s.momentumFlux(lower))
	plain := external.integral(lower.h, centre.h, upper.h)
	slack := (abs(centre.h-lower.h) + abs(upper.h-centre.h)) * (abs(external.low) + abs(external.up))
	return clamp(balanced, s.G*(plain-slack), s.G*(plain+slack))
}

// HalfIncrements finds the gains of P over each cell, and over its upper half, for output.
type HalfIncrements struct {
	Cells           [3]*PointsAlong
	Step, Overshoot *Row
}

func (p *HalfIncrements) At(s *Scheme, i int) {
	gains := potentialIncrements(p.Cells[0].CoriolisIncrement[i], p.Cells[1].CoriolisIncrement[i], p.Cells[2].CoriolisIncrement[i])
	p.Step[i], p.Overshoot[i] = s.G*(gains.low+gains.up), s.G*gains.up
}

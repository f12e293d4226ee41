package scheme

// hasSources reports that the momentum has a source, from rotation or from topography. Only then
// does the scheme need the heads, and the formulas of this file.
func (s *Scheme) hasSources() bool { return s.Rotating || s.Topography }

// balance makes the scheme well-balanced. It replaces the depths on a cell's faces
// by those that the reconstructed heads give, so that in a steady state both sides
// of a face agree. It also stores the source of momentum, which then cancels the fluxes.
func (p *ReconstructMP5) balance(s *Scheme, i int, lower, centre, upper side, w weights) (side, side) {
	faces := &p.FaceAverages
	lower.m, upper.m = s.magnetic(faces[1].M[i]), s.magnetic(faces[2].M[i])
	external := potentialIncrements(p.Cells[1].CoriolisIncrement[i], p.Cells[2].CoriolisIncrement[i], p.Cells[3].CoriolisIncrement[i])
	if s.Topography {
		z := p.Here.Z[i]
		external = halves{external.low + (z - faces[1].Z[i]), external.up + (faces[2].Z[i] - z)}
		centre.head -= z
	}
	// From here on each head is measured from the bottom beneath it.
	energy := p.energyIncrements(s, i, lower, centre, upper, w)
	lower.head, upper.head = halves{energy.low - external.low, energy.up - external.up}.around(centre.head)
	bound := (faces[0].DepthBound[i] + faces[3].DepthBound[i]) + (faces[1].DepthBound[i] + faces[2].DepthBound[i])
	lower = lower.withDepth(s.depthWithin(lower, bound, p.Rootless, i))
	upper = upper.withDepth(s.depthWithin(upper, bound, p.Rootless, i))
	p.Source[i] = s.source(lower, centre, upper, external)
	return lower, upper
}

// energyIncrements reconstructs E, the head plus the Coriolis potential. The part of
// E that comes from m is kept from the limiter, since m itself is not limited.
// Otherwise short waves would grow where the flow is near the fast speed.
func (p *ReconstructMP5) energyIncrements(s *Scheme, i int, lower, centre, upper side, w weights) halves {
	faces, cells := &p.FaceAverages, &p.Cells
	perM := centre.a * p.Here.OverH[i] * (2 * s.HalfOverG) // −∂E/∂m
	m := five{cells[0].M[i], cells[1].M[i], centre.m, cells[3].M[i], cells[4].M[i]}.differences()
	rest := s.increments(four{
		faces[0].HeadJump[i] + perM*m.v1, faces[1].HeadJump[i] + perM*m.v2, faces[2].HeadJump[i] + perM*m.v3, faces[3].HeadJump[i] + perM*m.v4,
	}, w, centre.h*centre.h)
	return halves{rest.low - perM*(centre.m-lower.m), rest.up - perM*(upper.m-centre.m)}
}

// depthWithin solves for a face's depth on the same side of the critical depth as
// its guess v.h, and keeps it within bound of that guess.
func (s *Scheme) depthWithin(v side, bound float64, rootless *Row, i int) float64 {
	k := s.cubic(v.q, v.m, v.head)
	h, _, errorSize := k.improve(v.h)
	if !(errorSize <= converged) {
		// The guess is subcritical if h³ ≥ 2c. solveSlowly finds the root nearest its starting point,
		// so it starts from head/3 to get the shallow root, and from head to get the deep one.
		towards := where(k.c > 0, where(2*k.c > v.h*v.h*v.h, k.head/3, k.head), v.h)
		root, missing := k.solveSlowly(h, towards, errorSize)
		h = where(missing > 0, v.h, root)
		rootless[i] += where(bound > 0, missing, 0)
	}
	return clamp(h, v.h-bound, v.h+bound)
}

// source is the term that the bottom and the Coriolis force add to the flux difference of a
// cell's normal momentum. It is the integral of g·h dS over the cell, where S is the bottom
// plus P. external holds the increments of S over the cell's halves.
//
// The integral is then corrected to the value that cancels the fluxes in a steady state. The
// correction may not exceed the uncertainty of the quadrature, which is the variation of h
// times that of S. At a shock this bound keeps momentum conserved.
func (s *Scheme) source(lower, centre, upper side, external halves) float64 {
	// Integrated by parts, the correction is g∫h d(head − h) − ∫q du + ∫m da.
	depth := quadratureOf(lower.h, centre.h, upper.h)
	kinetic := depth.integral(gainsOf(lower.head-lower.h, centre.head-centre.h, upper.head-upper.h))
	advective := quadratureOf(lower.q, centre.q, upper.q).integral(gainsOf(lower.u, centre.u, upper.u)) -
		quadratureOf(lower.m, centre.m, upper.m).integral(gainsOf(lower.a, centre.a, upper.a))
	slack := 6 * (abs(centre.h-lower.h) + abs(upper.h-centre.h)) * (abs(external.low) + abs(external.up))
	return s.G / 6 * (depth.integral(external) + clamp(kinetic-2*s.HalfOverG*advective, -slack, slack))
}

// quadrature holds the weights of y's increments over a cell's halves in six times ∫x dy.
// The rule is exact if x and y are parabolas.
type quadrature struct{ low, up float64 }

// quadratureOf gives those weights from the values of x on a cell's faces and at its centre.
func quadratureOf(lower, centre, upper float64) quadrature {
	return quadrature{3*lower + (4*centre - upper), 3*upper + (4*centre - lower)}
}

// integral is six times ∫x dy.
func (x quadrature) integral(y halves) float64 { return x.low*y.low + x.up*y.up }

// gainsOf gives a variable's increments over a cell's halves, from its values on the faces and
// at the centre.
func gainsOf(lower, centre, upper float64) halves { return halves{centre - lower, upper - centre} }

package scheme

// FaceAverages holds, for a row of faces, the values that the cells on both sides share.
type FaceAverages struct {
	M, Z     Row
	HeadJump Row // δE, from the centre below the face to the centre above
	// DepthBound is how much the bottom and the Coriolis potential can change the
	// depth over that distance.
	DepthBound Row
}

// AverageToFaces finds the FaceAverages between the middle two of four rows of cells.
type AverageToFaces struct {
	Cells        [4]PointRow
	FaceAverages *FaceAverages
}

// Possible reports whether there is anything to average.
func (*AverageToFaces) Possible(s *Scheme) bool { return !s.NoField || s.hasSources() }

func (p *AverageToFaces) At(s *Scheme, i int) {
	a, b, c, d, face := p.Cells[0], p.Cells[1], p.Cells[2], p.Cells[3], p.FaceAverages
	smoothness := smaller(b.Smoothness[i], c.Smoothness[i])
	if !s.NoField {
		face.M[i] = four{a.M[i], b.M[i], c.M[i], d.M[i]}.interpolate(smoothness)
	}
	if !s.hasSources() {
		return
	}
	// This is the sum of potentialIncrements over the two half cells beside the face.
	potential := 13.0/24*(b.CoriolisIncrement[i]+c.CoriolisIncrement[i]) - 1.0/24*(a.CoriolisIncrement[i]+d.CoriolisIncrement[i])
	bound := abs(potential)
	if s.Topography {
		face.Z[i] = four{a.Z[i], b.Z[i], c.Z[i], d.Z[i]}.interpolate(smoothness)
		bound += abs(c.Z[i] - b.Z[i])
	}
	face.HeadJump[i], face.DepthBound[i] = (c.Head[i]-b.Head[i])+potential, bound
}

// FaceStates holds the state on one side of a row of faces. Both sides have the
// same m, which is in FaceAverages.
type FaceStates struct{ H, Q, T, S Row }

// ReconstructMP5 finds the states on both faces of the middle one of five rows of
// cells. With rotation or topography it also finds the source of their normal momentum.
type ReconstructMP5 struct {
	Cells        [5]*PointsAlong
	Here         *Points
	FaceAverages [4]*FaceAverages
	Lower, Upper *FaceStates // on the cell's own two faces
	Source       *Row
	Rootless     *Row // counts the face depths whose cubic has no positive root
	Ahead        *Row // a row that a later pass needs, to prefetch
}

func (p *ReconstructMP5) At(s *Scheme, i int) {
	prefetch(p.Ahead, i)
	a, b, c, d, e := p.Cells[0], p.Cells[1], p.Cells[2], p.Cells[3], p.Cells[4]
	w, overH := weights{p.Here.Smoothness[i], p.Here.SlopeWeight[i]}, p.Here.OverH[i]
	centre := side{h: c.H[i], q: c.Q[i], m: s.magnetic(c.M[i]), head: c.Head[i]}
	centre.u, centre.a = centre.q*overH, centre.m*overH
	depthSquared, speedSquared := centre.h*centre.h, s.G*centre.h

	var lower, upper side
	lower.h, upper.h = s.faceValues(five{a.H[i], b.H[i], c.H[i], d.H[i], e.H[i]}, w, depthSquared)
	lower.q, upper.q = s.faceValues(five{a.Q[i], b.Q[i], c.Q[i], d.Q[i], e.Q[i]}, w, depthSquared*speedSquared)
	if s.hasSources() {
		lower, upper = p.balance(s, i, lower, centre, upper, w)
	}
	p.Lower.H[i], p.Lower.Q[i], p.Upper.H[i], p.Upper.Q[i] = lower.h, lower.q, upper.h, upper.q
	p.Lower.T[i], p.Upper.T[i] = s.faceValues(five{a.T[i], b.T[i], c.T[i], d.T[i], e.T[i]}, w, speedSquared)
	if !s.NoField {
		// A weak field needs limiting as much as a strong one. So ripples in it are judged against the
		// field's own size, and not against the wave speed.
		fieldSquared := c.S[i]*c.S[i] + centre.a*centre.a
		p.Lower.S[i], p.Upper.S[i] = s.faceValues(five{a.S[i], b.S[i], c.S[i], d.S[i], e.S[i]}, w, fieldSquared)
	}
}

// HalfIncrements finds the change of P over each cell, and over its upper half, for output.
type HalfIncrements struct {
	Cells                [3]*PointsAlong
	Increment, UpperHalf *Row
}

func (p *HalfIncrements) At(s *Scheme, i int) {
	gains := potentialIncrements(p.Cells[0].CoriolisIncrement[i], p.Cells[1].CoriolisIncrement[i], p.Cells[2].CoriolisIncrement[i])
	p.Increment[i], p.UpperHalf[i] = s.G*(gains.low+gains.up), s.G*gains.up
}

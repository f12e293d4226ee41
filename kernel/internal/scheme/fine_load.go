package scheme

// The files fine_*.go hold the formulas of the variant fine, which docs/fine.md describes. Its
// state is point values at the cell centres. A stencil is an array of rows, in order from the
// lowest cell or face. Along y those are different rows of the grid. Along x they are views of
// one row, each shifted by one more cell.

// Points holds the values of a row of cells that both directions read.
type Points struct {
	OverH, Z Row
	EMF      Row // Ω = v·ha − u·hb, the electromotive force
	// Smoothness weighs the terms of high order. It is 1 where the depth is
	// resolved, and falls to 0 beside a jump.
	Smoothness Row
	// SlopeWeight weighs the linear reconstruction that takes over there, and falls
	// to 0 in a cavity. It is set only where Smoothness is below 1.
	SlopeWeight Row
	// FilterWeight is the strength of the cross filter. It rises from 0 to 1 with the field.
	FilterWeight Row
}

// PointsAlong holds the variables of one direction.
type PointsAlong struct {
	H, Q, T, M, S     Row
	Head              Row
	CoriolisIncrement Row // σ, the change of the Coriolis potential P over the cell
}

// PointRow is a row of cells as one direction sees it.
type PointRow struct {
	*Points
	*PointsAlong
}

// LoadPoints turns a row of the state into Points, and the variables of each direction.
type LoadPoints struct {
	State                    State
	West, East, South, North *Row // the depths beside each cell
	Bottom                   *Row
	Rotation                 Rotation
	Points                   *Points
	X, Y                     *PointsAlong
}

// Possible tells the generator which routines to write.
func (*LoadPoints) Possible(s *Scheme) bool { return !s.Line || !s.NoField }

func (p *LoadPoints) At(s *Scheme, i int) {
	c, v := p.Points, p.State.primitive(i)
	v.a, v.b = s.magnetic(v.a), s.magnetic(v.b)
	hu, hv, ha, hb := p.State[HU][i], p.State[HV][i], p.State[HA][i], p.State[HB][i]
	p.weigh(i, v.h)
	p.X.H[i], p.X.Q[i], p.X.T[i] = v.h, hu, v.v
	if !s.Line {
		p.Y.H[i], p.Y.Q[i], p.Y.T[i] = v.h, hv, v.u
	}
	if !s.NoField {
		p.X.M[i], p.X.S[i] = ha, v.b
	}
	if !s.NoField && !s.Line {
		p.Y.M[i], p.Y.S[i] = hb, v.a
		c.FilterWeight[i] = smaller((v.a*v.a+v.b*v.b)*v.overH*(8*s.HalfOverG), 1)
		c.EMF[i] = v.v*ha - v.u*hb
	}
	if !s.NoField || s.hasSources() {
		c.OverH[i] = v.overH
	}
	if s.hasSources() {
		p.loadHeads(s, i, v)
	}
}

// weigh sets a cell's Smoothness and SlopeWeight from the ratio of the least to the greatest
// depth among the cell and its four neighbours.
func (p *LoadPoints) weigh(i int, h float64) {
	least := smaller(smaller(smaller(p.West[i], p.East[i]), smaller(p.South[i], p.North[i])), h)
	greatest := larger(larger(larger(p.West[i], p.East[i]), larger(p.South[i], p.North[i])), h)
	smoothness := 1.0
	if least < 0.75*greatest {
		ratio := least / greatest
		smoothness, p.Points.SlopeWeight[i] = clamp(4*ratio-2, 0, 1), smaller(8*ratio, 1)
	}
	p.Points.Smoothness[i] = smoothness
}

func (p *LoadPoints) loadHeads(s *Scheme, i int, v primitive) {
	c, level := p.Points, v.h
	if s.Topography {
		c.Z[i] = p.Bottom[i]
		level += p.Bottom[i]
	}
	p.X.Head[i], p.X.CoriolisIncrement[i] = s.head(v.u, v.a, level), p.Rotation.alongX(s, i)*v.v
	if !s.Line {
		p.Y.Head[i], p.Y.CoriolisIncrement[i] = s.head(v.v, v.b, level), p.Rotation.Y*v.u
	}
}

package scheme

// The files fine_*.go state the variant fine, in the order of docs/fine.md. Its
// state is values at the cell centres. A stencil lists its rows from the lowest
// cell or face; along x they are shifted views of one row.

// Points holds a row of cell values, as the reconstruction reads them.
type Points struct {
	OverH, Z Row
	EMF      Row // Ω = v·ha − u·hb, whose curl moves the field
	// Smoothness and SlopeWeight are 1 where the depth is resolved, and fall towards 0 beside a
	// jump. FilterWeight is how much the field matters beside gravity.
	Smoothness, SlopeWeight, FilterWeight Row
	X, Y                                  PointsAlong
}

// PointsAlong holds the variables of one direction.
type PointsAlong struct {
	H, Q, T, M, S     Row
	Head              Row
	CoriolisIncrement Row // σ, the change of P over the cell
}

// PointRow is a row of cells as one direction sees it.
type PointRow struct {
	*Points
	*PointsAlong
}

// LoadPoints turns a row of the state into Points.
type LoadPoints struct {
	State                    State
	West, East, South, North *Row // the depths beside each cell
	Bottom                   *Row
	Rotation                 Rotation
	Points                   *Points
}

// sourced reports that anything but fluxes acts on the momentum. Only then do
// the heads matter.
func (s *Scheme) sourced() bool { return s.Rotating || s.Topography }

func (p *LoadPoints) At(s *Scheme, i int) {
	c, v := p.Points, p.State.primitive(i)
	hu, hv, ha, hb := p.State[HU][i], p.State[HV][i], p.State[HA][i], p.State[HB][i]
	least := smaller(smaller(smaller(p.West[i], p.East[i]), smaller(p.South[i], p.North[i])), v.h)
	greatest := larger(larger(larger(p.West[i], p.East[i]), larger(p.South[i], p.North[i])), v.h)
	ratio := least / greatest
	c.Smoothness[i], c.SlopeWeight[i] = clamp(4*ratio-2, 0, 1), smaller(8*ratio, 1)
	c.X.H[i], c.X.Q[i], c.X.T[i], c.X.M[i], c.X.S[i] = v.h, hu, v.v, ha, v.b
	if !s.Line {
		c.Y.H[i], c.Y.Q[i], c.Y.T[i], c.Y.M[i], c.Y.S[i] = v.h, hv, v.u, hb, v.a
		c.FilterWeight[i] = smaller((v.a*v.a+v.b*v.b)*v.overH*(8*s.HalfOverG), 1)
		c.EMF[i] = v.v*ha - v.u*hb
	}
	if s.sourced() {
		p.loadHeads(s, i, v)
	}
}

func (p *LoadPoints) loadHeads(s *Scheme, i int, v primitive) {
	c, level := p.Points, v.h
	if s.Topography {
		c.Z[i] = p.Bottom[i]
		level += p.Bottom[i]
	}
	c.OverH[i] = v.overH
	c.X.Head[i], c.X.CoriolisIncrement[i] = s.head(v.u, v.a, level), p.Rotation.alongX(s, i)*v.v
	if !s.Line {
		c.Y.Head[i], c.Y.CoriolisIncrement[i] = s.head(v.v, v.b, level), p.Rotation.Y*v.u
	}
}

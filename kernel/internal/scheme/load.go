package scheme

// Rotation is f·ℓ/g along x and along y, with the sign of each direction. Times the
// transverse velocity t, it is the change of the Coriolis potential P over a cell: (3.21).
// In one dimension f varies along the row, and Line holds the values.
type Rotation struct {
	X, Y float64
	Line *Row
}

func (f *Rotation) alongX(s *Scheme, i int) float64 {
	if s.Line {
		return f.Line[i]
	}
	return f.X
}

// head is the Bernoulli head without the Coriolis potential: (E − P)/g in (3.11).
func (s *Scheme) head(u, a, level float64) float64 {
	return (u*u-a*a)*s.HalfOverG + level
}

// Load turns a row of the state into the equilibrium variables, which are constant
// in a steady state and are the ones that the scheme reconstructs.
type Load struct {
	State    State
	Bottom   *Row
	Rotation Rotation
	Cells    *Cells
}

func (p *Load) At(s *Scheme, i int) {
	c, v := p.Cells, p.State.primitive(i)
	level := v.h
	if s.Topography {
		c.Z[i] = p.Bottom[i]
		level += p.Bottom[i]
	}
	c.W[i] = where(s.Balanced, level, v.h)
	if s.TracksA() {
		c.A[i] = p.State[A][i]
	}
	c.X.Q[i], c.X.T[i], c.X.M[i], c.X.S[i] = p.State[HU][i], v.v, p.State[HA][i], v.b
	c.X.setHead(s, i, s.head(v.u, v.a, level), p.Rotation.alongX(s, i), v.v)
	if !s.Line {
		c.Y.Q[i], c.Y.T[i], c.Y.M[i], c.Y.S[i] = p.State[HV][i], v.u, p.State[HB][i], v.a
		c.Y.setHead(s, i, s.head(v.v, v.b, level), p.Rotation.Y, v.u)
	}
}

func (r *Along) setHead(s *Scheme, i int, head, rotation, t float64) {
	if s.Global {
		r.E[i], r.CoriolisIncrement[i] = head, rotation*t
	} else {
		r.LowerHead[i], r.UpperHead[i] = head+rotation/2*t, head-rotation/2*t
	}
}

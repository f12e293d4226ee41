package scheme

// span describes a variable between a lower and an upper point by its mean and its change.
type span struct{ mean, delta float64 }

func between(lower, upper float64) span { return span{(lower + upper) / 2, upper - lower} }

func (v span) lower() float64 { return v.mean - v.delta/2 }
func (v span) upper() float64 { return v.mean + v.delta/2 }

// minmod is the argument nearest zero if all have one sign, and else zero.
func minmod(a, b, c float64) float64 {
	return larger(smaller(smaller(a, b), c), smaller(larger(larger(a, b), c), 0))
}

// limited is the change over a cell by the generalised minmod limiter (A.1), from
// its differences to the cells on either side.
func (s *Scheme) limited(behind, ahead float64) float64 {
	return s.Theta * minmod(behind, ahead, (behind+ahead)*s.HalfOverTheta)
}

// linear reconstructs a cell from its own value and those on either side: (A.2), (A.3).
func (s *Scheme) linear(before, here, after float64) span {
	return span{here, s.limited(here-before, after-here)}
}

// Slopes finds the limited slopes that the sweeps along x and y both use.
type Slopes struct {
	South, Here, North *Cells // Here starts one cell further west
	Spacing
	V, U   *Row // the change of v along x, and of u along y: (3.16)
	SlopeM *Row // (ha)_x, which is also −(hb)_y
}

func (p *Slopes) At(s *Scheme, i int) {
	x, y := &p.Here.X, &p.Here.Y
	p.V[i] = s.linear(x.T[i], x.T[i+1], x.T[i+2]).delta
	if s.Line {
		return
	}
	p.U[i] = s.linear(p.South.Y.T[i], y.T[i+1], p.North.Y.T[i]).delta
	haX := s.linear(x.M[i], x.M[i+1], x.M[i+2]).delta * p.OverDX
	hbY := s.linear(p.South.Y.M[i], y.M[i+1], p.North.Y.M[i]).delta * -p.OverDY
	if s.Sharp {
		p.SlopeM[i] = minmod(haX, hbY, haX)
	} else {
		p.SlopeM[i] = minmod(haX, hbY, p.Here.A[i+1]) // σ·A of (3.15)
	}
}

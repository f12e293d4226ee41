package scheme

// Stage is a row's part in one Runge-Kutta stage. Out may be Old or In.
type Stage struct {
	Old, In, Out State
	Weight, DT   float64
}

// advance takes loss = −dU/dt. In this form a zero loss changes no bit.
func (r *Stage) advance(s *Scheme, i int, loss terms) {
	old := r.Old.get(s, i)
	r.Out.set(s, i, old.plus(r.In.get(s, i).minus(old).minus(loss.times(r.DT)).times(r.Weight)))
}

// Update advances a row whose loss is complete.
type Update struct {
	Stage
	Loss *Terms
}

func (p *Update) at(s *Scheme, i int) { p.advance(s, i, p.Loss.get(s, i)) }

// Gather sums the loss of a line.
type Gather struct {
	X *Shares
	Spacing
	Loss *Terms
}

func (p *Gather) at(s *Scheme, i int) { p.Loss.set(s, i, p.X.net(s, i).times(p.OverDX)) }

// Climb crosses a row of faces along y. That completes the loss of the row
// below, which it advances, and starts the loss of the row above.
type Climb struct {
	Face
	Stage
	X       *Shares // of the row above
	InsideY *Terms  // likewise
	Spacing
	Loss *Terms
}

func (p *Climb) at(s *Scheme, i int) {
	below, above := p.shares(s, i)
	p.advance(s, i, p.Loss.get(s, i).plus(below.transposed().times(p.OverDY)))
	alongY := p.InsideY.five(i).minus(above).transposed()
	p.Loss.set(s, i, p.X.net(s, i).times(p.OverDX).plus(alongY.times(p.OverDY)))
}

// Extremes holds, for each column, the fastest signals and the least depth.
// A value that is not finite leaves NaN in Poison.
type Extremes struct{ SpeedX, SpeedY, Depth, Poison Row }

// Survey adds a row to the extremes.
type Survey struct {
	State    State
	Extremes *Extremes
}

func (p *Survey) at(s *Scheme, i int) {
	v, e := p.State.primitive(i), p.Extremes
	x, y := abs(v.u)+s.fast(v.h, v.a), abs(v.v)+s.fast(v.h, v.b)
	e.SpeedX[i], e.SpeedY[i] = larger(x, e.SpeedX[i]), larger(y, e.SpeedY[i])
	e.Depth[i] = smaller(v.h, e.Depth[i])
	e.Poison[i] += 0 * (x + y)
}

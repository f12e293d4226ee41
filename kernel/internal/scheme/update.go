package scheme

// Stage is a row's part in one Runge-Kutta stage. Out may be Old or In.
type Stage struct {
	Old, In, Out State
	Weight, DT   float64
}

// advance steps a cell by its tendency dU/dt. It works on the change from Old, so that a steady state keeps every bit.
func (r *Stage) advance(s *Scheme, i int, tendency terms) {
	old := r.Old.get(s, i)
	r.Out.set(s, i, old.plus(r.In.get(s, i).minus(old).plus(tendency.times(r.DT)).times(r.Weight)))
}

// Update advances a row whose tendency is complete.
type Update struct {
	Stage
	Tendency *Terms
}

func (p *Update) At(s *Scheme, i int) { p.advance(s, i, p.Tendency.get(s, i)) }

// Gather sums the flux differences along x of a row's cells, times Scale. The row
// X.Inside starts one cell before the first face.
type Gather struct {
	X        *Fluctuations
	Scale    float64
	Tendency *Terms
}

func (p *Gather) At(s *Scheme, i int) {
	p.Tendency.set(s, i, net(p.X.Inside.five(i+1), p.X.Below.get(s, i+1), p.X.Above.get(s, i)).times(p.Scale))
}

// Crossing is the step over a row of faces along y. That completes the tendency of
// the row below, which it advances, and starts the tendency of the row above.
type Crossing struct {
	Stage
	AlongX *Terms // the flux differences along x of the row above
	Spacing
	Tendency *Terms
}

// cross takes the faces' fluctuations, and the jump along y across the cell above.
func (c *Crossing) cross(s *Scheme, i int, below, above, inside terms) {
	c.advance(s, i, c.Tendency.get(s, i).minus(below.transposed().times(c.OverDY)))
	alongY := inside.minus(above).transposed()
	c.Tendency.set(s, i, c.AlongX.get(s, i).times(-c.OverDX).minus(alongY.times(c.OverDY)))
}

// AdvanceRow crosses a row of faces whose states are known.
type AdvanceRow struct {
	Face
	InsideY *Terms // of the row above
	Crossing
}

func (p *AdvanceRow) At(s *Scheme, i int) {
	below, above := p.fluctuations(s, i)
	p.cross(s, i, below, above, p.InsideY.five(i))
}

// Add adds a multiple of one row to another.
type Add struct {
	From, To *Row
	Weight   float64
}

func (p *Add) At(_ *Scheme, i int) { p.To[i] += p.Weight * p.From[i] }

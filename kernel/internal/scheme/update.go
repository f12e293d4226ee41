package scheme

// Stage holds one row of a Runge-Kutta stage: Out = Old + Weight·(In − Old + DT·dU/dt).
// Out may be Old or In.
type Stage struct {
	Old, In, Out State
	Weight, DT   float64
}

// rungeKutta is one stage of a strong-stability-preserving Runge-Kutta method. It
// works on the change from old, so that a steady state is not changed by round-off.
func rungeKutta(old, in, tendency terms, weight, dt float64) terms {
	return old.plus(in.minus(old).plus(tendency.times(dt)).times(weight))
}

// advance steps a cell by its tendency dU/dt.
func (r *Stage) advance(s *Scheme, i int, tendency terms) {
	r.Out.set(s, i, rungeKutta(r.Old.get(s, i), r.In.get(s, i), tendency, r.Weight, r.DT))
}

// Update advances a row whose tendency is complete.
type Update struct {
	Stage
	Tendency *Terms
}

// Possible tells the generator which routines to write.
func (*Update) Possible(s *Scheme) bool { return !s.NoField || !s.TracksA() }

func (p *Update) At(s *Scheme, i int) {
	if !s.NoField {
		p.advance(s, i, p.Tendency.get(s, i))
		return
	}
	v := rungeKutta(p.Old.get(s, i), p.In.get(s, i), p.Tendency.three(i), p.Weight, p.DT)
	p.Out[H][i], p.Out[HU][i], p.Out[HV][i] = v.h, v.q, v.t
}

// SumFluctuations finds the flux differences along x of a row of cells, times Scale.
// The row X.CellJump starts one cell before the first face.
type SumFluctuations struct {
	X        *Fluctuations
	Scale    float64
	Tendency *Terms
}

func (p *SumFluctuations) At(s *Scheme, i int) {
	p.Tendency.set(s, i, fluxDifference(p.X.CellJump.five(i+1), p.X.Below.get(s, i+1), p.X.Above.get(s, i)).times(p.Scale))
}

// RowUpdate uses the fluctuations of a row of faces along y. They complete the tendency
// of the row below, which it advances, and start the tendency of the row above.
type RowUpdate struct {
	Stage
	AlongX *Terms // the flux differences along x of the row above
	Spacing
	Tendency *Terms
}

// update takes the faces' fluctuations, and the jump along y across the cell above.
func (c *RowUpdate) update(s *Scheme, i int, below, above, cellJump terms) {
	c.advance(s, i, c.Tendency.get(s, i).minus(below.transposed().times(c.OverDY)))
	alongY := cellJump.minus(above).transposed()
	c.Tendency.set(s, i, c.AlongX.get(s, i).times(-c.OverDX).minus(alongY.times(c.OverDY)))
}

// AdvanceRow is a RowUpdate from face states that are already stored.
type AdvanceRow struct {
	Face
	CellJumpY *Terms // of the row above
	RowUpdate
}

// Possible tells the generator which routines to write.
func (*AdvanceRow) Possible(s *Scheme) bool { return !s.Line }

func (p *AdvanceRow) At(s *Scheme, i int) {
	below, above := p.fluctuations(s, i)
	p.update(s, i, below, above, p.CellJumpY.five(i))
}

// Add adds a multiple of one row to another.
type Add struct {
	From, To *Row
	Weight   float64
}

func (p *Add) At(_ *Scheme, i int) { p.To[i] += p.Weight * p.From[i] }

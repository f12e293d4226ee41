package scheme

// Storing the face states for another pass takes longer than computing them. So the passes of
// this file do all the work of one direction at once. They cannot be used at the domain's
// edges, where the boundary condition has to change the face states, so the separate passes
// run there. Both ways must give the same bits. The merged passes therefore round every value
// that the separate ones would store, which keeps it out of a fused multiply-add.

// Merges reports whether SweepX and SweepY exist for this scheme. Rarely used schemes
// have only the separate passes, which keeps the generated code small.
func (s *Scheme) Merges() bool { return s.Balanced && !s.Line && !s.Global && !s.WENO }

// cell is the states on a cell's faces and the jump between them, as Reconstruct stores them.
func (p *LinearStencil) cell(s *Scheme, i int) (lower, upper side, cellJump terms) {
	v := p.withA(s, i, p.across(s, i, p.HeadRows(s)))
	return v.lower.rounded(), v.upper.rounded(), s.jump(v).rounded()
}

// rounded keeps the products among a side's values from being fused into later sums.
func (v side) rounded() side {
	v.u, v.a = float64(v.u), float64(v.a)
	return v
}

func (a terms) rounded() terms {
	return terms{float64(a.h), float64(a.q), float64(a.t), float64(a.m), float64(a.s), float64(a.bigA)}
}

// SweepX is Reconstruct, FaceFluctuations and SumFluctuations in one. Cell i supplies
// the last face of cell i−1, so the result lags by one cell.
type SweepX struct {
	LinearStencil
	Uncounted   *Row   // takes the place of Face.Rootless; nothing reads the counts
	Differences *Terms // −Δx·dU/dt of cell i−1, from i = 2 on
	// Each cell leaves these for the next.
	upper           side
	cellJump, above terms
}

// Possible tells the generator which routines to write.
func (*SweepX) Possible(s *Scheme) bool { return s.Merges() }

//generate:vector
func (p *SweepX) At(s *Scheme, i int) {
	lower, upper, cellJump := p.cell(s, i)
	below, above := s.fluctuations(p.upper, lower, p.Uncounted, i)
	p.Differences.set(s, i, fluxDifference(p.cellJump, below, p.above))
	p.upper, p.cellJump, p.above = upper, cellJump, above
}

// SweepY is Reconstruct and AdvanceRow in one.
type SweepY struct {
	LinearStencil
	Uncounted *Row        // takes the place of Face.Rootless; nothing reads the counts
	Upper     *SideStates // the states on the upper faces of the row below; the pass replaces them by this row's
	RowUpdate
}

// Possible tells the generator which routines to write.
func (*SweepY) Possible(s *Scheme) bool { return s.Merges() }

//generate:vector
func (p *SweepY) At(s *Scheme, i int) {
	lower, upper, cellJump := p.cell(s, i)
	below, above := s.fluctuations(p.Upper.get(s, i), lower, p.Uncounted, i)
	p.update(s, i, below, above, cellJump)
	p.Upper.set(s, i, upper)
}

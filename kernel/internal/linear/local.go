package linear

import (
	"mrswpar/internal/isa"
	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
)

// differencesMargin is the index in rows.differencesX of the strip's first cell.
const differencesMargin = 2

// merges reports that one pass does all the work of a direction (scheme/merged.go). The Go
// compiler runs out of registers in so long a pass, so the scalar kernel keeps the separate
// ones.
func merges(s *scheme.Scheme) bool { return s.Merges() && s.Kernel != isa.Scalar }

// advanceLocally works on row j in the local form. That completes the faces of row j−1, so it
// is that row which is advanced. In a 1-D run it is the only row.
func (w *Sweeper) advanceLocally(j int) {
	switch {
	case w.X.Line:
		w.differenceSeparately(j, 0, w.Count, &w.rows.rootless[grid.X], scheme.SumFluctuations{Scale: -w.Spacing.OverDX, Tendency: w.Tendency})
		w.Force(j)
		w.Update(j, w.Tendency)
	case j < 0:
		w.reconstructY(j)
		w.below, w.upper = w.upper, w.below
	case j < w.In.NY:
		w.differenceAlongX(j)
		w.advanceRowBelow(j)
		w.Force(j)
	default:
		w.advanceRowBelow(j)
	}
}

// differenceSeparately finds the flux differences along x of n cells of row j, from
// column first of the strip on, by the separate passes.
func (w *Sweeper) differenceSeparately(j, first, n int, rootless *scheme.Row, pass scheme.SumFluctuations) {
	w.reconstructX(j, first, n, rootless)
	pass.X = &w.rows.x
	compiled.FaceFluctuations(&scheme.FaceFluctuations{Face: w.faces(grid.X), Fluctuations: pass.X}, w.X, n+1)
	compiled.SumFluctuations(&pass, w.X, n)
}

// differenceAlongX fills rows.differencesX for row j.
func (w *Sweeper) differenceAlongX(j int) {
	r := w.rows
	if !merges(w.X) {
		w.differenceSeparately(j, 0, w.Count, &r.rootless[grid.X], scheme.SumFluctuations{Scale: 1, Tendency: scheme.Shift(&r.differencesX, differencesMargin)})
		return
	}
	pass := scheme.SweepX{Uncounted: &r.uncounted, Differences: &r.differencesX}
	w.pointAlongX(&pass.LinearStencil, j, 0)
	compiled.SweepX(&pass, w.X, w.Count+2)
	// SweepX applies no boundary condition, so a cell beside an edge is done again.
	for end, column := range [2]int{0, w.Count - 1} {
		if w.Touches(grid.X, end) {
			w.differenceSeparately(j, column, 1, &r.uncounted, scheme.SumFluctuations{Scale: 1, Tendency: &r.spare})
			for field := range r.differencesX {
				r.differencesX[field][differencesMargin+column] = r.spare[field][0]
			}
		}
	}
}

// advanceRowBelow advances row j−1, unless it is a ghost, and starts the tendency of row j.
func (w *Sweeper) advanceRowBelow(j int) {
	r := w.rows
	pass := scheme.SweepY{Uncounted: &r.uncounted, Upper: w.below}
	pass.AlongX, pass.Spacing, pass.Tendency = scheme.Shift(&r.differencesX, differencesMargin), w.Spacing, w.Tendency
	w.PointAtStage(&pass.Stage, j-1)
	inBlock, holding := j > 0, w.NeedsUpdate()
	if !inBlock || holding {
		w.storeTendency(&pass.Stage)
	}
	onEdge := j == 0 && w.Touches(grid.Y, grid.Low) || j == w.In.NY && w.Touches(grid.Y, grid.High)
	if merges(w.Y) && !onEdge {
		w.pointAlongY(&pass.LinearStencil, j)
		compiled.SweepY(&pass, w.Y, w.Count)
	} else {
		w.reconstructY(j)
		compiled.AdvanceRow(&scheme.AdvanceRow{Face: w.faces(grid.Y), CellJumpY: &r.cellJumpY, RowUpdate: pass.RowUpdate}, w.Y, w.Count)
		w.below, w.upper = w.upper, w.below
	}
	switch {
	case inBlock && holding:
		w.Update(j-1, &r.spare)
	case inBlock:
		w.FinishRow(j-1, &pass.Out)
	}
}

// storeTendency makes a pass write the row's tendency into the spare rows, in place of
// advancing the state. A step of length 1 from a state of zeros is exactly the tendency.
func (w *Sweeper) storeTendency(stage *scheme.Stage) {
	stage.Weight, stage.DT = 1, 1
	for field := range stage.Out {
		stage.Old[field], stage.In[field], stage.Out[field] = &w.rows.zeros, &w.rows.zeros, &w.rows.spare[field]
	}
}

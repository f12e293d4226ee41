package linear

import (
	"mrswpar/internal/isa"
	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
)

// netMargin is the index in rows.netX of the strip's first cell.
const netMargin = 2

// merges reports that one pass does all the work of a direction. Compiled Go
// runs out of registers in so long a pass, so the scalar kernel keeps the separate ones.
func merges(s *scheme.Scheme) bool { return s.Merges() && s.Kernel != isa.Scalar }

// advanceLocally works on row j in the local form. It advances the row below,
// whose faces are then all known, or a line's only row.
func (w *Sweeper) advanceLocally(j int) {
	switch {
	case w.X.Line:
		w.gather(j, 0, w.Count, &w.rows.rootless[grid.X], scheme.Gather{Scale: -w.Spacing.OverDX, Tendency: w.Tendency})
		w.Force(j)
		w.Update(j, w.Tendency)
	case j < 0:
		w.reconstructY(j)
		w.below, w.upper = w.upper, w.below
	case j < w.In.NY:
		w.netAlongX(j)
		w.crossFacesBelow(j)
		w.Force(j)
	default:
		w.crossFacesBelow(j)
	}
}

// gather finds by separate passes what n cells of row j lose along x, from column first of the strip on.
func (w *Sweeper) gather(j, first, n int, rootless *scheme.Row, pass scheme.Gather) {
	w.reconstructX(j, first, n, rootless)
	pass.X = &w.rows.x
	compiled.Faces(&scheme.Faces{Face: w.faces(grid.X), Fluctuations: pass.X}, w.X, n+1)
	compiled.Gather(&pass, w.X, n)
}

// netAlongX fills rows.netX for row j.
func (w *Sweeper) netAlongX(j int) {
	r := w.rows
	if !merges(w.X) {
		w.gather(j, 0, w.Count, &r.rootless[grid.X], scheme.Gather{Scale: 1, Tendency: scheme.Shift(&r.netX, netMargin)})
		return
	}
	pass := scheme.SweepX{Uncounted: &r.uncounted, Net: &r.netX}
	w.aimAlongX(&pass.Linear, j, 0)
	compiled.SweepX(&pass, w.X, w.Count+2)
	// SweepX knows no edges, so a cell beside one is done again.
	for end, column := range [2]int{0, w.Count - 1} {
		if w.Touches(grid.X, end) {
			w.gather(j, column, 1, &r.uncounted, scheme.Gather{Scale: 1, Tendency: &r.spare})
			for field := range r.netX {
				r.netX[field][netMargin+column] = r.spare[field][0]
			}
		}
	}
}

// crossFacesBelow advances row j−1, unless it is a ghost, and starts the tendency of row j.
func (w *Sweeper) crossFacesBelow(j int) {
	r := w.rows
	pass := scheme.SweepY{Uncounted: &r.uncounted, Upper: w.below}
	pass.AlongX, pass.Spacing, pass.Tendency = scheme.Shift(&r.netX, netMargin), w.Spacing, w.Tendency
	w.PointAtStage(&pass.Stage, j-1)
	ours, holding := j > 0, w.Held.Exists()
	if !ours || holding {
		w.divert(&pass.Stage)
	}
	onEdge := j == 0 && w.Touches(grid.Y, grid.Low) || j == w.In.NY && w.Touches(grid.Y, grid.High)
	if merges(w.Y) && !onEdge {
		w.aimAlongY(&pass.Linear, j)
		compiled.SweepY(&pass, w.Y, w.Count)
	} else {
		w.reconstructY(j)
		compiled.AdvanceRow(&scheme.AdvanceRow{Face: w.faces(grid.Y), InsideY: &r.insideY, Crossing: pass.Crossing}, w.Y, w.Count)
		w.below, w.upper = w.upper, w.below
	}
	switch {
	case ours && holding:
		w.Update(j-1, &r.spare)
	case ours:
		w.FinishRow(&pass.Out)
	}
}

// divert makes a pass write the row's tendency into the spare rows, in place of
// advancing it: a step of 1 from zero gives the tendency in every bit.
func (w *Sweeper) divert(stage *scheme.Stage) {
	stage.Weight, stage.DT = 1, 1
	for field := range stage.Out {
		stage.Old[field], stage.In[field], stage.Out[field] = &w.rows.zeros, &w.rows.zeros, &w.rows.spare[field]
	}
}

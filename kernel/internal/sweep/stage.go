package sweep

import (
	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
)

// Stage is one Runge-Kutta stage: Out = Old + Weight·(In − Old + DT·tendency(In)).
// Out may be Old, or a view of In from grid.Slide cells further west.
type Stage struct {
	Old, In, Out *grid.Array
	Weight, DT   float64
	// Extremes, unless nil, receives those of Out while its rows are in cache.
	Extremes *Extremes
	// Measure makes Out the tendency itself, as hold needs it: without forces, sources or sponge.
	Measure bool
}

// Other is the array that the stage uses besides In.
func (s *Stage) Other() *grid.Array {
	if s.Old == s.In {
		return s.Out
	}
	return s.Old
}

// Begin takes a stage in hand.
func (w *Sweep) Begin(stage *Stage) {
	w.Stage, w.Rootless = stage, 0
	if stage.Extremes != nil {
		*stage.Extremes = Extremes{Sound: true}
	}
}

// PointAtStage aims a pass at row j of the strip.
func (w *Sweep) PointAtStage(rows *scheme.Stage, j int) {
	stage := w.Stage
	rows.Weight, rows.DT = stage.Weight, stage.DT
	stage.Old.Point(&rows.Old, w.First, j)
	stage.In.Point(&rows.In, w.First, j)
	stage.Out.Point(&rows.Out, w.First, j)
}

// Update advances row j by its tendency, which is complete, forcing and all. Under
// hold, the rest state's tendency is subtracted last, so that at rest exactly zero remains.
func (w *Sweep) Update(j int, tendency *scheme.Terms) {
	if w.Stage.Measure {
		for field := range w.Stage.Out.Fields {
			copy(w.Stage.Out.Cells(field, w.First, j, w.Count), tendency[field][:])
		}
		return
	}
	for field := range w.Held.Fields {
		compiled.Add(&scheme.Add{From: w.Held.Row(field, w.First, j), Weight: -1, To: &tendency[field]}, w.X, w.Count)
	}
	pass := scheme.Update{Tendency: tendency}
	w.PointAtStage(&pass.Stage, j)
	compiled.Update(&pass, w.X, w.Count)
	w.FinishRow(&pass.Out)
}

// FinishRow follows the update of each row.
func (w *Sweep) FinishRow(out *scheme.State) {
	if w.Stage.Extremes != nil {
		w.survey(w.X, out)
	}
}

// FinishStrip follows the update of a strip's last row.
func (w *Sweep) FinishStrip() {
	if w.Stage.Extremes != nil {
		w.collectExtremes(w.Stage.Extremes)
	}
}

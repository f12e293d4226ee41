package sweep

import (
	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
)

// Parts is a set of the parts of the tendency.
type Parts int

// The parts of the tendency.
const (
	Fluxes Parts = 1 << iota // with rotation and topography: all of the unforced scheme
	Drag
	Viscosity
	Resistivity
	Sources // forces, mass, relaxation and the sponge
	Hold
)

// Stage is one Runge-Kutta stage: Out = Old + Weight·(In − Old + DT·tendency(In)).
// Out may be Old, or a view of In from grid.Slide cells further west.
type Stage struct {
	Old, In, Out                      *grid.Array
	OldTracers, InTracers, OutTracers *grid.Array
	Weight, DT                        float64
	// Extremes, unless nil, receives those of Out while its rows are in cache.
	Extremes *Extremes

	// Measure, unless nil, is handed the tendency of each row of each strip, and
	// nothing is advanced. That tendency lacks the tracers and the Omitted parts.
	Measure func(j int, tendency *scheme.Terms)
	Omitted Parts
}

// Measuring returns a stage that advances nothing, but calls measure with the given parts of a
// state's tendency.
func Measuring(state *grid.Array, parts Parts, measure func(j int, tendency *scheme.Terms)) Stage {
	return Stage{Old: state, In: state, Out: state, Measure: measure, Omitted: ^parts}
}

func (s *Stage) has(parts Parts) bool { return parts&^s.Omitted != 0 }

// Other is the array that the stage uses besides In.
func (s *Stage) Other() *grid.Array {
	if s.Old == s.In {
		return s.Out
	}
	return s.Old
}

// OtherTracers is Other for the tracers.
func (s *Stage) OtherTracers() *grid.Array {
	if s.Old == s.In {
		return s.OutTracers
	}
	return s.OldTracers
}

// Begin makes a stage the current one, and resets what is counted during it.
func (w *Sweep) Begin(stage *Stage) {
	w.Stage, w.Rootless = stage, 0
	if stage.Extremes != nil {
		*stage.Extremes = Extremes{Sound: true}
	}
}

// MeasureWithoutFluxes runs a stage from Measuring that omits the fluxes, and so needs no
// Sweeper.
func (w *Sweep) MeasureWithoutFluxes(stage *Stage) {
	w.Begin(stage)
	w.EachStrip(stage.In, func() {
		for j := range w.In.NY {
			for field := range w.Tendency {
				clear(w.Tendency[field][:w.Count])
			}
			for row := range grid.NewRows(j, -1, 2) {
				clear(w.Corners(row)[:w.Count+3])
			}
			w.Force(j)
			w.Update(j, w.Tendency)
		}
	})
	w.FinishPolarRows()
}

// PointAtStage aims a pass at row j of the strip.
func (w *Sweep) PointAtStage(rows *scheme.Stage, j int) {
	stage := w.Stage
	rows.Weight, rows.DT = stage.Weight, stage.DT
	stage.Old.Point(&rows.Old, w.First, j)
	stage.In.Point(&rows.In, w.First, j)
	stage.Out.Point(&rows.Out, w.First, j)
}

// NeedsUpdate reports that a Sweeper must hand each tendency to Update, and may not advance a row by itself.
func (w *Sweep) NeedsUpdate() bool { return w.Held.Exists() || w.Stage.Measure != nil }

// Update advances row j by its tendency, which includes the forcing. A row that
// the polar filter reaches waits for FinishPolarRows.
func (w *Sweep) Update(j int, tendency *scheme.Terms) {
	if w.polar.holds(j) {
		w.storePolarRow(j)
	} else {
		w.advance(j, tendency)
	}
}

func (w *Sweep) advance(j int, tendency *scheme.Terms) {
	// Hold comes last, so that it subtracts exactly the sum that the other terms give in the
	// background state.
	if w.Held.Exists() && w.Stage.has(Hold) {
		w.hold(j, tendency)
	}
	if w.Stage.Measure != nil {
		w.Stage.Measure(j, tendency)
		return
	}
	w.advanceTracers(j)
	pass := scheme.Update{Tendency: tendency}
	w.PointAtStage(&pass.Stage, j)
	compiled.Update(&pass, w.X, w.Count)
	w.FinishRow(j, &pass.Out)
}

// FinishRow must be called after the update of each row.
func (w *Sweep) FinishRow(j int, out *scheme.State) {
	if w.Stage.Extremes != nil {
		w.survey(w.X, j, out)
	}
}

// FinishStrip must be called after the update of a strip's last row.
func (w *Sweep) FinishStrip() {
	if w.Stage.Extremes != nil {
		w.collectExtremes(w.Stage.Extremes)
	}
}

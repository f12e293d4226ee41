package sweep

import (
	"math"

	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
)

// Extremes sums up a state for the choice of the next step.
type Extremes struct {
	Speeds [2]float64 // of the fastest signals along x and y
	Sound  bool       // every depth is positive and every value finite
}

// Survey finds the extremes of a state.
func (w *Sweep) Survey(state *grid.Array, e *Extremes) {
	s := *w.X
	s.FixedStep = false
	*e = Extremes{Sound: true}
	w.EachStrip(state, func() {
		var rows scheme.State
		for j := range state.NY {
			state.Point(&rows, w.First, j)
			w.survey(&s, j, &rows)
		}
		w.collectExtremes(e)
	})
}

func (w *Sweep) survey(s *scheme.Scheme, j int, rows *scheme.State) {
	pass := scheme.Survey{State: *rows, Extremes: &w.rows.extremes}
	if s.Sphere {
		// On the sphere the step is limited by the mean of speed/length over both directions. That
		// rate is stored times Δy, as a speed along y.
		width := max(w.Metric.Centres(j).Scale*w.Axes[grid.X].Size, w.Metric.ShortestSide())
		pass.WeightX, pass.WeightY = w.Axes[grid.Y].Size/width/2, 0.5
	}
	compiled.Survey(&pass, s, w.Count)
}

func (w *Sweep) clearExtremes() {
	w.rows.extremes = scheme.Extremes{}
	for i := range w.rows.extremes.Depth {
		w.rows.extremes.Depth[i] = math.Inf(1)
	}
}

// collectExtremes is called after each strip. After the last strip of each width, it reduces
// the extremes of the columns into e, and resets them. It skips the spare lanes past the
// strip.
func (w *Sweep) collectExtremes(e *Extremes) {
	if !w.LastOfItsWidth() {
		return
	}
	columns := &w.rows.extremes
	for i := range w.Count {
		if columns.NonFinite[i] != 0 || columns.Depth[i] <= 0 {
			e.Sound = false
			continue
		}
		e.Speeds = [2]float64{max(e.Speeds[grid.X], columns.SpeedX[i]), max(e.Speeds[grid.Y], columns.SpeedY[i])}
	}
	if w.X.Sphere {
		e.Speeds[grid.X] = e.Speeds[grid.Y] * (w.Axes[grid.X].Size * w.Spacing.OverDY)
	}
	w.clearExtremes()
}

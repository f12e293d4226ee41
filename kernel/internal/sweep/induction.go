package sweep

import (
	"mrswpar/internal/boundary"
	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
)

// In the variant fine, the tendency of the field is the curl of an electromotive
// force at the corners. The Family supplies its ideal part before it calls Force.

// CornerRing is the memory of Corners.
func (w *Sweep) CornerRing() []scheme.Row { return w.rows.corners[:] }

// Corners is the electromotive force at the corners below row j, from one before
// the strip's first. The four rows nearest the row in hand are kept. A line has only one.
func (w *Sweep) Corners(j int) *scheme.Row {
	if w.X.Line {
		j = 0
	}
	return &w.rows.corners[j&3]
}

// addElectric adds resistivity to the corners that row j is the first to read.
func (w *Sweep) addElectric(j int) {
	for row := range grid.NewRows(j, -1, 2) {
		if _, past := w.IsPastEdge(boundary.Pole, row); past || w.X.Line && row != 0 {
			continue
		}
		electric := &w.rows.electric[row&3]
		w.Diffusion.Electric(row, electric)
		if !w.polar.filtersCorners(row) {
			w.add(w.Corners(row), electric, 1, w.Count+3)
		}
	}
}

// induce sets the tendency of the field in row j, or leaves that until the polar filter has run.
func (w *Sweep) induce(j int) {
	if w.polar != nil {
		w.storePolarCorners(j)
	}
	if w.polar.holds(j) {
		clear(w.Tendency[scheme.HA][:w.Count])
		clear(w.Tendency[scheme.HB][:w.Count])
	} else {
		w.curl(j)
	}
}

func (w *Sweep) curl(j int) {
	corners := [4]*scheme.Row{w.Corners(j - 1), w.Corners(j), w.Corners(j + 1), w.Corners(j + 2)}
	compiled.Straddle(&scheme.Straddle{MeanOf: corners, ChangeOf: corners, Out: &w.rows.straddled}, w.X, w.Count+3)
	pass := scheme.Curl{Potential: &w.rows.straddled, Spacing: w.Metric.Centres(j).Spacing, HA: &w.Tendency[scheme.HA], HB: &w.Tendency[scheme.HB]}
	compiled.Curl(&pass, w.X, w.Count)
}

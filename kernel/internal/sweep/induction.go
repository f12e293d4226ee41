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

// Corners is the ideal electromotive force at the corners below row j, from one
// before the strip's first. The four rows nearest the row in hand are kept.
func (w *Sweep) Corners(j int) *scheme.Row { return &w.rows.corners[w.cornerSlot(j)] }

// cornerSlot is the place of a row of corners in its ring. A line has only one such row.
func (w *Sweep) cornerSlot(j int) int {
	if w.X.Line {
		return 0
	}
	return j & 3
}

// addElectric finds the resistive electromotive force at the corners that row j is
// the first to read. The sum has rows of its own, since the Family still extrapolates from Corners.
func (w *Sweep) addElectric(j int) {
	for row := range grid.NewRows(j, -1, 2) {
		if _, past := w.IsPastEdge(boundary.Pole, row); past || w.X.Line && row != 0 {
			continue
		}
		electric, total := &w.rows.electric[row&3], &w.rows.total[row&3]
		w.Diffusion.Electric(row, electric)
		copy(total[:w.Count+3], w.Corners(row)[:])
		w.add(total, electric, 1, w.Count+3)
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
	} else if w.Resistivity.Exists() && w.Stage.has(Resistivity) {
		w.curl(&w.rows.total, j)
	} else {
		w.curl(&w.rows.corners, j)
	}
}

func (w *Sweep) curl(ring *[4]scheme.Row, j int) {
	var corners [4]*scheme.Row
	for k := range corners {
		corners[k] = &ring[w.cornerSlot(j+k-1)]
	}
	compiled.Straddle(&scheme.Straddle{MeanOf: corners, ChangeOf: corners, Out: &w.rows.straddled}, w.X, w.Count+3)
	pass := scheme.Curl{Potential: &w.rows.straddled, Spacing: w.Metric.Centres(j).Spacing, HA: &w.Tendency[scheme.HA], HB: &w.Tendency[scheme.HB]}
	compiled.Curl(&pass, w.X, w.Count)
}

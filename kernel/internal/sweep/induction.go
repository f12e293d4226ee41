package sweep

import (
	"mrswpar/internal/boundary"
	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
)

// In the variant fine, the tendency of the field is the curl of an electromotive
// force at the corners. The Sweeper supplies its ideal part before it calls Force.

// CornerRing is the circular buffer that holds the rows of Corners.
func (w *Sweep) CornerRing() []scheme.Row { return w.rows.corners[:] }

// Corners is the ideal electromotive force at the corners below row j, from one corner before
// the strip's first. Only the four rows nearest the current one are kept.
func (w *Sweep) Corners(j int) *scheme.Row { return &w.rows.corners[w.cornerSlot(j)] }

// cornerSlot is the place of a row of corners in its ring. A line has only one such row.
func (w *Sweep) cornerSlot(j int) int {
	if w.X.Line {
		return 0
	}
	return j & 3
}

// addElectric finds the resistive electromotive force on the rows of corners that row j is the
// first to need, and adds the ideal one to it. The sum is stored apart from Corners, since the
// Sweeper still has to extrapolate the ideal part from there.
func (w *Sweep) addElectric(j int) {
	for row := range grid.NewRows(j, -1, 2) {
		if _, past := w.IsPastEdge(boundary.Pole, row); past || w.X.Line && row != 0 {
			continue
		}
		electric, total := &w.rows.electric[row&3], &w.rows.total[row&3]
		w.Diffusion.Electric(row, electric)
		copy(total[:w.Count+3], w.Corners(row)[:])
		w.add(total, electric, w.Count+3)
	}
}

// setFieldTendency sets the tendency of the field in row j, or leaves that until the polar filter has run.
func (w *Sweep) setFieldTendency(j int) {
	if w.polar != nil {
		w.storePolarCorners(j)
	}
	switch {
	case w.polar.holds(j):
		clear(w.Tendency[scheme.HA][:w.Count])
		clear(w.Tendency[scheme.HB][:w.Count])
	case w.Resistivity.Exists() && w.Stage.has(Resistivity):
		w.curl(&w.rows.total, j)
	default:
		w.curl(&w.rows.corners, j)
	}
}

func (w *Sweep) curl(ring *[4]scheme.Row, j int) {
	var corners [4]*scheme.Row
	for k := range corners {
		corners[k] = &ring[w.cornerSlot(j+k-1)]
	}
	compiled.StaggerAlongY(&scheme.StaggerAlongY{ToInterpolate: corners, ToDifferentiate: corners, Out: &w.rows.staggered}, w.X, w.Count+3)
	pass := scheme.Curl{Potential: &w.rows.staggered, Spacing: w.Metric.Centres(j).Spacing, HA: &w.Tendency[scheme.HA], HB: &w.Tendency[scheme.HB]}
	compiled.Curl(&pass, w.X, w.Count)
}

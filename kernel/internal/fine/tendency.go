package fine

import (
	"mrswpar/internal/boundary"
	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
)

// cornerEMF finds Ω at the corners below row j. It skips those past a pole, which the polar
// filter copies from the opposite longitude.
func (w *Sweeper) cornerEMF(j int) {
	if _, past := w.IsPastEdge(boundary.Pole, j); past || w.X.NoField {
		return
	}
	w.extendX(w.edges.emf[grid.X], j)
	w.extendY(w.edges.emf[grid.Y], j, w.In.NY-1)
	pass := scheme.CornerEMF{AlongY: w.y.fluxes.at(-3, j), EMF: w.Corners(j)}
	for k := range pass.Corrections {
		pass.Corrections[k] = w.corrections.at(-1, j+k-2)
	}
	compiled.CornerEMF(&pass, w.X, w.Count+3)
	w.extendX(w.edges.corners, j)
}

// differenceY finds the flux differences along y of row j.
func (w *Sweeper) differenceY(j int) {
	w.extendY(w.edges.fluxes[grid.Y], j, w.In.NY-1)
	compiled.FluxDifference(&w.y.passesOf(j).difference, w.Y, w.widthY())
	if w.X.Sphere {
		w.addMetricTerms(j)
	}
	w.extendX(w.edges.differences[grid.X], j)
}

// finish sums the tendency of row j, adds the forcing, and advances the row.
func (w *Sweeper) finish(j int) {
	pass := scheme.Assemble{Spacing: w.Metric.Centres(j).Spacing, Tendency: w.Tendency}
	switch {
	case w.X.Line:
		pass.X.Differences = w.x.differences.at(0, j)
		copy(w.Corners(j)[:w.Count+3], w.corrections.at(-1, j)[:])
		w.extendX(w.edges.corners, j)
		coriolis := scheme.LineCoriolis{Q: w.In.Row(scheme.HU, w.First, j), Rotation: w.Rotation(w.First, j).Line, Differences: pass.X.Differences}
		compiled.LineCoriolis(&coriolis, w.X, w.Count)
	case w.X.NoField: // the cross filter has no weight
		pass.X.Differences, pass.Y.Differences = w.x.differences.at(0, j), w.y.differences.at(0, j)
	default:
		w.extendY(w.edges.differences[grid.Y], j, w.In.NY-2)
		w.extendY(w.edges.corners, j, w.In.NY-1)
		w.filterAcrossX(&pass.X, j)
		w.filterAcrossY(&pass.Y, j)
	}
	compiled.Assemble(&pass, w.X, w.Count)
	w.transportTracers(j, &pass)
	w.Force(j)
	w.Update(j, w.Tendency)
}

// filterAcrossX prepares the cross filter of the flux differences along x, which works from row to row.
func (w *Sweeper) filterAcrossX(filtered *scheme.Filtered, j int) {
	for row := range grid.NewRows(j, -1, 1) {
		if w.offThePoles(row) != row {
			continue
		}
		pass := scheme.SecondDifference{FilterWeight: &w.points.at(0, row).FilterWeight, Out: w.x.second.at(0, row)}
		for k := range pass.Differences {
			pass.Differences[k], pass.Smoothness[k] = w.x.differences.at(0, row+k-1), &w.points.at(0, row+k-1).Smoothness
		}
		compiled.SecondDifference(&pass, w.X, w.Count)
	}
	filtered.Differences = w.x.differences.at(0, j)
	for k := range filtered.Second {
		filtered.Second[k] = w.x.second.at(0, w.offThePoles(j+k-1))
	}
}

// filterAcrossY prepares the cross filter of the flux differences along y, which works along row j.
func (w *Sweeper) filterAcrossY(filtered *scheme.Filtered, j int) {
	pass := scheme.SecondDifference{FilterWeight: &w.points.at(-1, j).FilterWeight, Out: w.y.second.at(-1, j)}
	for k := range pass.Differences {
		pass.Differences[k], pass.Smoothness[k] = w.y.differences.at(k-2, j), &w.points.at(k-2, j).Smoothness
		filtered.Second[k] = w.y.second.at(k-1, j)
	}
	compiled.SecondDifference(&pass, w.X, w.Count+2)
	filtered.Differences = w.y.differences.at(0, j)
}

package fine

import (
	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
)

// corner finds Ω at the corners below row j.
func (w *Sweeper) corner(j int) {
	w.extendX(w.edges.emf[grid.X], j)
	w.extendY(w.edges.emf[grid.Y], j, w.In.NY-1)
	pass := scheme.CornerEMF{AlongY: w.y.fluxes.at(-3, j), EMF: w.corners.at(-1, j)}
	for k := range pass.UpwindCorrection {
		pass.UpwindCorrection[k] = w.corrections.at(-1, j+k-2)
	}
	compiled.CornerEMF(&pass, w.X, w.Count+3)
	w.finishCorners(j)
}

func (w *Sweeper) finishCorners(j int) {
	if n := w.Count + 3; w.Resistivity.Exists() {
		compiled.Add(&scheme.Add{From: w.Electric(w.First-1, j, n), Weight: 1, To: w.corners.at(-1, j)}, w.X, n)
	}
	w.extendX(w.edges.corners, j)
}

func (w *Sweeper) differenceY(j int) {
	y := &w.y
	w.extendY(w.edges.fluxes[grid.Y], j, w.In.NY-1)
	pass := scheme.FluxDifference{Differences: y.differences.at(-halo, j)}
	for k := range pass.Fluxes {
		pass.Fluxes[k] = y.fluxes.at(-halo, j+k-1)
	}
	for k := range pass.Sources {
		pass.Sources[k], pass.Smoothness[k] = y.sources.at(-halo, j+k-1), &w.points.at(-halo, j+k-1).Smoothness
	}
	compiled.FluxDifference(&pass, w.Y, w.widthY())
	w.extendX(w.edges.differences[grid.X], j)
}

// finish sums the loss of row j, forces it and advances it.
func (w *Sweeper) finish(j int) {
	pass := scheme.Assemble{AlongY: w.y.differences.at(-2, j), Spacing: w.Spacing, Tendency: w.Tendency}
	for k := range pass.Points {
		pass.Points[k], pass.AlongX[k] = w.points.at(-2, j+k-2), w.x.differences.at(0, j+k-2)
	}
	for k := range pass.Corners {
		pass.Corners[k] = w.corners.at(-1, j+k-1)
	}
	if w.X.Line {
		copy(pass.Corners[1][:w.Count+3], w.corrections.at(-1, j)[:])
		w.finishCorners(j)
		coriolis := scheme.LineCoriolis{Q: &w.points.at(0, j).X.Q, Rotation: w.Rotation(w.First, j).Line, Inside: pass.AlongX[2]}
		compiled.LineCoriolis(&coriolis, w.X, w.Count)
	} else {
		w.extendY(w.edges.differences[grid.Y], j, w.In.NY-2)
		w.extendY(w.edges.corners, j, w.In.NY-1)
	}
	compiled.Assemble(&pass, w.X, w.Count)
	if !w.freezing {
		w.Force(j)
		w.Update(j, w.Tendency)
	}
}

package fine

import (
	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
)

// load fills in the Points of row j, with the halo.
func (w *Sweeper) load(j int) {
	in, west := w.In, w.First-halo
	pass := scheme.LoadPoints{
		West: in.Row(scheme.H, west-1, j), East: in.Row(scheme.H, west+1, j),
		South: in.Row(scheme.H, west, j-1), North: in.Row(scheme.H, west, j+1),
		Rotation: w.Rotation(west, j), Points: w.points.at(-halo, j), X: w.x.cells.at(-halo, j), Y: w.y.cells.at(-halo, j),
	}
	in.Point(&pass.State, west, j)
	if w.X.Topography {
		pass.Bottom = w.Bottom.Row(0, west, j)
	}
	compiled.LoadPoints(&pass, w.X, w.Count+2*halo)
	// The first column's weight comes from a depth outside the halo, and no result depends on it.
	// But the sweep along y reads it, and a weight below 1 would make that whole vector of cells
	// run the limiter, which is slow.
	pass.Points.Smoothness[0] = 1
	w.offsetGhosts(j)
}

// sweepX finds the flux differences along x of row j, and its part of Ω.
func (w *Sweeper) sweepX(j int) {
	p, n := w.x.passesOf(j), w.Count
	w.average(&p.average, n+7)
	w.closeAverages(grid.X, j)
	w.extendX(w.edges.averages[grid.X], j)

	p.reconstruct.Rootless, p.reconstruct.Ahead = w.rootlessOf(grid.X, j), w.ahead(&w.ForceX, j-3)
	compiled.ReconstructMP5(&p.reconstruct, w.X, n+4)
	w.closeFacesX(j)

	p.upwind.Rotation = w.Rotation(w.First-2, j)
	w.In.Point(&p.upwind.Ahead, w.First, min(j+2, w.In.NY))
	compiled.Upwind(&p.upwind, w.X, n+3)
	if !w.X.NoField {
		compiled.UpwindCorrection(&scheme.UpwindCorrection{Fluxes: p.upwind.Fluxes, Points: w.points.at(-3, j), UpwindCorrection: w.corrections.at(-1, j)}, w.X, n+3)
	}
	w.extendX(w.edges.fluxes[grid.X], j)
	compiled.FluxDifference(&p.difference, w.X, n)
}

// ahead is a row of a force for the reconstruction to prefetch. The pass that adds
// the force is too short to hide the wait for memory.
func (w *Sweeper) ahead(force *grid.Array, j int) *scheme.Row {
	if !force.Exists() {
		return &w.rows.uncounted
	}
	return force.Row(0, w.First, j)
}

func (w *Sweeper) average(pass *scheme.AverageToFaces, n int) {
	if pass.Possible(w.X) {
		compiled.AverageToFaces(pass, w.X, n)
	}
}

// widthY counts the columns of the passes along y. They start at the edge of
// the halo, and must reach three cells past the strip.
func (w *Sweeper) widthY() int { return halo + w.Count + 3 }

// averageY works on the faces below row j.
func (w *Sweeper) averageY(j int) {
	w.average(&w.y.passesOf(j).average, w.widthY())
	w.closeAverages(grid.Y, j)
}

func (w *Sweeper) reconstructY(j int) {
	w.extendY(w.edges.averages[grid.Y], j, w.In.NY-1)
	pass := &w.y.passesOf(j).reconstruct
	pass.Rootless, pass.Ahead = w.rootlessOf(grid.Y, j), w.ahead(&w.ForceY, j)
	compiled.ReconstructMP5(pass, w.Y, w.widthY())
}

// upwindY works on the faces below row j.
func (w *Sweeper) upwindY(j int) {
	w.closeFacesY(j)
	pass := &w.y.passesOf(j).upwind
	pass.Rotation.X = (w.Rotation(0, j-1).Y + w.Rotation(0, j).Y) / 2
	w.Stage.Other().Point(&pass.Ahead, w.First, j-1)
	compiled.Upwind(pass, w.Y, w.widthY())
}

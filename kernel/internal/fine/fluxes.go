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
		Rotation: w.Rotation(west, j), Points: w.points.at(-halo, j),
	}
	in.Point(&pass.State, west, j)
	if w.X.Topography {
		pass.Bottom = w.Bottom.Row(0, west, j)
	}
	compiled.LoadPoints(&pass, w.X, w.Count+2*halo)
	// No result depends on the first column's weight. But the sweep along y reads
	// it, and a weight below 1 would send that vector down the slow side path.
	pass.Points.Smoothness[0] = 1
	w.offsetGhosts(j)
}

// sweepX finds the differences along x of row j, and its part of Ω.
func (w *Sweeper) sweepX(j int) {
	x, n := &w.x, w.Count
	average := scheme.AverageToFaces{FaceAverages: x.averages.at(-3, j)}
	for k := range average.Cells {
		points := w.points.at(k-5, j)
		average.Cells[k] = scheme.PointRow{Points: points, PointsAlong: &points.X}
	}
	compiled.AverageToFaces(&average, w.X, n+7)
	w.closeAverages(grid.X, j)
	w.extendX(w.edges.averages[grid.X], j)

	reconstruct := scheme.ReconstructMP5{
		Here: w.points.at(-2, j), Lower: x.lower.at(-2, j), Upper: x.upper.at(-2, j),
		Source: x.sources.at(-2, j), Rootless: w.rootlessOf(grid.X, j),
	}
	for k := range reconstruct.Cells {
		reconstruct.Cells[k] = &w.points.at(k-4, j).X
	}
	for k := range reconstruct.FaceAverages {
		reconstruct.FaceAverages[k] = x.averages.at(k-3, j)
	}
	w.In.Point(&reconstruct.Ahead, w.First, min(j+2, w.In.NY))
	compiled.ReconstructMP5(&reconstruct, w.X, n+4)
	w.closeFacesX(j)

	upwind := scheme.Upwind{
		Below: x.upper.at(-2, j), Above: x.lower.at(-1, j), FaceAverages: x.averages.at(-1, j),
		Rotation: w.Rotation(w.First-2, j), Fluxes: x.fluxes.at(-1, j),
	}
	compiled.Upwind(&upwind, w.X, n+3)
	compiled.UpwindCorrection(&scheme.UpwindCorrection{Fluxes: upwind.Fluxes, Points: w.points.at(-3, j), UpwindCorrection: w.corrections.at(-1, j)}, w.X, n+3)
	w.extendX(w.edges.fluxes[grid.X], j)

	difference := scheme.FluxDifference{Differences: x.differences.at(0, j)}
	for k := range difference.Fluxes {
		difference.Fluxes[k] = x.fluxes.at(k-1, j)
	}
	for k := range difference.Sources {
		difference.Sources[k], difference.Smoothness[k] = x.sources.at(k-1, j), &w.points.at(k-1, j).Smoothness
	}
	compiled.FluxDifference(&difference, w.X, n)
}

// widthY counts the columns of the passes along y. They start at the edge of
// the halo, and must reach three cells past the strip.
func (w *Sweeper) widthY() int { return halo + w.Count + 3 }

func (w *Sweeper) averageY(j int) {
	pass := scheme.AverageToFaces{FaceAverages: w.y.averages.at(-halo, j)}
	for k := range pass.Cells {
		points := w.points.at(-halo, j+k-2)
		pass.Cells[k] = scheme.PointRow{Points: points, PointsAlong: &points.Y}
	}
	compiled.AverageToFaces(&pass, w.Y, w.widthY())
	w.closeAverages(grid.Y, j)
}

func (w *Sweeper) reconstructY(j int) {
	y := &w.y
	w.extendY(w.edges.averages[grid.Y], j, w.In.NY-1)
	pass := scheme.ReconstructMP5{
		Here: w.points.at(-halo, j), Lower: y.lower.at(-halo, j), Upper: y.upper.at(-halo, j),
		Source: y.sources.at(-halo, j), Rootless: w.rootlessOf(grid.Y, j),
	}
	for k := range pass.Cells {
		pass.Cells[k] = &w.points.at(-halo, j+k-2).Y
	}
	for k := range pass.FaceAverages {
		pass.FaceAverages[k] = y.averages.at(-halo, j+k-1)
	}
	w.Stage.Other().Point(&pass.Ahead, w.First, j-2)
	compiled.ReconstructMP5(&pass, w.Y, w.widthY())
}

func (w *Sweeper) upwindY(j int) {
	y := &w.y
	w.closeFacesY(j)
	pass := scheme.Upwind{
		Below: y.upper.at(-halo, j-1), Above: y.lower.at(-halo, j), FaceAverages: y.averages.at(-halo, j),
		Rotation: scheme.Rotation{X: (w.Rotation(0, j-1).Y + w.Rotation(0, j).Y) / 2}, Fluxes: y.fluxes.at(-halo, j),
	}
	compiled.Upwind(&pass, w.Y, w.widthY())
}

package fine

import (
	"mrswpar/internal/boundary"
	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
)

// On the sphere the sweep along y runs through a pole as through any face, into
// ghost rows from the opposite longitude. The sweep along x stops at the last row.

// scaleMassFlux multiplies the flux of h through the faces below row j by their length.
func (w *Sweeper) scaleMassFlux(j int) {
	flux := &w.y.fluxes.at(-halo, j).H
	compiled.Scale(&scheme.Scale{From: flux, Factor: w.Metric.Faces(j).Scale, To: flux}, w.Y, w.widthY())
}

// addMetricTerms adds the sphere's metric terms to the flux differences along y of row j.
// Beside a pole it first replaces the flux difference of the mass.
func (w *Sweeper) addMetricTerms(j int) {
	differences, circle := w.y.differences.at(-halo, j), w.Metric.Centres(j)
	if pole, inwards := w.poleBeside(j); inwards != 0 {
		flux := func(k int) *scheme.Row { return &w.y.fluxes.at(-halo, pole+k*inwards).H }
		pass := scheme.PolarMass{
			Ghost: flux(-1), First: flux(1), Second: flux(2), Inwards: float64(inwards), Difference: &differences[scheme.H],
			Smoothness: [2]*scheme.Row{&w.points.at(-halo, j).Smoothness, &w.points.at(-halo, j+inwards).Smoothness},
		}
		compiled.PolarMass(&pass, w.Y, w.widthY())
	}
	pass := scheme.Curvature{OverScale: 1 / circle.Scale, Angle: circle.Curvature * w.Axes[grid.Y].Size, Differences: differences}
	w.In.Point(&pass.State, w.First-halo, j)
	compiled.Curvature(&pass, w.Y, w.widthY())
}

// poleBeside gives the row of faces of a pole that row j touches, and the step from
// that pole towards the equator. The step is 0 if the row touches none.
func (w *Sweeper) poleBeside(j int) (pole, inwards int) {
	switch {
	case w.IsOnEdge(boundary.Pole, j):
		return j, 1
	case w.IsOnEdge(boundary.Pole, j+1):
		return j + 1, -1
	}
	return 0, 0
}

// offThePoles gives the row whose second difference stands for that of row j in the
// cross filter. A row beside a pole, or past one, takes that of the next row in.
// With zero there, mass would leak.
func (w *Sweeper) offThePoles(j int) int {
	if w.IsOnEdge(boundary.Pole, 0) {
		j = max(j, 1)
	}
	if w.IsOnEdge(boundary.Pole, w.In.NY) {
		j = min(j, w.In.NY-2)
	}
	return j
}

// loadZonalBalance sets the Coriolis increment along y of row j, including the curvature term.
// Past a wall it repeats the increment of the last row, and past a pole it repeats it with the
// opposite sign.
func (w *Sweeper) loadZonalBalance(j int) {
	row, sign := j, 1.0
	if end := min(max(j, 0), w.In.NY-1); end != j {
		switch w.Edges[grid.Y][min(end, 1)] {
		case boundary.Joined:
		case boundary.Pole:
			row, sign = end, -1
		case boundary.Wall, boundary.Open, boundary.Outflow:
			row = end
		}
	}
	pass := scheme.ZonalBalance{
		Rotation: sign * w.Rotation(0, row).Y, Angle: sign * w.Metric.Centres(row).Curvature * w.Axes[grid.Y].Size,
		Increment: &w.y.cells.at(0, j).CoriolisIncrement,
	}
	w.In.Point(&pass.State, w.First, row)
	compiled.ZonalBalance(&pass, w.Y, w.Count)
}

package fine

import (
	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
	"mrswpar/kernel/internal/sweep"
)

// IncrementsOfP writes the change of the Coriolis potential over each cell along an axis into out.
func (w *Sweeper) IncrementsOfP(state, out *grid.Array, axis int) {
	load := w.load
	if w.X.Sphere && axis == grid.Y {
		load = w.loadZonalBalance
	}
	w.EachStrip(state, func() {
		for j := range state.NY {
			pass := scheme.HalfIncrements{Increment: &w.Tendency[sweep.Increment], UpperHalf: &w.Tendency[sweep.UpperHalf]}
			if axis == grid.X {
				load(j)
				pass.Cells = [3]*scheme.PointsAlong{w.x.cells.at(-1, j), w.x.cells.at(0, j), w.x.cells.at(1, j)}
			} else {
				for row := range grid.NewRows(j, -1, 1) {
					load(row)
				}
				pass.Cells = [3]*scheme.PointsAlong{w.y.cells.at(0, j-1), w.y.cells.at(0, j), w.y.cells.at(0, j+1)}
			}
			compiled.HalfIncrements(&pass, w.X, w.Count)
			copy(out.Cells(sweep.Increment, w.First, j, w.Count), pass.Increment[:])
			copy(out.Cells(sweep.UpperHalf, w.First, j, w.Count), pass.UpperHalf[:])
		}
	})
}

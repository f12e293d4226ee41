package fine

import (
	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
	"mrswpar/kernel/internal/sweep"
)

// StepsOfP writes the steps of the Coriolis potential along an axis into out.
func (w *Sweeper) StepsOfP(state, out *grid.Array, axis int) {
	load := w.load
	if w.X.Sphere && axis == grid.Y {
		load = w.loadZonalBalance
	}
	w.EachStrip(state, func() {
		for j := range state.NY {
			pass := scheme.HalfIncrements{Step: &w.Tendency[sweep.Step], Overshoot: &w.Tendency[sweep.Overshoot]}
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
			copy(out.Cells(sweep.Step, w.First, j, w.Count), pass.Step[:])
			copy(out.Cells(sweep.Overshoot, w.First, j, w.Count), pass.Overshoot[:])
		}
	})
}

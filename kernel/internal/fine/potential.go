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
		load(-1)
		load(0)
		for j := range state.NY {
			load(j + 1)
			pass := scheme.HalfIncrements{Step: &w.Tendency[sweep.Step], Overshoot: &w.Tendency[sweep.Overshoot]}
			for k := range pass.Cells {
				if pass.Cells[k] = &w.points.at(k-1, j).X; axis == grid.Y {
					pass.Cells[k] = &w.points.at(0, j+k-1).Y
				}
			}
			compiled.HalfIncrements(&pass, w.X, w.Count)
			copy(out.Cells(sweep.Step, w.First, j, w.Count), pass.Step[:])
			copy(out.Cells(sweep.Overshoot, w.First, j, w.Count), pass.Overshoot[:])
		}
	})
}

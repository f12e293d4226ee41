package linear

import (
	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
	"mrswpar/kernel/internal/sweep"
)

// StepsOfP writes the change of P over each cell along an axis into out.
func (w *Sweeper) StepsOfP(state, out *grid.Array, axis int) {
	for j := range state.NY {
		w.EachStrip(state, func() {
			alongY := &w.rows.p[grid.Y]
			clear(alongY[:])
			increments := [2][]float64{w.increments(state, w.First, j, w.Count, alongY), alongY[:w.Count]}[axis]
			step, overshoot := out.Cells(sweep.Step, w.First, j, w.Count), out.Cells(sweep.Overshoot, w.First, j, w.Count)
			for i, increment := range increments {
				step[i], overshoot[i] = w.G*increment, w.G*increment/2
			}
		})
	}
}

// StepsOfR writes the change of one component of R over each cell along an axis into out.
func (w *Sweeper) StepsOfR(state, out *grid.Array, axis, term int) {
	w.reconstructLocally(state, incrementsOfR{w, out, axis, term})
}

// incrementsOfR is the faceUser that keeps the changes of one component of R.
type incrementsOfR struct {
	*Sweeper
	out        *grid.Array
	axis, term int
}

func (f incrementsOfR) alongX(j int) { f.keep(grid.X, j) }
func (f incrementsOfR) alongY(j int) { f.keep(grid.Y, j) }

func (f incrementsOfR) keep(axis, j int) {
	if axis != f.axis || j == f.In.NY {
		return
	}
	pass := f.globalFluxPass(axis)
	compiled.GlobalFlux(&pass, &f.Axes[axis].Scheme, f.Count)
	for field, terms := range [...]*scheme.Terms{sweep.Step: &f.rows.step, sweep.Overshoot: &f.rows.overshoot} {
		copy(f.out.Cells(field, f.First, j, f.Count), terms[f.term][:])
	}
}

package linear

import (
	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
	"mrswpar/kernel/internal/sweep"
)

// StepsOfP writes the steps of P along an axis into out.
func (w *Sweeper) StepsOfP(state, out *grid.Array, axis int) {
	for j := range state.NY {
		w.EachStrip(state, func() {
			alongY := &w.rows.p[grid.Y]
			clear(alongY[:])
			turns := [2][]float64{w.increments(state, w.First, j, w.Count, alongY), alongY[:w.Count]}[axis]
			step, overshoot := out.Cells(sweep.Step, w.First, j, w.Count), out.Cells(sweep.Overshoot, w.First, j, w.Count)
			for i, coriolis := range turns {
				step[i], overshoot[i] = w.G*coriolis, w.G*coriolis/2
			}
		})
	}
}

// StepsOfR writes the steps of one term of R along an axis into out.
func (w *Sweeper) StepsOfR(state, out *grid.Array, axis, term int) {
	w.inspect(state, stepsForm{w, out, axis, term})
}

// stepsForm keeps one term of the steps of R.
type stepsForm struct {
	*Sweeper
	out        *grid.Array
	axis, term int
}

func (f stepsForm) alongX(j int) { f.keep(grid.X, j) }
func (f stepsForm) alongY(j int) { f.keep(grid.Y, j) }

func (f stepsForm) keep(axis, j int) {
	if axis != f.axis || j == f.In.NY {
		return
	}
	pass := f.integrand(axis)
	compiled.Integrand(&pass, &f.Axes[axis].Scheme, f.Count)
	for field, terms := range [...]*scheme.Terms{sweep.Step: &f.rows.step, sweep.Overshoot: &f.rows.overshoot} {
		copy(f.out.Cells(field, f.First, j, f.Count), terms[f.term][:])
	}
}

package linear

import (
	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
	"mrswpar/kernel/internal/sweep"
)

// IncrementsOfP writes the change of P over each cell along an axis into out.
func (w *Sweeper) IncrementsOfP(state, out *grid.Array, axis int) {
	for j := range state.NY {
		w.EachStrip(state, func() {
			alongY := &w.rows.p[grid.Y]
			clear(alongY[:])
			increments := [2][]float64{w.increments(state, w.First, j, w.Count, alongY), alongY[:w.Count]}[axis]
			whole, upperHalf := out.Cells(sweep.Increment, w.First, j, w.Count), out.Cells(sweep.UpperHalf, w.First, j, w.Count)
			for i, increment := range increments {
				whole[i], upperHalf[i] = w.G*increment, w.G*increment/2
			}
		})
	}
}

// IncrementsOfR writes the change of one component of R over each cell along an axis into out.
func (w *Sweeper) IncrementsOfR(state, out *grid.Array, axis, term int) {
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
	for field, terms := range [...]*scheme.Terms{sweep.Increment: &f.rows.increment, sweep.UpperHalf: &f.rows.upperHalf} {
		copy(f.out.Cells(field, f.First, j, f.Count), terms[f.term][:])
	}
}

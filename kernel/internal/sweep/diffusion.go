package sweep

import (
	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
)

// stressed gives the rows of corners below and above row j. Those above become
// the ones below of the next row.
func (w *Sweep) stressed(pair *[2]scheme.Stresses, j int) scheme.Stressed {
	return scheme.Stressed{Spacing: w.Spacing, South: &pair[j&1], North: &pair[1-j&1], Tendency: w.Tendency}
}

// corners describes the south-west corners of row j, from column i on.
func (w *Sweep) corners(rate *grid.Array, out *scheme.Stresses, i, j int) scheme.Corners {
	c := scheme.Corners{Spacing: w.Spacing, Stresses: out, RateSouth: rate.Row(0, i-1, j-1), RateNorth: rate.Row(0, i-1, j)}
	w.In.Point(&c.South, i-1, j-1)
	w.In.Point(&c.North, i-1, j)
	return c
}

func (w *Sweep) viscosity(j int) {
	cells := w.stressed(&w.rows.viscous, j)
	if j == 0 {
		compiled.Strain(&scheme.Strain{Corners: w.corners(&w.Viscosity, cells.South, w.First, 0)}, w.X, w.Count+1)
	}
	compiled.Strain(&scheme.Strain{Corners: w.corners(&w.Viscosity, cells.North, w.First, j+1)}, w.X, w.Count+1)
	compiled.Viscous(&scheme.Viscous{Stressed: cells}, w.X, w.Count)
}

func (w *Sweep) resistivity(j int) {
	cells := w.stressed(&w.rows.electric, j)
	if j == 0 {
		w.Electric(w.First, 0, w.Count+1)
	}
	w.Electric(w.First, j+1, w.Count+1)
	compiled.Resistive(&scheme.Resistive{Stressed: cells}, w.X, w.Count)
}

// Electric finds ηhJ at the south-west corners of n cells of row j, from column i on.
func (w *Sweep) Electric(i, j, n int) *scheme.Row {
	out := &w.rows.electric[j&1]
	compiled.Current(&scheme.Current{Corners: w.corners(&w.Resistivity, out, i, j)}, w.X, n)
	return &out.Electric
}

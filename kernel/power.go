package kernel

import (
	"fmt"

	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/scheme"
	"mrswpar/kernel/internal/sweep"
)

// Term is a part of the energy budget. The powers of all the terms add up to the
// rate of change of the energy.
type Term int

// The terms of the budget.
const (
	PowerForcing Term = iota // forces, the mass source, relaxation, the sponge and Hold
	PowerDrag
	PowerViscosity
	PowerResistivity
	PowerScheme // the fluxes: numerical loss, and what crosses the edges
)

// Power calls use, row by row, with the rate at which a term changes the energy per unit area.
// If the block lacks the term, use is not called. The rates are those that the next stage
// would use, with the present rows of the forces. All blocks must call Power together. It does
// not change the state, but it overwrites the rows that Integral returned.
func (b *Block) Power(term Term, use func(j int, power []float64)) {
	partsOf := [...]sweep.Parts{
		PowerForcing: sweep.Sources | sweep.Hold, PowerDrag: sweep.Drag, PowerViscosity: sweep.Viscosity,
		PowerResistivity: sweep.Resistivity, PowerScheme: sweep.Fluxes,
	}
	if term < 0 || int(term) >= len(partsOf) {
		panic(fmt.Errorf("kernel: the budget has no term %d", term))
	}
	w, out := b.sweep, &b.work.Array
	if !w.Has(partsOf[term]) {
		return
	}
	b.measure(&b.state.Array, partsOf[term], func(j int, tendency *scheme.Terms) {
		pass := scheme.Power{Tendency: tendency, FlatBottom: b.config.FlatBottom, Out: out.Row(scheme.HU, w.First, j)}
		w.In.Point(&pass.State, w.First, j)
		if w.X.Topography {
			pass.Bottom = w.Bottom.Row(0, w.First, j)
		}
		compiled.Power(&pass, w.X, w.Count)
	})
	for j := range out.NY {
		use(j, out.Cells(scheme.HU, 0, j, out.NX))
	}
}

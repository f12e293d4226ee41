package sweep

import (
	"slices"

	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
)

// Inputs holds the arrays that a sweep reads besides the state. One that does
// not exist costs nothing.
type Inputs struct {
	Bottom                                                   grid.Array
	Drag, Relaxation, Target, Sponge, Viscosity, Resistivity grid.Array
	ForceX, ForceY, Mass                                     grid.Array
	Background                                               grid.Array // the state before the perturbation
	Held                                                     grid.Array // the loss of that state, which every stage subtracts
}

// term is a forcing term, which adds to the loss of row j.
type term struct {
	used      bool
	cancelled bool // holding a state cancels this term's rate in that state
	add       func(j int)
}

func (w *Sweep) termsInUse() []term {
	all := []term{
		{w.Drag.Exists(), true, w.drag},
		{w.Relaxation.Exists(), false, w.relax},
		{w.Sponge.Exists(), false, w.sponge},
		{w.Viscosity.Exists(), true, w.viscosity},
		{w.Resistivity.Exists() && !w.X.Fine, true, w.resistivity}, // fine adds Electric to its own corners
		{w.ForceX.Exists(), false, func(j int) { w.accelerate(&w.ForceX, scheme.HU, j) }},
		{w.ForceY.Exists(), false, func(j int) { w.accelerate(&w.ForceY, scheme.HV, j) }},
		{w.Mass.Exists(), false, w.massSource},
	}
	return slices.DeleteFunc(all, func(t term) bool { return !t.used })
}

// Force adds the forcing of row j to Tendency. It must see a strip's rows in order,
// each before it is advanced.
func (w *Sweep) Force(j int) {
	for _, t := range w.terms {
		if t.cancelled || !w.Stage.Measure {
			t.add(j)
		}
	}
}

func (w *Sweep) source(rate *grid.Array, j int) scheme.Source {
	source := scheme.Source{Rate: rate.Row(0, w.First, j), Tendency: w.Tendency}
	w.In.Point(&source.State, w.First, j)
	return source
}

func (w *Sweep) drag(j int) {
	compiled.Drag(&scheme.Drag{Source: w.source(&w.Drag, j)}, w.X, w.Count)
}

func (w *Sweep) relax(j int) {
	compiled.Relax(&scheme.Relax{Source: w.source(&w.Relaxation, j), Target: w.Target.Row(0, w.First, j)}, w.X, w.Count)
}

func (w *Sweep) massSource(j int) {
	compiled.MassSource(&scheme.MassSource{Source: w.source(&w.Mass, j)}, w.X, w.Count)
}

func (w *Sweep) sponge(j int) {
	pass := scheme.Sponge{Source: w.source(&w.Sponge, j)}
	for field := range pass.Background {
		pass.Background[field] = w.Background.Row(field, w.First, j)
	}
	compiled.Sponge(&pass, w.X, w.Count)
}

func (w *Sweep) accelerate(force *grid.Array, momentum, j int) {
	pass := scheme.Accelerate{
		Depth: w.In.Row(scheme.H, w.First, j), Force: force.Row(0, w.First, j), Tendency: &w.Tendency[momentum],
		Ahead: force.Row(0, w.First, j+1),
	}
	compiled.Accelerate(&pass, w.X, w.Count)
}

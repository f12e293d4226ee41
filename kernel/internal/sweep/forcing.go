package sweep

import (
	"slices"

	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
)

// term adds one part of the tendency, other than the fluxes, to row j.
type term struct {
	used  bool
	parts Parts // it runs in any stage that has one of these
	add   func(j int)
}

func (w *Sweep) termsInUse() []term {
	fine, viscous, resistive := w.X.Fine, w.Viscosity.Exists(), w.Resistivity.Exists() && !w.X.NoField
	// Fluid that forcing adds or removes carries tracers. The first entry marked carry saves the
	// tendency of the depth, and the second gives the tracers their share of its change since
	// then.
	carry := len(w.Tracers) > 0 && (w.Relaxation.Exists() || w.Sponge.Exists() || w.Mass.Exists())
	before, depth := &w.rows.spare, &w.Tendency[scheme.H]
	ha, hb := &w.Tendency[scheme.HA], &w.Tendency[scheme.HB]
	all := []term{
		{viscous || resistive, Viscosity | Resistivity, func(j int) { w.Diffusion.Load(j) }},
		{resistive && fine, Resistivity, w.addElectric},
		{fine && !w.X.NoField, ^0, w.setFieldTendency},
		{resistive && fine && !w.X.Line, Resistivity, func(j int) { w.Diffusion.DampCheckerboard(j, ha, hb) }},
		{carry, Sources, func(int) { copy(before[:w.Count], depth[:]) }},
		{w.Drag.Exists(), Drag, w.drag},
		{w.Relaxation.Exists(), Sources, w.relax},
		{w.Sponge.Exists(), Sources, w.sponge},
		{viscous, Viscosity, w.viscosity},
		{resistive && !fine, Resistivity, func(j int) { w.Diffusion.Resistive(j, ha, hb) }},
		{w.ForceX.Exists(), Sources, func(j int) { w.accelerate(&w.ForceX, scheme.HU, j) }},
		{w.ForceY.Exists(), Sources, func(j int) { w.accelerate(&w.ForceY, scheme.HV, j) }},
		{w.Mass.Exists(), Sources, w.massSource},
		{carry, Sources, func(j int) { w.carryTracers(j, before, depth) }},
		{len(w.Tracers) > 0, Sources, w.forceTracers},
	}
	return slices.DeleteFunc(all, func(t term) bool { return !t.used })
}

// Has reports whether the block has at least one of the given parts of the tendency.
func (w *Sweep) Has(parts Parts) bool {
	sources := w.Relaxation.Exists() || w.Sponge.Exists() || w.ForceX.Exists() || w.ForceY.Exists() || w.Mass.Exists()
	for part, exists := range map[Parts]bool{
		Fluxes: true, Drag: w.Drag.Exists(), Viscosity: w.Viscosity.Exists(), Resistivity: w.Resistivity.Exists(), Sources: sources, Hold: w.Held.Exists(),
	} {
		if exists && parts&part != 0 {
			return true
		}
	}
	return false
}

// Force adds all but the fluxes to the tendency of row j. It must see a strip's
// rows in order, each before it is advanced.
func (w *Sweep) Force(j int) {
	for _, t := range w.terms {
		if w.Stage.has(t.parts) {
			t.add(j)
		}
	}
}

func (w *Sweep) viscosity(j int) {
	w.Diffusion.Viscous(j, w.DiffusiveTendency(scheme.HU, j), w.DiffusiveTendency(scheme.HV, j))
}

func (w *Sweep) hold(j int, tendency *scheme.Terms) {
	pass := scheme.Hold{Depth: w.In.Row(scheme.H, w.First, j), BackgroundDepth: w.Background.Row(scheme.H, w.First, j), Tendency: tendency}
	w.Held.Point(&pass.Held, w.First, j)
	compiled.Hold(&pass, w.X, w.Count)
	w.carryTracers(j, pass.Held[scheme.H], &w.rows.zeros)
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

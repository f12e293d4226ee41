package sweep

import (
	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/scheme"
)

// CarriedTracers lists the tracers that the current stage advances. A stage that only measures
// advances none.
func (w *Sweep) CarriedTracers() []Tracer {
	if w.Stage.Measure != nil {
		return nil
	}
	return w.Tracers
}

// carryTracers adds to row j the tracers in the fluid that a term adds or removes, at the
// local concentration. It takes the depth's tendency before and after that term.
func (w *Sweep) carryTracers(j int, before, after *scheme.Row) {
	for k := range w.CarriedTracers() {
		pass := scheme.CarryTracer{
			Amount: w.Stage.InTracers.Row(k, w.First, j), Depth: w.In.Row(scheme.H, w.First, j),
			Before: before, After: after, Tendency: &w.TracerTendencies[k],
		}
		compiled.CarryTracer(&pass, w.X, w.Count)
	}
}

// forceTracers adds the tracers' own sources and decay.
func (w *Sweep) forceTracers(j int) {
	for k := range w.CarriedTracers() {
		tracer, tendency := &w.Tracers[k], &w.TracerTendencies[k]
		if tracer.Source.Exists() {
			pass := scheme.AddProduct{A: tracer.Source.Row(0, w.First, j), B: w.In.Row(scheme.H, w.First, j), Weight: 1, To: tendency}
			compiled.AddProduct(&pass, w.X, w.Count)
		}
		if tracer.Decay.Exists() {
			pass := scheme.AddProduct{A: tracer.Decay.Row(0, w.First, j), B: w.Stage.InTracers.Row(k, w.First, j), Weight: -1, To: tendency}
			compiled.AddProduct(&pass, w.X, w.Count)
		}
	}
}

func (w *Sweep) advanceTracers(j int) {
	for k := range w.Tracers {
		s := w.Stage
		pass := scheme.UpdateTracer{
			Old: s.OldTracers.Row(k, w.First, j), In: s.InTracers.Row(k, w.First, j), Out: s.OutTracers.Row(k, w.First, j),
			Tendency: &w.TracerTendencies[k], Weight: s.Weight, DT: s.DT,
		}
		compiled.UpdateTracer(&pass, w.X, w.Count)
	}
}

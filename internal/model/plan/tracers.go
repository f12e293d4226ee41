package plan

import (
	"mrswpar/internal/boundary"
	"mrswpar/internal/casefile"
	"mrswpar/kernel"
)

func (p Plan) tracers() (list []kernel.Tracer) {
	for _, t := range p.Case.Tracers {
		_, uniformSource := t.Source.Constant()
		_, uniformDecay := t.Decay.Constant()
		list = append(list, kernel.Tracer{
			Diffusivity: t.Diffusivity, Source: !t.Source.IsZero(), Decay: !t.Decay.IsZero(), UniformSource: uniformSource, UniformDecay: uniformDecay,
		})
	}
	return list
}

// hasTracerBackground reports whether the tracers' initial concentrations are kept, to flow in at an open edge.
func (p Plan) hasTracerBackground() bool { return len(p.Case.Tracers) > 0 && p.HasEdge(boundary.Open) }

// A TracerArray is one of a tracer's arrays in the kernel, and the field of the case that it starts from.
type TracerArray struct {
	Tracer int
	Part   kernel.TracerPart
	Given  casefile.Field
	Rule   Rule
	name   string // in a checkpoint
}

// TracerArrays lists the tracers' arrays that the set-up fills and a checkpoint holds. A source that
// depends on time is not among them.
func (p Plan) TracerArrays() (arrays []TracerArray) {
	for k, t := range p.Case.Tracers {
		name := "tracer." + t.Name
		arrays = append(arrays, TracerArray{k, kernel.TracerAmount, t.Initial, Finite, name})
		if p.hasTracerBackground() {
			arrays = append(arrays, TracerArray{k, kernel.TracerBackground, t.Initial, Finite, name + ".background"})
		}
		if !t.Source.IsZero() && !t.Source.UsesT() {
			arrays = append(arrays, TracerArray{k, kernel.TracerSource, t.Source, Finite, name + ".source"})
		}
		if !t.Decay.IsZero() {
			arrays = append(arrays, TracerArray{k, kernel.TracerDecay, t.Decay, NotNegative, name + ".decay"})
		}
	}
	return arrays
}

package kernel

import (
	"fmt"

	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/sweep"
)

// Tracer describes a passive scalar that the variant Fine carries with the flow.
type Tracer struct {
	Diffusivity float64
	// Source and Decay say that the tracer has rows of those. A uniform one keeps a single row.
	Source, Decay               bool
	UniformSource, UniformDecay bool
}

// TracerPart names an array of a tracer whose concentration is c.
type TracerPart int

// The arrays of a tracer.
const (
	TracerAmount     TracerPart = iota // hc, which a step changes
	TracerBackground                   // the c that flows in at an Open edge; see Config.TracerBackground
	TracerSource                       // a rate of c. Its rows may change between stages
	TracerDecay                        // the share of hc that is lost in unit time
)

// tracerArrays calls visit with the shape of each array that a tracer has besides its amount.
func (c *Config) tracerArrays(t Tracer, arrays *sweep.Tracer, visit func(*grid.Array, grid.Shape)) {
	for _, part := range []struct {
		array           *grid.Array
		exists, uniform bool
	}{{&arrays.Background, c.TracerBackground, false}, {&arrays.Source, t.Source, t.UniformSource}, {&arrays.Decay, t.Decay, t.UniformDecay}} {
		if part.exists {
			visit(part.array, c.shapeOf(part.uniform))
		}
	}
}

func (b *Block) allocateTracers() {
	c := &b.config
	if len(c.Tracers) == 0 {
		return
	}
	b.state.tracers, b.work.tracers = grid.New(len(c.Tracers), c.shape()), grid.New(len(c.Tracers), c.shape())
	b.inputs.Tracers = make([]sweep.Tracer, len(c.Tracers))
	for k, t := range c.Tracers {
		b.inputs.Tracers[k].Diffusivity = t.Diffusivity
		c.tracerArrays(t, &b.inputs.Tracers[k], func(a *grid.Array, shape grid.Shape) { *a = grid.New(1, shape) })
	}
}

// TracerRow is the block's own memory for row j of an array that the k'th tracer has.
func (b *Block) TracerRow(k int, part TracerPart, j int) []float64 {
	b.checkTracer(k, j)
	t := &b.inputs.Tracers[k]
	if part == TracerAmount {
		return b.state.tracers.Cells(k, 0, j, b.state.NX)
	}
	others := [...]*grid.Array{TracerBackground: &t.Background, TracerSource: &t.Source, TracerDecay: &t.Decay}
	if part < 0 || int(part) >= len(others) || !others[part].Exists() {
		panic(fmt.Errorf("kernel: tracer %d has no array %d: see Config.Tracers and Config.TracerBackground", k, part))
	}
	return others[part].Cells(0, 0, j, b.state.NX)
}

// TracerPadded is a tracer's amount with ghosts, as Padded gives them.
func (b *Block) TracerPadded(k, j int) []float64 {
	b.checkTracer(k, j)
	return b.state.tracers.Cells(k, -1, j, b.state.NX+2)
}

func (b *Block) checkTracer(k, j int) {
	if k < 0 || k >= len(b.inputs.Tracers) {
		panic(fmt.Errorf("kernel: there is no tracer %d: Config.Tracers has %d", k, len(b.inputs.Tracers)))
	}
	b.locate(H, j)
}

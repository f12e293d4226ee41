package kernel

import (
	"mrswpar/kernel/internal/diffusion"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
	"mrswpar/kernel/internal/sweep"
)

// Open edges and Hold depend on the background state, which is the state before the
// perturbation. The face states and the tendency that they need from it are computed again at
// every start and resume, so a checkpoint need not hold them.

func (b *Block) useBackground() {
	background := &b.work.Array
	for j := range background.NY {
		for field := range b.inputs.Background.Fields {
			copy(background.Cells(field, 0, j, background.NX), b.inputs.Background.Cells(field, 0, j, background.NX))
		}
	}
	b.deriveA(background)
	b.fillGhosts(background, &b.state.Array)
	if b.config.hasOpenEdge() {
		b.extrapolatePastOpenEdges(background)
		b.sweeper.RecordOpenStates(background)
	}
	if b.config.Hold {
		held := &b.inputs.Held
		b.measure(background, sweep.Fluxes|sweep.Drag|sweep.Viscosity|sweep.Resistivity, func(j int, tendency *scheme.Terms) {
			for field := range held.Fields {
				copy(held.Cells(field, b.sweep.First, j, b.sweep.Count), tendency[field][:])
			}
		})
	}
}

// eachEdge visits the block's edges of one kind.
func (b *Block) eachEdge(kind Edge, visit func(axis, end int)) {
	for axis, edges := range b.config.Edges[:b.config.axes()] {
		for end, edge := range edges {
			if edge == kind {
				visit(axis, end)
			}
		}
	}
}

// extrapolatePastOpenEdges extrapolates the background state past the open edges. Diffusion and
// the tracers add the result to their ghost cells, so that the background's gradients do not
// end in a kink. Hold cancels what those gradients would bring in, and needs them fixed to do so.
func (b *Block) extrapolatePastOpenEdges(background *grid.Array) {
	shape, reach := &background.Shape, diffusion.Reach(b.sweep.X)
	b.eachEdge(Open, func(axis, end int) {
		for k := 0; k < 4 && b.sweep.Diffusion != nil; k++ {
			b.sweep.Diffusion.Outside[k].Extrapolate(shape, axis, end, reach, !b.config.Hold, func(i, j int) float64 {
				return background.Cells(scheme.HU+k, i, j, 1)[0] / background.Cells(scheme.H, i, j, 1)[0]
			})
		}
		for k := range b.inputs.Tracers {
			t := &b.inputs.Tracers[k]
			t.Outside.Extrapolate(shape, axis, end, reach, true, func(i, j int) float64 { return t.Background.Cells(0, i, j, 1)[0] })
		}
	})
}

// extrapolatePastOutflowEdges gives diffusion the same offsets in the ghost cells past an outflow
// edge as the fluxes use.
func (b *Block) extrapolatePastOutflowEdges() {
	b.eachEdge(Outflow, func(axis, end int) {
		offsets := b.sweep.Axes[axis].Offsets[end]
		for k := 0; k < 2 && offsets != nil; k++ {
			// These are the velocity and then the field along the edge, among u, v, a and b.
			outside := &b.sweep.Diffusion.Outside[2*k+1-axis]
			outside.Set(&b.state.Shape, axis, end, diffusion.Reach(b.sweep.X), func(position int) [grid.OutsideLayers]float64 {
				var first, second [2]float64
				first[0], first[1] = offsets.At(1, position)
				second[0], second[1] = offsets.At(2, position)
				return [...]float64{first[k], second[k], 3 * (second[k] - first[k])} // the third lies on the parabola through the edge cell and the first two
			})
		}
	})
}

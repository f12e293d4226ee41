package kernel

import (
	"slices"

	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
)

// detectNoField lets Fine leave out the magnetic terms if the field is zero in every block. It
// then stays zero, since no forcing acts on it. The flow gets the same bits either way, so a
// run whose links have no method Largest is only slower.
func (b *Block) detectNoField() {
	links, ok := b.links.(largestLinks)
	if !ok || b.config.Variant != Fine || b.config.Line {
		return
	}
	found := []float64{0}
	if hasField(&b.state.Array) || hasField(&b.inputs.Background) || b.offsetsHaveField() {
		found[0] = 1
	}
	links.Largest(found)
	b.sweep.SetNoField(found[0] == 0)
	for field := scheme.HA; field <= scheme.HB && found[0] == 0; field++ {
		// No stage will write these fields now. A stage with the magnetic terms would turn each −0
		// into 0, so that is done here, to give the same bits.
		b.state.Fill(field, 0)
		b.work.Fill(field, 0)
	}
}

func hasField(a *grid.Array) bool {
	for field := scheme.HA; field < min(a.Fields, scheme.HB+1); field++ {
		for j := range a.NY {
			if slices.ContainsFunc(a.Cells(field, 0, j, a.NX), func(value float64) bool { return value != 0 }) {
				return true
			}
		}
	}
	return false
}

// offsetsHaveField reports that the ghosts past an edge add a field to that of the edge cells.
func (b *Block) offsetsHaveField() bool {
	for _, axis := range b.sweep.Axes {
		for _, offsets := range axis.Offsets {
			if offsets != nil && slices.ContainsFunc(slices.Concat(offsets.Layers[:]...), func(pair [2]float64) bool { return pair[1] != 0 }) {
				return true
			}
		}
	}
	return false
}

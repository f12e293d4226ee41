package linear

import (
	"mrswpar/internal/boundary"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
)

// Freeze takes the outer states of the open edges from rest, for good.
func (w *Sweeper) Freeze(background *grid.Array) {
	for axis := range w.frozen {
		for end, edge := range w.Axes[axis].Edges {
			if edge == boundary.Open {
				w.frozen[axis][end] = make([]scheme.Frozen, background.Length(1-axis))
			}
		}
	}
	w.freezing = true
	w.inspect(background, noForm{})
	w.freezing = false
}

// noForm does nothing with the reconstruction.
type noForm struct{}

func (noForm) alongX(int) {}
func (noForm) alongY(int) {}

// openFaces sets the outer states of faces on an open edge.
func (w *Sweeper) openFaces(f edgeFaces) {
	frozen := w.frozen[f.axis][f.end][f.position:][:f.n]
	for i := range frozen {
		if w.freezing {
			frozen[i] = f.inner.Freeze(w.X, i)
		}
		f.outer.Thaw(w.X, i, frozen[i], f.inner)
	}
}

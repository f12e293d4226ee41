package linear

import (
	"mrswpar/internal/boundary"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
)

// Freeze fixes the outer states of the open edges at those of the background state.
func (w *Sweeper) Freeze(background *grid.Array) {
	for axis := range w.frozen {
		for end, edge := range w.Axes[axis].Edges {
			if edge == boundary.Open {
				w.frozen[axis][end] = make([]scheme.OuterState, background.Length(1-axis))
			}
		}
	}
	w.freezing = true
	w.reconstructLocally(background, discardFaces{})
	w.freezing = false
}

// discardFaces is the faceUser that does nothing.
type discardFaces struct{}

func (discardFaces) alongX(int) {}
func (discardFaces) alongY(int) {}

// openFaces sets the outer states of faces on an open edge.
func (w *Sweeper) openFaces(f edgeFaces) {
	frozen := w.frozen[f.axis][f.end][f.position:][:f.n]
	for i := range frozen {
		if w.freezing {
			frozen[i] = f.inner.Outer(w.X, i)
		}
		f.outer.SetOuter(w.X, i, frozen[i], f.inner)
	}
}

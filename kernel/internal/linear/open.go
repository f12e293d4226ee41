package linear

import (
	"mrswpar/internal/boundary"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
)

// RecordOpenStates reconstructs the background state, and keeps its face states on the open edges as the
// states outside them.
func (w *Sweeper) RecordOpenStates(background *grid.Array) {
	for axis := range w.openStates {
		for end, edge := range w.Axes[axis].Edges {
			if edge == boundary.Open {
				w.openStates[axis][end] = make([]scheme.OuterState, background.Length(1-axis))
			}
		}
	}
	w.recording = true
	w.reconstructLocally(background, discardFaces{})
	w.recording = false
}

// discardFaces is the faceUser that does nothing.
type discardFaces struct{}

func (discardFaces) alongX(int) {}
func (discardFaces) alongY(int) {}

// openFaces sets the outer states of faces on an open edge.
func (w *Sweeper) openFaces(f edgeFaces) {
	openStates := w.openStates[f.axis][f.end][f.position:][:f.n]
	for i := range openStates {
		if w.recording {
			openStates[i] = f.inner.Outer(w.X, i)
		}
		f.outer.SetOuter(w.X, i, openStates[i], f.inner)
	}
}

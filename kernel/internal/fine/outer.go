package fine

import (
	"mrswpar/internal/boundary"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
	"mrswpar/kernel/internal/sweep"
)

// outerState is the state outside a face that lies on an edge of the domain.
type outerState struct{ h, q, t, s float64 }

// Freeze takes the outer states of the open edges from rest, for good.
func (w *Sweeper) Freeze(background *grid.Array) {
	for axis := range w.frozen {
		for end, edge := range w.Axes[axis].Edges {
			if edge == boundary.Open {
				w.frozen[axis][end] = make([]outerState, background.Length(1-axis)+2*halo)
			}
		}
	}
	w.freezing = true
	w.Advance(&sweep.Stage{Old: background, In: background, Out: background}, nil)
	w.freezing, w.Rootless = false, 0
}

// closeFacesX sets the outer states of row j's faces on the edges along x.
func (w *Sweeper) closeFacesX(j int) {
	x := &w.x
	if w.Touches(grid.X, grid.Low) {
		w.closeFaces(grid.X, grid.Low, j, 1, x.upper.at(-1, j), x.lower.at(0, j))
	}
	if w.Touches(grid.X, grid.High) {
		w.closeFaces(grid.X, grid.High, j, 1, x.lower.at(w.Count, j), x.upper.at(w.Count-1, j))
	}
}

// closeFacesY sets the outer states of the faces below row j, if they lie on an edge.
func (w *Sweeper) closeFacesY(j int) {
	below, above := w.y.upper.at(-halo, j-1), w.y.lower.at(-halo, j)
	if j == 0 && w.Touches(grid.Y, grid.Low) {
		w.closeFaces(grid.Y, grid.Low, w.First-halo, w.widthY(), below, above)
	}
	if j == w.In.NY && w.Touches(grid.Y, grid.High) {
		w.closeFaces(grid.Y, grid.High, w.First-halo, w.widthY(), above, below)
	}
}

// closeFaces sets the outer states of n faces, from a position along their edge.
func (w *Sweeper) closeFaces(axis, end, position, n int, outer, inner *scheme.FaceStates) {
	for i := range n {
		state := outerState{inner.H[i], inner.Q[i], inner.T[i], inner.S[i]}
		switch frozen := w.frozen[axis][end]; {
		case w.Axes[axis].Edges[end] == boundary.Wall:
			state.q = -state.q
		case frozen != nil && !w.freezing:
			state = frozen[halo+position+i]
		case frozen != nil && (axis == grid.X || i > 1 || w.First == 0):
			// A strip lacks the stencils of its first two columns. The strip before it has frozen those.
			frozen[halo+position+i] = state
		}
		outer.H[i], outer.Q[i], outer.T[i], outer.S[i] = state.h, state.q, state.t, state.s
	}
}

package fine

import (
	"math"

	"mrswpar/internal/boundary"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
	"mrswpar/kernel/internal/sweep"
)

// outerState is the state outside a face that lies on an edge of the domain.
type outerState struct{ h, q, t, s float64 }

// openFace is the background state on a face of an open edge.
type openFace struct {
	outerState
	m float64
	// alfven is dq/dm in an Alfvén wave that leaves through this face. The outer q follows the
	// face's m at this rate. If it stayed fixed, half of such a wave would be reflected.
	alfven float64
}

func newOpenFace(state outerState, m, g float64, end int) openFace {
	a := m / state.h
	// The sign of the normal field, made smooth where that field is very weak.
	sign := min(max(32*a/math.Sqrt(float64(a*a)+float64(g*state.h)), -1), 1)
	return openFace{state, m, float64(1-2*end) * sign}
}

// RecordOpenStates reconstructs the background state, and keeps its face states on the open edges as the
// states outside them.
func (w *Sweeper) RecordOpenStates(background *grid.Array) {
	for axis := range w.open {
		for end, edge := range w.Edges[axis] {
			if edge == boundary.Open {
				w.open[axis][end] = make([]openFace, background.Length(1-axis)+2*halo)
			}
		}
	}
	stage := sweep.Measuring(background, sweep.Fluxes, func(int, *scheme.Terms) {})
	w.recording = true
	w.Advance(&stage, nil)
	w.recording, w.Rootless = false, 0
}

// edgeFaces is n faces on an edge of the domain, from a position along it.
type edgeFaces struct {
	axis, end, position, n int
	outer, inner           *scheme.FaceStates
	averages               *scheme.FaceAverages
}

// closeFacesX sets the outer states of row j's faces on the edges along x.
func (w *Sweeper) closeFacesX(j int) {
	x := &w.x
	if w.Touches(grid.X, grid.Low) {
		w.closeFaces(edgeFaces{grid.X, grid.Low, j, 1, x.upper.at(-1, j), x.lower.at(0, j), x.averages.at(0, j)})
	}
	if w.Touches(grid.X, grid.High) {
		w.closeFaces(edgeFaces{grid.X, grid.High, j, 1, x.lower.at(w.Count, j), x.upper.at(w.Count-1, j), x.averages.at(w.Count, j)})
	}
}

// closeFacesY sets the outer states of the faces below row j, if they lie on an edge.
func (w *Sweeper) closeFacesY(j int) {
	if j == 0 && w.Touches(grid.Y, grid.Low) {
		w.closeFaces(edgeFaces{grid.Y, grid.Low, w.First - halo, w.widthY(), w.y.upper.at(-halo, j-1), w.y.lower.at(-halo, j), w.y.averages.at(-halo, j)})
	}
	if j == w.In.NY && w.Touches(grid.Y, grid.High) {
		w.closeFaces(edgeFaces{grid.Y, grid.High, w.First - halo, w.widthY(), w.y.lower.at(-halo, j), w.y.upper.at(-halo, j-1), w.y.averages.at(-halo, j)})
	}
}

func (w *Sweeper) closeFaces(f edgeFaces) {
	for i := range f.n {
		state := outerState{f.inner.H[i], f.inner.Q[i], f.inner.T[i], f.inner.S[i]}
		switch w.Edges[f.axis][f.end] {
		case boundary.Wall:
			state.q = -state.q
		case boundary.Open:
			state = w.openState(&f, i, state)
		case boundary.Outflow, boundary.Joined, boundary.Pole:
		}
		f.outer.H[i], f.outer.Q[i], f.outer.T[i], f.outer.S[i] = state.h, state.q, state.t, state.s
	}
}

// openState is the state outside the i'th face on an open edge.
func (w *Sweeper) openState(f *edgeFaces, i int, inner outerState) outerState {
	face, m := &w.open[f.axis][f.end][halo+f.position+i], 0.0
	if !w.X.NoField {
		m = f.averages.M[i]
	}
	// Along y a strip's first two halo columns have incomplete stencils. The strip before it has
	// already recorded those faces correctly, so they must not be overwritten.
	if w.recording && (f.axis == grid.X || i > 1 || w.First == 0) {
		*face = newOpenFace(inner, m, w.G, f.end)
	}
	state := face.outerState
	state.q += float64(face.alfven * (m - face.m))
	return state
}

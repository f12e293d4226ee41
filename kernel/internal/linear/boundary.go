package linear

import (
	"mrswpar/internal/boundary"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
	"mrswpar/kernel/internal/sweep"
)

// The state's ghosts past an edge of the domain are copies of conservative
// values. This file makes them obey the rules for equilibrium variables.

// continueColumns mends the ghost columns of row j that the strip sees.
func (w *Sweeper) continueColumns(cells *scheme.Cells, j int) {
	if j < -1 || j > w.In.NY {
		return
	}
	for end, edge := range w.Axes[grid.X].Edges {
		for layer := 1; layer <= sweep.OffsetLayers && edge != boundary.Joined; layer++ {
			column := w.In.Ghost(grid.X, end, layer)
			i := column - w.First + scheme.Margin
			if i < 0 || i >= w.Count+2*scheme.Margin {
				break
			}
			g := ghost{axis: grid.X, end: end, layer: layer, column: column, row: j}
			w.continueInto(g, scheme.CellsAlong{Cells: cells, Along: &cells.X}, i, cells, i+1-2*end)
		}
	}
}

// continueRows mends ghost rows once row j, the last of window, is loaded.
func (w *Sweeper) continueRows(window []*scheme.Cells, j int) {
	last := len(window) - 1
	if j == 0 && w.Touches(grid.Y, grid.Low) {
		for layer := 1; layer <= sweep.OffsetLayers; layer++ {
			w.continueRow(grid.Low, layer, window[last-layer], window[last-layer+1])
		}
	}
	if layer := j - w.In.NY + 1; layer >= 1 && layer <= sweep.OffsetLayers && w.Touches(grid.Y, grid.High) {
		w.continueRow(grid.High, layer, window[last], window[last-1])
	}
}

func (w *Sweeper) continueRow(end, layer int, cells, inner *scheme.Cells) {
	g := ghost{axis: grid.Y, end: end, layer: layer, row: w.In.Ghost(grid.Y, end, layer)}
	for k := -1; k <= w.Count; k++ {
		g.column = w.First + k
		w.continueInto(g, scheme.CellsAlong{Cells: cells, Along: &cells.Y}, scheme.Margin+k, inner, scheme.Margin+k)
	}
}

// ghost places a ghost cell in the block.
type ghost struct{ axis, end, layer, column, row int }

// continueInto gives cell i of outer its offsets, and the E of the next cell inwards.
func (w *Sweeper) continueInto(g ghost, outer scheme.CellsAlong, i int, innerCells *scheme.Cells, k int) {
	inner, position := &innerCells.X, g.row
	if g.axis == grid.Y {
		inner, position = &innerCells.Y, g.column
	}
	if offsets := w.Axes[g.axis].Offsets[g.end]; offsets != nil {
		t, s := offsets.At(g.layer, position)
		outer.T[i], outer.S[i] = outer.T[i]+t, outer.S[i]+s
	}
	shared, far, innerHead, outwards := &outer.Up[i], &outer.Low[i], inner.Low[k], -1.0
	if g.end == grid.High {
		shared, far, innerHead, outwards = far, shared, inner.Up[k], 1
	}
	*shared = innerHead
	if w.X.Global {
		outer.E[i] = inner.E[k]
	}
	if w.X.Balanced {
		return
	}
	// The unbalanced scheme reconstructs h, so its ghosts need depths.
	*far = innerHead - outwards*w.RotationAt(g.axis, g.column, g.row)*outer.T[i]
	outer.W[i] = w.X.NearestDepth(outer.Q[i], outer.M[i], (innerHead+*far)/2-outer.Z[i], innerCells.W[k])
}

// edgeFaces is n faces that lie on an edge of the block, from a position along it.
type edgeFaces struct {
	axis, end, position, n int
	outer, inner           *scheme.Sides
}

// closeFaces sets the outer states of the faces, if they lie on an edge of the domain.
func (w *Sweeper) closeFaces(f edgeFaces) {
	switch {
	case !w.Touches(f.axis, f.end):
	case w.Axes[f.axis].Edges[f.end] == boundary.Wall:
		f.outer.Reflect(f.inner, f.n, -1)
	case w.frozen[f.axis][f.end] != nil:
		w.openFaces(f)
	case w.X.Balanced:
		f.outer.Reflect(f.inner, f.n, 1)
	}
}

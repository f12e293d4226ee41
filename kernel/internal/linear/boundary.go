package linear

import (
	"mrswpar/internal/boundary"
	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
	"mrswpar/kernel/internal/sweep"
)

// Past an edge of the domain, the state's ghost cells are copies of h, hu, hv, ha and
// hb. But the boundary conditions apply to the equilibrium variables, so this file
// corrects the ghosts once they have been loaded.

// fillGhostColumns corrects the ghost columns of row j that lie beside the strip.
func (w *Sweeper) fillGhostColumns(cells *scheme.Cells, j int) {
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
			w.fillGhost(g, scheme.CellsAlong{Cells: cells, Along: &cells.X}, i, cells, i+1-2*end)
		}
	}
}

// fillGhostRows corrects the ghost rows, once row j has been loaded as the last of window.
func (w *Sweeper) fillGhostRows(window []*scheme.Cells, j int) {
	last := len(window) - 1
	if j == 0 && w.Touches(grid.Y, grid.Low) {
		for layer := 1; layer <= sweep.OffsetLayers; layer++ {
			w.fillGhostRow(grid.Low, layer, window[last-layer], window[last-layer+1])
		}
	}
	if layer := j - w.In.NY + 1; layer >= 1 && layer <= sweep.OffsetLayers && w.Touches(grid.Y, grid.High) {
		w.fillGhostRow(grid.High, layer, window[last], window[last-1])
	}
}

func (w *Sweeper) fillGhostRow(end, layer int, cells, inner *scheme.Cells) {
	g := ghost{axis: grid.Y, end: end, layer: layer, row: w.In.Ghost(grid.Y, end, layer)}
	for k := -1; k <= w.Count; k++ {
		g.column = w.First + k
		w.fillGhost(g, scheme.CellsAlong{Cells: cells, Along: &cells.Y}, scheme.Margin+k, inner, scheme.Margin+k)
	}
}

// ghost is the position of a ghost cell.
type ghost struct{ axis, end, layer, column, row int }

// fillGhost gives cell i of outer the E of cell k of innerCells, which is the next
// cell inwards, and adds the edge's offsets to its t and s.
func (w *Sweeper) fillGhost(g ghost, outer scheme.CellsAlong, i int, innerCells *scheme.Cells, k int) {
	inner, position := &innerCells.X, g.row
	if g.axis == grid.Y {
		inner, position = &innerCells.Y, g.column
	}
	if offsets := w.Axes[g.axis].Offsets[g.end]; offsets != nil {
		t, s := offsets.At(g.layer, position)
		outer.T[i], outer.S[i] = outer.T[i]+t, outer.S[i]+s
	}
	shared, far, innerHead, outwards := &outer.UpperHead[i], &outer.LowerHead[i], inner.LowerHead[k], -1.0
	if g.end == grid.High {
		shared, far, innerHead, outwards = far, shared, inner.UpperHead[k], 1
	}
	*shared = innerHead
	if w.X.Global {
		outer.E[i] = inner.E[k]
	}
	if w.X.Balanced {
		return
	}
	// The unbalanced scheme reconstructs h, so its ghosts need depths. The conversions
	// keep arm64 from fusing the products, which would round differently from x86.
	*far = innerHead - float64(outwards*w.RotationAt(g.axis, g.column, g.row)*outer.T[i])
	outer.W[i] = w.nearestDepth(outer.Q[i], outer.M[i], float64((innerHead+*far)/2)-outer.Z[i], innerCells.W[k])
}

// nearestDepth solves the cubic for one cell. It runs the generated routine, because
// the formula as plain Go rounds differently on x86 and on Arm.
func (w *Sweeper) nearestDepth(q, m, head, guess float64) float64 {
	r := &w.rows.ghostDepth
	pass := scheme.NearestDepth{Q: &r[0], M: &r[1], Head: &r[2], Guess: &r[3], Depth: &r[4], Rootless: &r[5]}
	pass.Q[0], pass.M[0], pass.Head[0], pass.Guess[0] = q, m, head, guess
	compiled.NearestDepth(&pass, w.X, 1)
	return pass.Depth[0]
}

// edgeFaces is n faces on an edge of the block, starting at a position along that edge.
type edgeFaces struct {
	axis, end, position, n int
	outer, inner           *scheme.SideStates
}

// closeFaces sets the outer states of the faces, if they lie on an edge of the domain.
func (w *Sweeper) closeFaces(f edgeFaces) {
	switch {
	case !w.Touches(f.axis, f.end):
	case w.Axes[f.axis].Edges[f.end] == boundary.Wall:
		f.outer.Reflect(f.inner, f.n, -1)
	case w.openStates[f.axis][f.end] != nil:
		w.openFaces(f)
	case w.X.Balanced:
		f.outer.Reflect(f.inner, f.n, 1)
	}
}

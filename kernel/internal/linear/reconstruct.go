package linear

import (
	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
)

// faceUser is given each row of faces as a block is reconstructed.
type faceUser interface {
	// alongX gets the faces of row j, and the jumps across its cells in
	// rows.x.CellJump, which start one cell before the strip.
	alongX(j int)
	// alongY gets the faces below row j, and the jumps across its cells in
	// rows.cellJumpY. The last j is the ghost row.
	alongY(j int)
}

// faces is the current row of faces along an axis.
func (w *Sweeper) faces(axis int) scheme.Face {
	if axis == grid.X {
		return scheme.Face{Below: w.upper, Above: scheme.Shift(&w.rows.lower, 1), Rootless: &w.rows.uncounted}
	}
	return scheme.Face{Below: w.below, Above: &w.rows.lower, Rootless: &w.rows.uncounted}
}

// reconstructAll hands every row of faces to a faceUser.
func (w *Sweeper) reconstructAll(state *grid.Array, f faceUser) {
	w.sweep(state, state, func(j int) {
		if j >= 0 && j < state.NY {
			w.reconstructX(j, 0, w.Count, &w.rows.rootless[grid.X])
			f.alongX(j)
		}
		if w.X.Line {
			return
		}
		w.reconstructY(j)
		if j >= 0 {
			f.alongY(j)
		}
		w.below, w.upper = w.upper, w.below
	}, func() {})
}

// cellsAlongX views the current row from column i of the strip on.
func (w *Sweeper) cellsAlongX(i int) scheme.CellsAlong {
	cells := scheme.Shift(w.ring[2], scheme.Margin+i)
	return scheme.CellsAlong{Cells: cells, Along: &cells.X}
}

// cellsAlongY views the row that lies so many above the current one.
func (w *Sweeper) cellsAlongY(offset int) scheme.CellsAlong {
	cells := scheme.Shift(w.ring[2+offset], scheme.Margin)
	return scheme.CellsAlong{Cells: cells, Along: &cells.Y}
}

// pointAlongX points a reconstruction at row j, from the cell before column first of the strip.
func (w *Sweeper) pointAlongX(p *scheme.LinearStencil, j, first int) {
	r := w.rows
	p.Before, p.Here, p.After = w.cellsAlongX(first-2), w.cellsAlongX(first-1), w.cellsAlongX(first)
	p.SlopeT, p.SlopeOtherT, p.SlopeM = scheme.Shift(&r.v, first), scheme.Shift(&r.u, first), scheme.Shift(&r.field, first)
	p.OtherTScale, p.SlopeMScale, p.Rootless = -w.Spacing.OverDY, w.Axes[grid.X].Size, &r.rootless[grid.X]
	w.ahead.Point(&p.Ahead, w.First, j)
}

// pointAlongY points a reconstruction at row j of the strip.
func (w *Sweeper) pointAlongY(p *scheme.LinearStencil, j int) {
	r := w.rows
	p.Before, p.Here, p.After = w.cellsAlongY(-1), w.cellsAlongY(0), w.cellsAlongY(1)
	p.SlopeT, p.SlopeOtherT, p.SlopeM = scheme.Shift(&r.u, 1), scheme.Shift(&r.v, 1), scheme.Shift(&r.field, 1)
	p.OtherTScale, p.SlopeMScale, p.Rootless = w.Spacing.OverDX, -w.Axes[grid.Y].Size, &r.rootless[grid.Y]
	if j < 0 || j == w.In.NY {
		p.Rootless = &r.uncounted
	}
	w.In.Point(&p.Ahead, w.First+scheme.Margin, min(j+w.halo()+1, w.In.NY+1))
}

// reconstructX works on n cells of row j from column first of the strip, and on one more at each end.
func (w *Sweeper) reconstructX(j, first, n int, rootless *scheme.Row) {
	r := w.rows
	pass := scheme.Reconstruct{Lower: &r.lower, Upper: w.upper, CellJump: &r.x.CellJump}
	w.pointAlongX(&pass.LinearStencil, j, first)
	pass.Heads, pass.Rootless = pass.HeadRows(w.X), rootless
	w.reconstruct(&pass, w.X, func(offset int) scheme.CellsAlong { return w.cellsAlongX(first - 1 + offset) }, n+2)
	if w.X.Line {
		coriolis := scheme.LineCoriolis{Q: &pass.Here.Q, Rotation: w.Rotation(w.First+first-1, 0).Line, Differences: &r.x.CellJump}
		compiled.LineCoriolis(&coriolis, w.X, n+2)
	}
	above := scheme.Shift(&r.lower, 1)
	if first == 0 {
		w.closeFaces(edgeFaces{grid.X, grid.Low, j, 1, w.upper, above})
	}
	if first+n == w.Count {
		w.closeFaces(edgeFaces{grid.X, grid.High, j, 1, scheme.Shift(above, n), scheme.Shift(w.upper, n)})
	}
}

// reconstructY works on row j of the strip.
func (w *Sweeper) reconstructY(j int) {
	r := w.rows
	pass := scheme.Reconstruct{Lower: &r.lower, Upper: w.upper, CellJump: &r.cellJumpY}
	w.pointAlongY(&pass.LinearStencil, j)
	pass.Heads = pass.HeadRows(w.Y)
	w.reconstruct(&pass, w.Y, w.cellsAlongY, w.Count)
	if j == 0 {
		w.closeFaces(edgeFaces{grid.Y, grid.Low, w.First, w.Count, w.below, &r.lower})
	}
	if j == w.In.NY {
		w.closeFaces(edgeFaces{grid.Y, grid.High, w.First, w.Count, &r.lower, w.below})
	}
}

// reconstruct runs a pass on n cells, with WENO if the scheme asks for it.
func (w *Sweeper) reconstruct(pass *scheme.Reconstruct, s *scheme.Scheme, cellsAt func(offset int) scheme.CellsAlong, n int) {
	if s.ReadsWENO() {
		w.interpolate(s, cellsAt, n)
	}
	compiled.Reconstruct(pass, s, n)
	if s.WENO && !s.ReadsWENO() {
		w.interpolate(s, cellsAt, n)
	}
}

// interpolate sets t and s on both sides of n cells by WENO.
func (w *Sweeper) interpolate(s *scheme.Scheme, cellsAt func(offset int) scheme.CellsAlong, n int) {
	depth := cellsAt(0)
	flow := scheme.Interpolate{Level: &depth.W, Bottom: &depth.Z, Lower: &w.rows.lower.T, Upper: &w.upper.T}
	field := scheme.Interpolate{Level: &depth.W, Bottom: &depth.Z, Lower: &w.rows.lower.S, Upper: &w.upper.S}
	for k := range flow.Stencil {
		cells := cellsAt(k - 2)
		flow.Stencil[k], field.Stencil[k] = &cells.T, &cells.S
	}
	compiled.Interpolate(&flow, s, n)
	compiled.Interpolate(&field, s, n)
}

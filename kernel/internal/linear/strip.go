package linear

import (
	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
)

// sweep calls visit for each row of each strip, and for one ghost row at either end.
// By then the row is in ring[2] and its slopes are known. It calls done after each
// strip. Meanwhile it prefetches the rows of ahead.
func (w *Sweeper) sweep(in, ahead *grid.Array, visit func(j int), done func()) {
	w.ahead = ahead
	w.EachStrip(in, func() {
		if w.X.Line {
			w.load(w.ring[2], 0)
			w.findSlopes()
			visit(0)
		} else {
			w.sweepRows(visit)
		}
		if w.LastOfItsWidth() {
			w.collectRootless()
		}
		done()
	})
}

func (w *Sweeper) collectRootless() {
	for i := range w.Count {
		w.Rootless += int64(w.rows.rootless[grid.X][i+1] + w.rows.rootless[grid.Y][i])
	}
	w.rows.rootless = [2]scheme.Row{}
}

// sweepRows loads the strip's rows into the ring from south to north.
func (w *Sweeper) sweepRows(visit func(j int)) {
	reach := w.reach
	for j := -w.halo(); j < w.In.NY+w.halo(); j++ {
		window := w.ring[2-reach : 3+reach]
		oldest := window[0]
		copy(window, window[1:])
		window[2*reach] = oldest
		w.load(oldest, j)
		w.fillGhostRows(window, j)
		if j-reach >= -1 {
			w.findSlopes()
			visit(j - reach)
		}
	}
}

// load fills cells with row j of the strip and its margins.
func (w *Sweeper) load(cells *scheme.Cells, j int) {
	west := w.First - scheme.Margin
	pass := scheme.Load{Rotation: w.Rotation(west, j), Cells: cells}
	w.In.Point(&pass.State, west, j)
	if w.X.Topography {
		pass.Bottom = w.Bottom.Row(0, west, j)
	}
	compiled.Load(&pass, w.X, w.Count+2*scheme.Margin)
	if w.X.Global {
		w.addPotentials(cells, j)
	}
	w.fillGhostColumns(cells, j)
}

// findSlopes works on the row in ring[2], from the cell before the strip to the one after.
func (w *Sweeper) findSlopes() {
	r, west := w.rows, scheme.Margin-1
	slopes := scheme.Slopes{
		South: scheme.Shift(w.ring[1], west), Here: scheme.Shift(w.ring[2], west-1), North: scheme.Shift(w.ring[3], west),
		Spacing: w.Spacing, V: &r.v, U: &r.u, SlopeM: &r.field,
	}
	compiled.Slopes(&slopes, w.X, w.Count+2)
}

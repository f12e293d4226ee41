// Package linear sweeps a block for the variants paper and sharp, which
// reconstruct a straight line in each cell. It goes through each strip from south to
// north, and advances a row as soon as the faces above it are known.
package linear

import (
	"unsafe"

	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
	"mrswpar/kernel/internal/sweep"
)

// Sweeper implements sweep.Sweeper for the variants paper and sharp.
type Sweeper struct {
	*sweep.Sweep
	reach  int // how many cells to each side the reconstruction reads
	rows   *scratch
	global globalState
	// openStates holds the outer states of the open edges, by axis and end.
	openStates [2][2][]scheme.OuterState
	recording  bool

	ahead        *grid.Array        // whose rows are prefetched
	ring         [5]*scheme.Cells   // the rows around the current one, which is ring[2]
	below, upper *scheme.SideStates // the states on the upper faces of the previous row and the current one
}

// scratch is one allocation, so that shifted views stay inside it. Go starts so
// large an object on a page, and so every row starts on a cache line.
type scratch struct {
	_            scheme.Row
	cells        [5]scheme.Cells
	v, u, field  scheme.Row
	lower        scheme.SideStates
	uppers       [2]scheme.SideStates
	x            scheme.Fluctuations
	differencesX scheme.Terms // from differencesMargin on, −Δx·dU/dt from the fluxes along x
	cellJumpY    scheme.Terms
	spare        scheme.Terms
	zeros        scheme.Row
	rootless     [2]scheme.Row
	uncounted    scheme.Row
	ghostDepth   [6]scheme.Row // the rows of scheme.NearestDepth
	globalRows
	_ scheme.Row
}

// ScratchBytes is the memory that a Sweeper takes regardless of the block's size.
const ScratchBytes = sweep.ScratchBytes + int64(unsafe.Sizeof(scratch{}))

// New prepares to sweep a block.
func New(setup sweep.Setup) *Sweeper {
	w := &Sweeper{Sweep: sweep.New(setup, scheme.Width), reach: 1, rows: new(scratch)}
	if w.X.WENO || w.Y.WENO {
		w.reach = 2
	}
	for k := range w.ring {
		w.ring[k] = &w.rows.cells[k]
	}
	w.below, w.upper = &w.rows.uppers[0], &w.rows.uppers[1]
	return w
}

// halo is how many layers of ghosts a sweep reads. It reconstructs the first layer too.
func (w *Sweeper) halo() int { return w.reach + 1 }

// Advance performs one Runge-Kutta stage.
func (w *Sweeper) Advance(stage *sweep.Stage, sums sweep.Sums) {
	w.Begin(stage)
	if w.X.Global {
		w.advanceGlobally(sums)
	} else {
		w.sweep(stage.In, stage.Other(), w.advanceLocally, w.FinishStrip)
	}
}

// reconstructLocally reconstructs a state as the local form does, so that the result
// does not depend on the layout of the blocks. It leaves the Sweeper as it was.
func (w *Sweeper) reconstructLocally(state *grid.Array, f faceUser) {
	x, y, rootless := *w.X, *w.Y, w.Rootless
	defer func() { *w.X, *w.Y, w.Rootless = x, y, rootless }()
	w.X.Global, w.Y.Global, w.X.Centres, w.Y.Centres = false, false, true, true
	w.reconstructAll(state, f)
}

// Package fine sweeps a block for the variant of that name. It goes through each strip from
// south to north as a pipeline: after a row is loaded, each later pass works on the
// northernmost row for which its inputs are ready.
//
// A face or a corner has the indices of the cell to its east and north. Columns are counted
// from the strip's first column, and rows from the block's first row.
package fine

import (
	"unsafe"

	"mrswpar/internal/boundary"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
	"mrswpar/kernel/internal/sweep"
)

// halo is how many cells to each side the tendency of a cell depends on.
const halo = 5

// Sweeper implements sweep.Sweeper for the variant fine.
type Sweeper struct {
	*sweep.Sweep
	points      ring[scheme.Points]
	x, y        direction
	corrections ring[scheme.Row]
	edges       edgeRules
	rows        *scratch

	tracers []tracerRows
	shared  *sharedTracerRows

	// open holds the faces of the open edges, by axis and end, from halo cells before the block.
	open      [2][2][]openFace
	recording bool
}

// direction holds the working rows of the sweep along one axis.
type direction struct {
	cells        ring[scheme.PointsAlong]
	averages     ring[scheme.FaceAverages]
	lower, upper ring[scheme.FaceStates]
	sources      ring[scheme.Row]
	fluxes       ring[scheme.Fluxes]
	differences  ring[scheme.Terms]
	second       ring[scheme.Terms] // the cross filter's weighted second differences
	passes       [phases]rowPasses
}

// scratch is one allocation, so that shifted views stay inside it. Go starts so
// large an object on a page, and so every row starts on a cache line.
type scratch struct {
	_      scheme.Row
	points [8]scheme.Points

	cellsX         [1]scheme.PointsAlong
	averagesX      [1]scheme.FaceAverages
	lowerX, upperX [1]scheme.FaceStates
	sourcesX       [1]scheme.Row
	fluxesX        [phases]scheme.Fluxes
	differencesX   [8]scheme.Terms
	cellsY         [8]scheme.PointsAlong
	averagesY      [4]scheme.FaceAverages
	lowerY         [1]scheme.FaceStates
	upperY         [2]scheme.FaceStates
	sourcesY       [4]scheme.Row
	fluxesY        [4]scheme.Fluxes
	differencesY   [1]scheme.Terms
	corrections    [8]scheme.Row
	secondX        [4]scheme.Terms
	secondY        [1]scheme.Terms
	rootless       [2]scheme.Row
	uncounted      scheme.Row
	_              scheme.Row
}

// ScratchBytes is the memory that a Sweeper takes regardless of the block's size.
const ScratchBytes = sweep.ScratchBytes + int64(unsafe.Sizeof(scratch{}))

// New prepares to sweep a block.
func New(setup sweep.Setup) *Sweeper {
	r := new(scratch)
	// Each ring starts at the first column that is written to it, so that its stores are aligned.
	w := &Sweeper{
		Sweep: sweep.New(setup, stripWidth(setup.Shape.NX)), rows: r,
		points: ringOf(r.points[:], -halo), corrections: ringOf(r.corrections[:], -1),
		x: direction{
			cells: ringOf(r.cellsX[:], -halo), averages: ringOf(r.averagesX[:], -3), lower: ringOf(r.lowerX[:], -2), upper: ringOf(r.upperX[:], -2),
			sources: ringOf(r.sourcesX[:], -2), fluxes: ringOf(r.fluxesX[:], -1), differences: ringOf(r.differencesX[:], 0),
			second: ringOf(r.secondX[:], 0),
		},
		y: direction{
			cells: ringOf(r.cellsY[:], -halo), averages: ringOf(r.averagesY[:], -halo), lower: ringOf(r.lowerY[:], -halo), upper: ringOf(r.upperY[:], -halo),
			sources: ringOf(r.sourcesY[:], -halo), fluxes: ringOf(r.fluxesY[:], -halo), differences: ringOf(r.differencesY[:], -halo),
			second: ringOf(r.secondY[:], -1),
		},
	}
	if len(w.Tracers) == 0 { // only tracers need the fluxes along x of earlier rows
		w.x.fluxes.slots = r.fluxesX[:1]
	}
	w.pointPasses(&w.x, 1, 0)
	w.pointPasses(&w.y, 0, 1)
	w.edges = w.describeEdges()
	w.prepareTracers()
	return w
}

// stripWidth cuts a block into strips of about equal width. None is narrower
// than the halo, so only the first and the last see an edge of the domain.
func stripWidth(columns int) int {
	strips := (columns + scheme.Width - 1) / scheme.Width
	width := (columns + strips*scheme.Lanes - 1) / (strips * scheme.Lanes) * scheme.Lanes
	for last := columns % width; last > 0 && last < halo; last = columns % width {
		width -= scheme.Lanes
	}
	return width
}

// Advance performs one Runge-Kutta stage.
func (w *Sweeper) Advance(stage *sweep.Stage, _ sweep.Sums) {
	w.Begin(stage)
	w.EachStrip(stage.In, func() {
		if w.X.Line {
			w.load(0)
			w.sweepX(0)
			w.finish(0)
		} else {
			w.sweepRows()
		}
		if w.LastOfItsWidth() {
			w.collectRootless()
		}
		w.FinishStrip()
	})
	w.FinishPolarRows()
}

func (w *Sweeper) sweepRows() {
	southPole, northPole := w.IsOnEdge(boundary.Pole, 0), w.IsOnEdge(boundary.Pole, w.In.NY)
	reachX := 3 // the corners and the cross filter read the sweep along x from so many rows away
	if w.X.NoField {
		reachX = 0
	}
	for j := -halo; j < w.In.NY+halo; j++ {
		w.load(j)
		if w.wantsCells(j, reachX) && (j >= 0 || !southPole) && (j < w.In.NY || !northPole) {
			w.sweepX(j)
		}
		if w.wantsFaces(j-1, 3) {
			w.averageY(j - 1)
		}
		if w.wantsCells(j-3, 2) {
			w.reconstructY(j - 3)
		}
		if w.wantsFaces(j-3, 1) {
			w.upwindY(j - 3)
			if w.X.Sphere {
				w.scaleMassFlux(j - 3)
			}
			w.cornerEMF(j - 3)
		}
		if j >= halo {
			w.differenceY(j - halo)
			w.finish(j - halo)
		}
	}
}

// wantsCells reports whether a pass must work on row j, given that later passes read its
// results up to reach rows past the block. Past an edge of the domain it need not, since the
// results there are extrapolated (edges.go).
func (w *Sweeper) wantsCells(j, reach int) bool {
	if j < 0 {
		return !w.Touches(grid.Y, grid.Low) && j >= -reach
	}
	return j < w.In.NY || !w.Touches(grid.Y, grid.High) && j < w.In.NY+reach
}

// wantsFaces is wantsCells for a row of faces, of which the block has one more.
func (w *Sweeper) wantsFaces(j, reach int) bool {
	return w.wantsCells(j, reach) || w.wantsCells(j-1, reach) && j > 0
}

func (w *Sweeper) collectRootless() {
	alongX, alongY := w.rows.rootless[grid.X][-w.x.lower.first:], w.rows.rootless[grid.Y][-w.y.lower.first:]
	for i := range w.Count {
		w.Rootless += int64(alongX[i] + alongY[i])
	}
	w.rows.rootless = [2]scheme.Row{}
}

// rootlessOf is where row j counts the faces whose cubic for the depth has no root. Ghost rows
// are not this block's to count, so they get a row that nothing reads.
func (w *Sweeper) rootlessOf(axis, j int) *scheme.Row {
	if j < 0 || j >= w.In.NY {
		return &w.rows.uncounted
	}
	return &w.rows.rootless[axis]
}

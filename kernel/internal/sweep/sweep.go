package sweep

import (
	"unsafe"

	"mrswpar/internal/boundary"
	"mrswpar/internal/isa"
	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
)

// Sweep is a block with the stage and the strip in hand.
type Sweep struct {
	Setup
	X, Y    *scheme.Scheme
	Spacing scheme.Spacing
	// Tendency is dU/dt of the row that is being put together.
	Tendency *scheme.Terms
	// Rootless counts the face depths without a root in the last stage.
	Rootless int64

	Stage        *Stage
	In           *grid.Array
	First, Count int // the strip's first column, and its number of columns

	width     int       // of every strip but the last
	rotations []float64 // Coriolis as the change of P over a cell along y
	terms     []term
	rows      *scratch
}

// scratch is one allocation. Go starts so large an object on a page, and so
// every row starts on a cache line.
type scratch struct {
	tendency          scheme.Terms
	extremes          scheme.Extremes
	viscous, electric [2]scheme.Stresses
	_                 scheme.Row // passes may read a little past a row
}

// ScratchBytes is the memory that a Sweep takes whatever the block.
const ScratchBytes = int64(unsafe.Sizeof(scratch{}))

// New prepares to sweep a block in strips of so many columns, a multiple of scheme.Lanes.
func New(setup Setup, width int) *Sweep {
	w := &Sweep{Setup: setup, width: width, rows: new(scratch)}
	x, y := &w.Axes[grid.X], &w.Axes[grid.Y]
	w.X, w.Y, w.Tendency = &x.Scheme, &y.Scheme, &w.rows.tendency
	w.Spacing = scheme.Spacing{OverDX: 1 / x.Size, OverDY: 1 / y.Size}
	w.rotations = make([]float64, len(setup.Coriolis))
	for k, f := range setup.Coriolis {
		w.rotations[k] = f * y.Size / setup.G
	}
	w.terms = w.termsInUse()
	w.clearExtremes()
	return w
}

// Rotation gives the Coriolis terms of row j, from column i on.
func (w *Sweep) Rotation(i, j int) scheme.Rotation {
	if w.X.Line {
		return scheme.Rotation{Line: (*scheme.Row)(w.rotations[scheme.Margin+i:])}
	}
	rotation := w.rotations[scheme.Margin+j]
	return scheme.Rotation{X: -rotation * (w.Axes[grid.X].Size * w.Spacing.OverDY), Y: rotation}
}

// RotationAt is the change of P over one cell along an axis, for each unit of t.
func (w *Sweep) RotationAt(axis, i, j int) float64 {
	switch rotation := w.Rotation(i, j); {
	case w.X.Line:
		return rotation.Line[0]
	case axis == grid.X:
		return rotation.X
	default:
		return rotation.Y
	}
}

// EachStrip visits the strips of in from west to east.
func (w *Sweep) EachStrip(in *grid.Array, visit func()) {
	if w.X.Kernel != isa.Scalar {
		defer compiled.RestoreMode(compiled.FlushSubnormals())
	}
	w.In = in
	for w.First = 0; w.First < in.NX; w.First += w.width {
		w.Count = min(w.width, in.NX-w.First)
		visit()
	}
}

// LastOfItsWidth reports that no strip as wide as this one follows. Passes
// tally things by column, over as many strips as have one width; the tally must
// be read before a narrower strip adds its idle lanes to it.
func (w *Sweep) LastOfItsWidth() bool { return w.First+2*w.width > w.In.NX }

// Touches reports that the strip, or the block along y, ends at an edge of the domain.
func (w *Sweep) Touches(axis, end int) bool {
	if axis == grid.X && (end == grid.Low && w.First > 0 || end == grid.High && w.First+w.Count < w.In.NX) {
		return false
	}
	return w.Axes[axis].Edges[end] != boundary.Joined
}

package sweep

import (
	"unsafe"

	"mrswpar/internal/boundary"
	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/diffusion"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
)

// Sweep holds a block's set-up and working rows, with the current stage and strip.
type Sweep struct {
	Setup
	grid.Strip
	X, Y    *scheme.Scheme
	Spacing scheme.Spacing // on the plane; Metric has each row's
	Stage   *Stage
	// Tendency is dU/dt of the row that is being put together, and TracerTendencies the same for each hc.
	Tendency         *scheme.Terms
	TracerTendencies []scheme.Row
	// Rootless counts the face depths without a root in the last stage.
	Rootless  int64
	Diffusion *diffusion.Diffuser // nil without viscosity and resistivity

	width     int       // of every strip but the last
	rotations []float64 // f·Δy/g
	terms     []term
	polar     *polarCap // nil if the polar filter reaches none of the block's rows
	rows      *scratch
}

// scratch is one allocation. Go starts so large an object on a page, and so
// every row starts on a cache line.
type scratch struct {
	tendency scheme.Terms
	extremes scheme.Extremes
	// The ideal and the resistive electromotive force at the corners, and their sum.
	corners, electric, total [4]scheme.Row
	staggered                scheme.Staggered
	spare, zeros             scheme.Row
	_                        scheme.Row // passes may read a little past a row
}

// ScratchBytes is the most memory that a Sweep takes regardless of the block's size.
const ScratchBytes = int64(unsafe.Sizeof(scratch{})) + diffusion.ScratchBytes

// New prepares to sweep a block in strips of so many columns, a multiple of scheme.Lanes.
func New(setup Setup, width int) *Sweep {
	w := &Sweep{Setup: setup, width: width, rows: new(scratch), Spacing: setup.Metric.Equator}
	x, y := &w.Axes[grid.X], &w.Axes[grid.Y]
	w.X, w.Y, w.Edges = &x.Scheme, &y.Scheme, [2][2]boundary.Kind{x.Edges, y.Edges}
	w.Rows = setup.Shape.NY
	w.Tendency, w.TracerTendencies = &w.rows.tendency, make([]scheme.Row, len(w.Tracers))
	w.rotations = make([]float64, len(setup.Coriolis))
	for k, f := range setup.Coriolis {
		w.rotations[k] = f * y.Size / setup.G
	}
	if w.Viscosity.Exists() || w.Resistivity.Exists() {
		w.Diffusion = diffusion.New(diffusion.Setup{
			Scheme: w.X, Strip: &w.Strip, Metric: w.Metric, Viscosity: &w.Viscosity, Resistivity: &w.Resistivity,
		})
	}
	w.terms, w.polar = w.termsInUse(), w.newPolarCap()
	w.clearExtremes()
	return w
}

// SetNoField switches the field's terms off or on: see scheme.Scheme.NoField.
func (w *Sweep) SetNoField(none bool) {
	if none != w.X.NoField {
		w.X.NoField, w.Y.NoField = none, none
		w.Tendency[scheme.HA], w.Tendency[scheme.HB] = scheme.Row{}, scheme.Row{}
		w.terms, w.polar = w.termsInUse(), w.newPolarCap()
	}
}

// Rotation gives the Coriolis terms of row j, from column i on.
func (w *Sweep) Rotation(i, j int) scheme.Rotation {
	if w.X.Line {
		return scheme.Rotation{Line: (*scheme.Row)(w.rotations[scheme.Margin+i:])}
	}
	rotation := w.rotations[scheme.Margin+j]
	return scheme.Rotation{X: -rotation * (w.Axes[grid.X].Size * w.Spacing.OverDY) * w.Metric.Centres(j).Scale, Y: rotation}
}

// RotationAt is the change of the Coriolis potential over one cell along an axis,
// for each unit of the velocity across that axis.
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
	defer compiled.FlushSubnormals(w.X).Restore()
	w.In = in
	for w.First = 0; w.First < in.NX; w.First += w.width {
		w.Count = min(w.width, in.NX-w.First)
		visit()
	}
}

// LastOfItsWidth reports that no strip as wide as this one follows. Passes accumulate counts
// and extremes in one row, column by column, over all the strips of one width. That row must
// be read before a narrower strip is swept. Passes round their length up to whole vectors, so
// that strip would add meaningless values to the columns just past its end.
func (w *Sweep) LastOfItsWidth() bool { return w.First+2*w.width > w.In.NX }

// add adds one row to another, over n cells.
func (w *Sweep) add(to, from *scheme.Row, n int) {
	compiled.Add(&scheme.Add{From: from, Weight: 1, To: to}, w.X, n)
}

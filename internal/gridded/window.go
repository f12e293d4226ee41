package gridded

import (
	"slices"

	"mrswpar/io/netcdf"
)

const (
	// maxWindow is the most values held at once, and maxSpan the most in a row.
	maxWindow = 1 << 18
	maxSpan   = 1 << 15
)

// span is the indices from first up to, but without, end.
type span struct{ first, end int }

func (s span) length() int { return s.end - s.first }

func (s span) holds(inner span) bool { return s.first <= inner.first && inner.end <= s.end }

// reach spans the file's values that two stencils, and those between them, use.
func reach(a, b stencil) span { return span{min(a.index, b.index), max(a.end(), b.end())} }

// window holds a rectangle of the variable's stored values.
type window struct {
	variable *netcdf.Variable
	// start has the chosen index of every dimension.
	start         []int
	along, across *axis

	columns, rows       span
	columnStep, rowStep int
	values              []float64
}

func (w *window) at(column, row int) float64 {
	return w.values[(column-w.columns.first)*w.columnStep+(row-w.rows.first)*w.rowStep]
}

// cover makes the window hold these columns and rows. As a caller walks on
// through the rows, it reads bands of twice the height each time: few reads,
// whichever way the file is stored, and little beyond the caller's own part.
func (w *window) cover(columns, rows span) error {
	if w.columns.holds(columns) {
		if w.rows.holds(rows) {
			return nil
		}
		height := max(min(2*w.rows.length(), maxWindow/columns.length()), rows.length())
		if rows.first < w.rows.first {
			rows.first = max(rows.end-height, 0)
		} else {
			rows.end = min(rows.first+height, w.across.length)
		}
	}
	count := slices.Repeat([]int{1}, len(w.start))
	if d := w.along.dimension; d >= 0 {
		w.start[d], count[d] = columns.first, columns.length()
	}
	if d := w.across.dimension; d >= 0 {
		w.start[d], count[d] = rows.first, rows.length()
	}
	size := columns.length() * rows.length()
	w.values = slices.Grow(w.values[:0], size)[:size]
	if err := w.variable.Read(w.start, count, w.values); err != nil {
		w.columns = span{}
		return err
	}
	w.columns, w.rows = columns, rows
	w.columnStep, w.rowStep = 1, columns.length()
	if w.along.dimension < w.across.dimension {
		w.columnStep, w.rowStep = rows.length(), 1
	}
	return nil
}

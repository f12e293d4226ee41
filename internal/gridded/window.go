package gridded

import "slices"

const (
	// maxWindow is the most values that a window holds, unless one row has more.
	maxWindow = 1 << 18
	// maxWindows allows one window for a block's own columns, one for the columns across each periodic edge, and one
	// for those on the far side of a pole.
	maxWindows = 4
)

// span is the indices from first up to, but without, end.
type span struct{ first, end int }

func (s span) length() int { return s.end - s.first }

func (s span) holds(inner span) bool { return s.first <= inner.first && inner.end <= s.end }

// frame reads one time of a field, as rows that run along one axis and are stacked across the other.
type frame struct {
	*Field
	number        int
	along, across *Axis
	// windows is ordered from the most recently used to the least.
	windows []*window
}

// window holds a rectangle of decoded values.
type window struct {
	columns, rows span
	// values[origin] is in the first column and row. The steps are the distances in values to the next column and
	// the next row, and are negative along an axis that the file stores in falling order.
	origin, columnStep, rowStep int
	values                      []float64
}

func (f *Field) frame(number int, along, across *Axis) *frame {
	return &frame{Field: f, number: number, along: along, across: across}
}

// read fills dst from a column of a row on. Each time that the caller moves past the rows
// in memory, twice as many are loaded. That takes few reads however the file is stored, and
// loads little beyond the caller's own block.
func (f *frame) read(row, column int, dst []float64) error {
	if len(dst) == 0 {
		return nil
	}
	columns, rows := span{column, column + len(dst)}, span{row, row + 1}
	w := f.windowFor(columns)
	if !w.columns.holds(columns) || !w.rows.holds(rows) {
		height := max(min(2*w.rows.length(), maxWindow/len(dst)), 1)
		switch {
		case !w.columns.holds(columns):
		case row < w.rows.first:
			rows.first = max(rows.end-height, 0)
		default:
			rows.end = max(min(row+height, f.across.Length()), rows.end)
		}
		if err := f.load(w, columns, rows); err != nil {
			return err
		}
	}
	w.copyRow(dst, column, row)
	return nil
}

// windowFor finds the window that has these columns, or else one to load them into.
func (f *frame) windowFor(columns span) *window {
	i := slices.IndexFunc(f.windows, func(w *window) bool { return w.columns.holds(columns) })
	if i < 0 {
		if len(f.windows) < maxWindows {
			f.windows = append(f.windows, &window{})
		}
		i = len(f.windows) - 1
	}
	w := f.windows[i]
	copy(f.windows[1:i+1], f.windows)
	f.windows[0] = w
	return w
}

func (f *frame) load(w *window, columns, rows span) error {
	start, count := make([]int, len(f.dimensions)), slices.Repeat([]int{1}, len(f.dimensions))
	if f.time >= 0 {
		start[f.time] = f.number
	}
	w.origin, w.columnStep, w.rowStep = 0, 1, columns.length()
	if f.along != nil && f.across != nil && f.along.index < f.across.index {
		w.columnStep, w.rowStep = rows.length(), 1
	}
	place := func(a *Axis, s span, step *int) {
		if a == nil {
			return
		}
		start[a.index], count[a.index] = s.first, s.length()
		if a.falling() {
			start[a.index] = a.length - s.end
			w.origin, *step = w.origin+(s.length()-1)**step, -*step
		}
	}
	place(f.along, columns, &w.columnStep)
	place(f.across, rows, &w.rowStep)

	size := columns.length() * rows.length()
	w.values, w.columns = slices.Grow(w.values[:0], size)[:size], span{}
	if err := f.variable.Read(start, count, w.values); err != nil {
		return err
	}
	f.encoding.decode(w.values)
	w.columns, w.rows = columns, rows
	return nil
}

func (w *window) copyRow(dst []float64, column, row int) {
	first := w.origin + (column-w.columns.first)*w.columnStep + (row-w.rows.first)*w.rowStep
	for i := range dst {
		dst[i] = w.values[first+i*w.columnStep]
	}
}

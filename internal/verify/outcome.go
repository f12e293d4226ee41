package verify

import (
	"math"
	"slices"

	"mrswpar/internal/casefile"
	"mrswpar/internal/compare"
	"mrswpar/internal/results"
)

// outcome is a whole run in memory. Its fields are exported for gob.
type outcome struct {
	Vector  bool
	Frames  []frame
	Means   frame
	History []record
}

// record is a row of the history.
type record struct{ Time, Mass, Energy, Divergence float64 }

// frame holds the case's output fields at one time.
type frame struct {
	Time   float64
	Fields map[string]field
}

// field holds a quantity over the whole grid, in rows from the south.
type field struct {
	Grid   casefile.Grid
	Values []float64
}

func (o outcome) start(name string) field { return o.Frames[0].Fields[name] }

func (o outcome) end(name string) field { return o.last().Fields[name] }

func (o outcome) last() frame { return o.Frames[len(o.Frames)-1] }

func (o outcome) lastRecord() record { return o.History[len(o.History)-1] }

// drift is the largest change of any field in any cell, from the start to the end.
func (o outcome) drift() float64 { return o.last().distance(o.Frames[0]) }

// distance is the largest difference of any field in any cell.
func (f frame) distance(other frame) float64 {
	largest := 0.0
	for name, values := range f.Fields {
		largest = max(largest, values.minus(other.Fields[name]).size())
	}
	return largest
}

// changed makes a field on the same grid, from each cell's number and value.
func (f field) changed(value func(cell int, old float64) float64) field {
	values := make([]float64, len(f.Values))
	for cell, old := range f.Values {
		values[cell] = value(cell, old)
	}
	return field{f.Grid, values}
}

func (f field) minus(other field) field {
	return f.changed(func(cell int, old float64) float64 { return old - other.Values[cell] })
}

// against is the error against an exact solution.
func (f field) against(exact func(x, y float64) float64) field {
	return f.changed(func(cell int, old float64) float64 { return old - exact(f.centre(cell)) })
}

func (f field) centre(cell int) (x, y float64) {
	return f.Grid.CentreX(cell % f.Grid.NX), f.Grid.CentreY(cell / f.Grid.NX)
}

// at is the value in the cell that holds a point. In 1-D, x is 0.
func (f field) at(x, y float64) float64 {
	g := f.Grid
	return f.Values[int((y-g.Y[0])/g.DY())*g.NX+int((x-g.X[0])/g.DX())]
}

// inside keeps the values up to a distance from both axes, and clears the others.
func (f field) inside(distance float64) field {
	return f.changed(func(cell int, old float64) float64 {
		if x, y := f.centre(cell); max(math.Abs(x), math.Abs(y)) > distance {
			return 0
		}
		return old
	})
}

func (f field) least() float64 { return slices.Min(f.Values) }

func (f field) largest() float64 { return slices.Max(f.Values) }

// size is the largest absolute value.
func (f field) size() float64 { return max(-f.least(), f.largest()) }

// meanSize is the mean absolute value.
func (f field) meanSize() float64 {
	return f.changed(func(_ int, old float64) float64 { return math.Abs(old) }).sum() / float64(len(f.Values))
}

func (f field) integral() float64 { return f.sum() * f.Grid.DX() * f.Grid.DY() }

func (f field) sum() (total float64) {
	for _, value := range f.Values {
		total += value
	}
	return total
}

// forDiff is the field as mrswpar diff would read it.
func (f field) forDiff() compare.Field {
	g := f.Grid
	return compare.InMemory(results.Grid{
		X: results.Axis{Cells: g.NX, Low: g.X[0], High: g.X[1]},
		Y: results.Axis{Cells: g.NY, Low: g.Y[0], High: g.Y[1]}, Planar: !g.OneD, Placed: true,
	}, f.Values)
}

// difference compares two fields on the coarser of their grids.
func (l *lab) difference(a, b compare.Field) compare.Norms {
	norms, err := compare.Difference(a, b)
	l.must(err)
	return norms
}

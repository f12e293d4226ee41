package verify

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"mrswpar/internal/compare"
	"mrswpar/internal/geometry"
	"mrswpar/internal/results"
)

// field holds a quantity over the whole grid, in rows from the south. On the sphere,
// its methods' x and y are longitude and latitude in degrees.
type field struct {
	Grid   geometry.Grid
	Values []float64
}

// changed returns a new field on the same grid, in which each cell is a function of that cell's index and old value.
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

func (f field) times(other field) field {
	return f.changed(func(cell int, old float64) float64 { return old * other.Values[cell] })
}

// less subtracts a number from every cell.
func (f field) less(number float64) field {
	return f.changed(func(_ int, old float64) float64 { return old - number })
}

// against returns the field minus an exact solution, which is evaluated at the cells' centres.
func (f field) against(exact func(x, y float64) float64) field {
	return f.changed(func(cell int, old float64) float64 { return old - exact(f.centre(cell)) })
}

func (f field) centre(cell int) (x, y float64) {
	return f.Grid.CentreX(cell % f.Grid.NX), f.Grid.CentreY(cell / f.Grid.NX)
}

// at is the value in the cell that holds a point. In 1-D, x is 0.
func (f field) at(x, y float64) float64 {
	i, j := f.position(x, y)
	return f.Values[int(j)*f.Grid.NX+int(i)]
}

// position is how many cells a point lies from the west and south edges.
func (f field) position(x, y float64) (i, j float64) {
	g := f.Grid
	return (x - g.X[0]) / geometry.Spacing(g.X, g.NX), (y - g.Y[0]) / geometry.Spacing(g.Y, g.NY)
}

// wrapped is the value in column i and row j of a periodic grid.
func (f field) wrapped(i, j int) float64 {
	g := f.Grid
	return f.Values[(j+g.NY)%g.NY*g.NX+(i+g.NX)%g.NX]
}

// interpolated is the value at a point, by a cubic through the four nearest centres along
// each axis. The point must lie two cells from any edge that is not periodic.
func (f field) interpolated(x, y float64) (value float64) {
	stencil := func(cells float64) (first int, weights [4]float64) {
		whole := math.Floor(cells - 0.5)
		s := cells - 0.5 - whole
		return int(whole) - 1, [4]float64{-s * (s - 1) * (s - 2) / 6, (s*s - 1) * (s - 2) / 2, -s * (s + 1) * (s - 2) / 2, s * (s*s - 1) / 6}
	}
	column, row := f.position(x, y)
	west, alongX := stencil(column)
	south, alongY := stencil(row)
	for j := range alongY {
		for i := range alongX {
			value += alongX[i] * alongY[j] * f.wrapped(west+i, south+j)
		}
	}
	return value
}

// crest is the x at which a field that is periodic in x is highest along a row.
// A parabola through the highest cell and its two neighbours places it.
func (f field) crest(row int) float64 {
	values := f.Values[row*f.Grid.NX:][:f.Grid.NX]
	i := floats.MaxIdx(values)
	west, east := f.wrapped(i-1, row), f.wrapped(i+1, row)
	return f.Grid.CentreX(i) + f.Grid.DX()*(west-east)/(2*(west-2*values[i]+east))
}

// inside keeps the values up to a distance from both axes, and clears the others.
func (f field) inside(distance float64) field {
	return f.changed(func(cell int, old float64) float64 {
		if x, y := f.centre(cell); math.Abs(y) > distance || math.Abs(x) > distance && !f.Grid.OneD {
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
	return f.changed(func(_ int, old float64) float64 { return math.Abs(old) }).mean()
}

// integral weights each cell by its area. The means below do too.
func (f field) integral() float64 {
	rows := make([]float64, f.Grid.NY)
	for j := range rows {
		rows[j] = f.Grid.Area(j) * floats.SumCompensated(f.Values[j*f.Grid.NX:][:f.Grid.NX])
	}
	return floats.SumCompensated(rows)
}

func (f field) mean() float64 {
	return f.integral() / f.changed(func(int, float64) float64 { return 1 }).integral()
}

func (f field) meanSquare() float64 { return f.times(f).mean() }

// mode is the mean of the field times exp(−i(kx·x + ky·y)).
func (f field) mode(kx, ky float64) (mean complex128) {
	for cell, value := range f.Values {
		x, y := f.centre(cell)
		mean += cmplx.Rect(value, -(kx*x + ky*y))
	}
	return mean / complex(float64(len(f.Values)), 0)
}

// forDiff is the field as mrswpar diff would read it.
func (f field) forDiff() compare.Field {
	g := f.Grid
	return compare.InMemory(results.Grid{
		X: results.Axis{Cells: g.NX, Low: g.X[0], High: g.X[1]},
		Y: results.Axis{Cells: g.NY, Low: g.Y[0], High: g.Y[1]}, TwoD: !g.OneD, HasCoordinates: true, Radius: g.Radius,
	}, f.Values)
}

// difference compares two fields on the coarser of their grids.
func (l *lab) difference(a, b compare.Field) compare.Norms {
	norms, err := compare.Difference(a, b)
	l.must(err)
	return norms
}

// Package compare measures the differences between runs, and the rates at which they fall as the grid is refined.
package compare

import (
	"errors"
	"fmt"
	"math"

	"mrswpar/internal/host"
	"mrswpar/internal/results"
)

// Norms are the sizes of a difference d over the domain.
type Norms struct {
	L1   float64 `json:"l1"`   // ∫|d|
	Mean float64 `json:"mean"` // the mean of |d| by area
	L2   float64 `json:"l2"`   // √∫d²
	Max  float64 `json:"max"`
}

// Field is one field at one time, in a file or in memory.
type Field struct {
	Grid results.Grid
	Rows results.Rows
	// Gaps says that a NaN marks a missing value, and is no fault.
	Gaps bool
	// Points says that the values are point values at the cells' centres, and not cell averages. Averaging them onto
	// a coarser grid would be only second-order accurate, so they are interpolated to its centres instead. The
	// stencil wraps round along x or y where Periodic says so.
	Points   bool
	Periodic [2]bool
}

// InMemory wraps values that lie in rows from the south.
func InMemory(grid results.Grid, values []float64) Field {
	return Field{Grid: grid, Rows: func(row, column int, dst []float64) error {
		copy(dst, values[row*grid.X.Cells+column:])
		return nil
	}}
}

// Difference returns the norms of a − b on the coarser of their grids, onto which the finer is averaged or interpolated.
// It holds a few rows at a time.
func Difference(a, b Field) (Norms, error) {
	norms, _, err := differenceWithGaps(a, b)
	return norms, err
}

// differenceWithGaps is Difference, and also counts the cells that are left out because a value is missing.
func differenceWithGaps(a, b Field) (norms Norms, leftOut int, err error) {
	if a.Grid.Spherical() && b.Grid.Spherical() {
		a, b = alignLongitudes(a, b)
	}
	grid, err := commonGrid(a.Grid, b.Grid)
	if err != nil {
		return Norms{}, 0, err
	}
	if err := host.CheckRoom(rowBytes * int64(a.Grid.X.Cells+b.Grid.X.Cells)); err != nil {
		return Norms{}, 0, fmt.Errorf("reading their rows %w", err)
	}
	rowOfA, rowOfB := coarsen(a, grid), coarsen(b, grid)
	cells := grid.Geometry()
	var sum, squares, weights, largest float64
	for j := range cells.NY {
		first, err := rowOfA(j)
		if err != nil {
			return Norms{}, 0, err
		}
		second, err := rowOfB(j)
		if err != nil {
			return Norms{}, 0, err
		}
		weight := cells.Weight(j)
		for i := range first {
			switch d := math.Abs(first[i] - second[i]); {
			case d <= math.MaxFloat64:
				sum, squares, weights, largest = sum+weight*d, squares+weight*d*d, weights+weight, max(largest, d)
			case a.Gaps && math.IsNaN(first[i]), b.Gaps && math.IsNaN(second[i]):
				leftOut++
			default:
				return Norms{}, 0, fmt.Errorf("the values %g and %g in row %d, column %d have no finite difference", first[i], second[i], j, i)
			}
		}
	}
	if leftOut == cells.NX*cells.NY {
		return Norms{}, 0, errors.New("every cell is missing in one or the other: check their fill values and valid ranges")
	}
	unitArea := cells.DX() * cells.DY() // of a cell whose weight is 1
	return Norms{L1: sum * unitArea, Mean: sum / weights, L2: math.Sqrt(squares * unitArea), Max: largest}, leftOut, nil
}

// rowBytes is the memory for each column of a field: its own row, the coarser, and those of the fields that it is made from.
const rowBytes = 8 * 8

// commonGrid has the fewer of the two grids' cells along each axis. A grid without coordinates takes
// the other's domain, and one that does not state its radius takes the other's.
func commonGrid(a, b results.Grid) (results.Grid, error) {
	if a.TwoD != b.TwoD {
		return a, fmt.Errorf("one is 1-D and the other 2-D (%s and %s cells)", a.Size(), b.Size())
	}
	if a.HasCoordinates && b.HasCoordinates {
		if err := checkDomains(a, b); err != nil {
			return a, err
		}
	}
	common := a
	if !a.HasCoordinates || b.HasCoordinates && b.RoundingX+b.RoundingY < a.RoundingX+a.RoundingY {
		common = b
	}
	for _, g := range []results.Grid{a, b} {
		if g.HasCoordinates && !g.RadiusUnknown {
			common.Radius, common.RadiusUnknown = g.Radius, false
		}
	}
	common.X.Cells, common.Y.Cells = min(a.X.Cells, b.X.Cells), min(a.Y.Cells, b.Y.Cells)
	for _, g := range []results.Grid{a, b} {
		if g.X.Cells%common.X.Cells != 0 || g.Y.Cells%common.Y.Cells != 0 {
			return a, fmt.Errorf("grids of %s and %s cells do not differ by a whole factor", a.Size(), b.Size())
		}
	}
	return common, nil
}

func checkDomains(a, b results.Grid) error {
	same := sameInterval(a.X, b.X, a.RoundingX+b.RoundingX) && sameInterval(a.Y, b.Y, a.RoundingY+b.RoundingY)
	// Another program's longitudes and latitudes may have served a run on the plane as its x and y.
	adaptable := a.RadiusUnknown || b.RadiusUnknown
	switch {
	case a.Spherical() != b.Spherical() && (!adaptable || !same):
		return fmt.Errorf("one is on the plane and the other on the sphere (%s against %s): compare runs of one geometry", a.Domain(), b.Domain())
	case a.GoesRound() && b.GoesRound() && !sameInterval(a.X, b.X, a.RoundingX+b.RoundingX):
		return fmt.Errorf("the domains differ (%s against %s): interpolate one file to the cells of the other, as in cdo remapbil,A.nc B.nc NEW.nc",
			a.Domain(), b.Domain())
	case !same:
		return fmt.Errorf("the domains differ (%s against %s)", a.Domain(), b.Domain())
	case !adaptable && math.Abs(a.Radius-b.Radius) > 1e-6*a.Radius:
		return fmt.Errorf("the spheres differ (radius %g against %g)", a.Radius, b.Radius)
	}
	return nil
}

// alignLongitudes makes two fields that go right round the sphere start at one longitude, such as 0 or 180°W.
// That is possible if their starts differ by a whole number of the cells of either.
func alignLongitudes(a, b Field) (Field, Field) {
	if !a.Grid.GoesRound() || !b.Grid.GoesRound() {
		return a, b
	}
	for _, pair := range [][2]*Field{{&b, &a}, {&a, &b}} {
		turned, fixed := pair[0], pair[1].Grid
		cells := (fixed.X.Low - turned.Grid.X.Low) / 360 * float64(turned.Grid.X.Cells)
		if shift := math.Round(cells); shift != 0 && math.Abs(cells-shift) < 1e-3 {
			turned.Rows = turned.Rows.Wrapped(turned.Grid.X.Cells, int(shift))
			turned.Grid.X.Low, turned.Grid.X.High = fixed.X.Low, fixed.X.High
		}
	}
	return a, b
}

// sameInterval allows for the rounding of stored coordinates, and for ones that were printed to seven digits.
func sameInterval(a, b results.Axis, rounding float64) bool {
	tolerance := 1e-6*a.Length() + rounding
	return math.Abs(a.Low-b.Low) <= tolerance && math.Abs(a.High-b.High) <= tolerance
}

// coarsen returns the reader of a field on a coarser grid. It averages by area, or interpolates if the field
// has Points. Each row overwrites the last.
func coarsen(f Field, grid results.Grid) func(row int) ([]float64, error) {
	if f.Points {
		return atCentres(f, grid)
	}
	cells := grid.Geometry()
	cells.NX, cells.NY = f.Grid.X.Cells, f.Grid.Y.Cells
	across, up := cells.NX/grid.X.Cells, cells.NY/grid.Y.Cells
	fine, coarse := make([]float64, cells.NX), make([]float64, grid.X.Cells)
	return func(row int) ([]float64, error) {
		clear(coarse)
		weights := 0.0
		for j := row * up; j < (row+1)*up; j++ {
			if err := f.Rows(j, 0, fine); err != nil {
				return nil, err
			}
			weight := cells.Weight(j) / cells.Weight(row*up) // exactly 1 for a single row, whose values then keep their bits
			for i, v := range fine {
				coarse[i/across] += weight * v
			}
			weights += weight * float64(across)
		}
		for i := range coarse {
			coarse[i] /= weights
		}
		return coarse, nil
	}
}

// Rate is the order of convergence shown by an error that falls from coarse to fine as cells shrink by a factor.
func Rate(coarse, fine, factor float64) float64 { return math.Log(coarse/fine) / math.Log(factor) }

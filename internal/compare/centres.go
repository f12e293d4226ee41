package compare

import "mrswpar/internal/results"

// widest is the number of points in the interpolation's stencil. With six, the error of interpolation stays below
// that of a fourth-order scheme.
const widest = 6

// refinedAxis relates the cells of a field to those of a coarser grid, along one axis.
type refinedAxis struct {
	cells, factor int
	periodic      bool
}

// stencil gives the Lagrange weights that interpolate to the centre of a coarse cell, and the first fine cell that
// they apply to. Along a periodic axis the stencil may reach past the ends.
func (a refinedAxis) stencil(coarse int) (first int, weights []float64) {
	middle := coarse*a.factor + a.factor/2
	if a.factor%2 == 1 {
		return middle, []float64{1}
	}
	weights = make([]float64, min(widest, a.cells))
	if first = middle - len(weights)/2; !a.periodic {
		first = min(max(first, 0), a.cells-len(weights))
	}
	centre := float64(middle-first) - 0.5
	for k := range weights {
		weights[k] = 1
		for other := range weights {
			if other != k {
				weights[k] *= (centre - float64(other)) / float64(k-other)
			}
		}
	}
	return first, weights
}

func (a refinedAxis) wrap(cell int) int { return (cell + a.cells) % a.cells }

// atCentres returns the reader of a field's values at the centres of a coarser grid's cells. Each row overwrites the last.
func atCentres(f Field, grid results.Grid) func(row int) ([]float64, error) {
	x := refinedAxis{f.Grid.X.Cells, f.Grid.X.Cells / grid.X.Cells, f.Periodic[0]}
	y := refinedAxis{f.Grid.Y.Cells, f.Grid.Y.Cells / grid.Y.Cells, f.Periodic[1]}
	firsts, weights := make([]int, grid.X.Cells), make([][]float64, grid.X.Cells)
	for i := range firsts {
		firsts[i], weights[i] = x.stencil(i)
	}
	// Neighbouring coarse rows share fine ones, so the last few are kept, already interpolated along x.
	var kept [widest]struct {
		row    int
		values []float64
	}
	fine, coarse := make([]float64, x.cells), make([]float64, grid.X.Cells)
	alongX := func(row int) ([]float64, error) {
		slot := &kept[(row+widest)%widest]
		if slot.values != nil && slot.row == row {
			return slot.values, nil
		}
		if err := f.Rows(y.wrap(row), 0, fine); err != nil {
			return nil, err
		}
		slot.row, slot.values = row, slot.values[:0]
		for i, first := range firsts {
			base, change := fine[x.wrap(first)], 0.0
			for k, weight := range weights[i] {
				change += weight * (fine[x.wrap(first+k)] - base)
			}
			slot.values = append(slot.values, base+change)
		}
		return slot.values, nil
	}
	// Both sums are of differences from the first value, so that a constant is kept exactly.
	return func(row int) ([]float64, error) {
		first, weights := y.stencil(row)
		base, err := alongX(first)
		if err != nil {
			return nil, err
		}
		copy(coarse, base)
		for k := 1; k < len(weights); k++ {
			values, err := alongX(first + k)
			if err != nil {
				return nil, err
			}
			for i, value := range values {
				coarse[i] += weights[k] * (value - base[i])
			}
		}
		return coarse, nil
	}
}

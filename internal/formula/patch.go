package formula

import (
	"iter"
	"math"
)

// A Patch is a rectangle of cells, or a line of them along y.
type Patch struct {
	X, Y []float64 // the centres of the columns and the rows; a line has no X
	// First is the index in the whole grid of the first cell. Stride is how much that index grows from one row to
	// the next.
	First, Stride int64
}

// row gives row j of a rectangle, or all of a line.
func (p Patch) row(j int) Cells {
	if p.X == nil {
		return Cells{Y: p.Y, First: p.First}
	}
	return Cells{X: p.X, Y: p.Y[j : j+1], First: p.First + int64(j)*p.Stride}
}

// distinctRows yields the rows on which a formula must be evaluated to see all its values, each with the number of
// leading cells that are needed. A formula without y needs one row, and one without x needs one cell of each. The
// rows come in a scattered order, so that a search that stops early has sampled the whole patch.
func (p Patch) distinctRows(f Formula) iter.Seq2[Cells, int] {
	return func(yield func(Cells, int) bool) {
		columns, rows := 1, 1
		if f.UsesX() {
			columns = len(p.X)
		}
		if f.UsesY() {
			rows = len(p.Y)
		}
		if p.X == nil {
			columns, rows = rows, 1
		}
		const stride = 32
		for offset := range stride {
			for j := offset; j < rows; j += stride {
				if !yield(p.row(j), columns) {
					return
				}
			}
		}
	}
}

// Largest gives the greatest magnitude that a formula without t has in a patch.
func (f Formula) Largest(patch Patch) float64 {
	evaluate, values, found := f.CellEvaluator(), make([]float64, max(len(patch.X), len(patch.Y))), interval{}
	for cells, count := range patch.distinctRows(f) {
		evaluate(values[:count], cells)
		for _, value := range values[:count] {
			found = found.with(math.Abs(value))
		}
	}
	return found.hi
}

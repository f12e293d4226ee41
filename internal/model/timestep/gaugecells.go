package timestep

import (
	"math"
	"slices"

	"mrswpar/internal/formula"
	"mrswpar/internal/model/subdomain"
)

// gaugeOfWhole watches a source where it is strongest. The sheet is its own, which covers the block.
func (c *Controller) gaugeOfWhole(f formula.Formula, sheet *formula.Sheet) *gauge {
	return newGauge(f, c.gaugeCells(sheet, func(rows subdomain.Rows, sign float64) int {
		_, cell := c.peak(rows, sign)
		return cell
	}))
}

// gaugeOfTerm watches one term of a source where that is strongest. To spare the memory of another
// sheet, every rank looks at the same thinned copy of the whole grid.
func (c *Controller) gaugeOfTerm(term formula.Formula) *gauge {
	const mostCells = 1 << 12
	columns, rows := c.Shape()
	skip := int(math.Ceil(math.Sqrt(float64(columns*rows) / mostCells)))
	var x, y []float64
	for column := 0; column < columns; column += skip {
		position, alongLine := c.CentreInGrid(column, 0)
		if c.Case.Grid.OneD {
			position = alongLine
		}
		x = append(x, position)
	}
	for row := 0; row < rows; row += skip {
		y = append(y, c.Case.Grid.CentreY(row))
	}
	patch := formula.Patch{X: x, Y: y, Stride: int64(columns)}
	if c.Case.Grid.OneD {
		patch = formula.Patch{Y: x}
	}
	values := make([]float64, len(x))
	return newGauge(term, c.gaugeCells(term.Sheet(patch), func(thinned subdomain.Rows, sign float64) (cell int) {
		largest := math.Inf(-1)
		for j := range y {
			thinned(j, values)
			for i, value := range values {
				if sign*value > largest {
					largest, cell = sign*value, skip*(j*columns+i)
				}
			}
		}
		return cell
	}))
}

// peak finds the largest of sign times some values over the whole grid, and the first cell that has it.
func (c *Controller) peak(rows subdomain.Rows, sign float64) (largest float64, cell int) {
	columns, _ := c.Shape()
	row, largest := make([]float64, c.Block.NX), math.Inf(-1)
	for j := range c.Block.NY {
		rows(j, row)
		for i, value := range row {
			if sign*value > largest {
				largest, cell = sign*value, (c.Block.Y0+j)*columns+c.Block.X0+i
			}
		}
	}
	overall, negated := []float64{largest}, []float64{-float64(cell)}
	if c.Comm.Max(overall); largest < overall[0] {
		negated[0] = math.Inf(-1)
	}
	c.Comm.Max(negated)
	return overall[0], int(-negated[0])
}

// gaugeCells chooses a few scattered columns and rows, and those in which a formula is likely to be
// strongest, since it may be zero in most of the domain.
func (c *Controller) gaugeCells(sheet *formula.Sheet, strongest func(rows subdomain.Rows, sign float64) (cell int)) (patch formula.Patch) {
	columns, rows := c.Shape()
	var chosen [2][]int
	for _, share := range []float64{0.13, 0.36, 0.59, 0.87} {
		chosen[0], chosen[1] = append(chosen[0], int(share*float64(columns))), append(chosen[1], int(share*float64(rows)))
	}
	for _, value := range []float64{0, 0.7} { // a test of t is then false, and true
		sheet.Suppose(value)
		for _, sign := range []float64{1, -1} {
			cell := strongest(sheet.Row, sign)
			chosen[0], chosen[1] = append(chosen[0], cell%columns), append(chosen[1], cell/columns)
		}
	}
	centres := func(indices []int, centre func(int) float64) (positions []float64) {
		for _, index := range slices.Compact(slices.Sorted(slices.Values(indices))) {
			positions = append(positions, centre(index))
		}
		return positions
	}
	grid := c.Case.Grid
	if grid.OneD {
		return formula.Patch{Y: centres(chosen[0], grid.CentreY)}
	}
	return formula.Patch{X: centres(chosen[0], grid.CentreX), Y: centres(chosen[1], grid.CentreY), Stride: int64(columns)}
}

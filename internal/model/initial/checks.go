package initial

import (
	"fmt"
	"math"

	"mrswpar/internal/boundary"
	"mrswpar/internal/exact"
	"mrswpar/kernel"
)

// checkField looks for a divergence in the initial magnetic field, and for field that crosses a wall.
func (b *builder) checkField() {
	if b.Case.Grid.OneD {
		b.checkFieldOfLine()
		return
	}
	if !b.fieldHasSeam {
		b.checkDivergence()
	}
	b.checkWalls()
}

func (b *builder) checkFieldOfLine() {
	key := b.Case.Initial.HB.Key()
	if b.Case.Initial.B.Given() {
		key = b.Case.Initial.B.Key()
	}
	if b.Case.Perturbation.HB.Given() {
		key = b.Case.Perturbation.HB.Key()
	}
	least, largest := b.Extent(b.state, kernel.HB)
	size, edges := max(-least, largest), b.Case.Boundary
	switch {
	case largest-least > 1e-12*size:
		b.err = fmt.Errorf("%s: hb runs from %.9g to %.9g, but in one dimension a field without divergence has constant hb: give initial.hb as a number",
			b.Case.Place(key), least, largest)
	case size > 0 && (edges.South == boundary.Wall || edges.North == boundary.Wall):
		b.err = fmt.Errorf("%s: hb is %.6g, but no field may cross a wall: set it to 0, or use open edges", b.Case.Place(key), largest)
	}
}

// checkDivergence warns if (ha)_x and (hb)_y are far from cancelling. It leaves
// out the edge cells, whose ghosts are not the formulas' values.
func (b *builder) checkDivergence() {
	sums, nx := make([]exact.Sum, 3), b.Block.NX
	cells := b.Own(b.CellsAwayFrom(boundary.Outflow, boundary.Open, boundary.Wall, boundary.Pole))
	terms := [][]float64{make([]float64, nx), make([]float64, nx), make([]float64, nx)}
	grid, divergences := b.Case.Grid, b.state.Quantity("div_hb")
	dx, dy := grid.DX(), grid.DY()
	for j := cells.Min.Y; j < cells.Max.Y; j++ {
		divergences(j, terms[0])
		ha, hb := b.state.Padded(kernel.HA, j), b.state.Row(kernel.HB, j)
		south, north := b.state.Row(kernel.HB, j-1), b.state.Row(kernel.HB, j+1)
		// On the sphere each term is multiplied by the cosine of the latitude, which weighs it by area.
		row := b.Block.Y0 + j
		below, here, above := grid.Centres(row-1).Scale, grid.Centres(row).Scale, grid.Centres(row+1).Scale
		for i := range nx {
			terms[0][i] = here * math.Abs(terms[0][i])
			terms[1][i] = math.Abs(ha[i+2]-ha[i])/(2*dx) + math.Abs(above*north[i]-below*south[i])/(2*dy)
			terms[2][i] = (math.Abs(ha[i+1]) + math.Abs(hb[i])) / min(dx, dy)
		}
		for k := range sums {
			sums[k].Add(terms[k][cells.Min.X:cells.Max.X])
		}
	}
	totals := exact.Totals(b.Comm, sums)
	switch divergence, parts, roundOff := totals[0], totals[1], 1e-12*totals[2]; {
	case b.fieldInterpolated && divergence > roundOff:
		b.note("interpolation has given the initial field a divergence: (ha)_x + (hb)_y is %.3g%% of its two terms. "+
			"Read initial.flux_function from the file instead (a run writes it when output.fields names flux_function)", 100*divergence/parts)
	case divergence > 0.1*parts+roundOff:
		b.note("the initial field is not divergence-free: (ha)_x + (hb)_y is %.0f%% of its two terms. Give initial.flux_function to make one that is",
			100*divergence/parts)
	}
}

// checkWalls warns if the field normal to a wall, extrapolated to the wall, is far from zero.
func (b *builder) checkWalls() {
	if !b.HasEdge(boundary.Wall) {
		return
	}
	strongest := 0.0
	for _, field := range []kernel.Field{kernel.HA, kernel.HB} {
		least, largest := b.Extent(b.state, field)
		strongest = max(strongest, -least, largest)
	}
	for axis, names := range [2][2]string{{"west", "east"}, {"south", "north"}} {
		for end, name := range names {
			crossing := []float64{0}
			if b.Config.Edges[axis][end] == boundary.Wall {
				b.eachEdgeCell(axis, end, func(i, j int) {
					var inwards [2]int
					inwards[axis] = 1 - 2*end
					normal := kernel.HA + kernel.Field(axis)
					edge, inner := b.state.Row(normal, j)[i], b.state.Row(normal, j+inwards[1])[i+inwards[0]]
					crossing[0] = max(crossing[0], math.Abs(1.5*edge-0.5*inner))
				})
			}
			if b.Comm.Max(crossing); crossing[0] > 0.05*strongest {
				b.note("the initial field crosses the %s wall, where its normal part should vanish but reaches %.3g", name, crossing[0])
			}
		}
	}
}

// eachEdgeCell visits the block's first or last cells along an axis.
func (b *builder) eachEdgeCell(axis, end int, visit func(i, j int)) {
	size := [2]int{b.Block.NX, b.Block.NY}
	var cell [2]int
	cell[axis] = end * (size[axis] - 1)
	for cell[1-axis] = range size[1-axis] {
		visit(cell[0], cell[1])
	}
}

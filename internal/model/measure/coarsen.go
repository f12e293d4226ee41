package measure

import (
	"image"

	"gonum.org/v1/gonum/floats"

	"mrswpar/decomp"
)

// CoarseBlock is this rank's part of the grid that the case writes. A coarse
// cell belongs to the block that has its last fine cell. It may be empty.
func (m *Meter) CoarseBlock() decomp.Block {
	b, along, across := m.Block, m.coarsening(0), m.coarsening(1)
	b.NX, b.NY = (b.X0+b.NX)/along-b.X0/along, (b.Y0+b.NY)/across-b.Y0/across
	b.X0, b.Y0 = b.X0/along, b.Y0/across
	return b
}

func (m *Meter) coarsening(axis int) int {
	if axis == 1 && m.Case.Grid.OneD {
		return 1
	}
	return m.Case.Output.Coarsen
}

// Coarsen turns rows of the block into rows of CoarseBlock, which hold means by area. It adds along
// rows and then across them, in the grid's order, so no bit depends on the ranks.
func (m *Meter) Coarsen(fine Rows) Rows {
	along, across := m.coarsening(0), m.coarsening(1)
	if along == 1 {
		return fine
	}
	nx, width := m.Block.NX, m.CoarseBlock().NX
	values := make([]float64, nx*m.Block.NY)
	row := func(j int) []float64 { return values[j*nx:][:nx] }
	for j := range m.Block.NY {
		fine(j, row(j))
		floats.Scale(m.weights[j], row(j))
	}
	// The sums are stored in place, over values that have been added already.
	rowSums := make([]float64, m.Block.NY)
	m.Links.Relay(0, rowSums, func() {
		for j := range rowSums {
			rowSums[j] = sumGroups(row(j), 1, nx, m.Block.X0, along, rowSums[j])
		}
	})
	columnSums := make([]float64, width)
	m.Links.Relay(1, columnSums, func() {
		for i := range columnSums {
			columnSums[i] = sumGroups(values[i:], nx, m.Block.NY, m.Block.Y0, across, columnSums[i])
		}
	})
	return func(j int, dst []float64) {
		first := (m.CoarseBlock().Y0 + j) * across
		weight := m.weightOf(image.Rect(0, first, along, first+across))
		for i := range dst {
			dst[i] = row(j)[i] / weight
		}
	}
}

// sumGroups adds up n values, stride apart, in groups of size, and stores each group's sum over the first
// values. The groups are counted over the whole grid, in which these values start at index first. So the
// first group may have begun in the block before, and carry is its sum so far. The result is the carry
// for the next block.
func sumGroups(values []float64, stride, n, first, size int, carry float64) float64 {
	ended, left := 0, size-first%size
	for k := range n {
		carry += values[k*stride]
		if left--; left == 0 {
			values[ended*stride], carry = carry, 0
			ended, left = ended+1, size
		}
	}
	return carry
}

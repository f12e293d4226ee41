// Package subdomain says where one rank's block lies in the grid, and how it reaches the other ranks.
// It holds none of the state.
//
// Cells are addressed by column i and row j of the block. A one-dimensional case is a single row,
// whose columns run along y.
package subdomain

import (
	"math"
	"slices"

	"mrswpar/decomp"
	"mrswpar/halo"
	"mrswpar/internal/boundary"
	"mrswpar/internal/comm"
	"mrswpar/internal/model/plan"
	"mrswpar/kernel"
)

// A Subdomain is one rank's share of the grid.
type Subdomain struct {
	plan.Plan
	Comm  comm.Comm
	Block decomp.Block
	Links *halo.Links
	// Config describes this block to the kernel.
	Config kernel.Config

	coriolisAlongY []float64
}

// Rows gives the values of a quantity in row j of the block.
type Rows func(j int, dst []float64)

// Fields gives the kernel's own memory for the rows of its fields.
type Fields interface {
	Row(field kernel.Field, j int) []float64
	Padded(field kernel.Field, j int) []float64
}

// New finds a rank's block and joins it to its neighbours. It is collective.
func New(c comm.Comm, p plan.Plan) Subdomain {
	block, edges := p.Layout.Block(c.Rank()), p.Edges()
	s := Subdomain{Plan: p, Comm: c, Block: block, Config: p.BlockConfig(block)}
	s.Links = halo.New(c, p.Layout, [2]bool{edges[0][0] == boundary.Joined, edges[1][0] == boundary.Joined})
	s.Config.Coriolis = s.coriolis()
	for k := range [2]int{s.Block.NX, s.Block.NY}[s.AxisY()] {
		s.coriolisAlongY = append(s.coriolisAlongY, s.Config.Coriolis(k))
	}
	return s
}

// Bottom gives the rows of the topography. The kernel holds none if the bottom is flat.
func (s *Subdomain) Bottom(state Fields) func(j int) []float64 {
	if height, flat := s.Case.Physics.Topography.Constant(); flat {
		row := slices.Repeat([]float64{height}, s.Block.NX)
		return func(int) []float64 { return row }
	}
	return func(j int) []float64 { return state.Row(kernel.Topography, j) }
}

// Extent gives the least and the largest value of a field over all ranks.
func (s *Subdomain) Extent(state Fields, field kernel.Field) (least, largest float64) {
	bounds := []float64{math.Inf(-1), math.Inf(-1)}
	for j := range s.Block.NY {
		for _, value := range state.Row(field, j) {
			if -value > bounds[0] {
				bounds[0] = -value
			}
			if value > bounds[1] {
				bounds[1] = value
			}
		}
	}
	s.Comm.Max(bounds)
	return -bounds[0], bounds[1]
}

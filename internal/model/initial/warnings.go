package initial

import (
	"math"
	"slices"

	"mrswpar/internal/boundary"
	"mrswpar/kernel"
)

// checkOutflow warns of outflow edges that can run away. They take the flow at
// the edge to be in geostrophic balance, and feed any wave that is not.
func (b *builder) checkOutflow() {
	cause := "over topography"
	if least, largest := b.ExtentOfCoriolis(); least != largest {
		cause = "where f varies"
	} else if !slices.Contains(b.Config.Uses, kernel.Topography) {
		return
	}
	if b.HasEdge(boundary.Outflow) {
		b.note(`an "outflow" edge can make waves grow without bound %s: set it to "open" in [boundary], which lets them leave`, cause)
	}
}

// checkDeformationRadius warns of cells too large to resolve geostrophic adjustment.
func (b *builder) checkDeformationRadius() {
	grid := b.Case.Grid
	cell, keys := grid.DY(), "grid.ny"
	if !grid.OneD {
		cell, keys = max(grid.DX(), cell), "grid.nx and grid.ny"
	}
	sharpest := []float64{0} // the largest f²/h
	for j := range b.Block.NY {
		for i, h := range b.state.Row(kernel.H, j) {
			if f := b.CoriolisAt(i, j); f*f > sharpest[0]*h {
				sharpest[0] = max(sharpest[0], f*f/h)
			}
		}
	}
	b.Comm.Max(sharpest)
	if radius := math.Sqrt(b.Case.Physics.G / sharpest[0]); cell > radius*(1+1e-6) {
		b.note("a cell is %.3g long, but the deformation radius sqrt(g*h)/|f| is as small as %.3g, so the flow's adjustment is not resolved: raise %s",
			cell, radius, keys)
	}
}

package initial

import (
	"math"
	"slices"

	"mrswpar/internal/boundary"
	"mrswpar/kernel"
)

// checkOutflow warns of outflow edges at which waves can grow without bound. Such an edge assumes that
// the flow there is in geostrophic balance, and adds energy to a wave that is not.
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
	grid, keys := b.Case.Grid, "grid.nx and grid.ny"
	if grid.OneD {
		keys = "grid.ny"
	}
	var worst, itsSide float64 // the largest (f·side)²/h, where side is a cell's longer one
	for j := range b.Block.NY {
		side := grid.DY()
		if !grid.OneD {
			side = max(side, grid.Width(b.Block.Y0+j))
		}
		for i, h := range b.state.Row(kernel.H, j) {
			if speed := b.CoriolisAt(i, j) * side; speed*speed/h > worst {
				worst, itsSide = speed*speed/h, side
			}
		}
	}
	overall, side := []float64{worst}, []float64{0}
	if b.Comm.Max(overall); worst == overall[0] {
		side[0] = itsSide
	}
	b.Comm.Max(side)
	if ratio := math.Sqrt(overall[0] / b.Case.Physics.G); ratio > 1+1e-6 {
		b.note("a cell is %.3g long, but the deformation radius sqrt(g*h)/|f| is as small as %.3g, so the flow's adjustment is not resolved: raise %s",
			side[0], side[0]/ratio, keys)
	}
}

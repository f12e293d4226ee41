package initial

import (
	"math"
	"strings"

	"gonum.org/v1/gonum/floats"

	"mrswpar/internal/casefile"
	"mrswpar/internal/model/plan"
)

// eachCurlRow hands use −ψ_y and ψ_x on each row of the block, if the case gives the stream or flux function ψ.
func (b *builder) eachCurlRow(psi casefile.Field, use func(j int, alongX, alongY []float64)) {
	largest := 0.0
	measureAndUse := func(j int, alongX, alongY []float64) {
		largest = max(largest, floats.Norm(alongX, math.Inf(1)), floats.Norm(alongY, math.Inf(1)))
		use(j, alongX, alongY)
	}
	b.sample(psi, func(s *sampler) error {
		if b.Case.Scheme.Variant.Traits().Corners {
			return b.differentiateAtCorners(s, measureAndUse)
		}
		return b.differentiate(s, measureAndUse)
	})
	b.checkSeams(psi, largest)
}

func isFluxFunction(psi casefile.Field) bool { return strings.HasSuffix(psi.Key(), ".flux_function") }

// differentiate takes central differences, so that the result's divergence by central differences is zero.
func (b *builder) differentiate(psi *sampler, use func(j int, alongX, alongY []float64)) error {
	nx, grid := b.Block.NX, b.Case.Grid
	south, here, north := make([]float64, nx+2), make([]float64, nx+2), make([]float64, nx+2)
	alongX, alongY := make([]float64, nx), make([]float64, nx)
	for j := -1; j <= b.Block.NY; j++ {
		south, here, north = here, north, south
		first, row := -1, north
		if j < 0 || j == b.Block.NY { // the corners are not needed, and a formula may have no value there
			first, row = 0, north[1:nx+1]
		}
		if err := psi.checkedRow(row, first, j, plan.Finite); err != nil {
			return err
		}
		if j < 1 {
			continue
		}
		for i := range nx {
			alongX[i], alongY[i] = (south[i+1]-north[i+1])/(2*grid.DY()), (here[i+2]-here[i])/(2*grid.DX())
		}
		use(j-1, alongX, alongY)
	}
	return nil
}

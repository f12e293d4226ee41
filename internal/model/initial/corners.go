package initial

import (
	"slices"

	"mrswpar/internal/boundary"
	"mrswpar/kernel"
)

// differentiateAtCorners takes the curl of ψ from its values at the corners of the cells. Only then is
// the divergence that the variant fine conserves exactly zero.
func (b *builder) differentiateAtCorners(psi *sampler, use func(j int, alongX, alongY []float64)) error {
	nx, grid := b.Block.NX, b.Case.Grid
	alongX, alongY := make([]float64, nx), make([]float64, nx)
	var rows [4][]float64 // the last four rows of corners, from the south
	for k := range rows {
		rows[k] = make([]float64, nx+3)
	}
	for j := -1; j <= b.Block.NY+1; j++ {
		rows = [4][]float64{rows[1], rows[2], rows[3], rows[0]}
		if b.cornerIsMirrored(psi, 1, j) {
			if j > 0 {
				reflect(rows[3], rows[2], rows[1])
			}
		} else if err := b.cornersOfRow(psi, rows[3], j); err != nil {
			return err
		}
		if j == 1 && b.cornerIsMirrored(psi, 1, -1) {
			reflect(rows[1], rows[2], rows[3])
		}
		if j >= 2 {
			kernel.Curl(rows, [2]float64{grid.Width(b.Block.Y0 + j - 2), grid.DY()}, alongX, alongY)
			use(j-2, alongX, alongY)
		}
	}
	return nil
}

// cornersOfRow fills dst with ψ below row j, from one corner before the block to one after.
func (b *builder) cornersOfRow(psi *sampler, dst []float64, j int) error {
	grid, column, row := b.Case.Grid, b.Block.X0-1, b.Block.Y0+j
	switch {
	case grid.Pole(0) && row <= 0:
		return psi.cornersOverPole(dst, column, row, 0)
	case grid.Pole(1) && row >= grid.NY:
		return psi.cornersOverPole(dst, column, row, grid.NY)
	}
	first, last := 0, len(dst)-1
	west, east := b.cornerIsMirrored(psi, 0, -1), b.cornerIsMirrored(psi, 0, b.Block.NX+1)
	if west {
		first++
	}
	if east {
		last--
	}
	if err := psi.cornerRow(dst[first:last+1], column+first, row); err != nil {
		return err
	}
	if west {
		reflect(dst[:1], dst[1:], dst[2:])
	}
	if east {
		reflect(dst[last+1:], dst[last:], dst[last-1:])
	}
	return nil
}

// cornersOverPole is cornerRow for the row of corners on a pole, or one past it. On the pole all take
// the mean of ψ. Past it they take ψ from the opposite longitude. Each rank samples the whole circle
// for itself, so the mean does not depend on the blocks.
func (s *sampler) cornersOverPole(dst []float64, column, row, poleRow int) error {
	circle := make([]float64, s.Case.Grid.NX)
	if err := s.cornerRow(circle, 0, 2*poleRow-row); err != nil {
		return err
	}
	if row == poleRow {
		circle = slices.Repeat([]float64{mean(circle)}, len(circle))
	}
	for i := range dst {
		dst[i] = circle[s.inside(0, column+i+len(circle)/2)]
	}
	return nil
}

// mean adds in order, so that every processor gives the same bits.
func mean(values []float64) float64 {
	sum := 0.0
	for _, value := range values {
		sum += value - values[0]
	}
	return values[0] + sum/float64(len(values))
}

// cornerIsMirrored reports that a corner of a flux function lies past a wall. A
// stream function keeps its own values there, since mirroring would flatten a
// shear along the wall, and the flow has no divergence to keep.
func (b *builder) cornerIsMirrored(psi *sampler, axis, corner int) bool {
	if !isFluxFunction(psi.field) {
		return false
	}
	edges := b.Config.Edges[axis]
	return corner < 0 && edges[0] == boundary.Wall || corner > [2]int{b.Block.NX, b.Block.NY}[axis] && edges[1] == boundary.Wall
}

// reflect continues ψ past a wall so that the field along the wall is mirrored.
func reflect(past, onWall, inside []float64) {
	for i := range past {
		past[i] = 2*onWall[i] - inside[i]
	}
}

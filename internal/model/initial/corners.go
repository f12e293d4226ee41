package initial

import (
	"mrswpar/internal/boundary"
	"mrswpar/kernel"
)

// differentiateAtCorners takes the curl of ψ as the variant fine does, so that
// the divergence which that keeps starts as zero.
func (b *builder) differentiateAtCorners(psi *sampler, use func(j int, alongX, alongY []float64)) error {
	nx := b.Block.NX
	alongX, alongY := make([]float64, nx), make([]float64, nx)
	var rows [4][]float64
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
			kernel.Curl(rows, b.Config.CellSize, alongX, alongY)
			use(j-2, alongX, alongY)
		}
	}
	return nil
}

// cornersOfRow fills dst with ψ below row j, from one corner before the block to one after.
func (b *builder) cornersOfRow(psi *sampler, dst []float64, j int) error {
	first, last := 0, len(dst)-1
	west, east := b.cornerIsMirrored(psi, 0, -1), b.cornerIsMirrored(psi, 0, b.Block.NX+1)
	if west {
		first++
	}
	if east {
		last--
	}
	if err := psi.cornerRow(dst[first:last+1], first-1, j); err != nil {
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

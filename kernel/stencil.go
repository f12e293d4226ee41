package kernel

import "mrswpar/kernel/internal/scheme"

// Derivatives in the output are central differences. With Fine they take five
// cells, and beside an edge those are the nearest five inside the domain.

// stencilShift is the number of cells by which the five-cell stencil at a position along an
// axis must move to stay inside the domain. It is 0 where the stencil can be centred.
func (b *Block) stencilShift(axis, position int) int {
	if !b.sweep.X.Fine {
		return 0
	}
	edges := b.sweep.Edges[axis]
	if position < 2 && edges[0].Ends() {
		return 2 - position
	}
	if fromEnd := b.state.Length(axis) - 1 - position; fromEnd < 2 && edges[1].Ends() {
		return fromEnd - 2
	}
	return 0
}

// differenceWeights gives the offsets of the four other cells in a shifted stencil,
// and their weights in the derivative of the polynomial through all five.
func differenceWeights(shift int) (offsets [4]int, weights [4]float64) {
	for k := range offsets {
		if offsets[k] = shift - 2 + k; offsets[k] >= 0 {
			offsets[k]++
		}
	}
	for k, own := range offsets {
		above, below := 1, own
		for _, other := range offsets {
			if other != own {
				above, below = above*other, below*(other-own)
			}
		}
		weights[k] = float64(above) / float64(below)
	}
	return offsets, weights
}

// stencil aims a pass at n cells, all of which have the stencil of the first.
func (g *outputRow) stencil(p *scheme.Stencil, n int) {
	circle := g.sweep.Metric.Centres(g.j)
	p.Coriolis, p.Curvature, p.Out = g.coriolis(n), circle.Curvature, &g.rows.out
	g.point(&p.Here, &p.Bottom, 0, 0)
	for direction, neighbours := range [2]*scheme.Neighbours{&p.X, &p.Y} {
		axis := direction
		if g.state.Line {
			axis = 1 - direction
		}
		offsets, weights := differenceWeights(g.stencilShift(axis, [2]int{g.i, g.j}[axis]))
		first, last := 0, len(offsets)
		if !g.sweep.X.Fine {
			first, last, weights[2] = 1, 3, 0.5
		}
		for k := first; k < last; k++ {
			var step [2]int
			step[direction] = offsets[k]
			g.point(&neighbours.States[k], &neighbours.Bottoms[k], step[0], step[1])
			neighbours.Weights[k] = weights[k] * [2]float64{circle.OverDX, circle.OverDY}[direction]
		}
	}
}

// point aims rows at the state and the bottom so many cells to the east and to the north.
func (g *outputRow) point(state *scheme.State, bottom **scheme.Row, east, north int) {
	for field := range A {
		state[field] = g.row(field, east, north)
	}
	if g.sweep.X.Topography {
		*bottom = g.row(Topography, east, north)
	}
}

func (g *outputRow) coriolis(n int) *scheme.Row {
	f, row := g.sweep.Coriolis[scheme.Margin:], &g.rows.coriolis
	if g.state.Line {
		return (*scheme.Row)(f[g.i:])
	}
	if row[0] != f[g.j] || row[n-1] != f[g.j] {
		for i := range row[:min(scheme.Width, g.state.NX)] {
			row[i] = f[g.j]
		}
	}
	return row
}

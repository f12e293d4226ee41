package kernel

import (
	"mrswpar/internal/boundary"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/polar"
)

// ghosted is an array whose ghosts are to be filled. like is the block's own array of the same
// fields, by which parityOf finds out which of them change sign in a mirror image. It is nil
// for tracers, which never do.
type ghosted struct{ array, like *grid.Array }

// fillGhosts fills the ghosts of an array that holds the same fields as like.
func (b *Block) fillGhosts(a, like *grid.Array) { b.fillAllGhosts(ghosted{a, like}) }

// fillAllGhosts fills the ghosts of several arrays, with one message to each neighbour.
func (b *Block) fillAllGhosts(arrays ...ghosted) {
	b.pastPole = b.pastPole[:0]
	for axis := range b.config.axes() {
		b.exchange(arrays, axis)
		for end, edge := range b.config.Edges[axis] {
			for _, a := range arrays {
				b.extend(a, axis, end, edge)
			}
		}
	}
	if len(b.pastPole) > 0 {
		b.circles.Circles(b.pastPole, b.config.Halo(), func(_ []int, circles [][]float64) {
			for _, circle := range circles {
				polar.RotateHalfway(circle)
			}
		})
	}
}

// exchange fills the ghosts at the Joined ends of an axis from the neighbours.
func (b *Block) exchange(arrays []ghosted, axis int) {
	var send, receive [2][]float64
	eachBand := func(visit func(a *grid.Array, end, first, last int)) {
		for end, edge := range b.config.Edges[axis] {
			for k, first := 0, 0; k < len(arrays) && edge == Joined; k++ {
				a := arrays[k].array
				last := first + a.BandSize(axis, a.Halo)
				visit(a, end, first, last)
				first = last
			}
		}
	}
	eachBand(func(a *grid.Array, end, first, last int) {
		send[end], receive[end] = b.send[end][:last], b.receive[end][:last]
		a.Pack(send[end][first:], axis, end, a.Halo)
	})
	b.links.Swap(axis, send, receive)
	eachBand(func(a *grid.Array, end, first, _ int) { a.Unpack(receive[end][first:], axis, end, a.Halo) })
}

// extend fills the ghosts past an edge of the domain. Those past a pole are only
// mirrored here, and listed to be moved to the opposite longitude.
func (b *Block) extend(g ghosted, axis, end int, edge boundary.Kind) {
	a := g.array
	for field := range a.Fields {
		switch parity := b.parityOf(g.like, field); edge {
		case boundary.Joined:
			return
		case boundary.Outflow, boundary.Open:
			a.Extend(field, axis, end, a.Halo, false, 1)
		case boundary.Wall:
			a.Extend(field, axis, end, a.Halo, true, minusIf(parity == oddInX+ghosts(axis)))
		case boundary.Pole:
			a.Extend(field, axis, end, a.Halo, true, minusIf(parity != even))
			for layer := 1; layer <= a.Halo; layer++ {
				b.pastPole = append(b.pastPole, a.Cells(field, -a.Halo, a.Ghost(axis, end, layer), a.NX+2*a.Halo))
			}
		}
	}
}

// parityOf says how a field of one of the block's arrays is mirrored.
func (b *Block) parityOf(array *grid.Array, index int) ghosts {
	for k := range b.fields {
		if f := &b.fields[k]; f.array == array && f.index == index {
			return f.ghosts
		}
	}
	return even
}

func minusIf(negated bool) float64 {
	if negated {
		return -1
	}
	return 1
}

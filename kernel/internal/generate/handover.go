package main

import (
	"go/ast"
	"go/types"
	"slices"
)

// An unexported float64 field of a pass is a handover: each cell reads there what
// the cell before it assigned. In a vector, that is the assigned values shifted by
// one lane. All lanes are computed at once, so what a cell assigns must not depend
// on what it reads there.

// isHandover reports that a place is such a field, or a struct or array of them.
func (p place) isHandover() bool {
	return p.direct && p.hidden && !p.pointer && !p.field.inScheme && (members(p.of) >= 0 || basicKind(p.of) == types.Float64)
}

func (p place) handoverCell() address { return address{area: handover, name: p.name} }

// handOver translates an assignment to a handover.
func (t *tracer) handOver(at ast.Node, p place, v value) {
	if !p.isHandover() {
		panic(t.refuse(at, "a pass can only hand float64 values on to the next cell"))
	}
	r, ok := v.(record)
	if !ok {
		t.store(at, p.handoverCell(), t.lanes(at, v))
	}
	for k, member := range r {
		t.handOver(at, t.memberOf(at, p, k), member)
	}
}

// previous is the value that the cell before assigned to a handover. The node gets
// its argument when the trace ends, since the assignment may come after the read.
func (b *block) previous(at address) *node {
	return b.root().intern(node{op: opPrevious, address: at})
}

// closeHandovers gives each opPrevious its argument: the last value assigned to its handover.
func (t *tracer) closeHandovers() {
	for _, a := range t.accesses {
		if a.cell.area != handover {
			continue
		}
		final, previous := t.cells[a.cell], t.block.previous(a.cell)
		if final == nil {
			panic(t.refuse(a.at, "package compiled cannot see "+a.cell.name+": export it"))
		}
		if previous.args == nil && dependsOn(final, previous, map[*node]bool{}) {
			panic(t.refuse(a.at, a.cell.name+" is computed from its value for the cell before, which a vector cannot do"))
		}
		previous.args = []*node{final}
	}
}

func dependsOn(n, on *node, seen map[*node]bool) bool {
	if n == on || seen[n] {
		return n == on
	}
	seen[n] = true
	return slices.ContainsFunc(inputs(n), func(input *node) bool { return dependsOn(input, on, seen) })
}

// clearHandovers gives each handover a slot of zeros. In the loop, the slot holds the
// values that the previous vector assigned.
func (a *allocator) clearHandovers(nodes []*node) {
	var zero *node
	for _, n := range nodes {
		if n.op == opPrevious {
			if n.address.index = a.newSlot(); zero == nil {
				zero = n.block.constant(0)
				a.copyTo(0, zero)
			}
			a.store(a.out, 0, n.address)
		}
	}
}

func (a *allocator) emitPrevious(n *node) {
	a.pin(n.args)
	now := a.fetch(n.args[0])
	result := a.vacant(n)
	a.shift(a.out, n.address, now, result)
	a.store(a.out, now, n.address)
	a.held[result] = n
}

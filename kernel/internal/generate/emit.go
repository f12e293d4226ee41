package main

import "slices"

// emitBlock writes the code for some nodes, in the given order. The values in keep are still needed afterwards.
func (a *allocator) emitBlock(order, keep []*node) {
	note := func(read []*node, position int) {
		for _, n := range read {
			if n != nil && !slices.Contains(a.uses[n], position) {
				a.uses[n] = append(a.uses[n], position)
			}
		}
	}
	for position, n := range order {
		note(inputs(n), position)
	}
	note(keep, len(order))
	a.retire(nil, 0)
	for position, n := range order {
		a.emit(n)
		a.retire(inputs(n), position)
	}
}

func (a *allocator) emit(n *node) {
	switch n.op {
	case opResult:
	case opRegion:
		a.emitRegion(n)
	case opPrevious:
		a.emitPrevious(n)
	case opCall:
		a.emitCall(n)
	case opStore:
		if !n.args[0].atHome() {
			a.emitStore(n.args[0], n.address)
		}
	case opUniform:
		a.pin(nil)
		result := a.vacant(n)
		a.broadcast(a.out, n.address.field, result)
		a.held[result] = n
	default:
		a.pin(n.args)
		result := a.compute(a, n)
		a.held[result] = n
	}
}

func (a *allocator) emitStore(n *node, to address) {
	a.pin(nil)
	a.store(a.out, a.fetch(n), to)
}

// emitCall relies on a shared function to leave all registers as it found them.
func (a *allocator) emitCall(n *node) {
	for k, arg := range n.args {
		a.emitStore(arg, slot(k))
	}
	a.out.add("CALL ·%s%s(SB)", a.name, n.callee)
	for k, result := range n.results {
		if len(a.uses[result]) > 0 {
			a.pin(nil)
			register := a.vacant(result)
			a.load(a.out, slot(len(n.args)+k), register)
			a.held[register] = result
		}
	}
}

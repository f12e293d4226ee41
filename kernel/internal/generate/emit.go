package main

import (
	"maps"
	"slices"
)

// emitBlock writes the code for order. The values in keep outlive it.
func (r *routine) emitBlock(out *listing, order, keep []*node, homes map[*node]string) *allocator {
	a := &allocator{routine: r, out: out, homes: maps.Clone(homes), uses: map[*node][]int{}}
	read := func(n *node, position int) {
		if !slices.Contains(a.uses[n], position) {
			a.uses[n] = append(a.uses[n], position)
		}
	}
	for position, n := range order {
		for _, input := range inputs(n) {
			read(input, position)
		}
	}
	for _, n := range keep {
		read(n, len(order))
	}
	for position, n := range order {
		a.pin(n.args)
		a.cache(n.args)
		a.emit(n)
		a.retire(position)
	}
	return a
}

// emit writes one node. Go's assembler takes the arguments in reverse, and
// only the first that it takes may be in memory.
func (a *allocator) emit(n *node) {
	switch {
	case n.op == opResult:
	case n.op == opRegion:
		a.emitRegion(n)
	case n.op == opStore:
		source := a.fetch(n.args[0])
		a.out.add("VMOVUPD %s, %s", register(source), a.cell(a.out, n.address))
	case n.op == opUniform:
		target := a.vacant()
		a.out.add("VBROADCASTSD %s, %s", n.address.pointer, register(target))
		a.held[target] = n
	case n.op.fused():
		a.emitFused(n)
	default:
		a.emitPlain(n)
	}
}

func (a *allocator) emitPlain(n *node) {
	args := slices.Clone(n.args)
	if n.op.commutes() && a.holding(args[0]) < 0 {
		slices.Reverse(args)
	}
	var mask, first string
	if n.op == opSelect {
		mask, args = register(a.fetch(args[2]))+", ", args[:2]
	}
	if len(args) == 2 {
		first = register(a.fetch(args[0])) + ", "
	}
	target := a.destination(n.args)
	a.out.add("%s %s%s, %s%s", n.op, mask, a.operand(args[len(args)-1]), first, register(target))
	a.held[target] = n
}

// emitFused picks the form of x·y ± z that overwrites the cheapest argument.
func (a *allocator) emitFused(n *node) {
	cost := func(arg *node) int {
		switch held := a.holding(arg) >= 0; {
		case held && a.dying(arg):
			return 0
		case !held:
			return 1
		default:
			return 2
		}
	}
	x, y, z := n.args[0], n.args[1], n.args[2]
	if cost(y) < cost(x) {
		x, y = y, x
	}
	form, overwritten, inRegister, anywhere := "213", x, y, z
	switch {
	case cost(z) <= cost(x):
		form, overwritten, inRegister, anywhere = "231", z, x, y
		if a.holding(x) < 0 {
			inRegister, anywhere = y, x
		}
	case a.holding(y) < 0:
		form, inRegister, anywhere = "132", z, y
	}
	second := a.fetch(inRegister)
	target := a.scratchCopy(overwritten)
	a.out.add("%s%sPD %s, %s, %s", n.op, form, a.operand(anywhere), register(second), register(target))
	a.held[target] = n
}

// emitRegion branches to a side path, which saves all registers, works on
// memory, and restores them. So it costs the main path only the branch.
func (a *allocator) emitRegion(n *node) {
	r := n.region
	mask := a.fetch(n.args[0])
	results := make([]int, len(r.variables))
	for k, v := range r.variables {
		initial := v.initial
		if results[k] = a.holding(initial); results[k] < 0 || !a.dying(initial) || a.readByRegion(n, initial) {
			results[k] = a.vacant()
			a.out.add("VMOVUPD %s, %s", a.operand(initial), register(results[k]))
		}
		a.held[results[k]], a.pinned[results[k]] = v.result, true
	}
	enter, resume := a.newLabel(), a.newLabel()
	a.out.add("VTESTPD %s, %[1]s", register(mask))
	a.out.add("JNE %s", enter)
	a.out.label(resume)

	side := a.newSidePath(enter)
	homes, saved := maps.Clone(a.homes), map[int]string{}
	for index, value := range a.held {
		if value != nil {
			saved[index] = a.newSlot()
			homes[value] = saved[index]
			side.add("VMOVUPD %s, %s", register(index), saved[index])
		}
	}
	for k, v := range r.variables {
		homes[v.carried] = saved[results[k]]
	}
	a.emitSidePath(side, r, homes)
	for index, value := range a.held {
		if value != nil {
			side.add("VMOVUPD %s, %s", saved[index], register(index))
		}
	}
	side.add("JMP %s", resume)
}

// readByRegion reports whether a region needs a value other than to start one variable.
func (a *allocator) readByRegion(n, value *node) bool {
	all := inputs(n)
	return slices.Contains(all[slices.Index(all, value)+1:], value)
}

func (r *routine) emitSidePath(out *listing, path *region, homes map[*node]string) {
	top := r.newLabel()
	out.label(top)
	var finals []*node
	for _, v := range path.variables {
		finals = append(finals, v.final)
	}
	a := r.emitBlock(out, path.body.ordered(path.variables, lookahead), finals, homes)
	for _, v := range path.variables {
		a.pin(nil)
		source := register(a.fetch(v.final))
		out.add("VMOVUPD %s, %s", source, homes[v.carried])
		if v == path.repeat {
			out.add("VTESTPD %s, %[1]s", source)
		}
	}
	if path.repeat != nil {
		out.add("JNE %s", top)
	}
}

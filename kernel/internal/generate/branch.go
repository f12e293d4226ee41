package main

import "slices"

// emitRegion writes a branch to a side path, and the path itself, which goes after
// the routine's end. The path saves and restores any register that it needs. So when
// no lane takes it, it costs only the branch.
func (a *allocator) emitRegion(n *node) {
	r := n.region
	inRegisters, inMemory := a.divide(r)
	for _, v := range inMemory {
		if v.home == nil {
			a.homes[v.result], a.own[v.result] = a.newSlot(), true
			a.emitStore(v.initial, a.home(v.result))
		}
	}
	a.pin(nil)
	mask := a.fetch(n.args[0])
	taken := []*node{n.args[0]}
	for _, v := range inRegisters {
		a.pin(taken)
		index := a.holding(v.initial)
		if index < 0 || !a.dying(v.initial) || readTwice(n, v.initial) {
			index = a.vacant(v.result)
			a.copyTo(index, v.initial)
		}
		a.held[index], taken = v.result, append(taken, v.result)
	}
	enter, resume := a.newLabel(), a.newLabel()
	a.jumpIfAny(a.out, mask, enter)
	a.out.label(resume)

	side := a.fork(a.newSidePath(enter))
	if n.block.mask == nil { // the branch is not nested in another, nor in a shared function
		a.jumpIfPastEnd(side.out, mask, resume)
	}
	if r.repeat != nil {
		enter = a.newLabel()
		side.out.label(enter)
	}
	wanted := slices.Clone(a.held) // what the registers must hold at the end of the path
	for index, held := range wanted {
		if r.repeat == nil && a.dying(held) && slices.Contains(inputs(n), held) {
			wanted[index] = nil
		}
	}
	for _, v := range inRegisters {
		index := a.holding(v.result)
		side.held[index], wanted[index] = v.carried, v.final
	}
	keep := slices.Clone(wanted)
	for _, v := range inMemory {
		keep = append(keep, v.final)
		if v.home == nil {
			side.homes[v.carried] = a.homes[v.result]
		}
	}
	side.emitBlock(r.body.ordered(r.variables, a.tuning), keep)
	for _, v := range inMemory {
		side.emitStore(v.final, side.home(v.carried))
	}
	side.arrange(wanted)
	if r.repeat != nil {
		a.jumpIfAny(side.out, a.holding(r.repeat.result), enter)
	}
	side.out.add("JMP %s", resume)
}

// divide decides which of a region's variables stay in registers. They may take half of the
// vector registers and half of the mask registers. The mask of a loop always gets one, since
// the loop must test it.
func (a *allocator) divide(r *region) (inRegisters, inMemory []*variable) {
	left := map[bool]int{false: a.vectors / 2, true: a.masks / 2} // by inMaskRegister
	if r.repeat != nil {
		inRegisters = []*variable{r.repeat}
		left[a.inMaskRegister(r.repeat.result)]--
	}
	for _, v := range r.variables {
		switch class := a.inMaskRegister(v.result); {
		case v == r.repeat:
		case v.home == nil && left[class] > 0:
			inRegisters = append(inRegisters, v)
			left[class]--
		default:
			inMemory = append(inMemory, v)
		}
	}
	return inRegisters, inMemory
}

// readTwice reports whether a value is more than once among a region's inputs.
func readTwice(n, value *node) bool {
	all := inputs(n)
	return slices.Contains(all[slices.Index(all, value)+1:], value)
}

package main

import (
	"fmt"
	"slices"
)

const cacheLine = 64

// assembleShared returns the assembly of a shared function, from the end of its
// name on, and the number of slots that it needs at the start of its caller's frame.
func assembleShared(body *block, arguments int, t *target, constants *pool) (string, int) {
	nodes := reachable(body)
	r, out := newRoutine(t, constants, 1+arguments+len(body.stores)), &listing{}
	r.enterShared(out, nodes)
	a := r.newAllocator(out)
	for index := range a.held {
		a.held[index] = &node{op: opCarried, isMask: index >= t.vectors}
	}
	callers := slices.Clone(a.held)
	a.emitBlock(append(schedule(t.tuning, isComputedOnce, invariantsOf(nodes)), body.ordered(nil, t.tuning)...), callers)
	a.arrange(callers)
	return "(SB), NOSPLIT|NOFRAME, $0-0\n" + r.finish(out), r.slots
}

// assemblePass returns the assembly of a pass's routine, from the end of its name on.
func assemblePass(body *block, t *target, constants *pool, sharedSlots map[string]int) string {
	nodes := reachable(body)
	r, out := newRoutine(t, constants, 0), &listing{}
	for _, n := range nodes {
		r.slots = max(r.slots, sharedSlots[n.callee])
	}
	r.enterPass(out, nodes)
	a := r.hoistInvariants(out, nodes)
	a.clearHandovers(nodes)
	ahead := r.prepareLoop(a, body, nodes)
	order := schedule(t.tuning, body.computes, slices.Concat(ahead, body.stores))
	kept := r.keptInRegisters(order)
	a.arrange(kept)
	r.beginLoop(out, body.prefetches)
	a.emitBlock(order, kept)
	a.arrange(kept)
	r.endLoop(out)
	// The frame has a cache line to spare, so that its start can be aligned.
	return fmt.Sprintf("(SB), 0, $%d-24\n%s", t.bytes()*r.slots+cacheLine, r.finish(out))
}

func isComputedOnce(n *node) bool { return n.invariant && n.op != opConstant }

// invariantsOf lists the loop-invariant values that the loop reads.
func invariantsOf(nodes []*node) (list []*node) {
	for _, n := range nodes {
		for _, input := range inputs(n) {
			if !n.invariant && isComputedOnce(input) && !slices.Contains(list, input) {
				list = append(list, input)
			}
		}
	}
	return list
}

// hoistInvariants computes the invariants into the frame, and returns an allocator that finds them there.
func (r *routine) hoistInvariants(out *listing, nodes []*node) *allocator {
	a, wanted := r.newAllocator(out), invariantsOf(nodes)
	a.emitBlock(schedule(r.tuning, isComputedOnce, wanted), wanted)
	for _, n := range wanted {
		a.spill(n)
	}
	clear(a.held)
	return a.fork(out)
}

// keptInRegisters lists the invariants that stay in registers throughout the loop:
// those that are read most often, as far as the loop can spare registers.
func (r *routine) keptInRegisters(order []*node) []*node {
	var invariants []*node
	reads, lastRead := map[*node]int{}, map[*node]int{}
	for position, n := range order {
		for _, arg := range n.args {
			if reads[arg]++; reads[arg] == 1 && arg.invariant && !arg.isMask {
				invariants = append(invariants, arg)
			}
		}
		for _, input := range inputs(n) {
			lastRead[input] = position
		}
	}
	mostLive := 0
	for position := range order {
		live := 0
		for _, n := range order[:position+1] {
			if lastRead[n] > position {
				live++
			}
		}
		mostLive = max(mostLive, live)
	}
	const forLoads = 4
	slices.SortStableFunc(invariants, func(a, b *node) int { return reads[b] - reads[a] })
	return invariants[:max(0, min(len(invariants), r.vectors-mostLive-forLoads))]
}

// busiestRows lists the pointers that most deserve a register. A store counts for
// more than a load, since later loads may have to wait until its address is known.
func busiestRows(nodes []*node, most int) []field {
	var pointers []field
	count := map[field]int{}
	for _, n := range nodes {
		if n.op == opLoad || n.op == opStore {
			if count[n.address.field] == 0 {
				pointers = append(pointers, n.address.field)
			}
			count[n.address.field] += map[op]int{opLoad: 1, opStore: 4}[n.op]
		}
	}
	slices.SortStableFunc(pointers, func(a, b field) int { return count[b] - count[a] })
	return pointers[:min(most, len(pointers))]
}

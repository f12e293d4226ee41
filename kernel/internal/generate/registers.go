package main

import (
	"fmt"
	"math"
	"slices"
)

// vectorRegisters is all that AVX2 has. The assembler would accept Y16 and
// above, and silently make AVX-512 of them.
const vectorRegisters = 16

func register(index int) string { return fmt.Sprintf("Y%d", index) }

// allocator keeps the values of one block in registers, and spills those that
// are needed last.
type allocator struct {
	*routine
	out    *listing
	held   [vectorRegisters]*node
	pinned [vectorRegisters]bool // in use by the instruction in hand
	homes  map[*node]string      // where a value also lies in memory
	uses   map[*node][]int       // the positions of its readers still to come
}

func (a *allocator) holding(n *node) int { return slices.Index(a.held[:], n) }

// dying reports that the instruction in hand is the value's last reader.
func (a *allocator) dying(n *node) bool { return len(a.uses[n]) <= 1 }

func (a *allocator) hasHome(n *node) bool {
	return a.homes[n] != "" || n.op == opConstant || n.op == opLoad
}

// memory names a value's home.
func (a *allocator) memory(n *node) string {
	switch n.op {
	case opConstant:
		return a.pool.operand(n.bits)
	case opLoad:
		return a.cell(a.out, n.address)
	default:
		return a.homes[n]
	}
}

// operand names a value for the one argument that may be in memory.
func (a *allocator) operand(n *node) string {
	if index := a.holding(n); index >= 0 {
		a.pinned[index] = true
		return register(index)
	}
	return a.memory(n)
}

// cache loads the arguments that will be read several times more, while
// registers are to spare: loads are scarcer than arithmetic.
func (a *allocator) cache(args []*node) {
	const reuses = 2
	for _, n := range args {
		if a.holding(n) < 0 && len(a.uses[n]) > reuses {
			if victim := a.held[a.cheapest()]; victim == nil || a.hasHome(victim) && a.uses[victim][0] > a.uses[n][reuses] {
				a.fetch(n)
			}
		}
	}
}

// pin protects the registers of an instruction's arguments from eviction.
func (a *allocator) pin(args []*node) {
	for index, n := range a.held {
		a.pinned[index] = n != nil && slices.Contains(args, n)
	}
}

// fetch brings a value into a register.
func (a *allocator) fetch(n *node) int {
	index := a.holding(n)
	if index < 0 {
		index = a.vacant()
		if n.is(0) {
			a.out.add("VXORPD %s, %[1]s, %[1]s", register(index))
		} else {
			a.out.add("VMOVUPD %s, %s", a.memory(n), register(index))
		}
		a.held[index] = n
	}
	a.pinned[index] = true
	return index
}

// scratchCopy returns a register with the value that may be overwritten.
func (a *allocator) scratchCopy(n *node) int {
	if index := a.holding(n); index >= 0 && a.dying(n) {
		return index
	}
	index := a.vacant()
	a.out.add("VMOVUPD %s, %s", a.operand(n), register(index))
	return index
}

// destination returns a register for a result, if possible one that an argument leaves.
func (a *allocator) destination(args []*node) int {
	for _, arg := range args {
		if index := a.holding(arg); index >= 0 && a.dying(arg) {
			return index
		}
	}
	return a.vacant()
}

// cheapest is the register whose loss costs least.
func (a *allocator) cheapest() int {
	best, bestDistance := -1, -1
	for index, n := range a.held {
		if !a.pinned[index] && a.distance(n) > bestDistance {
			best, bestDistance = index, a.distance(n)
		}
	}
	return best
}

// vacant empties a register and pins it.
func (a *allocator) vacant() int {
	best := a.cheapest()
	if n := a.held[best]; n != nil {
		a.spill(n)
	}
	a.held[best], a.pinned[best] = nil, true
	return best
}

// distance ranks values for eviction. One with a home costs no store.
func (a *allocator) distance(n *node) int {
	const storeCost = 30
	switch {
	case n == nil:
		return math.MaxInt
	case a.hasHome(n):
		return a.uses[n][0] + storeCost
	default:
		return a.uses[n][0]
	}
}

func (a *allocator) spill(n *node) {
	if !a.hasHome(n) {
		a.homes[n] = a.newSlot()
		a.out.add("VMOVUPD %s, %s", register(a.holding(n)), a.homes[n])
	}
}

// retire passes the instruction at position, and frees what nothing reads later.
func (a *allocator) retire(position int) {
	for n, uses := range a.uses {
		if len(uses) > 0 && uses[0] == position {
			a.uses[n] = uses[1:]
		}
	}
	for index, n := range a.held {
		if len(a.uses[n]) == 0 {
			a.held[index] = nil
		}
	}
}

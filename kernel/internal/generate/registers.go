package main

import (
	"maps"
	"math"
	"slices"
)

// allocator keeps the values of one block in registers. When those run out, it
// spills the value that is needed last to a slot of the frame.
type allocator struct {
	*routine
	out    *listing
	held   []*node         // by register
	pinned []bool          // the registers that the present instruction uses
	homes  map[*node]int   // the slot of the frame where a value also lies
	own    map[*node]bool  // the values whose slots this allocator took, and may free
	uses   map[*node][]int // the positions in the block of a value's remaining readers
}

func (r *routine) newAllocator(out *listing) *allocator {
	return (&allocator{routine: r, held: make([]*node, r.vectors+r.masks), homes: map[*node]int{}}).fork(out)
}

// fork starts another block with the values where they are now.
func (a *allocator) fork(out *listing) *allocator {
	return &allocator{
		routine: a.routine, out: out, held: slices.Clone(a.held), pinned: make([]bool, len(a.held)),
		homes: maps.Clone(a.homes), own: map[*node]bool{}, uses: map[*node][]int{},
	}
}

// holding returns the register that holds a value, or −1.
func (a *allocator) holding(n *node) int { return slices.Index(a.held, n) }

// dying reports that the present instruction is the value's last reader.
func (a *allocator) dying(n *node) bool { return len(a.uses[n]) <= 1 }

// hasHome reports that a value lies in memory, whether or not it is also in a register.
func (a *allocator) hasHome(n *node) bool {
	_, spilled := a.homes[n]
	return spilled || n.op == opConstant || n.op == opLoad || n.atHome()
}

// home is where a value lies in memory.
func (a *allocator) home(n *node) address {
	switch {
	case n.op == opConstant:
		return a.pool.address(n.bits)
	case n.op == opLoad:
		return n.address
	case n.atHome():
		return *n.variable.home
	}
	index, ok := a.homes[n]
	if !ok {
		panic("a value is neither in a register nor in memory")
	}
	return slot(index)
}

// copyTo writes a value into a register, without noting it there.
func (a *allocator) copyTo(index int, n *node) {
	switch from := a.holding(n); {
	case n.isZero():
		a.clear(a.out, index)
	case from >= 0:
		a.pinned[from] = true
		a.move(a.out, from, index)
	default:
		a.load(a.out, a.home(n), index)
	}
}

// pin protects the registers of an instruction's arguments from eviction.
func (a *allocator) pin(args []*node) {
	for index, n := range a.held {
		a.pinned[index] = n != nil && slices.Contains(args, n)
	}
}

// fetch brings a value into a register, which it pins and returns.
func (a *allocator) fetch(n *node) int {
	index := a.holding(n)
	if index < 0 {
		index = a.vacant(n)
		a.copyTo(index, n)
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
	index := a.vacant(n)
	a.copyTo(index, n)
	return index
}

// destination returns a register for a result, if possible one that an argument leaves.
func (a *allocator) destination(n *node) int {
	for _, arg := range n.args {
		if index := a.holding(arg); index >= 0 && a.dying(arg) && a.inMaskRegister(arg) == a.inMaskRegister(n) {
			return index
		}
	}
	return a.vacant(n)
}

// cheapest is the register that can hold n and costs least to empty.
func (a *allocator) cheapest(n *node) int {
	best, bestDistance := -1, -1
	for index, held := range a.held {
		if (index >= a.vectors) == a.inMaskRegister(n) && !a.pinned[index] && a.distance(held) > bestDistance {
			best, bestDistance = index, a.distance(held)
		}
	}
	return best
}

// vacant empties a register for n, spilling its value if need be, and pins it.
func (a *allocator) vacant(n *node) int {
	best := a.cheapest(n)
	if victim := a.held[best]; victim != nil {
		a.spill(victim)
	}
	a.held[best], a.pinned[best] = nil, true
	return best
}

// distance ranks values for eviction by their next use. One that is already in
// memory ranks higher, since evicting it needs no store.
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
		a.homes[n], a.own[n] = a.newSlot(), true
		a.store(a.out, a.holding(n), a.home(n))
	}
}

// retire notes that the instruction at a position has read some values, and
// frees the registers and slots of those that nothing reads later.
func (a *allocator) retire(read []*node, position int) {
	for _, n := range read {
		if uses := a.uses[n]; len(uses) > 0 && uses[0] == position {
			a.uses[n] = uses[1:]
		}
		if len(a.uses[n]) == 0 && a.own[n] {
			a.freeSlots = append(a.freeSlots, a.homes[n])
			delete(a.own, n)
		}
	}
	for index, n := range a.held {
		if len(a.uses[n]) == 0 {
			a.held[index] = nil
		}
	}
}

// arrange moves the wanted values into their registers. Nil leaves a register as it is.
func (a *allocator) arrange(wanted []*node) {
	misplaced := func(index int) bool { return wanted[index] != nil && wanted[index] != a.held[index] }
	// onlyCopy reports that n must still go to another register, and exists in this one alone.
	onlyCopy := func(n *node) bool {
		for index := range wanted {
			if wanted[index] == n && misplaced(index) && !slices.Contains(a.held[a.holding(n)+1:], n) {
				return !a.hasHome(n)
			}
		}
		return false
	}
	for {
		next := -1
		for index := range wanted {
			if misplaced(index) && (next < 0 || onlyCopy(a.held[next])) {
				next = index
			}
		}
		if next < 0 {
			return
		}
		if onlyCopy(a.held[next]) { // the moves that are left form cycles
			a.spill(a.held[next])
		}
		a.copyTo(next, wanted[next])
		a.held[next] = wanted[next]
	}
}

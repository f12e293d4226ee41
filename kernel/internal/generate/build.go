package main

import (
	"math"
	"slices"
)

func newBlock(parent *block) *block { return &block{parent: parent, known: map[identity]*node{}} }

func (b *block) root() *block {
	if b.parent == nil {
		return b
	}
	return b.parent.root()
}

// intern returns an identical node from this block or an enclosing one, if there is any, and
// otherwise adds n. This eliminates common subexpressions.
func (b *block) intern(n node) *node {
	key := identity{op: n.op, isMask: n.isMask, bits: n.bits, address: n.address}
	copy(key.args[:], n.args)
	for scope := b; scope != nil; scope = scope.parent {
		if twin, ok := scope.known[key]; ok {
			return twin
		}
	}
	n.block = b
	if n.inMemory() {
		n.block = b.root()
	}
	n.block.known[key] = &n
	return &n
}

func (b *block) pattern(bits uint64) *node {
	return b.intern(node{op: opConstant, bits: bits, invariant: true})
}

func (b *block) constant(value float64) *node { return b.pattern(math.Float64bits(value)) }

// truth is the mask of all lanes, or of none.
func (b *block) truth(on bool) *node {
	n := node{op: opConstant, isMask: true, invariant: true}
	if on {
		n.bits = allBits
	}
	return b.intern(n)
}

func (b *block) apply(o op, args ...*node) *node {
	switch {
	case (o == opAdd || o == opSub) && args[1].isZero():
		args[0].rounded = true // adding zero would have rounded it, so dropping the addition must not let it be fused
		return args[0]
	case o == opAdd && args[0].isZero():
		args[1].rounded = true
		return args[1]
	case o == opMul && (args[0].isZero() || args[1].isZero()):
		return b.constant(0) // a formula is leaving a term out, so the other factor may be anything
	case o == opDiv && args[1].isPowerOfTwo():
		return b.apply(opMul, args[0], b.constant(1/math.Float64frombits(args[1].bits)))
	case o == opMul && args[1].isPowerOfTwo() && args[0].op == opMul && args[0].args[0].invariant && !args[0].invariant:
		// Multiplying by a power of two is exact. So (c·x)·2ⁿ can become (c·2ⁿ)·x, where c·2ⁿ is
		// computed before the loop.
		return b.apply(opMul, b.apply(opMul, args[0].args[0], args[1]), args[0].args[1])
	}
	varies := slices.ContainsFunc(args, func(arg *node) bool { return !arg.invariant })
	return b.intern(node{op: o, args: args, isMask: o >= opLess, invariant: !varies})
}

func (b *block) not(mask *node) *node {
	for _, pair := range [][]op{{opLess, opNotLess}, {opAtMost, opNotAtMost}, {opEqual, opUnequal}} {
		if k := slices.Index(pair, mask.op); k >= 0 {
			return b.apply(pair[1-k], mask.args...)
		}
	}
	return b.apply(opDiffer, mask, b.truth(true))
}

// choose is yes in the lanes of mask, and no in the others.
func (b *block) choose(mask, yes, no *node) *node {
	switch {
	case mask == b.truth(false):
		return no
	case mask == b.truth(true):
		return yes
	case yes.isMask:
		return b.apply(opEither, b.apply(opBoth, yes, mask), b.apply(opBoth, no, b.not(mask)))
	}
	return b.apply(opSelect, no, yes, mask)
}

func (b *block) active() *node {
	if b.mask == nil {
		return b.truth(true)
	}
	return b.mask
}

// within narrows a test to the active lanes.
func (b *block) within(test *node) *node {
	if b.mask == nil {
		return test
	}
	return b.apply(opBoth, test, b.mask)
}

func (b *block) load(at address, isMask bool) *node {
	return b.intern(node{op: opLoad, address: at, isMask: isMask})
}

func (b *block) store(at address, value *node) {
	b.stores = append(b.stores, &node{op: opStore, args: []*node{value}, address: at, block: b})
}

func (b *block) prefetch(at address) {
	if !slices.Contains(b.prefetches, at) {
		b.prefetches = append(b.prefetches, at)
	}
}

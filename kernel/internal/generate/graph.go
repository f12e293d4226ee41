package main

import "math"

// op is an instruction's name, or one of the kinds of node below.
type op string

const (
	opConstant op = "constant"
	opUniform  op = "uniform" // a float64 field of the pass or the Scheme
	opLoad     op = "load"
	opStore    op = "store"
	opPrefetch op = "prefetch"
	opRegion   op = "region"  // an if or a for on lanes
	opCarried  op = "carried" // a variable on entry to a region's body
	opResult   op = "result"  // that variable after the region

	opAdd    op = "VADDPD"
	opSub    op = "VSUBPD"
	opMul    op = "VMULPD"
	opDiv    op = "VDIVPD"
	opSqrt   op = "VSQRTPD"
	opMin    op = "VMINPD"
	opMax    op = "VMAXPD"
	opAnd    op = "VANDPD"
	opOr     op = "VORPD"
	opXor    op = "VXORPD"
	opSelect op = "VBLENDVPD" // if false, if true, mask

	opLess      op = "VCMPPD $1,"
	opAtMost    op = "VCMPPD $2,"
	opNotLess   op = "VCMPPD $5,"
	opNotAtMost op = "VCMPPD $6,"

	opMulAdd    op = "VFMADD"  // a·b + c
	opMulSub    op = "VFMSUB"  // a·b − c
	opNegMulAdd op = "VFNMADD" // c − a·b
)

// The patterns behind negation, abs and not.
const (
	signBit    = 1 << 63
	allButSign = signBit - 1
	allBits    = signBit | allButSign
)

func (o op) commutes() bool {
	return o == opAdd || o == opMul || o == opAnd || o == opOr || o == opXor
}

func (o op) fused() bool { return o == opMulAdd || o == opMulSub || o == opNegMulAdd }

// slot is a field of the pass (argument 0) or of the Scheme (argument 1).
type slot struct{ argument, offset int }

// address is the cell that lies offset bytes from the current one of the row
// that a slot points at.
type address struct {
	pointer slot
	offset  int
	name    string // of the row, in Go
	index   int    // offset in cells from the start of the row
}

// node is a vector value or an effect.
type node struct {
	op       op
	args     []*node
	bits     uint64    // of a constant
	address  address   // of a load, store or prefetch; a uniform uses only its slot
	region   *region   // of a region
	variable *variable // of a carried value or a result
	block    *block
	// invariant values are the same for all cells, and computed before the loop.
	invariant bool
}

// inMemory reports that the loop can read the value without computing it.
func (n *node) inMemory() bool { return n.invariant || n.op == opLoad || n.op == opCarried }

func (n *node) is(value float64) bool { return n.op == opConstant && n.bits == math.Float64bits(value) }

func (n *node) isPowerOfTwo() bool { return n.op == opConstant && n.bits != 0 && n.bits<<12 == 0 }

// region is a side path. Its node's first argument is the lanes that take it.
type region struct {
	body      *block
	variables []*variable
	repeat    *variable // for a loop, the lanes that go round again
}

// variable is a number that a region may change.
type variable struct {
	initial, carried, final, result *node
	live                            bool
}

// block is straight-line code.
type block struct {
	parent  *block
	mask    *node // the active lanes; nil for all
	effects []*node
	known   map[identity]*node
}

// identity is equal for nodes of equal value.
type identity struct {
	op      op
	args    [3]*node
	bits    uint64
	address address
}

func newBlock(parent *block) *block { return &block{parent: parent, known: map[identity]*node{}} }

func (b *block) root() *block {
	if b.parent == nil {
		return b
	}
	return b.parent.root()
}

// intern returns the node's earlier twin, if this block can see one.
func (b *block) intern(n node) *node {
	key := identity{op: n.op, bits: n.bits, address: n.address}
	copy(key.args[:], n.args)
	for scope := b; scope != nil; scope = scope.parent {
		if twin, ok := scope.known[key]; ok {
			return twin
		}
	}
	n.block = b
	if n.invariant {
		n.block = b.root()
	}
	n.block.known[key] = &n
	return &n
}

func (b *block) pattern(bits uint64) *node {
	return b.intern(node{op: opConstant, bits: bits, invariant: true})
}

func (b *block) constant(value float64) *node { return b.pattern(math.Float64bits(value)) }

func (b *block) apply(o op, args ...*node) *node {
	switch {
	case (o == opAdd || o == opSub) && args[1].is(0):
		return args[0]
	case o == opAdd && args[0].is(0):
		return args[1]
	case o == opDiv && args[1].isPowerOfTwo():
		return b.apply(opMul, args[0], b.constant(1/math.Float64frombits(args[1].bits)))
	case o == opMul && args[1].isPowerOfTwo() && args[0].op == opMul && args[0].args[0].invariant && !args[0].invariant:
		// Such a factor changes no rounding, so it can join one that is outside the loop.
		return b.apply(opMul, b.apply(opMul, args[0].args[0], args[1]), args[0].args[1])
	}
	invariant := true
	for _, arg := range args {
		invariant = invariant && arg.invariant
	}
	return b.intern(node{op: o, args: args, invariant: invariant})
}

func (b *block) not(mask *node) *node {
	switch mask.op {
	case opLess:
		return b.apply(opNotLess, mask.args...)
	case opAtMost:
		return b.apply(opNotAtMost, mask.args...)
	default:
		return b.apply(opXor, mask, b.pattern(allBits))
	}
}

// within narrows a test to the active lanes.
func (b *block) within(test *node) *node {
	if b.mask == nil {
		return test
	}
	return b.apply(opAnd, test, b.mask)
}

// update is a variable's value once the active lanes have assigned to it.
func (b *block) update(old, assigned *node) *node {
	if b.mask == nil || old == assigned {
		return assigned
	}
	return b.apply(opSelect, old, assigned, b.mask)
}

func (b *block) load(at address) *node { return b.intern(node{op: opLoad, address: at}) }

func (b *block) store(at address, value *node) {
	value = b.update(b.load(at), value)
	b.effects = append(b.effects, &node{op: opStore, args: []*node{value}, address: at, block: b})
}

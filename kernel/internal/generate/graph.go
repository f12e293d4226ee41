package main

import "math"

// op is the kind of a node.
type op int

const (
	opConstant op = iota
	opUniform     // a float64 field of the pass or the Scheme
	opLoad
	opStore
	opCopy
	opPrevious // its argument, as it was for the cell before
	opRegion   // an if or a for on lanes
	opCarried  // a variable on entry to a region's body
	opCall     // of a shared function: the active lanes, and the arguments
	opResult   // of a call, or a variable after a region

	opAdd
	opSub
	opMul
	opDiv
	opSqrt
	opMin
	opMax
	opAnd // of a number's bits
	opXor
	opSelect // if false, if true, mask

	opMulAdd    // a·b + c
	opMulSub    // a·b − c
	opNegMulAdd // c − a·b

	// The rest give masks. A comparison with NaN is false, and its negation true.
	opLess
	opNotLess
	opAtMost
	opNotAtMost
	opEqual
	opUnequal
	opBoth
	opEither
	opDiffer
)

// The patterns behind negation, abs and true.
const (
	signBit    = 1 << 63
	allButSign = signBit - 1
	allBits    = signBit | allButSign
)

func (o op) commutes() bool {
	return o == opAdd || o == opMul || o == opAnd || o == opXor || o >= opEqual
}

func (o op) fused() bool { return o == opMulAdd || o == opMulSub || o == opNegMulAdd }

// field is a field of the pass or of the Scheme.
type field struct {
	inScheme bool
	offset   int
}

// area is a kind of memory.
type area int

const (
	rows      area = iota
	constants      // the pool of the file
	frame          // the routine's own slots
	handover       // slots of the frame too: see handover.go
	bufferIn       // the two buffers of a pipelined loop: see pipeline.go
	bufferOut
)

const cellBytes = 8

// address is a cell of a row, or a slot of another area.
type address struct {
	area   area
	field  field  // that points at the row, or at a struct of rows
	offset int    // in bytes, from cell i of what the field points at, or from the start of the pool
	index  int    // the k of row[i+k], or the number of the slot
	name   string // of the row, in Go
	hidden bool   // the name is not exported, so package compiled cannot use it
}

func slot(index int) address { return address{area: frame, index: index} }

// node is a vector value or an effect.
type node struct {
	op       op
	args     []*node
	isMask   bool      // it holds a bool for each lane
	rounded  bool      // it must not be fused into a sum
	bits     uint64    // of a constant
	address  address   // of a load or a store; a uniform uses only its field and name
	region   *region   // of a region
	variable *variable // of a carried value, or a region's result
	callee   string    // of a call
	results  []*node   // likewise
	block    *block
	// invariant values are the same for all cells, and computed before the loop.
	invariant bool
}

// inMemory reports that the loop can read the value without computing it.
func (n *node) inMemory() bool { return n.invariant || n.op == opLoad || n.op == opCarried }

// isZero reports that the node is the constant +0, or the mask of no lanes.
func (n *node) isZero() bool { return n.op == opConstant && n.bits == 0 }

// isPowerOfTwo reports that the node is a constant power of two whose reciprocal is a normal number.
func (n *node) isPowerOfTwo() bool {
	fraction, exponent := math.Frexp(math.Float64frombits(n.bits))
	return n.op == opConstant && math.Abs(fraction) == 0.5 && -1000 < exponent && exponent < 1000
}

// region is a side path: the body of an if or a for whose condition differs between
// lanes. Its node's argument is the mask of the lanes that take it.
type region struct {
	body      *block
	variables []*variable
	repeat    *variable // for a loop, the lanes that go round again
}

// variable is a value that a region may change. It is initial before the region,
// carried at the start of the body, final at the body's end, and result afterwards.
type variable struct {
	initial, carried, final, result *node
	live                            bool
	// home, unless nil, is the cell of a row that the variable is loaded from and stored
	// to. Only side paths use it, so it stays in memory and costs the main path nothing.
	home *address
}

// atHome reports that the node is a variable which stays in a cell.
func (n *node) atHome() bool { return n.variable != nil && n.variable.home != nil }

// block is straight-line code.
type block struct {
	parent *block
	mask   *node // the active lanes; nil for all
	known  map[identity]*node
	// Only the outermost block has these.
	stores     []*node
	prefetches []address
}

// identity is the key by which a block finds an earlier node with the same value.
type identity struct {
	op      op
	args    [3]*node
	isMask  bool
	bits    uint64
	address address
}

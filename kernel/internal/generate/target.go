package main

// target describes a vector instruction set.
type target struct {
	name  string // in the names of routines and files
	arch  string // as GOARCH names it
	lanes int
	// vectors and masks count the two classes of register. A target without mask
	// registers keeps its masks in the vector ones.
	vectors, masks int
	// broadcasts says that an instruction can spread one number in memory over the lanes.
	broadcasts bool
	tuning     tuning
	newEmitter func(*routine) emitter
}

func targets() []*target { return []*target{avx2(), avx512(), neon()} }

// bytes is the size of a vector, and of a slot of the frame.
func (t *target) bytes() int { return cellBytes * t.lanes }

// inMaskRegister reports that the value belongs in a mask register.
func (t *target) inMaskRegister(n *node) bool { return n.isMask && t.masks > 0 }

// emitter writes the instructions of one routine for one architecture. The rest
// of the generator decides the order of the work and where each value is kept.
// It numbers the registers from zero: first the vectors, and then the masks.
type emitter interface {
	// These are the parts of a routine that surround the arithmetic, in order.
	// enterPass and enterShared may adapt the nodes to the instruction set.
	enterPass(out *listing, nodes []*node)
	enterShared(out *listing, nodes []*node)
	// prepareLoop loads the pointers to rows. It returns any stores that it adds to the loop's body.
	prepareLoop(a *allocator, body *block, nodes []*node) []*node
	beginLoop(out *listing, prefetches []address)
	endLoop(out *listing)

	clear(out *listing, register int)
	move(out *listing, from, to int)
	load(out *listing, from address, to int)
	store(out *listing, from int, to address)
	// broadcast fills every lane of a register with a field of the pass or the Scheme.
	broadcast(out *listing, from field, to int)
	// shift moves a vector up by one lane, and fills lane 0 from the last lane of the vector at before.
	shift(out *listing, before address, from, to int)
	// compute does the arithmetic of a node, and returns the register of the result.
	compute(a *allocator, n *node) int

	// jumpIfAny jumps if a mask has any lane set.
	jumpIfAny(out *listing, mask int, label string)
	// jumpIfPastEnd jumps if the lanes that a mask has set all lie past the last cell.
	jumpIfPastEnd(out *listing, mask int, label string)
}

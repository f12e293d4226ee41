package main

import (
	"fmt"
	"slices"
)

// arm is the emitter for NEON. The macros that it uses are in
// compiled/routine_arm64.h. Its general registers are:
//
//	R0  the offset of the present cells in their rows, in bytes
//	R1  the bytes that all the cells take
//	R2  the pass
//	R3  the frame
//	R4  the constants
//	R5  the constants of a shared function, which may lie in another file
//	R6  before the loop, the Scheme; in the loop, a row that has no register of its own
//	R7  a temporary
//
// The registers in armPointers point at the rows that are used most. The rest are reserved:
// R16 and R17 by the linker, R18 by macOS, and R27 to R30 by Go.
//
// An address can have a constant or a register added to it, but not both. So a pointer
// that is used with several offsets is advanced in each iteration. One that is used with
// a single offset has that added once, and is then indexed by R0.
type arm struct {
	*routine
	constants string         // the register that points at the pool of constants
	pointers  []field        // the rows that have a register, in the order of armPointers
	indexed   map[field]bool // the rows that are indexed by R0
	flushed   map[*node]bool // see mustFlush
}

// armScratch is a vector register that the allocator does not have.
const armScratch = 31

func armPointers() []int { return []int{8, 9, 10, 11, 12, 13, 14, 15, 19, 20, 21, 22, 23, 24, 25, 26} }

func neon() *target {
	return &target{
		name: "neon", arch: "arm64", lanes: 2, vectors: armScratch,
		tuning:     tuning{lookahead: 60, comfortable: 24, issuePerTick: 3},
		newEmitter: func(r *routine) emitter { return &arm{routine: r} },
	}
}

func (*arm) field(f field) string {
	if f.inScheme {
		return fmt.Sprintf("%d(R6)", f.offset)
	}
	return fmt.Sprintf("%d(R2)", f.offset)
}

// base returns the register that points at a row. That may be R6, which the next call can
// overwrite, so use it at once.
func (e *arm) base(out *listing, row field) int {
	if k := slices.Index(e.pointers, row); k >= 0 {
		return armPointers()[k]
	}
	if out.pointAt(row) {
		out.add("MOVD %s, R6", e.field(row))
		if !e.indexed[row] {
			out.add("ADD R0, R6")
		}
	}
	return 6
}

// transfer writes a load or a store, which Arm names ldr and str.
func (e *arm) transfer(out *listing, name string, register int, at address) {
	var operand string
	switch at.area {
	case constants:
		operand = fmt.Sprintf("%d(%s)", at.offset, e.constants)
	case frame, handover:
		operand = fmt.Sprintf("%d(R3)", e.bytes()*at.index)
	case bufferIn, bufferOut:
		panic("NEON's loops are not pipelined")
	case rows:
		base := e.base(out, at.field)
		if e.indexed[at.field] { // Go's assembler lacks this form
			word := map[string]int{"ldr": 0x3ce06800, "str": 0x3ca06800}[name] | base<<5 | register
			out.add("WORD $%#08x // %s q%d, [x%d,x0]", word, name, register, base)
			return
		}
		operand = fmt.Sprintf("%d(R%d)", at.offset, base)
	}
	out.add(map[string]string{"ldr": "FMOVQ %[1]s, F%[2]d", "str": "FMOVQ F%[2]d, %[1]s"}[name], operand, register)
}

func (e *arm) enterPass(out *listing, nodes []*node) {
	out.add("ENTER")
	e.enter(out, nodes, "R4")
}

func (e *arm) enterShared(out *listing, nodes []*node) { e.enter(out, nodes, "R5") }

func (e *arm) enter(out *listing, nodes []*node, constants string) {
	e.constants, e.flushed = constants, mustFlush(nodes)
	dropBitPatterns(nodes)
	// The next instruction refers to the pool, which is only defined if it holds a constant.
	e.pool.address(0)
	out.add("MOVD $k<>(SB), %s", constants)
}

func (e *arm) prepareLoop(a *allocator, _ *block, nodes []*node) []*node {
	offsets := map[field][]int{}
	for _, n := range nodes {
		if at := n.address; (n.op == opLoad || n.op == opStore) && !slices.Contains(offsets[at.field], at.offset) {
			offsets[at.field] = append(offsets[at.field], at.offset)
		}
	}
	e.pointers, e.indexed = busiestRows(nodes, len(armPointers())), map[field]bool{}
	for row, used := range offsets {
		e.indexed[row] = len(used) == 1 && (used[0] == 0 || slices.Contains(e.pointers, row))
	}
	for k, row := range e.pointers {
		a.out.add("MOVD %s, R%d", e.field(row), armPointers()[k])
		if e.indexed[row] && offsets[row][0] != 0 {
			a.out.add("ADD $%d, R%d", offsets[row][0], armPointers()[k])
		}
	}
	return nil
}

// beginLoop leaves the prefetches out. They were tuned on x86, and have not been timed on Arm.
func (*arm) beginLoop(out *listing, _ []address) {
	out.add("MOVD ZR, R0")
	out.label("loop")
}

func (e *arm) endLoop(out *listing) {
	for k, row := range e.pointers {
		if !e.indexed[row] {
			out.add("ADD $%d, R%d", e.bytes(), armPointers()[k])
		}
	}
	out.add("ADD $%d, R0", e.bytes())
	out.add("CMP R1, R0")
	out.add("BLT loop")
}

func (*arm) clear(out *listing, register int) { out.add("VMOVI $0, V%d.B16", register) }

func (*arm) move(out *listing, from, to int) { out.add("VMOV V%d.B16, V%d.B16", from, to) }

func (e *arm) load(out *listing, from address, to int) { e.transfer(out, "ldr", to, from) }

func (e *arm) store(out *listing, from int, to address) { e.transfer(out, "str", from, to) }

func (e *arm) broadcast(out *listing, from field, to int) {
	out.add("FMOVD %s, F%d", e.field(from), to)
	out.add("VDUP V%d.D[0], V%[1]d.D2", to)
}

func (e *arm) shift(out *listing, before address, from, to int) {
	e.load(out, before, to)
	out.add("VEXT $8, V%d.B16, V%d.B16, V%[2]d.B16", from, to)
}

// jumpIfAny adds the mask's lanes, each of which is 0 or −1.
func (*arm) jumpIfAny(out *listing, mask int, label string) {
	out.add("VADDP V%d.D2, V%[1]d.D2, V%d.D2", mask, armScratch)
	out.add("FMOVD F%d, R7", armScratch)
	out.add("CBNZ R7, %s", label)
}

func (*arm) jumpIfPastEnd(out *listing, mask int, label string) {
	out.add("UNLESS_PAST_END(F%d, %s)", mask, label)
}

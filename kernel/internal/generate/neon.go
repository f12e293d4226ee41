package main

import (
	"fmt"
	"slices"
	"strings"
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
//	R6  the Scheme before the loop, and the pointer to a row in it
//	R7  a temporary
//
// Those of armPointers point at the present cell of the busiest rows. The rest
// are reserved: R16 and R17 by the linker, R18 by macOS, and R27 to R30 by Go.
type arm struct {
	*routine
	constants string         // the register that points at them
	pointers  []field        // the rows that have a register, in the order of armPointers
	flushed   map[*node]bool // see mustFlush
}

const (
	armPointers = "R8 R9 R10 R11 R12 R13 R14 R15 R19 R20 R21 R22 R23 R24 R25 R26"
	// armScratch is a vector register that the allocator does not have.
	armScratch = 31
)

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

// operand names an address. It may load R6, so it serves only the very next instruction.
func (e *arm) operand(out *listing, at address) string {
	switch at.area {
	case constants:
		return fmt.Sprintf("%d(%s)", at.offset, e.constants)
	case frame, handover:
		return fmt.Sprintf("%d(R3)", e.bytes()*at.index)
	case bufferIn, bufferOut:
		panic("NEON's loops are not pipelined")
	case rows:
	}
	if k := slices.Index(e.pointers, at.field); k >= 0 {
		return fmt.Sprintf("%d(%s)", at.offset, strings.Fields(armPointers)[k])
	}
	if out.pointAt(at.field) {
		out.add("MOVD %s, R6", e.field(at.field))
		out.add("ADD R0, R6")
	}
	return fmt.Sprintf("%d(R6)", at.offset)
}

func (e *arm) enterPass(out *listing, nodes []*node) {
	out.add("ENTER")
	e.enter(out, nodes, "R4")
}

func (e *arm) enterShared(out *listing, nodes []*node) { e.enter(out, nodes, "R5") }

func (e *arm) enter(out *listing, nodes []*node, constants string) {
	e.constants, e.flushed = constants, mustFlush(nodes)
	dropBitPatterns(nodes)
	// The pool exists in any file that points at it.
	e.pool.address(0)
	out.add("MOVD $k<>(SB), %s", constants)
}

func (e *arm) prepareLoop(a *allocator, _ *block, nodes []*node) []*node {
	registers := strings.Fields(armPointers)
	e.pointers = busiestRows(nodes, len(registers))
	for k, pointer := range e.pointers {
		a.out.add("MOVD %s, %s", e.field(pointer), registers[k])
	}
	return nil
}

// beginLoop leaves the prefetches out. They were tuned on x86, and could not be on Arm.
func (*arm) beginLoop(out *listing, _ []address) {
	out.add("MOVD ZR, R0")
	out.label("loop")
}

func (e *arm) endLoop(out *listing) {
	for _, register := range append(strings.Fields(armPointers)[:len(e.pointers)], "R0") {
		out.add("ADD $%d, %s", e.bytes(), register)
	}
	out.add("CMP R1, R0")
	out.add("BLT loop")
}

func (*arm) clear(out *listing, register int) { out.add("VMOVI $0, V%d.B16", register) }

func (*arm) move(out *listing, from, to int) { out.add("VMOV V%d.B16, V%d.B16", from, to) }

func (e *arm) load(out *listing, from address, to int) {
	out.add("FMOVQ %s, F%d", e.operand(out, from), to)
}

func (e *arm) store(out *listing, from int, to address) {
	out.add("FMOVQ F%d, %s", from, e.operand(out, to))
}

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

package main

import (
	"fmt"
	"strings"
)

// x86 is the emitter for AVX2 and AVX-512. The macros that it uses are in
// compiled/routine_amd64.h. Its general registers are:
//
//	AX   the offset of the present cells in their rows, in bytes
//	BX   before the loop, the Scheme; in the loop, a temporary
//	R13  the pass
//	R15  the frame, aligned to a cache line
//
// The others point at the buffers of a pipelined loop, and at the busiest rows.
type x86 struct {
	*routine
	x86Set
	locals  int              // the offset of the slot that the macros use
	rows    map[field]string // the registers that point at rows
	buffers map[area]string  // those that point at the buffers, if the loop is pipelined
}

const x86Pointers = "CX DX SI DI R8 R9 R10 R11 R12 R14 BP"

// x86Set is what differs between AVX2 and AVX-512.
type x86Set struct {
	prefix       string // of a vector register's name
	instructions map[op]string
	anyLane      string   // clears the zero flag if a mask has any lane set
	laneBits     string   // copies a mask to a general register, one bit a lane
	shifting     []string // the formats of emitter.shift, for its three operands
}

func (set x86Set) newEmitter(r *routine) emitter {
	return &x86{routine: r, x86Set: set, rows: map[field]string{}}
}

func avx2() *target {
	return &target{
		// The assembler would accept Y16 and above, and silently make AVX-512 of them.
		name: "avx2", arch: "amd64", lanes: 4, vectors: 16,
		tuning: tuning{lookahead: 600, comfortable: 20, issuePerTick: 1, pipelined: true},
		newEmitter: x86Set{
			prefix: "Y", anyLane: "VTESTPD", laneBits: "VMOVMSKPD",
			instructions: withArithmetic(map[op]string{
				opSelect: "VBLENDVPD", opBoth: "VANDPD", opEither: "VORPD", opDiffer: "VXORPD",
			}),
			shifting: []string{"VPERM2F128 $3, %[1]s, %[2]s, %[3]s", "VSHUFPD $5, %[2]s, %[3]s, %[3]s"},
		}.newEmitter,
	}
}

func avx512() *target {
	return &target{
		name: "avx512", arch: "amd64", lanes: 8, vectors: 32, masks: 7, broadcasts: true,
		tuning: tuning{lookahead: 60, comfortable: 26, issuePerTick: 3},
		newEmitter: x86Set{
			prefix: "Z", anyLane: "KORTESTB", laneBits: "KMOVB",
			instructions: withArithmetic(map[op]string{
				opSelect: "VBLENDMPD", opBoth: "KANDB", opEither: "KORB", opDiffer: "KXORB",
			}),
			shifting: []string{"VALIGNQ $7, %[1]s, %[2]s, %[3]s"},
		}.newEmitter,
	}
}

func (e *x86) register(index int) string {
	if index < e.vectors {
		return fmt.Sprint(e.prefix, index)
	}
	return fmt.Sprint("K", 1+index-e.vectors) // K0 cannot select lanes
}

func (*x86) field(f field) string {
	if f.inScheme {
		return fmt.Sprintf("%d(BX)", f.offset)
	}
	return fmt.Sprintf("%d(R13)", f.offset)
}

// operand writes an address as an operand. That may use BX, which the next call can overwrite,
// so use it at once.
func (e *x86) operand(out *listing, at address) string {
	switch at.area {
	case constants:
		return fmt.Sprintf("k<>+%d(SB)", at.offset)
	case frame, handover:
		return fmt.Sprintf("%d(R15)", e.bytes()*at.index)
	case bufferIn, bufferOut:
		return fmt.Sprintf("%d(%s)", e.bytes()*at.index, e.buffers[at.area])
	case rows:
	}
	base, ok := e.rows[at.field]
	if !ok {
		if base = "BX"; out.pointAt(at.field) {
			out.add("MOVQ %s, BX", e.field(at.field))
		}
	}
	return fmt.Sprintf("%d(%s)(AX*1)", at.offset, base)
}

func (e *x86) enterPass(out *listing, _ []*node) {
	e.locals = e.newSlot() * e.bytes()
	out.add("ENTER(%d)", e.locals)
}

func (*x86) enterShared(*listing, []*node) {}

func (e *x86) prepareLoop(a *allocator, body *block, nodes []*node) []*node {
	registers, pipelined := strings.Fields(x86Pointers), e.pipelines(body, nodes)
	if pipelined {
		e.buffers, registers = map[area]string{bufferIn: registers[0], bufferOut: registers[1]}, registers[2:]
	}
	for k, pointer := range busiestRows(nodes, len(registers)) {
		e.rows[pointer] = registers[k]
		a.out.add("MOVQ %s, %s", e.field(pointer), registers[k])
	}
	if !pipelined {
		return nil
	}
	ahead := pipeline(body, nodes, e.target)
	for _, buffer := range []area{bufferIn, bufferOut} {
		a.out.add("LEAQ %s, %s", e.operand(a.out, slot(e.slots)), e.buffers[buffer])
		e.slots += len(ahead)
	}
	// The first iteration needs its front in the buffer already. So the front is computed once
	// before the loop, with the offset of an iteration before the first.
	a.out.add("MOVQ $-%d, AX", e.bytes())
	a.fork(a.out).emitBlock(schedule(e.tuning, body.computes, ahead), nil)
	return ahead
}

func (e *x86) beginLoop(out *listing, prefetches []address) {
	out.add("XORL AX, AX")
	out.add("PCALIGN $32")
	out.label("loop")
	if e.buffers != nil {
		out.add("XCHGQ %s, %s", e.buffers[bufferIn], e.buffers[bufferOut])
	}
	onceALine := e.bytes() < cacheLine && prefetches != nil
	if onceALine {
		out.add("TESTB $%d, AX", cacheLine-e.bytes())
		out.add("JNE fetched")
	}
	for _, at := range prefetches {
		out.add("PREFETCHT1 %s", e.operand(out, at))
	}
	if onceALine {
		out.label("fetched")
	}
}

func (e *x86) endLoop(out *listing) {
	out.add("ADDQ $%d, AX", e.bytes())
	out.add("CMPQ AX, END(%d)", e.locals)
	out.add("JLT loop")
	out.add("VZEROUPPER")
}

// moving is the instruction that copies to or from a register.
func (e *x86) moving(register int) string {
	if register < e.vectors {
		return "VMOVUPD"
	}
	return "KMOVB"
}

func (e *x86) clear(out *listing, register int) {
	name := "VXORPD"
	if register >= e.vectors {
		name = "KXORB"
	}
	out.add("%s %s, %[2]s, %[2]s", name, e.register(register))
}

func (e *x86) move(out *listing, from, to int) {
	out.add("%s %s, %s", e.moving(to), e.register(from), e.register(to))
}

func (e *x86) load(out *listing, from address, to int) {
	name := e.moving(to)
	if e.broadcasts && from.area == constants && to < e.vectors {
		name = "VBROADCASTSD"
	}
	out.add("%s %s, %s", name, e.operand(out, from), e.register(to))
}

func (e *x86) store(out *listing, from int, to address) {
	out.add("%s %s, %s", e.moving(from), e.register(from), e.operand(out, to))
}

func (e *x86) broadcast(out *listing, from field, to int) {
	out.add("VBROADCASTSD %s, %s", e.field(from), e.register(to))
}

func (e *x86) shift(out *listing, before address, from, to int) {
	for _, format := range e.shifting {
		out.add(format, e.operand(out, before), e.register(from), e.register(to))
	}
}

func (e *x86) jumpIfAny(out *listing, mask int, label string) {
	out.add("%s %s, %[2]s", e.anyLane, e.register(mask))
	out.add("JNE %s", label)
}

func (e *x86) jumpIfPastEnd(out *listing, mask int, label string) {
	out.add("%s %s, BX", e.laneBits, e.register(mask))
	out.add("UNLESS_PAST_END(%d, %s)", e.locals, label)
}

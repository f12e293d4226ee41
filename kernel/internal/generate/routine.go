package main

import (
	"fmt"
	"slices"
	"strings"
)

// The general registers: AX is the offset of the current cells, BX a temporary,
// R14 and BP the relay's banks, R15 the aligned frame, and the rest point at the
// busiest rows.
const rowRegisters = "CX DX SI DI R8 R9 R10 R11 R12 R13"

// flushSubnormals makes the processor take subnormal numbers for zero. The tails
// of a Gaussian are full of them, and Intel cores spend a hundred cycles on each.
const flushSubnormals = 1<<15 | 1<<6

// String addresses a field while the prologue has the arguments in AX and BX.
func (s slot) String() string {
	return fmt.Sprintf("%d(%s)", s.offset, []string{"AX", "BX"}[s.argument])
}

// listing is a stretch of assembly.
type listing struct{ strings.Builder }

func (l *listing) add(format string, args ...any) { fmt.Fprintf(l, "\t"+format+"\n", args...) }
func (l *listing) label(name string)              { fmt.Fprintf(l, "%s:\n", name) }

// routine is the assembly for one pass under one setting of the switches.
type routine struct {
	pool          *pool
	slots, labels int
	resident      map[slot]string // rows whose start is in a register
	parked        map[slot]string // rows whose start lies in the frame
	sidePaths     []*listing
}

func (r *routine) newSlot() string {
	r.slots++
	return fmt.Sprintf("%d(R15)", 32*(r.slots-1))
}

func (r *routine) newLabel() string {
	r.labels++
	return fmt.Sprintf("l%d", r.labels)
}

func (r *routine) newSidePath(label string) *listing {
	path := &listing{}
	path.label(label)
	r.sidePaths = append(r.sidePaths, path)
	return path
}

// cell names an address for the very next instruction.
func (r *routine) cell(out *listing, at address) string {
	if bank := at.pointer.argument; bank >= relayIn {
		return fmt.Sprintf("%d(%s)", at.offset, map[int]string{relayIn: "R14", relayOut: "BP"}[bank])
	}
	base, ok := r.resident[at.pointer]
	if !ok {
		base = "BX"
		out.add("MOVQ %s, BX", r.parked[at.pointer])
	}
	return fmt.Sprintf("%d(%s)(AX*1)", at.offset, base)
}

// assemble returns all of a routine that follows its name. It changes the graph.
func assemble(body *block, constants *pool) string {
	fuse(reachable(body))
	nodes := reachable(body)
	r := &routine{pool: constants, resident: map[slot]string{}, parked: map[slot]string{}}
	out := &listing{}
	end, callerMode := r.newSlot(), r.newSlot()
	out.add("LEAQ 31(SP), R15")
	out.add("ANDQ $-32, R15")
	out.add("STMXCSR %s", callerMode)
	out.add("MOVL %s, AX", callerMode)
	out.add("ORL $%#x, AX", flushSubnormals)
	out.add("MOVL AX, %s", end)
	out.add("LDMXCSR %s", end)
	out.add("MOVQ n+16(FP), AX")
	out.add("SHLQ $3, AX")
	out.add("MOVQ AX, %s", end)
	out.add("MOVQ p+0(FP), AX")
	out.add("MOVQ s+8(FP), BX")
	homes := r.hoistInvariants(out, nodes)
	r.loadPointers(out, body, nodes)
	computed := func(n *node) bool { return n.block == body && !n.inMemory() }
	ahead, relayed := pipeline(body, nodes)
	for _, bank := range []string{"R14", "BP"} {
		out.add("LEAQ %d(R15), %s", 32*r.slots, bank)
		r.slots += relayed
	}
	out.add("MOVQ $-32, AX")
	r.emitBlock(out, schedule(lookahead, computed, ahead), nil, homes)
	out.add("XORL AX, AX")
	out.add("PCALIGN $32")
	out.label("loop")
	out.add("XCHGQ R14, BP")
	r.emitPrefetches(out, body)
	r.emitBlock(out, schedule(lookahead, computed, ahead, body.effects), nil, homes)
	out.add("ADDQ $32, AX")
	out.add("CMPQ AX, %s", end)
	out.add("JLT loop")
	out.add("LDMXCSR %s", callerMode)
	out.add("VZEROUPPER")
	out.add("RET")
	for _, path := range r.sidePaths {
		out.WriteString(path.String())
	}
	return fmt.Sprintf("(SB), 0, $%d-24\n%s", 32*(r.slots+1), out)
}

// emitPrefetches takes the prefetches out of body. A cache line is two vectors
// long, so they run in every second round.
func (r *routine) emitPrefetches(out *listing, body *block) {
	isPrefetch := func(n *node) bool { return n.op == opPrefetch }
	if !slices.ContainsFunc(body.effects, isPrefetch) {
		return
	}
	out.add("TESTB $32, AX")
	out.add("JNE fetched")
	for _, n := range body.effects {
		if isPrefetch(n) {
			out.add("PREFETCHT1 %s", r.cell(out, n.address))
		}
	}
	out.label("fetched")
	body.effects = slices.DeleteFunc(body.effects, isPrefetch)
}

// hoistInvariants computes into the frame what is the same for all cells.
func (r *routine) hoistInvariants(out *listing, nodes []*node) map[*node]string {
	computed := func(n *node) bool { return n.invariant && n.op != opConstant }
	var wanted []*node
	for _, n := range nodes {
		for _, input := range inputs(n) {
			if !n.invariant && computed(input) && !slices.Contains(wanted, input) {
				wanted = append(wanted, input)
			}
		}
	}
	a := r.emitBlock(out, schedule(lookahead, computed, wanted), wanted, map[*node]string{})
	for _, n := range wanted {
		a.spill(n)
	}
	return a.homes
}

// loadPointers gives registers to the rows that the main path uses most.
func (r *routine) loadPointers(out *listing, body *block, nodes []*node) {
	var pointers []slot
	count := map[slot]int{}
	for _, n := range nodes {
		if n.op != opLoad && n.op != opStore && n.op != opPrefetch {
			continue
		}
		if !slices.Contains(pointers, n.address.pointer) {
			pointers = append(pointers, n.address.pointer)
		}
		if n.block == body && n.op != opPrefetch {
			count[n.address.pointer]++
		}
	}
	slices.SortStableFunc(pointers, func(a, b slot) int { return count[b] - count[a] })
	registers := strings.Fields(rowRegisters)
	registers = registers[:min(len(registers), len(pointers))]
	for _, pointer := range pointers[len(registers):] {
		r.parked[pointer] = r.newSlot()
		out.add("MOVQ %s, CX", pointer)
		out.add("MOVQ CX, %s", r.parked[pointer])
	}
	for k, base := range registers {
		r.resident[pointers[k]] = base
		out.add("MOVQ %s, %s", pointers[k], base)
	}
}

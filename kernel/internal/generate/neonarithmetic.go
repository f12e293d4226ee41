package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// encoded writes an instruction on two float64 that Go's assembler lacks, with
// its registers in Arm's order: the result first. A test checks each word against
// the comment, with a disassembler.
func encoded(out *listing, name string, registers ...int) {
	word := map[string]uint32{
		"fadd": 0x4e60d400, "fsub": 0x4ee0d400, "fmul": 0x6e60dc00, "fdiv": 0x6e60fc00,
		"fsqrt": 0x6ee1f800, "fabs": 0x4ee0f800, "fneg": 0x6ee0f800,
		"fcmeq": 0x4e60e400, "fcmge": 0x6e60e400, "fcmgt": 0x6ee0e400,
		"fmax": 0x4e60f400, "fmaxnm": 0x4e60c400, "fminnm": 0x4ee0c400,
		"mvn": 0x6e205800,
	}[name]
	var operands []string
	for k, register := range registers {
		word |= uint32(register) << []int{0, 5, 16}[k]
		operands = append(operands, fmt.Sprintf("v%d.2d", register))
	}
	text := list(operands)
	if name == "mvn" { // it works on bytes
		text = strings.ReplaceAll(text, ".2d", ".16b")
	}
	out.add("WORD $%#08x // %s %s", word, name, text)
}

// dropBitPatterns removes the constant arguments that x86 needs for abs,
// negation and not. NEON has an instruction for each.
func dropBitPatterns(nodes []*node) {
	for _, n := range nodes {
		if n.op == opAnd || n.op == opXor || n.op == opDiffer {
			n.args = n.args[:1]
		}
	}
}

func (e *arm) compute(a *allocator, n *node) int {
	if n.op.fused() {
		return e.fused(a, n)
	}
	if n.op == opSelect {
		return e.selection(a, n)
	}
	var args []int
	for _, arg := range n.args {
		args = append(args, a.fetch(arg))
	}
	if (n.op == opMin || n.op == opMax) && !hasOwnInstruction(n) {
		return e.extreme(a, n, args[0], args[1])
	}
	result := a.destination(n)
	name := map[op]string{
		opAdd: "fadd", opSub: "fsub", opMul: "fmul", opDiv: "fdiv", opSqrt: "fsqrt", opAnd: "fabs", opXor: "fneg",
		opMin: "fminnm", opMax: "fmaxnm", opDiffer: "mvn", opEqual: "fcmeq", opUnequal: "fcmeq",
		opLess: "fcmgt", opNotLess: "fcmgt", opAtMost: "fcmge", opNotAtMost: "fcmge",
	}[n.op]
	switch {
	case n.op == opCopy:
		e.move(a.out, args[0], result)
	case n.op == opBoth:
		a.out.add("VAND V%d.B16, V%d.B16, V%d.B16", args[0], args[1], result)
	case n.op == opEither:
		a.out.add("VORR V%d.B16, V%d.B16, V%d.B16", args[0], args[1], result)
	case n.isMask && n.op != opDiffer: // a < b is b > a
		encoded(a.out, name, result, args[1], args[0])
	default:
		encoded(a.out, name, append([]int{result}, args...)...)
	}
	if n.op == opNotLess || n.op == opNotAtMost || n.op == opUnequal {
		encoded(a.out, "mvn", result, result)
	}
	return result
}

// fused writes x·y ± z. NEON adds the product to its result's register, or subtracts it.
func (*arm) fused(a *allocator, n *node) int {
	x, y, z := a.fetch(n.args[0]), a.fetch(n.args[1]), n.args[2]
	var result int
	if n.op == opMulSub {
		from := a.fetch(z)
		if result = from; !a.dying(z) || from == x || from == y {
			result = a.vacant(n)
		}
		encoded(a.out, "fneg", result, from)
	} else {
		result = a.scratchCopy(z)
	}
	name := "VFMLA"
	if n.op == opNegMulAdd {
		name = "VFMLS"
	}
	a.out.add("%s V%d.D2, V%d.D2, V%d.D2", name, x, y, result)
	return result
}

// selection writes an opSelect. NEON has three instructions for it, each of which overwrites a
// different argument. It picks one that overwrites a value which need not stay in its
// register.
func (*arm) selection(a *allocator, n *node) int {
	no, yes, mask := n.args[0], n.args[1], n.args[2]
	free := func(arg *node) bool { return a.holding(arg) < 0 || a.dying(arg) }
	name, overwritten, first, second := "VBSL", mask, no, yes
	switch {
	case free(no):
		name, overwritten, first, second = "VBIT", no, mask, yes
	case free(yes):
		name, overwritten, first, second = "VBIF", yes, mask, no
	}
	x, y := a.fetch(first), a.fetch(second)
	result := a.scratchCopy(overwritten)
	a.out.add("%s V%d.B16, V%d.B16, V%d.B16", name, x, y, result)
	return result
}

// extreme writes a minimum or a maximum as x86 defines them: the second argument,
// unless the first is strictly smaller, or larger. NEON's own instructions would
// differ for NaN, and for zeros of opposite sign.
func (e *arm) extreme(a *allocator, n *node, first, second int) int {
	result := a.vacant(n)
	if n.op == opMin {
		encoded(a.out, "fcmgt", result, second, first)
	} else {
		encoded(a.out, "fcmgt", result, first, second)
	}
	a.out.add("VBSL V%d.B16, V%d.B16, V%d.B16", second, first, result)
	if e.flushed[n] {
		encoded(a.out, "fmax", result, result, result)
	}
	return result
}

// hasOwnInstruction reports that fminnm or fmaxnm gives what x86 does. They return
// the second argument if only the first is NaN, and take −0 to be less than +0.
func hasOwnInstruction(n *node) bool {
	bound := n.args[1]
	return bound.op == opConstant && (bound.bits&allButSign != 0 || bound.isZero() && n.op == opMax)
}

// mustFlush finds the minima and maxima whose result could be a subnormal number that reaches
// memory. x86's minimum and maximum treat a subnormal as zero, as all its arithmetic does. On
// NEON they are a comparison and a selection, which only copies bits. So these nodes need one
// more instruction, which flushes the result to zero.
func mustFlush(nodes []*node) map[*node]bool {
	copies := func(n *node) bool {
		return slices.Contains([]op{opCopy, opAnd, opXor, opSelect, opMin, opMax}, n.op)
	}
	subnormal, stored := map[*node]bool{}, map[*node]bool{}
	for _, n := range nodes {
		if copies(n) {
			subnormal[n] = slices.ContainsFunc(n.args, func(arg *node) bool { return subnormal[arg] })
		} else {
			subnormal[n] = !n.isMask && n.op != opConstant && n.op < opAdd
		}
	}
	var store func(n *node)
	store = func(n *node) {
		if !stored[n] {
			if stored[n] = true; copies(n) {
				for _, arg := range n.args {
					store(arg)
				}
			}
		}
	}
	for _, n := range nodes {
		if n.op == opStore || n.op == opCall || n.op == opPrevious {
			for _, arg := range n.args {
				store(arg)
			}
		}
		if n.variable != nil {
			store(n.variable.initial)
			store(n.variable.final)
		}
	}
	maps.DeleteFunc(stored, func(n *node, _ bool) bool { return !subnormal[n] })
	return stored
}

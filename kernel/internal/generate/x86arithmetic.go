package main

import (
	"maps"
	"slices"
	"strings"
)

// withArithmetic adds the instructions that AVX2 and AVX-512 spell alike.
func withArithmetic(own map[op]string) map[op]string {
	maps.Copy(own, map[op]string{
		opAdd: "VADDPD", opSub: "VSUBPD", opMul: "VMULPD", opDiv: "VDIVPD", opSqrt: "VSQRTPD",
		opMin: "VMINPD", opMax: "VMAXPD", opAnd: "VANDPD", opXor: "VXORPD", opCopy: "VMOVUPD",
		opMulAdd: "VFMADD", opMulSub: "VFMSUB", opNegMulAdd: "VFNMADD",
		opEqual: "VCMPPD $0,", opLess: "VCMPPD $1,", opAtMost: "VCMPPD $2,",
		opUnequal: "VCMPPD $4,", opNotLess: "VCMPPD $5,", opNotAtMost: "VCMPPD $6,",
	})
	return own
}

func (e *x86) compute(a *allocator, n *node) int {
	a.cache(n.args)
	if n.op.fused() {
		return e.fused(a, n)
	}
	name, args := e.instructions[n.op], slices.Clone(n.args)
	if n.op.commutes() && a.holding(args[0]) < 0 {
		slices.Reverse(args)
	}
	var registers []int
	if len(args) > 1 {
		registers, args = []int{a.fetch(args[0])}, args[1:]
	}
	switch {
	case n.op == opSelect && e.inMaskRegister(args[1]):
		registers = append(registers, a.fetch(args[1]))
	case n.op == opSelect:
		name += " " + e.register(a.fetch(args[1])) + ","
	case e.inMaskRegister(args[0]): // such instructions cannot read memory
		a.fetch(args[0])
	}
	result := a.destination(n)
	e.instruction(a, name, args[0], append(registers, result)...)
	return result
}

// fused picks the form of x·y ± z that overwrites the argument which is cheapest to lose.
func (e *x86) fused(a *allocator, n *node) int {
	cost := func(arg *node) int {
		switch held := a.holding(arg) >= 0; {
		case held && a.dying(arg):
			return 0
		case !held:
			return 1
		default:
			return 2
		}
	}
	x, y, z := n.args[0], n.args[1], n.args[2]
	if cost(y) < cost(x) {
		x, y = y, x
	}
	form, overwritten, inRegister, anywhere := "213", x, y, z
	switch {
	case cost(z) <= cost(x):
		form, overwritten, inRegister, anywhere = "231", z, x, y
		if a.holding(x) < 0 {
			inRegister, anywhere = y, x
		}
	case a.holding(y) < 0:
		form, inRegister, anywhere = "132", z, y
	}
	second := a.fetch(inRegister)
	result := a.scratchCopy(overwritten)
	e.instruction(a, e.instructions[n.op]+form+"PD", anywhere, second, result)
	return result
}

// instruction writes one instruction. Its first operand, in the order of Go's
// assembler, is the only one that may be in memory.
func (e *x86) instruction(a *allocator, name string, first *node, registers ...int) {
	mnemonic, immediate, _ := strings.Cut(name, " ")
	var operands []string
	if index := a.holding(first); index >= 0 {
		registers = slices.Insert(registers, 0, index)
	} else {
		operands = []string{e.operand(a.out, a.home(first))}
		if e.broadcasts && first.op == opConstant && !first.isMask {
			mnemonic += ".BCST"
		}
	}
	for _, index := range registers {
		operands = append(operands, e.register(index))
	}
	a.out.add("%s %s", strings.TrimSpace(mnemonic+" "+immediate), list(operands))
}

// cache loads the arguments that will be read several times more, while
// registers are to spare. A processor can do fewer loads than sums in a cycle.
func (a *allocator) cache(args []*node) {
	const reuses = 2
	for _, n := range args {
		if a.holding(n) < 0 && len(a.uses[n]) > reuses && !n.isMask {
			if victim := a.held[a.cheapest(n)]; victim == nil || a.hasHome(victim) && a.uses[victim][0] > a.uses[n][reuses] {
				a.fetch(n)
			}
		}
	}
}

package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// flattener prints a graph as Go without calls or structs. The compiler keeps
// that in registers, and runs it several times faster than the formulas as written.
type flattener struct {
	prologue, loop strings.Builder
	names          map[*node]string
	rows           map[address]string
}

// flatten returns the body of a pass's scalar routine.
func flatten(body *block) string {
	f := flattener{names: map[*node]string{}, rows: map[address]string{}}
	f.block(body, nil)
	return f.prologue.String() + "for i := range n {\n" + f.loop.String() + "}\n"
}

func (f *flattener) block(b *block, variables []*variable) {
	for _, n := range b.ordered(variables, 1) {
		switch n.op {
		case opPrefetch, opResult:
		case opStore:
			fmt.Fprintf(&f.loop, "%s = %s\n", f.cell(n.address), f.value(n.args[0]))
		case opRegion:
			f.region(n)
		default:
			f.define(&f.loop, n, f.expression(n))
		}
	}
}

func (f *flattener) define(out *strings.Builder, n *node, expression string) {
	f.names[n] = fmt.Sprint("v", len(f.names))
	fmt.Fprintf(out, "%s := %s\n", f.names[n], expression)
}

func (f *flattener) region(n *node) {
	var names, finals []string
	for _, v := range n.region.variables {
		f.define(&f.loop, v.carried, f.value(v.initial))
		f.names[v.result], names = f.names[v.carried], append(names, f.names[v.carried])
	}
	if repeat := n.region.repeat; repeat != nil {
		fmt.Fprintf(&f.loop, "for %s {\n", f.value(repeat.carried))
	} else {
		fmt.Fprintf(&f.loop, "if %s {\n", f.value(n.args[0]))
	}
	f.block(n.region.body, n.region.variables)
	for _, v := range n.region.variables {
		finals = append(finals, f.value(v.final))
	}
	if names != nil {
		fmt.Fprintf(&f.loop, "%s = %s\n", strings.Join(names, ", "), strings.Join(finals, ", "))
	}
	f.loop.WriteString("}\n")
}

// cell slices each row before the loop, which spares the loop its bounds checks.
func (f *flattener) cell(at address) string {
	if f.rows[at] == "" {
		f.rows[at] = fmt.Sprint("r", len(f.rows))
		fmt.Fprintf(&f.prologue, "%s := %s[%d:][:n]\n", f.rows[at], at.name, at.index)
	}
	return f.rows[at] + "[i]"
}

func (f *flattener) value(n *node) string {
	switch {
	case n.op == opConstant:
		return strconv.FormatFloat(math.Float64frombits(n.bits), 'e', -1, 64)
	case n.op == opLoad:
		return f.cell(n.address)
	case f.names[n] == "": // an invariant, on its first use
		f.define(&f.prologue, n, f.expression(n))
	}
	return f.names[n]
}

func (f *flattener) expression(n *node) string {
	if n.op == opUniform {
		return n.address.name
	}
	if last := n.args[len(n.args)-1]; last.op == opConstant && (n.op == opAnd || n.op == opXor) {
		return fmt.Sprintf(map[uint64]string{signBit: "-%s", allButSign: "abs(%s)", allBits: "!%s"}[last.bits], f.value(n.args[0]))
	}
	text := map[op]string{
		opAdd: "$0 + $1", opSub: "$0 - $1", opMul: "$0 * $1", opDiv: "$0 / $1", opSqrt: "sqrt($0)",
		opMin: "smaller($0, $1)", opMax: "larger($0, $1)", opSelect: "where($2, $1, $0)",
		opAnd: "$0 && $1", opOr: "$0 || $1",
		opLess: "$0 < $1", opAtMost: "$0 <= $1", opNotLess: "!($0 < $1)", opNotAtMost: "!($0 <= $1)",
	}[n.op]
	for k, arg := range n.args {
		text = strings.ReplaceAll(text, fmt.Sprint("$", k), f.value(arg))
	}
	return text
}

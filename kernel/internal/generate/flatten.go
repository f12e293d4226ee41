package main

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A value with one reader is written out in that reader's expression, unless its text is longer than this.
const longestExpression = 70

// flattener prints a graph as Go without calls or structs. The compiler keeps such
// code's values in registers, so it is several times faster than the formulas as written.
type flattener struct {
	prologue, loop strings.Builder
	texts          map[*node]string // a variable's name, or an expression
	names          int
	rows           map[address]string
	read           map[*node]bool
	named          map[*node]bool // the values that need a variable of their own
}

func newFlattener(body *block) *flattener {
	f := &flattener{texts: map[*node]string{}, rows: map[address]string{}, read: map[*node]bool{}, named: map[*node]bool{}}
	if body.mask != nil {
		f.texts[body.mask] = "true"
	}
	for _, n := range reachable(body) {
		for _, input := range inputs(n) {
			f.named[input], f.read[input] = f.named[input] || f.read[input] || n.op == opRegion, true
			overwrites := func(store *node) bool { return input.op == opLoad && input.address == store.address }
			f.named[n] = f.named[n] || slices.ContainsFunc(body.stores, overwrites)
		}
	}
	return f
}

// flattenPass returns the body of a pass's scalar routine.
func flattenPass(body *block) string {
	f := newFlattener(body)
	f.block(body, nil)
	if f.loop.Len() == 0 {
		return ""
	}
	return f.prologue.String() + "for i := range n {\n" + f.loop.String() + "}\n"
}

// flattenShared returns the Go of a shared function, from the end of its name on.
func flattenShared(body *block, arguments []*node) string {
	f := newFlattener(body)
	goType := map[bool]string{false: "float64", true: "bool"}
	var parameters, results, returned []string
	for _, n := range arguments {
		parameters = append(parameters, f.newName(n)+" "+goType[n.isMask])
	}
	f.block(body, nil)
	for _, store := range body.stores {
		results, returned = append(results, goType[store.args[0].isMask]), append(returned, f.value(store.args[0]))
	}
	return fmt.Sprintf("(%s) (%s) {\n%s%sreturn %s\n}\n", list(parameters), list(results), &f.prologue, &f.loop, list(returned))
}

func list(items []string) string { return strings.Join(items, ", ") }

func (f *flattener) block(b *block, variables []*variable) {
	for _, n := range b.ordered(variables, tuning{}) {
		switch n.op {
		case opResult:
		case opStore:
			if n.address.area == rows && !n.args[0].atHome() {
				fmt.Fprintf(&f.loop, "%s = %s\n", f.cell(n.address), f.value(n.args[0]))
			}
		case opRegion:
			f.region(n)
		case opPrevious:
			f.define(&f.prologue, n, "0.0")
			last := f.texts[n]
			f.define(&f.loop, n, last)
			fmt.Fprintf(&f.loop, "%s = %s\n", last, f.value(n.args[0]))
		case opCall:
			f.call(n)
		default:
			if text := f.expression(n); f.named[n] || len(text) > longestExpression {
				f.define(&f.loop, n, text)
			} else {
				f.texts[n] = "(" + text + ")"
			}
		}
	}
}

func (f *flattener) newName(n *node) string {
	f.names++
	f.texts[n] = fmt.Sprint("v", f.names)
	return f.texts[n]
}

func (f *flattener) define(out *strings.Builder, n *node, expression string) {
	fmt.Fprintf(out, "%s := %s\n", f.newName(n), expression)
}

func (f *flattener) call(n *node) {
	var args, results []string
	for _, arg := range n.args[1:] {
		args = append(args, f.value(arg))
	}
	for _, result := range n.results {
		if f.read[result] {
			results = append(results, f.newName(result))
		} else {
			results = append(results, "_")
		}
	}
	fmt.Fprintf(&f.loop, "%s := scalar%s(%s)\n", list(results), n.callee, list(args))
}

func (f *flattener) region(n *node) {
	var names, finals []string
	for _, v := range n.region.variables {
		if v.home != nil {
			f.texts[v.carried] = f.cell(*v.home)
		} else {
			f.define(&f.loop, v.carried, f.value(v.initial))
		}
		f.texts[v.result], names = f.texts[v.carried], append(names, f.texts[v.carried])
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
	fmt.Fprintf(&f.loop, "%s = %s\n}\n", list(names), list(finals))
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
	case f.texts[n] != "":
	case n.op == opConstant && n.isMask:
		return strconv.FormatBool(n.bits != 0)
	case n.op == opConstant:
		return strconv.FormatFloat(math.Float64frombits(n.bits), 'e', -1, 64)
	case n.op == opLoad:
		return f.cell(n.address)
	default: // an invariant, on its first use
		f.define(&f.prologue, n, f.expression(n))
	}
	return f.texts[n]
}

// expression is the Go for one node. It wraps in float64() every product that the
// graph has not fused. Otherwise Go would fuse on arm64, and differently in each routine.
func (f *flattener) expression(n *node) string {
	if n.op == opUniform {
		return n.address.name
	}
	text := map[op]string{
		opAdd: "$0 + $1", opSub: "$0 - $1", opMul: "float64($0 * $1)", opDiv: "$0 / $1", opSqrt: "sqrt($0)", opCopy: "$0",
		opMulAdd: "$0*$1 + $2", opMulSub: "$0*$1 - $2", opNegMulAdd: "$2 - $0*$1",
		opMin: "smaller($0, $1)", opMax: "larger($0, $1)", opAnd: "abs($0)", opXor: "-($0)", opSelect: "where($2, $1, $0)",
		opLess: "$0 < $1", opAtMost: "$0 <= $1", opNotLess: "!($0 < $1)", opNotAtMost: "!($0 <= $1)",
		opEqual: "$0 == $1", opUnequal: "$0 != $1", opBoth: "$0 && $1", opEither: "$0 || $1", opDiffer: "!$0",
	}[n.op]
	for k, arg := range n.args {
		mark := fmt.Sprint("$", k)
		if !strings.Contains(text, mark) {
			continue
		}
		if n.invariant && arg.op == opConstant && f.texts[arg] == "" { // Go evaluates constant expressions exactly, but the other kernels round each step
			f.define(&f.prologue, arg, f.value(arg))
		}
		text = strings.ReplaceAll(text, mark, f.value(arg))
	}
	return text
}

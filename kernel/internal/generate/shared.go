package main

import (
	"go/ast"
	"go/types"
	"strings"
)

// A shared function and its caller exchange values through the first slots of
// the caller's frame: the active lanes, then the arguments, then the results.

// sharedName joins the names of a function and of its receiver's type.
func sharedName(function *ast.FuncDecl) string {
	name := capital(function.Name.Name)
	if function.Recv != nil {
		name = capital(types.ExprString(function.Recv.List[0].Type)) + name
	}
	return name
}

func capital(word string) string { return strings.ToUpper(word[:1]) + word[1:] }

// fill builds a shared function's parameter or result, calling next for each number or bool in it.
func (t *tracer) fill(function *ast.FuncDecl, of types.Type, next func(isMask bool) *node) value {
	return mapLeaves(t.zero(of), func(leaf value) value {
		switch leaf.(type) {
		case boolean:
			return next(true)
		case *node:
			return next(false)
		}
		panic(t.refuse(function, "a shared function takes and returns only float64 and bool, or structs and arrays of them"))
	})
}

// traceShared returns the graph of a shared function, and its arguments.
func traceShared(s *source, function *ast.FuncDecl) (*block, []*node) {
	t := newTracer(s, nil)
	t.inShared, t.block.mask = true, t.block.load(slot(0), true)
	var inputs []*node
	var args []value
	for _, parameter := range t.parameters(function) {
		args = append(args, t.fill(function, parameter.Type(), func(isMask bool) *node {
			inputs = append(inputs, t.block.load(slot(1+len(inputs)), isMask))
			return inputs[len(inputs)-1]
		}))
	}
	for k, result := range leaves(t.inline(function, function, args)) {
		t.block.store(slot(1+len(inputs)+k), t.lanes(function, result))
	}
	simplify(t.block)
	return t.block, inputs
}

func (t *tracer) callShared(at ast.Node, function *ast.FuncDecl, args []value) value {
	call := &node{op: opCall, args: []*node{t.block.active()}, callee: sharedName(function), block: t.block}
	for _, arg := range leaves(record(args)) {
		call.args = append(call.args, t.lanes(at, arg))
	}
	var results record
	for result := range t.signature(function).Results().Variables() {
		results = append(results, t.fill(function, result.Type(), func(isMask bool) *node {
			n := &node{op: opResult, args: []*node{call}, isMask: isMask, block: t.block}
			call.results = append(call.results, n)
			return n
		}))
	}
	return single(results)
}

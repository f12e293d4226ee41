package main

import (
	"cmp"
	"go/ast"
	"go/types"
	"maps"
	"slices"
)

// sidePath translates an if whose test differs between lanes or, if repeat is not nil,
// a for with that condition. The body changes only the lanes that take it.
//
// Every local or cell that the body changes must be a variable of the region. Only
// tracing the body shows which those are, so it is traced again until no more turn up.
func (t *tracer) sidePath(test *node, body ast.Stmt, repeat ast.Expr) {
	outer, before := t.block, t.state
	locals := slices.SortedFunc(maps.Keys(before.locals), func(a, b types.Object) int { return cmp.Compare(a.Pos(), b.Pos()) })
	changing := map[int]bool{} // by position in the contents
	for {
		r := &region{body: newBlock(outer)}
		entry := &node{op: opRegion, args: []*node{outer.within(test)}, region: r, block: outer}
		variables, start := map[int]*variable{}, t.contents(before, locals)
		for _, k := range slices.Sorted(maps.Keys(changing)) {
			variables[k] = entry.carry(t.lanes(body, start[k]))
			start[k] = variables[k].carried
		}
		r.body.mask = entry.args[0]
		if repeat != nil {
			r.repeat = entry.carry(entry.args[0])
			r.body.mask = r.repeat.carried
		}

		t.block, t.state = r.body, t.stateOf(before, locals, start)
		if _, returned := t.execute(body); returned {
			panic(t.refuse(body, "a branch on a cell's values cannot return: assign to a variable, or use where"))
		}
		if repeat != nil {
			r.repeat.final = r.body.within(t.lanes(repeat, t.evaluate(repeat)))
		}
		t.block = outer

		start = append(start, t.contents(before, locals)[len(start):]...) // cells that the body is the first to write
		end := t.contents(t.state, locals)
		for k := range end {
			if end[k] != start[k] {
				changing[k] = true
			}
		}
		if len(changing) == len(variables) {
			for _, k := range slices.Sorted(maps.Keys(variables)) {
				v := variables[k]
				v.final, end[k] = r.body.choose(r.body.mask, t.lanes(body, end[k]), v.carried), v.result
			}
			t.state = t.stateOf(before, locals, end)
			return
		}
	}
}

// carry adds a variable to a region.
func (n *node) carry(initial *node) *variable {
	v := &variable{initial: initial}
	v.carried = &node{op: opCarried, variable: v, isMask: initial.isMask, block: n.region.body}
	v.result = &node{op: opResult, args: []*node{n}, variable: v, isMask: initial.isMask, block: n.block}
	n.region.variables = append(n.region.variables, v)
	return v
}

// contents lists the single values within some locals, and then every cell written so far.
func (t *tracer) contents(s state, locals []types.Object) (list []value) {
	for _, local := range locals {
		list = append(list, leaves(s.locals[local])...)
	}
	for _, at := range t.written {
		list = append(list, t.current(s, at))
	}
	return list
}

// stateOf is the inverse of contents. It takes the locals' structure from like.
func (t *tracer) stateOf(like state, locals []types.Object, contents []value) state {
	next := func(value) value {
		v := contents[0]
		contents = contents[1:]
		return v
	}
	s := state{map[types.Object]value{}, map[address]*node{}}
	for _, local := range locals {
		s.locals[local] = mapLeaves(like.locals[local], next)
	}
	for k, v := range contents {
		s.cells[t.written[k]] = v.(*node)
	}
	return s
}

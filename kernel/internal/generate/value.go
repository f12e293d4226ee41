package main

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// value is what an expression evaluates to at generation time. A float64, or a
// bool that differs between cells, is a *node.
type value interface{ isValue() }

type (
	// boolean and integer are known at generation time.
	boolean bool
	integer int
	// cell is the index i plus a constant.
	cell int
	// record is a local struct or array, or several results. It is never changed in place.
	record []value
	// place is something in memory, or a pointer to it.
	place struct {
		address
		of      types.Type
		direct  bool // inside the pass or the Scheme itself, at address.field
		pointer bool
	}
	// unset is the zero of a pointer, or of a type that has no translation.
	unset struct{}
)

func (boolean) isValue() {}
func (integer) isValue() {}
func (cell) isValue()    {}
func (record) isValue()  {}
func (place) isValue()   {}
func (unset) isValue()   {}
func (*node) isValue()   {}

// replaced returns a copy of whole with v as the member at the end of path.
func replaced(whole value, path []int, v value) value {
	if len(path) == 0 {
		return v
	}
	changed := slices.Clone(whole.(record))
	changed[path[0]] = replaced(changed[path[0]], path[1:], v)
	return changed
}

// mapLeaves rebuilds v with all that is not a record replaced.
func mapLeaves(v value, replace func(value) value) value {
	r, ok := v.(record)
	if !ok {
		return replace(v)
	}
	mapped := make(record, len(r))
	for k, member := range r {
		mapped[k] = mapLeaves(member, replace)
	}
	return mapped
}

func leaves(v value) (list []value) {
	mapLeaves(v, func(leaf value) value {
		list = append(list, leaf)
		return leaf
	})
	return list
}

func (t *tracer) zero(of types.Type) value {
	switch basicKind(of) {
	case types.Float64:
		return t.block.constant(0)
	case types.Bool:
		return boolean(false)
	case types.Int:
		return integer(0)
	}
	if members(of) < 0 {
		return unset{}
	}
	r := make(record, members(of))
	for k := range r {
		_, _, member := t.member(of, k)
		r[k] = t.zero(member)
	}
	return r
}

// descend follows a path of fields or constant indices.
func (t *tracer) descend(at ast.Node, v value, path ...int) value {
	for _, index := range path {
		switch whole := v.(type) {
		case record:
			v = whole[index]
		case place:
			v = t.memberOf(at, whole, index)
		default:
			panic(t.refuse(at, "this pointer is nil"))
		}
	}
	return v
}

func (t *tracer) memberOf(at ast.Node, p place, index int) place {
	if members(p.of) < 0 {
		panic(t.refuse(at, "a "+p.of.String()+" has no translation: use a pointer to a row"))
	}
	offset, name, of := t.member(p.of, index)
	p.hidden = p.hidden || name[0] == '.' && !token.IsExported(name[1:])
	p.name, p.of, p.pointer = p.name+name, of, false
	if !p.direct {
		if members(of) < 0 {
			panic(t.refuse(at, "behind a pointer there can only be rows, indexed by i plus a constant"))
		}
		p.offset += offset
		return p
	}
	p.field.offset += offset
	if pointer, ok := of.Underlying().(*types.Pointer); ok {
		p.of, p.direct, p.pointer = pointer.Elem(), false, true
	}
	return p
}

// read turns a number or a switch of the pass or the Scheme into its value.
func (t *tracer) read(at ast.Node, v value) value {
	p, ok := v.(place)
	if !ok || p.pointer || members(p.of) >= 0 {
		return v
	}
	if p.isHandover() {
		return t.load(at, p.handoverCell())
	}
	t.checkVisible(at, p.address)
	switch basicKind(p.of) {
	case types.Bool:
		return t.setting(p.name)
	case types.Float64:
		return t.block.intern(node{op: opUniform, address: p.address, invariant: true})
	}
	panic(t.refuse(at, "a field of type "+p.of.String()+" has no translation: use float64 or bool"))
}

func (t *tracer) checkVisible(at ast.Node, a address) {
	if a.hidden {
		panic(t.refuse(at, "package compiled cannot see "+a.name+": export it"))
	}
}

// copyOf is the value that an assignment of v gives. It leaves the pass's exported
// numbers and switches unread, so that copying a switch does not double the routines.
func (t *tracer) copyOf(at ast.Node, v value) value {
	p, ok := v.(place)
	if ok && p.isHandover() && members(p.of) < 0 {
		return t.read(at, p)
	}
	if !ok || p.pointer || members(p.of) < 0 {
		return v
	}
	if !p.direct {
		panic(t.refuse(at, "this copies whole rows: take their address"))
	}
	r := make(record, members(p.of))
	for k := range r {
		r[k] = t.copyOf(at, t.memberOf(at, p, k))
	}
	return r
}

// lanes turns a number or a bool into a node of the graph, with a value for each lane.
func (t *tracer) lanes(at ast.Node, v value) *node {
	switch v := t.read(at, v).(type) {
	case *node:
		return v
	case boolean:
		return t.block.truth(bool(v))
	}
	panic(t.refuse(at, "only a float64 or a bool can differ between cells"))
}

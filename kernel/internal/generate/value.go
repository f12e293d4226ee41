package main

import (
	"go/types"
	"slices"
)

// value is what an expression evaluates to at generation time.
type value interface{ isValue() }

type (
	// flag and integer are known at generation time.
	flag    bool
	integer int
	// cell is the index i plus a constant.
	cell int
	// record is a struct, an array or several results. It is never changed in place.
	record []value
	// place is a struct or an array in memory, or a pointer to it.
	place struct {
		address
		of     types.Type
		direct bool // inside the pass or the Scheme itself, at address.pointer
	}
)

func (flag) isValue()    {}
func (integer) isValue() {}
func (cell) isValue()    {}
func (record) isValue()  {}
func (place) isValue()   {}
func (*node) isValue()   {}

// with returns a copy of r in which the member at the end of path is replaced.
func (r record) with(path []int, v value) record {
	changed := slices.Clone(r)
	if len(path) > 1 {
		v = r[path[0]].(record).with(path[1:], v)
	}
	changed[path[0]] = v
	return changed
}

// mapNodes rebuilds v with each of its numbers replaced.
func mapNodes(v value, replace func(*node) *node) value {
	switch v := v.(type) {
	case *node:
		return replace(v)
	case record:
		mapped := make(record, len(v))
		for k, member := range v {
			mapped[k] = mapNodes(member, replace)
		}
		return mapped
	default:
		return v
	}
}

func (b *block) zero(of types.Type) value {
	structure, ok := of.Underlying().(*types.Struct)
	if !ok {
		return b.constant(0)
	}
	var r record
	for field := range structure.Fields() {
		r = append(r, b.zero(field.Type()))
	}
	return r
}

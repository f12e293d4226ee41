package main

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
)

// evaluate gives an expression's value. For a struct or an array of the pass that is its place, not a copy.
func (t *tracer) evaluate(e ast.Expr) value {
	known := t.info.Types[e]
	if known.Type != nil {
		switch basicKind(known.Type) {
		case types.Invalid, types.Float64, types.Bool, types.Int:
		default:
			panic(t.refuse(e, "the type "+known.Type.String()+" has no translation: use float64, bool or int"))
		}
	}
	if known.Value != nil {
		return t.literal(known)
	}
	return t.read(e, t.expression(e))
}

// copied is the value that an assignment, a call or a return takes from e.
func (t *tracer) copied(e ast.Expr) value { return t.copyOf(e, t.evaluate(e)) }

// copiedAll is copied for a list of expressions, or for one call with several results.
func (t *tracer) copiedAll(list []ast.Expr) (values record) {
	for _, e := range list {
		if _, several := t.info.TypeOf(e).(*types.Tuple); several {
			return t.evaluate(e).(record)
		}
		values = append(values, t.copied(e))
	}
	return values
}

func (t *tracer) literal(known types.TypeAndValue) value {
	switch basicKind(known.Type) {
	case types.Bool:
		return boolean(constant.BoolVal(known.Value))
	case types.Int:
		n, _ := constant.Int64Val(constant.ToInt(known.Value))
		return integer(n)
	}
	x, _ := constant.Float64Val(known.Value)
	return t.block.constant(x)
}

func (t *tracer) expression(e ast.Expr) value {
	switch e := e.(type) {
	case *ast.Ident:
		if v, ok := t.locals[t.info.Uses[e]]; ok {
			return v
		}
		panic(t.refuse(e, e.Name+" is neither a local variable nor a constant"))
	case *ast.ParenExpr:
		return t.evaluate(e.X)
	case *ast.SelectorExpr:
		return t.descend(e, t.evaluate(e.X), t.fieldPath(e)...)
	case *ast.IndexExpr:
		whole, index := t.evaluate(e.X), t.evaluate(e.Index)
		if i, ok := index.(cell); ok {
			return t.load(e, t.cellOf(e, whole, i))
		}
		return t.descend(e, whole, t.within(e, index))
	case *ast.StarExpr:
		return t.dereference(e, t.evaluate(e.X))
	case *ast.CompositeLit:
		return t.composite(e)
	case *ast.UnaryExpr:
		return t.unary(e)
	case *ast.BinaryExpr:
		if e.Op == token.LAND || e.Op == token.LOR {
			return t.logical(e)
		}
		return t.binary(e, e.Op, t.evaluate(e.X), t.evaluate(e.Y))
	case *ast.CallExpr:
		return t.call(e)
	}
	panic(t.refuse(e, "this kind of expression has no translation"))
}

func (t *tracer) fieldPath(e *ast.SelectorExpr) []int {
	selection := t.info.Selections[e]
	if selection == nil || selection.Kind() != types.FieldVal {
		panic(t.refuse(e, "a function cannot be used as a value"))
	}
	return selection.Index()
}

// length is that of the array which e is or points at.
func (t *tracer) length(e ast.Expr) int {
	of := t.info.TypeOf(e).Underlying()
	if pointer, ok := of.(*types.Pointer); ok {
		of = pointer.Elem().Underlying()
	}
	if array, ok := of.(*types.Array); ok {
		return int(array.Len())
	}
	panic(t.refuse(e, "this must be an array"))
}

// within checks a constant index against its array.
func (t *tracer) within(e *ast.IndexExpr, index value) int {
	k, ok := index.(integer)
	if !ok || k < 0 || int(k) >= t.length(e.X) {
		panic(t.refuse(e, "this index is out of range"))
	}
	return int(k)
}

func (t *tracer) dereference(at ast.Node, v value) place {
	p, ok := v.(place)
	if !ok || members(p.of) < 0 {
		panic(t.refuse(at, "a pointer must lead to rows or to a struct of the pass"))
	}
	p.pointer = false
	return p
}

func (t *tracer) addressOf(at ast.Node, v value) place {
	p, ok := v.(place)
	if !ok || p.pointer {
		panic(t.refuse(at, "a pointer to a local value or to one number has no translation: pass the value"))
	}
	p.pointer = true
	return p
}

func (t *tracer) composite(e *ast.CompositeLit) value {
	of := t.info.TypeOf(e)
	r, ok := t.zero(of).(record)
	if !ok {
		panic(t.refuse(e, "only structs and arrays have literals"))
	}
	index := 0
	for _, element := range e.Elts {
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			index, element = t.keyIndex(of, pair.Key), pair.Value
		}
		r[index] = t.copied(element)
		index++
	}
	return r
}

func (t *tracer) keyIndex(of types.Type, key ast.Expr) int {
	if known := t.info.Types[key].Value; known != nil {
		index, _ := constant.Int64Val(constant.ToInt(known))
		return int(index)
	}
	field := t.info.Uses[key.(*ast.Ident)]
	_, path, _ := types.LookupFieldOrMethod(of, false, field.Pkg(), field.Name())
	return path[0]
}

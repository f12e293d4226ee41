package main

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
)

// tracer runs a pass symbolically under one setting of the switches.
type tracer struct {
	*source
	switches  map[string]bool
	undecided string // the first switch looked at that has no setting
	block     *block
	locals    map[types.Object]value
}

// trace returns a pass's graph, or the switch that must be decided first.
func trace(s *source, p pass, switches map[string]bool) (body *block, undecided string) {
	t := &tracer{source: s, switches: switches, block: newBlock(nil)}
	signature := s.info.Defs[p.at.Name].Type().(*types.Signature)
	argument := func(index int, name string, v *types.Var) place {
		return place{address{pointer: slot{argument: index}, name: name}, v.Type().(*types.Pointer).Elem(), true}
	}
	t.inline(p.at, []value{argument(0, "p", signature.Recv()), argument(1, "s", signature.Params().At(0)), cell(0)})
	return t.block, t.undecided
}

func (t *tracer) number(e ast.Expr) *node { return t.evaluate(e).(*node) }

func (t *tracer) evaluate(e ast.Expr) value {
	if known := t.info.Types[e]; known.Value != nil {
		return t.literal(known)
	}
	switch e := e.(type) {
	case *ast.Ident:
		return t.locals[t.info.Uses[e]]
	case *ast.ParenExpr:
		return t.evaluate(e.X)
	case *ast.SelectorExpr:
		return t.descend(t.evaluate(e.X), t.info.Selections[e].Index())
	case *ast.IndexExpr:
		if at, ok := t.element(e); ok {
			return t.block.load(at)
		}
		return t.descend(t.evaluate(e.X), []int{int(t.evaluate(e.Index).(integer))})
	case *ast.CompositeLit:
		return t.composite(e)
	case *ast.UnaryExpr:
		return t.unary(e)
	case *ast.BinaryExpr:
		return t.binary(e)
	case *ast.CallExpr:
		return t.call(e)
	}
	panic(t.unsupported(e))
}

func (t *tracer) literal(known types.TypeAndValue) value {
	if known.Type.Underlying().(*types.Basic).Info()&types.IsInteger != 0 {
		n, _ := constant.Int64Val(known.Value)
		return integer(n)
	}
	x, _ := constant.Float64Val(known.Value)
	return t.block.constant(x)
}

// element resolves row[i+k].
func (t *tracer) element(e *ast.IndexExpr) (address, bool) {
	index, ok := t.evaluate(e.Index).(cell)
	if !ok {
		return address{}, false
	}
	return cellOf(t.evaluate(e.X), index), true
}

func cellOf(row value, index cell) address {
	at := row.(place).address
	at.offset, at.index = at.offset+8*int(index), int(index)
	return at
}

// descend follows a path of fields or constant indices.
func (t *tracer) descend(v value, path []int) value {
	for _, index := range path {
		if r, ok := v.(record); ok {
			v = r[index]
		} else {
			v = t.memberOf(v.(place), index)
		}
	}
	return v
}

func (t *tracer) memberOf(p place, index int) value {
	offset, name, of := t.member(p.of, index)
	p.name += name
	if !p.direct {
		p.offset, p.of = p.offset+offset, of
		return p
	}
	p.pointer.offset += offset
	switch kind := of.Underlying().(type) {
	case *types.Pointer:
		return place{address: p.address, of: kind.Elem()}
	case *types.Basic:
		if kind.Kind() == types.Bool {
			return t.setting(name[1:])
		}
		return t.block.intern(node{op: opUniform, address: p.address, invariant: true})
	}
	p.of = of
	return p
}

func (t *tracer) setting(name string) flag {
	on, decided := t.switches[name]
	if !decided && t.undecided == "" {
		t.undecided = name
	}
	return flag(on)
}

func (t *tracer) composite(e *ast.CompositeLit) value {
	of := t.info.TypeOf(e)
	r := t.block.zero(of).(record)
	for index, element := range e.Elts {
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			field := t.info.Uses[pair.Key.(*ast.Ident)]
			_, path, _ := types.LookupFieldOrMethod(of, false, field.Pkg(), field.Name())
			index, element = path[0], pair.Value
		}
		r[index] = t.evaluate(element)
	}
	return r
}

func (t *tracer) unary(e *ast.UnaryExpr) value {
	operand := t.evaluate(e.X)
	switch e.Op {
	case token.AND:
		return operand.(place)
	case token.SUB:
		return t.block.apply(opXor, operand.(*node), t.block.pattern(signBit))
	case token.NOT:
		if known, ok := operand.(flag); ok {
			return !known
		}
		return t.block.not(operand.(*node))
	default:
		panic(t.unsupported(e))
	}
}

func (t *tracer) binary(e *ast.BinaryExpr) value {
	switch left := t.evaluate(e.X).(type) {
	case flag:
		if bool(left) == (e.Op == token.LOR) {
			return left
		}
		return t.evaluate(e.Y)
	case integer:
		if e.Op == token.ADD {
			return left + t.evaluate(e.Y).(integer)
		}
	case cell:
		if e.Op == token.ADD {
			return left + cell(t.evaluate(e.Y).(integer))
		}
	case *node:
		return t.arithmetic(e, e.Op, left, t.number(e.Y))
	}
	panic(t.unsupported(e))
}

func (t *tracer) arithmetic(at ast.Node, operator token.Token, a, b *node) *node {
	forward := map[token.Token]op{
		token.ADD: opAdd, token.SUB: opSub, token.MUL: opMul, token.QUO: opDiv,
		token.ADD_ASSIGN: opAdd, token.SUB_ASSIGN: opSub, token.INC: opAdd,
		token.LAND: opAnd, token.LOR: opOr, token.LSS: opLess, token.LEQ: opAtMost,
	}
	backward := map[token.Token]op{token.GTR: opLess, token.GEQ: opAtMost}
	if o, ok := forward[operator]; ok {
		return t.block.apply(o, a, b)
	}
	if o, ok := backward[operator]; ok {
		return t.block.apply(o, b, a)
	}
	panic(t.unsupported(at))
}

func (t *tracer) call(e *ast.CallExpr) value {
	var args []value
	var callee types.Object
	switch function := e.Fun.(type) {
	case *ast.Ident:
		callee = t.info.Uses[function]
	case *ast.SelectorExpr:
		method, ok := t.info.Selections[function]
		if !ok {
			panic(t.unsupported(e))
		}
		embedded := method.Index()[:len(method.Index())-1]
		callee, args = method.Obj(), []value{t.descend(t.evaluate(function.X), embedded)}
	}
	isMethod := len(args) > 0
	for _, arg := range e.Args {
		args = append(args, t.evaluate(arg))
	}
	if !isMethod {
		if result, ok := t.intrinsic(callee.Name(), args); ok {
			return result
		}
	}
	declaration, ok := t.functions[callee]
	if !ok {
		panic(t.unsupported(e))
	}
	return t.inline(declaration, args)
}

// intrinsic translates the functions of the scheme's lanes.go.
func (t *tracer) intrinsic(name string, args []value) (value, bool) {
	b := t.block
	switch name {
	case "smaller":
		return b.apply(opMin, args[0].(*node), args[1].(*node)), true
	case "larger":
		return b.apply(opMax, args[0].(*node), args[1].(*node)), true
	case "abs":
		return b.apply(opAnd, args[0].(*node), b.pattern(allButSign)), true
	case "sqrt":
		return b.apply(opSqrt, args[0].(*node)), true
	case "where":
		switch args[0] {
		case flag(true):
			return args[1], true
		case flag(false):
			return args[2], true
		}
		return b.apply(opSelect, args[2].(*node), args[1].(*node), args[0].(*node)), true
	case "prefetch":
		b.effects = append(b.effects, &node{op: opPrefetch, address: cellOf(args[0], args[1].(cell)), block: b})
		return nil, true
	}
	return nil, false
}

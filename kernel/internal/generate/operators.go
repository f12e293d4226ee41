package main

import (
	"go/ast"
	"go/constant"
	"go/token"
	"maps"
)

func (t *tracer) unary(e *ast.UnaryExpr) value {
	operand := t.evaluate(e.X)
	switch e.Op {
	case token.AND:
		return t.addressOf(e, operand)
	case token.ADD:
		return operand
	case token.SUB:
		if n, ok := operand.(*node); ok {
			return t.block.apply(opXor, n, t.block.pattern(signBit))
		}
		return t.binary(e, token.SUB, integer(0), operand)
	case token.NOT:
		if known, ok := operand.(boolean); ok {
			return !known
		}
		return t.block.not(t.lanes(e, operand))
	}
	panic(t.refuse(e, "the operator "+e.Op.String()+" has no translation"))
}

// logical translates && and ||.
func (t *tracer) logical(e *ast.BinaryExpr) value {
	decisive, left := boolean(e.Op == token.LOR), t.evaluate(e.X)
	switch left {
	case decisive:
		return left
	case !decisive:
		return t.evaluate(e.Y)
	}
	before := maps.Clone(t.cells)
	right := t.evaluate(e.Y)
	switch {
	case !maps.Equal(before, t.cells):
		panic(t.refuse(e.Y, "all cells evaluate the right side of "+e.Op.String()+", so it must not store"))
	case right == decisive:
		return right
	case right == !decisive:
		return left
	case bool(decisive):
		return t.block.apply(opEither, t.lanes(e, left), t.lanes(e, right))
	}
	return t.block.apply(opBoth, t.lanes(e, left), t.lanes(e, right))
}

func (t *tracer) binary(at ast.Node, operator token.Token, left, right value) value {
	var result value
	switch a := left.(type) {
	case *node:
		if b, ok := right.(*node); ok && !a.isMask {
			result = t.block.arithmetic(operator, a, b)
		}
	case boolean:
		if b, ok := right.(boolean); ok {
			result = boolean((a == b) == (operator == token.EQL))
		}
	case integer:
		if b, ok := right.(integer); ok {
			result = integerArithmetic(operator, a, b)
		} else if b, ok := right.(cell); ok && operator == token.ADD {
			result = cell(a) + b
		}
	case cell:
		if b, ok := right.(integer); ok && (operator == token.ADD || operator == token.SUB) {
			result = cell(integerArithmetic(operator, integer(a), b).(integer))
		}
	}
	if result == nil {
		panic(t.refuse(at, "the operator "+operator.String()+" has no translation for these operands"))
	}
	return result
}

// arithmetic returns nil for an operator that it does not know.
func (b *block) arithmetic(operator token.Token, x, y *node) value {
	forward := map[token.Token]op{
		token.ADD: opAdd, token.SUB: opSub, token.MUL: opMul, token.QUO: opDiv,
		token.LSS: opLess, token.LEQ: opAtMost, token.EQL: opEqual, token.NEQ: opUnequal,
	}
	backward := map[token.Token]op{token.GTR: opLess, token.GEQ: opAtMost}
	if o, ok := forward[operator]; ok {
		return b.apply(o, x, y)
	}
	if o, ok := backward[operator]; ok {
		return b.apply(o, y, x)
	}
	return nil
}

// integerArithmetic returns nil for an operator that it does not know, and for a division by zero.
func integerArithmetic(operator token.Token, a, b integer) value {
	switch {
	case operator == token.ADD:
		return a + b
	case operator == token.SUB:
		return a - b
	case operator == token.MUL:
		return a * b
	case operator == token.QUO && b != 0:
		return a / b
	case operator == token.REM && b != 0:
		return a % b
	case operator.Precedence() == token.EQL.Precedence():
		return boolean(constant.Compare(constant.MakeInt64(int64(a)), operator, constant.MakeInt64(int64(b))))
	}
	return nil
}

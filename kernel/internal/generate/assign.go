package main

import (
	"go/ast"
	"go/token"
	"go/types"
	"maps"
)

func (t *tracer) assignment(s *ast.AssignStmt) {
	if s.Tok != token.ASSIGN && s.Tok != token.DEFINE {
		operator := s.Tok - token.ADD_ASSIGN + token.ADD // go/token lists +=, -= and so on in the same order as + and -
		t.modify(s.Lhs[0], operator, func() value { return t.evaluate(s.Rhs[0]) })
		return
	}
	var targets []func(value)
	for _, e := range s.Lhs {
		targets = append(targets, t.target(e))
	}
	for k, v := range t.copiedAll(s.Rhs) {
		targets[k](v)
	}
}

// modify translates x += y and its like.
func (t *tracer) modify(x ast.Expr, operator token.Token, y func() value) {
	before := maps.Clone(t.cells)
	set := t.target(x)
	if !maps.Equal(before, t.cells) {
		panic(t.refuse(x, "the left side of an assignment must not store"))
	}
	right := y() // first, as the compiler runs calls before it reads variables
	set(t.binary(x, operator, t.evaluate(x), right))
}

// target resolves the left side of an assignment, and returns the means to set it.
func (t *tracer) target(e ast.Expr) func(value) {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if e.Name == "_" {
			return func(value) {}
		}
		if local := t.info.Defs[e]; local != nil {
			return func(v value) { t.locals[local] = v }
		}
	case *ast.IndexExpr:
		if index, ok := t.evaluate(e.Index).(cell); ok {
			at := t.cellOf(e, t.evaluate(e.X), index)
			return func(v value) { t.store(e, at, t.lanes(e, v)) }
		}
	}
	if _, isName := ast.Unparen(e).(*ast.Ident); !isName {
		if p, ok := t.expression(ast.Unparen(e)).(place); ok && p.isHandover() {
			return func(v value) { t.handOver(e, p, v) }
		}
	}
	local, path := t.partOfLocal(e)
	return func(v value) { t.locals[local] = replaced(t.locals[local], path, v) }
}

// partOfLocal gives the variable of which e is a part, and the members that lead there.
func (t *tracer) partOfLocal(e ast.Expr) (types.Object, []int) {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if local := t.info.Uses[e]; t.locals[local] != nil {
			return local, nil
		}
	case *ast.SelectorExpr:
		if field := t.info.Selections[e]; field != nil && !field.Indirect() {
			local, path := t.partOfLocal(e.X)
			return local, append(path, field.Index()...)
		}
	case *ast.IndexExpr:
		if members(t.info.TypeOf(e.X)) >= 0 {
			local, path := t.partOfLocal(e.X)
			return local, append(path, t.within(e, t.evaluate(e.Index)))
		}
	}
	panic(t.refuse(e, "only local variables, row[i+k] and unexported numbers of the pass can be assigned to"))
}

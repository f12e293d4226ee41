package main

import (
	"go/ast"
	"go/token"
	"go/types"
)

// longestLoop bounds the unrolling, so that a loop without end is refused.
const longestLoop = 256

// execute runs a statement, and reports whether it returned.
func (t *tracer) execute(statement ast.Stmt) (results record, returned bool) {
	switch s := statement.(type) {
	case nil, *ast.EmptyStmt:
	case *ast.BlockStmt:
		for _, inner := range s.List {
			if results, returned = t.execute(inner); returned {
				break
			}
		}
	case *ast.ExprStmt:
		t.evaluate(s.X)
	case *ast.AssignStmt:
		t.assignment(s)
	case *ast.IncDecStmt:
		t.increment(s)
	case *ast.DeclStmt:
		t.declare(s.Decl.(*ast.GenDecl))
	case *ast.ReturnStmt:
		return t.results(s), true
	case *ast.IfStmt:
		return t.conditional(s)
	case *ast.RangeStmt:
		return t.unroll(s)
	case *ast.ForStmt:
		return t.loop(s)
	case *ast.BranchStmt:
		panic(t.refuse(s, s.Tok.String()+" has no translation: put the test in the loop's condition or in an if"))
	default:
		panic(t.refuse(s, "this kind of statement has no translation"))
	}
	return results, returned
}

func (t *tracer) results(s *ast.ReturnStmt) record {
	results := t.copiedAll(s.Results)
	if s.Results == nil {
		for named := range t.signature(t.stack[len(t.stack)-1]).Results().Variables() {
			results = append(results, t.locals[named])
		}
	}
	return results
}

func (t *tracer) conditional(s *ast.IfStmt) (results record, returned bool) {
	t.execute(s.Init)
	switch test := t.evaluate(s.Cond); test {
	case boolean(true):
		return t.execute(s.Body)
	case boolean(false):
		return t.execute(s.Else)
	default:
		t.sidePath(t.lanes(s, test), s.Body, nil)
		if s.Else != nil {
			t.sidePath(t.block.not(t.lanes(s, test)), s.Else, nil)
		}
		return nil, false
	}
}

// loop unrolls a for while its condition is known, and makes a side path of the rest.
func (t *tracer) loop(s *ast.ForStmt) (results record, returned bool) {
	t.execute(s.Init)
	round := &ast.BlockStmt{Lbrace: s.Pos(), List: []ast.Stmt{s.Body, s.Post}}
	for rounds := 0; s.Cond != nil && rounds <= longestLoop; rounds++ {
		switch test := t.evaluate(s.Cond); test {
		case boolean(false):
			return nil, false
		case boolean(true):
			if results, returned = t.execute(round); returned {
				return results, true
			}
		default:
			t.sidePath(t.lanes(s, test), round, s.Cond)
			return nil, false
		}
	}
	panic(t.refuse(s, "this loop is too long to unroll"))
}

// unroll runs a range over an integer or an array.
func (t *tracer) unroll(s *ast.RangeStmt) (results record, returned bool) {
	over := t.evaluate(s.X)
	if s.Value != nil {
		over = t.copyOf(s, over)
	}
	count, isInteger := over.(integer)
	if !isInteger {
		count = integer(t.length(s.X))
	}
	if count > longestLoop {
		panic(t.refuse(s, "this loop is too long to unroll"))
	}
	for k := range count {
		if s.Key != nil {
			t.target(s.Key)(k)
		}
		if s.Value != nil {
			t.target(s.Value)(t.copyOf(s, t.descend(s, over, int(k))))
		}
		if results, returned = t.execute(s.Body); returned {
			break
		}
	}
	return results, returned
}

func (t *tracer) declare(declaration *ast.GenDecl) {
	if declaration.Tok != token.VAR {
		return
	}
	for _, spec := range declaration.Specs {
		variables := spec.(*ast.ValueSpec)
		values := t.copiedAll(variables.Values)
		for k, name := range variables.Names {
			if variables.Values == nil {
				values = append(values, t.zero(t.info.TypeOf(variables.Type)))
			}
			t.target(name)(values[k])
		}
	}
}

func (t *tracer) increment(s *ast.IncDecStmt) {
	operator, one := token.ADD, value(integer(1))
	if s.Tok == token.DEC {
		operator = token.SUB
	}
	if basicKind(t.info.TypeOf(s.X)) == types.Float64 {
		one = t.block.constant(1)
	}
	t.modify(s.X, operator, func() value { return one })
}

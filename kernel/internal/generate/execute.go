package main

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// inline runs a function's body on the given receiver and arguments.
func (t *tracer) inline(function *ast.FuncDecl, args []value) value {
	caller := t.locals
	defer func() { t.locals = caller }()
	t.locals = map[types.Object]value{}
	signature := t.info.Defs[function.Name].Type().(*types.Signature)
	if receiver := signature.Recv(); receiver != nil {
		t.locals[receiver], args = args[0], args[1:]
	}
	for k, arg := range args {
		t.locals[signature.Params().At(k)] = arg
	}
	result, _ := t.execute(function.Body)
	return result
}

// execute runs a statement, and reports whether it returned.
func (t *tracer) execute(statement ast.Stmt) (result value, returned bool) {
	switch s := statement.(type) {
	case nil:
	case *ast.BlockStmt:
		for _, inner := range s.List {
			if result, returned = t.execute(inner); returned {
				break
			}
		}
	case *ast.ExprStmt:
		t.evaluate(s.X)
	case *ast.AssignStmt:
		t.assignment(s)
	case *ast.IncDecStmt:
		t.assign(s.X, t.arithmetic(s, s.Tok, t.number(s.X), t.block.constant(1)))
	case *ast.DeclStmt:
		if s.Decl.(*ast.GenDecl).Tok != token.CONST {
			panic(t.unsupported(s))
		}
	case *ast.ReturnStmt:
		results := t.evaluateAll(s.Results)
		if len(results) == 1 {
			return results[0], true
		}
		return results, true
	case *ast.IfStmt:
		return t.conditional(s)
	case *ast.RangeStmt:
		for k := range t.evaluate(s.X).(integer) {
			t.assign(s.Key, k)
			t.execute(s.Body)
		}
	case *ast.ForStmt:
		t.execute(s.Init)
		t.sidePath(t.number(s.Cond), &ast.BlockStmt{List: []ast.Stmt{s.Body, s.Post}}, s.Cond)
	default:
		panic(t.unsupported(s))
	}
	return result, returned
}

func (t *tracer) evaluateAll(list []ast.Expr) record {
	var values record
	for _, e := range list {
		values = append(values, t.evaluate(e))
	}
	return values
}

func (t *tracer) assignment(s *ast.AssignStmt) {
	if s.Tok != token.ASSIGN && s.Tok != token.DEFINE {
		t.assign(s.Lhs[0], t.arithmetic(s, s.Tok, t.number(s.Lhs[0]), t.number(s.Rhs[0])))
		return
	}
	values := t.evaluateAll(s.Rhs)
	if len(values) < len(s.Lhs) {
		values = values[0].(record)
	}
	for k, target := range s.Lhs {
		t.assign(target, values[k])
	}
}

func (t *tracer) assign(target ast.Expr, v value) {
	switch e := target.(type) {
	case *ast.Ident:
		if e.Name != "_" {
			t.locals[t.info.ObjectOf(e)] = v
		}
	case *ast.SelectorExpr:
		t.assign(e.X, t.evaluate(e.X).(record).with(t.info.Selections[e].Index(), v))
	case *ast.IndexExpr:
		at, ok := t.element(e)
		if !ok {
			panic(t.unsupported(e))
		}
		t.block.store(at, v.(*node))
	default:
		panic(t.unsupported(e))
	}
}

func (t *tracer) conditional(s *ast.IfStmt) (result value, returned bool) {
	t.execute(s.Init)
	switch test := t.evaluate(s.Cond); {
	case test == flag(true):
		return t.execute(s.Body)
	case test == flag(false):
		return t.execute(s.Else)
	case s.Else != nil:
		panic(t.unsupported(s.Else))
	default:
		t.sidePath(test.(*node), s.Body, nil)
		return nil, false
	}
}

// sidePath runs body for the lanes that pass test, and then again for as long
// as any passes repeat, unless that is nil.
func (t *tracer) sidePath(test *node, body *ast.BlockStmt, repeat ast.Expr) {
	outer := t.block
	r := &region{body: newBlock(outer)}
	entry := &node{op: opRegion, args: []*node{outer.within(test)}, region: r, block: outer}
	carry := func(initial *node) *node {
		v := &variable{initial: initial}
		v.carried = &node{op: opCarried, variable: v, block: r.body}
		v.result = &node{op: opResult, args: []*node{entry}, variable: v, block: outer}
		r.variables = append(r.variables, v)
		return v.carried
	}
	assigned := t.assignedIn(body)
	for _, local := range assigned {
		t.locals[local] = mapNodes(t.locals[local], carry)
	}
	r.body.mask = entry.args[0]
	if repeat != nil {
		r.body.mask = carry(entry.args[0])
		r.repeat = r.body.mask.variable
	}

	t.block = r.body
	if _, returned := t.execute(body); returned {
		panic(t.unsupported(body))
	}
	if repeat != nil {
		r.repeat.final = r.body.within(t.number(repeat))
	}
	t.block = outer

	remaining := r.variables
	for _, local := range assigned {
		t.locals[local] = mapNodes(t.locals[local], func(last *node) *node {
			v := remaining[0]
			remaining, v.final = remaining[1:], r.body.update(v.carried, last)
			return v.result
		})
	}
	if len(r.body.effects) > 0 {
		outer.effects = append(outer.effects, entry)
	}
}

// assignedIn lists the locals from outside body that it assigns to.
func (t *tracer) assignedIn(body *ast.BlockStmt) []types.Object {
	var assigned []types.Object
	note := func(target ast.Expr) {
		for field, ok := target.(*ast.SelectorExpr); ok; field, ok = target.(*ast.SelectorExpr) {
			target = field.X
		}
		if name, ok := target.(*ast.Ident); ok {
			if local := t.info.Uses[name]; t.locals[local] != nil && !slices.Contains(assigned, local) {
				assigned = append(assigned, local)
			}
		}
	}
	for statement := range ast.Preorder(body) {
		switch s := statement.(type) {
		case *ast.IncDecStmt:
			note(s.X)
		case *ast.AssignStmt:
			for _, target := range s.Lhs {
				note(target)
			}
		}
	}
	return assigned
}

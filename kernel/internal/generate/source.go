package main

import (
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// source is the type-checked package of formulas.
type source struct {
	files     *token.FileSet
	info      *types.Info
	sizes     types.Sizes
	functions map[types.Object]*ast.FuncDecl
	passes    []pass
	shared    []*ast.FuncDecl
}

// pass is a struct with an At method.
type pass struct {
	name         string
	at, possible *ast.FuncDecl // the second may be nil
	vectorOnly   bool
}

// refusal is the error for Go that has no translation. The tracer panics with
// it, up to catchRefusal.
type refusal struct {
	place  token.Position
	reason string
}

func (r refusal) Error() string { return fmt.Sprintf("%s: %s", r.place, r.reason) }

func (s *source) refuse(at ast.Node, reason string) refusal {
	return refusal{s.files.Position(at.Pos()), reason}
}

// catchRefusal, when deferred, turns a refusal into its caller's error.
func catchRefusal(err *error) {
	switch cause := recover().(type) {
	case nil:
	case refusal:
		*err = cause
	default:
		panic(cause)
	}
}

func formulaFiles(dir string) ([]string, error) {
	paths, err := filepath.Glob(filepath.Join(dir, "*.go"))
	if err == nil && paths == nil {
		err = fmt.Errorf("no formulas in %s: run go generate on package compiled", dir)
	}
	return slices.DeleteFunc(paths, func(path string) bool { return strings.HasSuffix(path, "_test.go") }), err
}

// exportData asks the go command for a compiled package. The default importer
// finds none in a program built with -trimpath.
func exportData(path string) (io.ReadCloser, error) {
	if file, err := exec.Command("go", "list", "-export", "-f", "{{.Export}}", path).Output(); err == nil {
		return os.Open(strings.TrimSpace(string(file)))
	}
	return nil, fmt.Errorf("go list cannot build %s", path)
}

func parseSource(paths []string) (s *source, err error) {
	defer catchRefusal(&err)
	s = &source{
		files: token.NewFileSet(),
		sizes: types.SizesFor("gc", "amd64"),
		info: &types.Info{
			Types:      map[ast.Expr]types.TypeAndValue{},
			Defs:       map[*ast.Ident]types.Object{},
			Uses:       map[*ast.Ident]types.Object{},
			Selections: map[*ast.SelectorExpr]*types.Selection{},
		},
		functions: map[types.Object]*ast.FuncDecl{},
	}
	var files []*ast.File
	for _, path := range paths {
		file, err := parser.ParseFile(s.files, path, nil, parser.ParseComments)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	config := types.Config{Importer: importer.ForCompiler(s.files, "gc", exportData)}
	if _, err := config.Check("scheme", s.files, files, s.info); err != nil {
		return nil, err
	}
	var functions []*ast.FuncDecl
	for _, file := range files {
		for _, declaration := range file.Decls {
			if function, ok := declaration.(*ast.FuncDecl); ok {
				s.functions[s.info.Defs[function.Name]], functions = function, append(functions, function)
			}
		}
	}
	for _, function := range functions {
		s.collect(function)
	}
	return s, nil
}

func (s *source) collect(function *ast.FuncDecl) {
	if hasDirective(function, "//generate:shared") {
		s.shared = append(s.shared, function)
	}
	if function.Name.Name != "At" || function.Recv == nil {
		return
	}
	signature := s.signature(function)
	name, isPointer := strings.CutPrefix(types.ExprString(function.Recv.List[0].Type), "*")
	if !isPointer || !token.IsExported(name) || shape(signature) != "*scheme.Scheme int;" {
		panic(s.refuse(function, "a pass is an exported struct P with the method (*P) At(*Scheme, int)"))
	}
	method, _, _ := types.LookupFieldOrMethod(signature.Recv().Type(), true, nil, "Possible")
	p := pass{name, function, s.functions[method], hasDirective(function, "//generate:vector")}
	if p.possible != nil && (shape(s.signature(p.possible)) != "*scheme.Scheme; bool" ||
		!types.Identical(s.signature(p.possible).Recv().Type(), signature.Recv().Type())) {
		panic(s.refuse(p.possible, "this method must be (*"+name+") Possible(*Scheme) bool"))
	}
	s.passes = append(s.passes, p)
}

func hasDirective(function *ast.FuncDecl, directive string) bool {
	return function.Doc != nil && slices.ContainsFunc(function.Doc.List, func(c *ast.Comment) bool { return c.Text == directive })
}

func (s *source) signature(function *ast.FuncDecl) *types.Signature {
	return s.info.Defs[function.Name].Type().(*types.Signature)
}

// shape lists the types of a function's parameters, and after a semicolon those of its results.
func shape(signature *types.Signature) string {
	text := ""
	for v := range signature.Params().Variables() {
		text += " " + v.Type().String()
	}
	text += ";"
	for v := range signature.Results().Variables() {
		text += " " + v.Type().String()
	}
	return strings.TrimSpace(text)
}

// parameters lists a function's receiver, if it has one, and its parameters.
func (s *source) parameters(function *ast.FuncDecl) []*types.Var {
	signature := s.signature(function)
	list := slices.Collect(signature.Params().Variables())
	if signature.Recv() != nil {
		list = slices.Insert(list, 0, signature.Recv())
	}
	return list
}

// fileOf names the file that declares a function, without folder or extension.
func (s *source) fileOf(function *ast.FuncDecl) string {
	return strings.TrimSuffix(filepath.Base(s.files.Position(function.Pos()).Filename), ".go")
}

// member gives the offset, the selector and the type of a struct's field or an array's element.
func (s *source) member(of types.Type, index int) (int, string, types.Type) {
	if array, ok := of.Underlying().(*types.Array); ok {
		return index * int(s.sizes.Sizeof(array.Elem())), fmt.Sprintf("[%d]", index), array.Elem()
	}
	fields := slices.Collect(of.Underlying().(*types.Struct).Fields())
	return int(s.sizes.Offsetsof(fields)[index]), "." + fields[index].Name(), fields[index].Type()
}

// members counts a struct's fields or an array's elements. Other types have −1.
func members(of types.Type) int {
	switch of := of.Underlying().(type) {
	case *types.Array:
		return int(of.Len())
	case *types.Struct:
		return of.NumFields()
	}
	return -1
}

// basicKind is types.Invalid unless the type is a basic one.
func basicKind(of types.Type) types.BasicKind {
	if basic, ok := types.Default(of).Underlying().(*types.Basic); ok {
		return basic.Kind()
	}
	return types.Invalid
}

func isPointer(of types.Type) bool {
	_, ok := of.Underlying().(*types.Pointer)
	return ok
}

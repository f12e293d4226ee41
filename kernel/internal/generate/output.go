package main

import (
	"fmt"
	"go/ast"
	"maps"
	"slices"
	"strings"
)

// output gathers what comes of one file of formulas.
type output struct {
	portable, amd64, other strings.Builder
	assembly               []*assembly // by target
}

// assembly is one target's code for one file of formulas.
type assembly struct {
	*target
	constants *pool
	text      strings.Builder
}

// generator translates a package.
type generator struct {
	*source
	outputs     map[string]*output
	sharedSlots map[string]map[string]int // by target and function
	registry    strings.Builder
}

// generate returns the generated files, by name, for some files of formulas.
func generate(paths []string) (map[string][]byte, error) {
	s, err := parseSource(paths)
	if err != nil {
		return nil, err
	}
	return translate(s)
}

func translate(s *source) (files map[string][]byte, err error) {
	defer catchRefusal(&err)
	g := &generator{source: s, outputs: map[string]*output{}, sharedSlots: map[string]map[string]int{}}
	for _, t := range targets() {
		g.sharedSlots[t.name] = map[string]int{}
	}
	for _, function := range s.shared {
		g.addShared(function)
	}
	for _, p := range s.passes {
		g.addPass(p)
	}
	return g.render()
}

func (g *generator) outputFor(function *ast.FuncDecl) *output {
	file := g.fileOf(function)
	if g.outputs[file] == nil {
		g.outputs[file] = &output{}
		for _, t := range targets() {
			g.outputs[file].assembly = append(g.outputs[file].assembly, &assembly{target: t, constants: newPool(t)})
		}
	}
	return g.outputs[file]
}

func (g *generator) addShared(function *ast.FuncDecl) {
	o, name := g.outputFor(function), sharedName(function)
	body, arguments := traceShared(g.source, function)
	fmt.Fprintf(&o.portable, "\nfunc scalar%s%s", name, flattenShared(body, arguments))
	for _, a := range o.assembly {
		text, slots := assembleShared(body, len(arguments), a.target, a.constants)
		g.sharedSlots[a.name][name] = slots
		fmt.Fprintf(&a.text, "\nTEXT ·%s%s%s", a.name, name, text)
		fmt.Fprintf(&o.amd64, "\n// Only assembly can call this.\nfunc %s%s()\n", a.name, name)
	}
}

func (g *generator) addPass(p pass) {
	const entry = `
// %[1]s applies the pass to n cells, at least one.
func %[1]s%[2]s {
%[3]sif s.Kernel == isa.Literal {
fresh := *p
for i := range n {
fresh.At(s, i)
}
return
}
%[4]s
}
`
	o, s := g.outputFor(p.at), &specialiser{source: g.source, pass: p, looked: map[string]bool{}}
	parameters := fmt.Sprintf("(p *scheme.%s, s *scheme.Scheme, n int)", p.name)
	dispatch, check := s.dispatch(map[string]bool{}), ""
	if p.possible != nil {
		check = fmt.Sprintf("if !p.Possible(s) {\npanic(%q)\n}\n", p.name+" has no code for these switches")
	}
	fmt.Fprintf(&o.portable, entry, p.name, parameters, check, dispatch)
	for _, r := range s.routines {
		fmt.Fprintf(&o.portable, "\nfunc run%s%s {\nswitch s.Kernel {\n", r.name, parameters)
		for _, a := range o.assembly {
			body, _ := tracePass(g.source, p, r.switches) // afresh, since pipelining changes it
			name := a.name + r.name
			fmt.Fprintf(&a.text, "\nTEXT ·%s%s", name, assemblePass(body, a.target, a.constants, g.sharedSlots[a.name]))
			fmt.Fprintf(&o.portable, "case isa.%s:\n%s(p, s, n)\n", strings.ToUpper(a.name), name)
			fmt.Fprintf(&o.amd64, "\n//go:noescape\nfunc %s%s\n", name, parameters)
			fmt.Fprintf(&o.other, "func %s(*scheme.%s, *scheme.Scheme, int) { panic(needsAMD64) }\n", name, p.name)
		}
		fmt.Fprintf(&o.portable, "default:\nscalar%s(p, s, n)\n}\n}\n\nfunc scalar%[1]s%s {\n%s}\n", r.name, parameters, r.scalar)
	}
	fmt.Fprintf(&g.registry, "describe(%s, %q),\n", p.name, strings.Join(slices.Sorted(maps.Keys(s.looked)), " "))
}

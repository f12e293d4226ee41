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
	portable strings.Builder
	// byArch holds the Go that declares an architecture's assembly and calls it.
	byArch   map[string]*strings.Builder
	assembly []*assembly // by target
}

// otherArch stands for all the architectures that have no vector kernel.
const otherArch = "other"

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
	registry    strings.Builder           // the list of passes for the tests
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
		o := &output{byArch: map[string]*strings.Builder{otherArch: {}}}
		for _, t := range targets() {
			o.byArch[t.arch], o.assembly = &strings.Builder{}, append(o.assembly, &assembly{target: t, constants: newPool(t)})
		}
		g.outputs[file] = o
	}
	return g.outputs[file]
}

func (g *generator) addShared(function *ast.FuncDecl) {
	o, name := g.outputFor(function), sharedName(function)
	fmt.Fprintf(&o.portable, "\nfunc scalar%s%s", name, flattenShared(traceShared(g.source, function)))
	for _, a := range o.assembly {
		body, arguments := traceShared(g.source, function) // afresh, since an emitter may change the graph
		text, slots := assembleShared(body, len(arguments), a.target, a.constants)
		g.sharedSlots[a.name][name] = slots
		fmt.Fprintf(&a.text, "\nTEXT ·%s%s%s", a.name, name, text)
		fmt.Fprintf(o.byArch[a.arch], "\n// Only assembly can call this.\nfunc %s%s()\n", a.name, name)
	}
}

// addPass writes the pass's exported function, which picks a routine by the switches, and those routines.
func (g *generator) addPass(p pass) {
	o, s := g.outputFor(p.at), &specialiser{source: g.source, pass: p, looked: map[string]bool{}}
	dispatch := s.dispatch(map[string]bool{})
	if p.possible != nil {
		dispatch = fmt.Sprintf("if !p.Possible(s) {\npanic(%q)\n}\n%s", p.name+" has no code for these switches", dispatch)
	}
	fmt.Fprintf(&o.portable, "\n// %s applies the pass to n cells, at least one.\nfunc %[1]s%s {\n%s\n}\n", p.name, p.parameters(), dispatch)
	for _, r := range s.routines {
		g.addRoutine(o, p, r)
	}
	fmt.Fprintf(&g.registry, "describe(%s, %q, %t),\n", p.name, strings.Join(slices.Sorted(maps.Keys(s.looked)), " "), p.vectorOnly)
}

// addRoutine writes a routine for every kernel, and for each architecture a function that picks among those.
func (g *generator) addRoutine(o *output, p pass, r specialised) {
	scalar := "scalar" + r.name + "(p, s, n)"
	if p.vectorOnly {
		scalar = fmt.Sprintf("panic(%q)", p.name+" needs a vector kernel")
	} else {
		fmt.Fprintf(&o.portable, "\nfunc scalar%s%s {\n%s}\n", r.name, p.parameters(), r.scalar)
	}
	cases := map[string]string{}
	for _, a := range o.assembly {
		body, _ := tracePass(g.source, p, r.switches) // afresh, since an emitter may change the graph
		name := a.name + r.name
		fmt.Fprintf(&a.text, "\nTEXT ·%s%s", name, assemblePass(body, a.target, a.constants, g.sharedSlots[a.name]))
		fmt.Fprintf(o.byArch[a.arch], "\n//go:noescape\nfunc %s%s\n", name, p.parameters())
		cases[a.arch] += fmt.Sprintf("case isa.%s:\n%s(p, s, n)\n", strings.ToUpper(a.name), name)
	}
	for arch, text := range o.byArch {
		choice := scalar
		if cases[arch] != "" {
			choice = fmt.Sprintf("switch s.Kernel {\n%sdefault:\n%s\n}", cases[arch], scalar)
		}
		fmt.Fprintf(text, "\nfunc run%s%s {\n%s\n}\n", r.name, p.parameters(), choice)
	}
}

func (p pass) parameters() string {
	return fmt.Sprintf("(p *scheme.%s, s *scheme.Scheme, n int)", p.name)
}

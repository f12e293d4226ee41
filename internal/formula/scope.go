package formula

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
)

// A Scope holds the names that formulas may use. Each is worked out when first needed, so they may
// refer to one another in any order.
type Scope struct {
	graph
	oneD    bool
	names   map[string]*definition
	pending []string // the names being worked out, outermost first
}

type definition struct {
	text     string
	provide  func() (float64, error)
	id       int
	resolved bool
	used     bool
}

// A DefinitionError is a fault in the formula that defines Name, rather than in the one that uses it.
type DefinitionError struct {
	Name string
	Err  error
}

func (e *DefinitionError) Error() string { return e.Name + ": " + e.Err.Error() }

func (e *DefinitionError) Unwrap() error { return e.Err }

// NewScope returns a scope that knows pi, y and, unless the run is 1-D, x.
func NewScope(oneD bool) *Scope {
	return &Scope{
		graph: graph{operations: operations(), index: map[step]int{}},
		oneD:  oneD,
		names: map[string]*definition{},
	}
}

// Provide adds a constant that cannot be redefined. The function may itself compile formulas in this scope.
func (s *Scope) Provide(name string, value func() (float64, error)) {
	s.names[name] = &definition{provide: value}
}

// Define gives a name to a formula.
func (s *Scope) Define(name, text string) error {
	switch {
	case !wholeName.MatchString(name):
		return errors.New("a name has letters, digits and _, and does not start with a digit")
	case name == "x" || name == "y" || name == "t" || isConnective(name) || s.names[name] != nil:
		return fmt.Errorf("the name %s is reserved: choose another", name)
	}
	s.names[name] = &definition{text: text}
	return nil
}

// Check reports any fault in a name that was defined or provided, without counting as a use of it.
func (s *Scope) Check(name string) error {
	_, err := s.resolve(name)
	return err
}

// Used reports whether any formula compiled so far mentions a name that was defined or provided.
func (s *Scope) Used(name string) bool { return s.names[name].used }

// Compile translates a formula.
func (s *Scope) Compile(text string) (Formula, error) {
	id, err := s.compile(text)
	if err != nil {
		return Formula{}, err
	}
	return s.formula(id), nil
}

func (s *Scope) lookUp(name string) (int, error) {
	if d := s.names[name]; d != nil {
		d.used = true
		return s.resolve(name)
	}
	switch {
	case name == "pi" || name == "π":
		return s.number(math.Pi), nil
	case name == "y":
		return s.add(step{op: opY}, varies{alongY: true}), nil
	case name == "x" && !s.oneD:
		return s.add(step{op: opX}, varies{alongX: true}), nil
	case name == "x" || name == "dx" && s.oneD:
		return 0, fmt.Errorf("a 1-D run lies along y and has no %s: use %s, or give grid.x and grid.nx",
			name, strings.ReplaceAll(name, "x", "y"))
	case name == "t":
		return 0, errors.New("t is reserved: formulas cannot depend on time")
	case name == "e":
		return 0, errors.New("unknown name e: write exp(1), or exp(a) for e^a")
	case slices.Contains(s.functions(), name):
		return 0, fmt.Errorf("%s is a function: write %s(...)", name, name)
	}
	known := append(slices.Sorted(maps.Keys(s.names)), "pi", "x", "y")
	if near, ok := Nearest(name, known); ok {
		return 0, fmt.Errorf("unknown name %s: did you mean %s?", name, near)
	}
	return 0, fmt.Errorf("unknown name %s: give it a value under [define]", name)
}

func (s *Scope) resolve(name string) (int, error) {
	d := s.names[name]
	if d.resolved {
		return d.id, nil
	}
	if at := slices.Index(s.pending, name); at >= 0 {
		return 0, fmt.Errorf("circular definition: %s -> %s", strings.Join(s.pending[at:], " -> "), name)
	}
	if len(s.pending) >= maxDepth {
		return 0, fmt.Errorf("names are defined through one another more than %d deep", maxDepth)
	}
	s.pending = append(s.pending, name)
	id, err := s.workOut(d)
	s.pending = s.pending[:len(s.pending)-1]
	if err != nil {
		if inner := new(*DefinitionError); d.provide == nil && !errors.As(err, inner) {
			err = &DefinitionError{name, err}
		}
		return 0, err
	}
	d.id, d.resolved = id, true
	return id, nil
}

func (s *Scope) workOut(d *definition) (int, error) {
	if d.provide == nil {
		return s.compile(d.text)
	}
	value, err := d.provide()
	return s.number(value), err
}

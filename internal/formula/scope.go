package formula

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"mrswpar/internal/geometry"
)

// A Domain decides which coordinates formulas have.
type Domain int

// The domains.
const (
	Plane  Domain = iota // x and y
	Line                 // y alone
	Sphere               // lon and lat in radians, which callers still pass as x and y, in degrees
)

// A Scope holds the names that formulas may use. Each is worked out when first needed, so they may
// refer to one another in any order.
type Scope struct {
	graph
	domain    Domain
	names     map[string]*definition
	inputs    []string
	ambiguous []string
	pending   []string // the names being worked out, outermost first
}

type definition struct {
	text     string
	provide  func() (Formula, error)
	derived  bool // a name of [derived]: it may use the inputs, and only other derived names may use it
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

// NewScope returns a scope that knows pi, t and the domain's coordinates.
func NewScope(domain Domain) *Scope {
	return &Scope{
		graph:  newGraph(),
		domain: domain,
		names:  map[string]*definition{},
	}
}

// Provide adds a name that cannot be redefined. The function may itself compile formulas in this scope.
func (s *Scope) Provide(name string, value func() (Formula, error)) {
	s.names[name] = &definition{provide: value}
}

// Define gives a name to a formula.
func (s *Scope) Define(name, text string) error {
	if s.isReserved(name) {
		return reserved(name)
	}
	s.names[name] = &definition{text: text}
	return CheckName(name)
}

// Offer declares the inputs: values that a caller has for each cell, and that [Scope.Derive] may use.
func (s *Scope) Offer(inputs []string) { s.inputs = inputs }

// Derive gives a name to a formula that may also use the inputs and other derived names.
func (s *Scope) Derive(name, text string) error {
	if d := s.names[name]; d != nil && d.provide == nil {
		return fmt.Errorf("this would hide the name %s of [define]: choose another", name)
	}
	if err := s.CheckFieldName(name); err != nil {
		return err
	}
	s.names[name] = &definition{text: text, derived: true}
	return nil
}

// CheckFieldName refuses a name that a formula could not use for an output field.
func (s *Scope) CheckFieldName(name string) error {
	if s.isReserved(name) || name == "dx" || name == "π" || slices.Contains(s.constants(), name) {
		return reserved(name)
	}
	return CheckName(name)
}

// isReserved reports that a built-in name cannot be redefined.
func (s *Scope) isReserved(name string) bool {
	d := s.names[name]
	return name == "x" || name == "y" || name == "t" || slices.Contains(s.coordinates(), name) ||
		isConnective(name) || d != nil && d.provide != nil
}

// constants lists the built-in numbers, which a definition may replace.
func (s *Scope) constants() []string {
	if s.domain == Sphere {
		return []string{"pi", "deg"}
	}
	return []string{"pi"}
}

func (s *Scope) coordinates() []string {
	if s.domain == Sphere {
		return []string{"lon", "lat"}
	}
	return []string{"x", "y"}
}

// CheckName refuses text that a formula would not read as one name.
func CheckName(name string) error {
	if !wholeName.MatchString(name) {
		return errors.New("a name has letters, digits and _, and does not start with a digit")
	}
	return nil
}

func reserved(name string) error { return fmt.Errorf("the name %s is reserved: choose another", name) }

// Named returns the formula that a name stands for, without counting as a use of it.
func (s *Scope) Named(name string) (Formula, error) {
	id, err := s.resolve(name)
	if err != nil {
		return Formula{}, err
	}
	return extract(s.steps, id), nil
}

// Check reports any fault in a name that was defined or provided, without counting as a use of it.
func (s *Scope) Check(name string) error {
	_, err := s.resolve(name)
	return err
}

// Used reports whether any formula compiled so far mentions a name that was defined or provided.
func (s *Scope) Used(name string) bool { return s.names[name].used }

// Ambiguous lists the defined names that a formula has called as functions of one argument, as in k0(x + 1),
// where a product may have been meant.
func (s *Scope) Ambiguous() []string { return s.ambiguous }

// Compile translates a formula.
func (s *Scope) Compile(text string) (Formula, error) {
	id, err := s.compile(text, false)
	if err != nil {
		return Formula{}, err
	}
	return extract(s.steps, id), nil
}

// everywhere is the dependence of a value that may differ in every cell, such as noise.
func (s *Scope) everywhere() varies {
	if s.domain == Line {
		return alongY
	}
	return inPlane
}

func (s *Scope) lookUp(name string, withInputs bool) (int, error) {
	d, isInput := s.names[name], withInputs && slices.Contains(s.inputs, name)
	switch {
	case isInput && d != nil:
		return 0, fmt.Errorf("%s is both an output field and a name of [define]: rename the one in [define]", name)
	case isInput:
		return s.add(step{op: opInput, input: name, varies: s.everywhere()}), nil
	case d != nil && d.derived && !withInputs:
		return 0, fmt.Errorf("%s is a name of [derived], which only other formulas there can use: move it to [define]", name)
	case d != nil:
		d.used = true
		return s.resolve(name)
	case name == "pi" || name == "π":
		return s.number(math.Pi), nil
	case name == "deg" && s.domain == Sphere:
		return s.number(geometry.Degree), nil
	case name == "x" || name == "y" || slices.Contains(s.coordinates(), name):
		return s.coordinate(name)
	case name == "dx" && s.domain == Line:
		return 0, notOnLine(name)
	case name == "beta" && s.domain == Sphere:
		return 0, errors.New("the sphere has no beta: the gradient of f is 2*omega*cos(lat)/radius")
	case name == "t":
		return s.add(step{op: opT, varies: inTime}), nil
	case name == "e":
		return 0, errors.New("unknown name e: write exp(1), or exp(a) for e^a")
	case slices.Contains(s.functions(), name):
		return 0, fmt.Errorf("%s is a function: write %s(...)", name, name)
	}
	return 0, s.unknownName(name, withInputs)
}

func (s *Scope) coordinate(name string) (int, error) {
	x, y := step{op: opX, varies: alongX}, step{op: opY, varies: alongY}
	switch {
	case name == "lon":
		return s.apply("*", s.add(x), s.number(geometry.Degree)), nil
	case name == "lat":
		return s.apply("*", s.add(y), s.number(geometry.Degree)), nil
	case s.domain == Sphere:
		return 0, fmt.Errorf("the sphere has no %s: use lon and lat, which are in radians, as in cos(lat) or lat > 30*deg", name)
	case name == "y":
		return s.add(y), nil
	case s.domain == Line:
		return 0, notOnLine(name)
	}
	return s.add(x), nil
}

func notOnLine(name string) error {
	return fmt.Errorf("a 1-D run lies along y and has no %s: use %s, or give grid.x and grid.nx", name, strings.ReplaceAll(name, "x", "y"))
}

func (s *Scope) unknownName(name string, withInputs bool) error {
	if s.domain != Sphere && slices.Contains([]string{"lon", "lat", "deg"}, name) {
		return fmt.Errorf("unknown name %s: only a case with [sphere] has it built in; add that table, or give it a value under [define]", name)
	}
	if short := map[string]string{"longitude": "lon", "latitude": "lat"}[strings.ToLower(name)]; short != "" && s.domain == Sphere {
		return fmt.Errorf("unknown name %s: write %s", name, short)
	}
	if slices.Contains([]string{"phi", "theta", "lambda", "φ", "θ", "λ"}, name) && s.domain == Sphere {
		return fmt.Errorf("unknown name %s: the coordinates are lon and lat; use one of them, or give %[1]s a value under [define]", name)
	}
	known := slices.Concat(slices.Sorted(maps.Keys(s.names)), s.constants(), s.coordinates())
	if withInputs {
		known = append(known, s.inputs...)
	} else if slices.Contains(s.inputs, name) {
		return fmt.Errorf("unknown name %s: give it a value under [define]; only formulas of [derived] can use the output field %[1]s", name)
	}
	if near, ok := Nearest(name, known); ok {
		return fmt.Errorf("unknown name %s: did you mean %s?", name, near)
	}
	return fmt.Errorf("unknown name %s: give it a value under [define]", name)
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
		return s.compile(d.text, d.derived)
	}
	value, err := d.provide()
	return s.include(value), err
}

package casefile

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"mrswpar/internal/boundary"
	"mrswpar/internal/formula"
	"mrswpar/internal/variant"
)

const codePageNote = "the file is not UTF-8 and was read as Windows-1252: save it as UTF-8 if its text looks wrong"

// A loader reads a document into a case.
type loader struct {
	document
	c     *Case
	keys  []key
	dir   string
	scope *formula.Scope
	// variantNamed is false if scheme.variant is only the default.
	variantNamed bool
}

// Load reads a case, applies the overrides in order and checks the result. Each override is
// table.key=value. Load opens none of the files that the case names.
func Load(src Source, sets []string) (*Case, error) {
	if err := checkSize(src.Name, len(src.Text)); err != nil {
		return nil, err
	}
	content, guessed := decode(src.Text)
	d, err := readDocument(src.Name, content, sets)
	if err != nil && guessed {
		return nil, fmt.Errorf("%w (%s)", err, codePageNote)
	}
	if err != nil {
		return nil, err
	}
	l := newLoader(d, src)
	c := l.c
	for _, stage := range []func() error{
		l.declareTracers, l.checkGeometryKeys, l.checkPresence, l.readKeys, l.checkUnusedOverrides,
		l.checkSphere, l.checkGrid, l.checkInitial, l.checkBoundary, l.checkScheme, l.checkForcing, l.checkTimes,
		l.checkCoriolis, l.checkStirring, l.checkTracers, l.checkIntegrals,
	} {
		if err := stage(); err != nil && guessed && !isASCII(err.Error()) {
			return nil, fmt.Errorf("%w (%s)", err, codePageNote)
		} else if err != nil {
			return nil, err
		}
	}
	for _, name := range l.scope.Ambiguous() {
		c.warnings = append(c.warnings, fmt.Sprintf("%s: %s(...) is the built-in function, not your %[2]s: write %[2]s*(...) for a product", src.Name, name))
	}
	for _, doubt := range l.scope.Degrees() {
		c.warnings = append(c.warnings, src.Name+": "+doubt)
	}
	c.places = map[string]place{}
	for _, k := range l.keys {
		if v := l.get(k.name); v != nil {
			c.places[k.name] = v.at
		}
	}
	for _, tracer := range l.table(tracersTable).items {
		c.places[tracersTable+"."+tracer.name] = tracer.at
	}
	// A resume loads the resolved text, so that too must be within the limit.
	c.resolved = l.resolvedText()
	if err := checkSize(src.Name, len(c.resolved)); err != nil {
		return nil, err
	}
	if guessed && !isASCII(c.resolved) {
		c.warnings = append(c.warnings, src.Name+": "+codePageNote)
	}
	return c, nil
}

func newLoader(d document, src Source) *loader {
	c, domain := &Case{name: src.Name, Average: Average{To: math.Inf(1)}}, formula.Plane
	switch {
	case d.onSphere():
		// The true radius is read later. Until then any positive radius marks the grid as spherical.
		c.Grid, c.Physics.spherical, domain = Grid{X: [2]float64{-180, 180}, Radius: 1}, true, formula.Sphere
	case !d.has("grid.x", "grid.nx"):
		c.Grid, domain = Grid{X: [2]float64{0, 1}, NX: 1, OneD: true}, formula.Line
		c.Boundary.West, c.Boundary.East = boundary.Outflow, boundary.Outflow
	}
	return &loader{document: d, c: c, keys: keys(c), dir: src.Dir, scope: formula.NewScope(domain)}
}

// axis names the first or the second coordinate, as the case's formulas do.
func (l *loader) axis(k int) string {
	if l.onSphere() {
		return [...]string{"lon", "lat"}[k]
	}
	return [...]string{"x", "y"}[k]
}

func readDocument(name, content string, sets []string) (document, error) {
	root, err := parse(content, place{file: name})
	if err != nil {
		return document{}, err
	}
	d := document{root}
	if err := d.checkKeys(); err != nil {
		return d, err
	}
	for _, set := range sets {
		o, err := parseOverride(set)
		if err != nil {
			return d, err
		}
		d.apply(o)
	}
	return d, nil
}

func (l *loader) key(name string) key {
	return l.keys[slices.IndexFunc(l.keys, func(k key) bool { return k.name == name })]
}

func (l *loader) readKeys() error {
	if l.onSphere() && !l.has("scheme.variant") {
		l.set("scheme.variant", looseValue(variant.Fine.String(), l.root.at))
	}
	l.variantNamed = l.has("scheme.variant")
	for _, k := range l.keys {
		if k.fallback != "" && !l.has(k.name) && l.wantsDefault(k.name) {
			l.set(k.name, looseValue(k.fallback, l.root.at))
		}
	}
	if err := l.declareNames(); err != nil {
		return err
	}
	for _, k := range l.keys {
		if err := l.read(k); err != nil {
			return err
		}
	}
	return nil
}

// wantsDefault tells whether a key that was left out has any bearing on this case.
func (l *loader) wantsDefault(name string) bool {
	if l.onSphere() && whyNotOnSphere(name) != "" {
		return false
	}
	switch name {
	case "sphere.radius", "sphere.omega", "grid.lat":
		return l.onSphere()
	case "physics.f":
		return !l.onSphere()
	case "output.fields":
		return len(l.c.Tracers) == 0
	case "initial.branch":
		return l.has("initial.head_y", "initial.head_x")
	case "boundary.x":
		return !l.c.Grid.OneD && (!l.has("boundary.west") || !l.has("boundary.east"))
	case "boundary.y":
		return !l.has("boundary.south") || !l.has("boundary.north")
	case "average.from":
		return l.has("average.fields")
	case "stirring.seed":
		return l.has("stirring.wavenumber")
	}
	return !l.has(displacedBy(name)...)
}

func (l *loader) read(k key) error {
	v := l.get(k.name)
	return l.locate(k.name, v, k.read(l, k.name, v))
}

// locate gives an error the place of the value that caused it: v, or the definition of a name that v uses.
func (l *loader) locate(name string, v *value, err error) error {
	var placed *inputError
	var inDefinition *formula.DefinitionError
	switch {
	case err == nil:
		return nil
	case errors.As(err, &placed):
		return placed
	case errors.As(err, &inDefinition):
		if name = defineTable + "." + inDefinition.Name; !l.has(name) {
			name = derivedTable + "." + inDefinition.Name
		}
		return l.get(name).fault(name, inDefinition.Err)
	}
	return v.fault(name, err)
}

// declareNames fills the scope of the formulas, and checks every name of [define] and [derived], used or not.
func (l *loader) declareNames() error {
	c := l.c
	l.provide("g", func() float64 { return c.Physics.G }, "physics.g")
	l.scope.Provide("f", func() (formula.Formula, error) {
		if err := l.read(l.key("physics.f")); err != nil || c.Physics.VaryingF.given {
			return c.Physics.VaryingF.formula, err
		}
		return formula.Number(c.Physics.F), nil
	})
	if l.onSphere() {
		l.provide("radius", func() float64 { return c.Grid.Radius }, "sphere.radius")
		l.provide("omega", func() float64 { return c.Physics.Omega }, "sphere.omega")
	} else {
		l.provide("beta", func() float64 { return c.Physics.Beta }, "physics.beta")
	}
	l.provide("dy", func() float64 { return c.Grid.DY() }, "sphere.radius", "grid.y", "grid.lat", "grid.ny")
	if !c.Grid.OneD {
		l.provide("dx", func() float64 { return c.Grid.DX() }, "sphere.radius", "grid.x", "grid.nx")
	}
	definitions := l.table(defineTable).items
	for _, v := range definitions {
		err := mustBeFormula(v)
		if err == nil {
			err = l.scope.Define(v.name, v.text)
		}
		if err != nil {
			return v.fault(defineTable+"."+v.name, err)
		}
	}
	if err := l.declareFields(); err != nil {
		return err
	}
	for _, v := range definitions {
		if err := l.scope.Check(v.name); err != nil {
			return l.locate(defineTable+"."+v.name, v, err)
		}
	}
	return l.readDerived()
}

// provide lets formulas use a number that follows from other keys, which may be formulas themselves.
func (l *loader) provide(name string, result func() float64, from ...string) {
	l.scope.Provide(name, func() (formula.Formula, error) {
		for _, source := range from {
			if err := l.read(l.key(source)); err != nil {
				return formula.Formula{}, err
			}
		}
		return formula.Number(result()), nil
	})
}

// checkUnusedOverrides catches a misspelt --set define.name, which would otherwise change nothing.
func (l *loader) checkUnusedOverrides() error {
	var used []string
	var idle *value
	for _, v := range l.table(defineTable).items {
		if l.scope.Used(v.name) {
			used = append(used, v.name)
		} else if v.at.override {
			idle = v
		}
	}
	if idle == nil {
		return nil
	}
	problem := "no formula of this case uses that name"
	if len(used) > 0 {
		problem += "; they use " + abridge(strings.Join(used, ", "))
	}
	return idle.fault(defineTable+"."+idle.name, errors.New(problem))
}

func mustBeFormula(v *value) error {
	return must(v.kind == kindNumber || v.kind == kindString, "be a number, or a formula in quotes")
}

func (l *loader) compile(v *value) (formula.Formula, error) {
	if err := mustBeFormula(v); err != nil {
		return formula.Formula{}, err
	}
	if v.kind == kindNumber {
		x, err := parseNumber(v.text)
		return formula.Number(x), err
	}
	return l.scope.Compile(v.text)
}

func (l *loader) constant(v *value, rules ...rule) (float64, error) {
	f, err := l.compile(v)
	if err != nil {
		return 0, err
	}
	x, ok := f.Constant()
	if !ok {
		return 0, fmt.Errorf("must be one number, so it cannot use %s, %s, t or random", l.axis(0), l.axis(1))
	}
	return x, obey(v, x, rules)
}

package verify

import (
	"fmt"
	"slices"

	"mrswpar/cases"
	"mrswpar/internal/casefile"
)

// setup is a case: a built-in one, or none, and overrides as for --set.
type setup struct {
	base string
	sets []string
}

// builtIn is a built-in case with the default output: h, u, v, a and b at the start and the end.
func builtIn(name string) setup { return setup{name, []string{"output="}} }

// custom is a case made of overrides alone.
func custom(sets ...string) setup { return setup{sets: sets} }

func (s setup) with(sets ...string) setup { return setup{s.base, slices.Concat(s.sets, sets)} }

func (s setup) variant(name string) setup { return s.with("scheme.variant=" + name) }

func (s setup) form(name string) setup { return s.with("scheme.form=" + name) }

func (s setup) edges(kind string) setup { return s.with("boundary.x="+kind, "boundary.y="+kind) }

// line and plane set the numbers of cells.
func (s setup) line(ny int) setup { return s.with(fmt.Sprint("grid.ny=", ny)) }

func (s setup) plane(nx, ny int) setup { return s.with(fmt.Sprint("grid.nx=", nx)).line(ny) }

// square sets the domain to [−half, half]², with n by n cells.
func (s setup) square(half float64, n int) setup {
	return s.with(interval("x", half), interval("y", half)).plane(n, n)
}

func interval(axis string, half float64) string {
	return fmt.Sprintf("grid.%s=[%g, %g]", axis, -half, half)
}

func (s setup) source() (casefile.Source, error) {
	text, _ := cases.Text(s.base)
	return casefile.Source{Name: s.base, Text: []byte(text)}, nil
}

func bothVariants() []string { return []string{"paper", "sharp"} }

func bothForms() []string { return []string{"local", "global"} }

// swirl is a smooth state with rotation, topography and a field, and no symmetry.
// No field crosses its edges, so they may be of any kind. It is written in X
// and Y, with the given names for the components along them.
func swirl(x, y, u, v string) setup {
	return custom("grid.x=[0, '2*pi']", "grid.y=[0, '2*pi']", "define.X="+x, "define.Y="+y, "time.end=1",
		"physics.g=1.5", "physics.f=0.8", "physics.topography=0.2*sin(X + 1)*cos(Y)",
		"initial.level=2 + 0.2*cos(X + 2*Y)", "initial."+u+"=0.1 + 0.3*sin(Y)", "initial."+v+"=0.2*cos(2*X + 1)",
		"initial.flux_function=0.4*sin(X)*sin(2*Y)")
}

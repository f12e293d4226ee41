package verify

import (
	"fmt"
	"slices"

	"mrswpar/cases"
	"mrswpar/internal/casefile"
	"mrswpar/internal/variant"
)

// setup is a case file, which may be empty, and overrides as for --set.
type setup struct {
	file, text string
	sets       []string
}

// named is a setup with the name under which its results are printed.
type named struct {
	name string
	setup
}

// builtIn is a built-in case with the default output: h, u, v, a and b at the start and the end.
func builtIn(name string) setup {
	text, _ := cases.Text(name)
	return setup{name, text, []string{"output="}}
}

// custom is a case made of overrides alone.
func custom(sets ...string) setup { return setup{sets: sets} }

func (s setup) with(sets ...string) setup { return setup{s.file, s.text, slices.Concat(s.sets, sets)} }

func (s setup) variant(name string) setup { return s.with("scheme.variant=" + name) }

func (s setup) form(name string) setup { return s.with("scheme.form=" + name) }

func (s setup) edges(kind string) setup { return s.with("boundary.x="+kind, "boundary.y="+kind) }

// line and cells set the numbers of cells, in 1-D and in 2-D.
func (s setup) line(ny int) setup { return s.with(fmt.Sprint("grid.ny=", ny)) }

func (s setup) cells(nx, ny int) setup { return s.with(fmt.Sprint("grid.nx=", nx)).line(ny) }

// square sets the domain to [−half, half]², with n by n cells.
func (s setup) square(half float64, n int) setup {
	return s.with(interval("x", half), interval("y", half)).cells(n, n)
}

func interval(axis string, half float64) string {
	return fmt.Sprintf("grid.%s=[%g, %g]", axis, -half, half)
}

func (s setup) source() (casefile.Source, error) {
	return casefile.Source{Name: s.file, Text: []byte(s.text)}, nil
}

// scheme is a variant in one of its forms.
type scheme struct{ variant, form string }

func (c scheme) String() string { return c.variant + ", " + c.form }

func (s setup) scheme(c scheme) setup { return s.variant(c.variant).form(c.form) }

// schemes lists every form of the named variants.
func schemes(names ...string) (list []scheme) {
	for _, traits := range variant.All() {
		if !slices.Contains(names, traits.Name) {
			continue
		}
		list = append(list, scheme{traits.Name, "local"})
		if traits.Global {
			list = append(list, scheme{traits.Name, "global"})
		}
	}
	return list
}

func allVariants() []string { return variant.Names() }

func allSchemes() []scheme { return schemes(allVariants()...) }

// sharpAndFine repeats a check for those two variants. Unlike paper, they move shocks at the right speed, do not
// diffuse a shear flow, and support resistivity.
func sharpAndFine(body func(l *lab, variant string)) func(*lab) {
	return func(l *lab) {
		body(l, "sharp")
		body(l, "fine")
	}
}

// conserved makes a run's output the five fields of the state.
const conserved = "output.fields=h,hu,hv,ha,hb"

// swirl is a smooth state with rotation, topography and a field, and no symmetry.
// No field crosses its edges, so they may be of any kind. Passing "y", "x",
// "v", "u" in place of "x", "y", "u", "v" swaps its axes.
func swirl(x, y, u, v string) setup {
	return custom("grid.x=[0, '2*pi']", "grid.y=[0, '2*pi']", "define.X="+x, "define.Y="+y, "time.end=1",
		"physics.g=1.5", "physics.f=0.8", "physics.topography=0.2*sin(X + 1)*cos(Y)",
		"initial.level=2 + 0.2*cos(X + 2*Y)", "initial."+u+"=0.1 + 0.3*sin(Y)", "initial."+v+"=0.2*cos(2*X + 1)",
		"initial.flux_function=0.4*sin(X)*sin(2*Y)")
}

// globe is the unit sphere, on which X, Y and Z are Cartesian coordinates. Z points to the north pole.
func globe(sets ...string) setup {
	const text = `sphere.radius = 1
define = { X = "cos(lat)*cos(lon)", Y = "cos(lat)*sin(lon)", Z = "sin(lat)" }`
	return setup{"globe", text, sets}
}

// globalSwirl is a smooth state with no symmetry, whose flow, field and dye cross both poles. With
// turn = −1 it is turned by half a turn in longitude, and with mirror = −1 it is mirrored in the equator.
func globalSwirl(turn, mirror int) setup {
	return globe(fmt.Sprintf("define.X=%d*cos(lat)*cos(lon)", turn), fmt.Sprintf("define.Y=%d*cos(lat)*sin(lon)", turn),
		fmt.Sprintf("define.Z=%d*sin(lat)", mirror), "sphere.omega=0.7", "physics.topography=0.1*Y*Z + 0.05*X",
		"initial.level=1 + 0.15*X*Z + 0.1*Y", "tracers.dye.initial=X + Y*Z", "time.end=1",
		// A reflection changes the sign of a potential.
		fmt.Sprintf("initial.stream_function=%d*(0.3*X - 0.2*Z + 0.1*X*Y)", mirror),
		fmt.Sprintf("initial.flux_function=%d*(0.4*Y + 0.2*Z^2 + 0.1*X*Z)", mirror))
}

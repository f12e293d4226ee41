package verify

import "fmt"

// roundOff bounds the drift of the paper's equilibria.
const roundOff = 2e-14

func equilibria() []Check {
	return []Check{
		{Name: "example1", Title: "a moving equilibrium on the f-plane", body: published("example1", 3.97e-3)},
		{Name: "example2", Title: "a moving equilibrium on the beta-plane", body: published("example2", 4.81e-3)},
		{Name: "example5", Title: "a zonal flow over a ridge, in 2-D", body: published("example5", 3.68e-3, "output.times=[1]")},
		{Name: "channel", Title: "Example 1 in a 2-D channel, periodic in x", body: func(l *lab) {
			l.steady(builtIn("example1").with("grid.x=[0, 4]", "grid.nx=20", "boundary.x=periodic"))
		}},
		{Name: "meridional", Title: "the paper's family (3.13): a flow along y over a ridge along y", body: func(l *lab) {
			l.steady(custom("physics.f=1", "physics.topography=0.5*exp(-x^2)", "initial.head_x=2", "initial.v=0.25", "initial.b=3",
				"time.end=5").square(10, 100).line(l.pick(20, 100)))
		}},
		{Name: "lake", Title: "a lake at rest over rough topography", body: lake},
		{Name: "jets", Title: "sharp holds any zonal jet in a zonal field", body: jets},
	}
}

// published checks an equilibrium of the paper, and the largest drift that its table
// gives the unbalanced scheme. That depends on details which the paper leaves out,
// so only its size can match.
func published(name string, unbalanced float64, sets ...string) func(*lab) {
	return func(l *lab) {
		s := builtIn(name).with(sets...)
		l.steady(s)
		l.about("balanced = false: largest change", l.run(s.with("scheme.balanced=false")).drift(), unbalanced, 3)
	}
}

// steady holds every frame to the first, in both forms.
func (l *lab) steady(s setup) {
	for _, form := range bothForms() {
		frames := l.run(s.form(form)).Frames
		for _, f := range frames[1:] {
			l.small(fmt.Sprintf("%s: largest change of h, u, v, a, b by t = %g", form, f.Time), f.distance(frames[0]), roundOff)
		}
	}
}

func lake(l *lab) {
	s := custom("physics.f=1", "physics.topography=0.4*random(1) + where(x > y, 0.3, 0)", "initial.level=1",
		"boundary.west=wall", "boundary.y=periodic", "time.end=1").square(1, l.pick(48, 200))
	for _, variant := range bothVariants() {
		for _, form := range bothForms() {
			l.small(variant+", "+form+": largest change", l.run(s.variant(variant).form(form)).drift(), roundOff)
		}
	}
}

func jets(l *lab) {
	line := custom("physics.f=1", "physics.beta=0.2", "physics.topography=0.1*exp(-y^2)", "initial.head_y=3",
		"grid.y=[-3, 3]", "grid.ny=60", "time.end=20").variant("sharp")
	// Noise differs from column to column, so the 2-D jet is rough by formula.
	jets := []struct {
		name string
		setup
	}{
		{"1-D noise", line.with("initial.u=0.3*random(1)", "initial.ha=0.5 + random(2)")},
		{"2-D steps", line.with("initial.u=0.3*sech(y)^2 + 0.1*sign(sin(5*y))", "initial.ha=cos(3*y) + (y > 1)",
			"grid.x=[0, 2]", "grid.nx=8", "boundary.x=periodic")},
	}
	for _, jet := range jets {
		for _, edges := range []string{"wall", "outflow"} {
			for _, form := range bothForms() {
				l.small(fmt.Sprintf("%s, %s, %s: largest change", jet.name, edges, form), l.run(jet.with("boundary.y="+edges).form(form)).drift(), 1e-12)
			}
		}
	}
}

package verify

import (
	"fmt"
	"math"
)

// driftBound is how far round-off may move a variant's steady states.
func driftBound(variant string) float64 {
	if variant == "fine" {
		return 1e-12
	}
	return 2e-14
}

func equilibria() []Check {
	return []Check{
		{Name: "example1", Title: "a moving equilibrium on the f-plane", body: published("example1", 1e-12, 3.97e-3)},
		{Name: "example2", Title: "a moving equilibrium on the beta-plane", body: published("example2", 1e-12, 4.81e-3)},
		// With fine, round-off accumulates at this example's outflow edges, so its bound is looser.
		{Name: "example5", Title: "a zonal flow over a ridge, in 2-D", body: published("example5", 1e-11, 3.68e-3, "output.times=[1]")},
		{Name: "channel", Title: "Example 1 in a 2-D channel, periodic in x", body: func(l *lab) {
			l.steady(builtIn("example1").with("grid.x=[0, 4]", "grid.nx=20", "boundary.x=periodic"), driftBound("fine"))
		}},
		{Name: "meridional", Title: "the paper's family (3.13): a flow along y over a ridge along y", body: func(l *lab) {
			l.steady(custom("physics.f=1", "physics.topography=0.5*exp(-x^2)", "initial.head_x=2", "initial.v=0.25", "initial.b=3",
				"time.end=5").square(10, 100).line(l.pick(20, 100)), driftBound("fine"))
		}},
		{Name: "lake", Title: "a lake at rest over rough topography", body: lake},
		{Name: "jets", Title: "sharp and fine hold any zonal jet in a zonal field", body: jets},
		{Name: "varying-f", Title: "a jet is balanced where f is a formula in y", body: varyingF},
	}
}

// published checks that one of the paper's equilibria is steady, and that the unbalanced
// scheme drifts about as far as the paper's table says. That drift depends on details
// which the paper leaves out, so only its size can match.
func published(name string, fineBound, unbalanced float64, sets ...string) func(*lab) {
	return func(l *lab) {
		s := builtIn(name).with(sets...)
		l.steady(s, fineBound)
		l.about("balanced = false: largest change", l.run(s.with("scheme.balanced=false")).drift(), unbalanced, 3)
	}
}

// steady checks that every frame equals the first, with paper in both forms and with fine.
func (l *lab) steady(s setup, fineBound float64) {
	bounds := map[string]float64{"paper": driftBound("paper"), "fine": fineBound}
	for _, c := range schemes("paper", "fine") {
		frames := l.run(s.scheme(c)).Frames
		for _, f := range frames[1:] {
			l.small(fmt.Sprintf("%s: largest change of h, u, v, a, b by t = %g", c, f.Time), f.distance(frames[0]), bounds[c.variant])
		}
	}
}

func lake(l *lab) {
	s := custom("physics.f=1", "physics.topography=0.4*random(1) + where(x > y, 0.3, 0)", "initial.level=1",
		"boundary.west=wall", "boundary.y=periodic", "time.end=1").square(1, l.pick(48, 200))
	for _, c := range allSchemes() {
		l.small(c.String()+": largest change", l.run(s.scheme(c)).drift(), driftBound(c.variant))
	}
	n := l.pick(24, 96)
	mountains := custom("sphere.omega=1", "physics.topography=0.4*random(1)*cos(lat) + 0.3*(cos(lat)*cos(lon) + sin(lat) > 0.5)",
		"initial.level=1", "time.end=2").cells(2*n, n)
	l.small("the whole sphere: largest change", l.run(mountains).drift(), 1e-12)
	l.small("a band between walls: largest change", l.run(mountains.with("grid.lat=[-30, 75]")).drift(), 1e-12)
}

func jets(l *lab) {
	line := custom("physics.f=1", "physics.beta=0.2", "physics.topography=0.1*exp(-y^2)", "initial.head_y=3",
		"grid.y=[-3, 3]", "grid.ny=60", "time.end=20")
	// random() would vary along x too, so the 2-D jet gets its roughness from steps in y.
	jets := []named{
		{"1-D noise", line.with("initial.u=0.3*random(1)", "initial.ha=0.5 + random(2)")},
		{"2-D steps", line.with("initial.u=0.3*sech(y)^2 + 0.1*sign(sin(5*y))", "initial.ha=cos(3*y) + (y > 1)",
			"grid.x=[0, 2]", "grid.nx=8", "boundary.x=periodic", fmt.Sprint("time.end=", l.pick(4, 20)))},
	}
	for _, jet := range jets {
		for _, edges := range []string{"wall", "outflow", "open"} {
			for _, c := range schemes("sharp", "fine") {
				l.small(fmt.Sprintf("%s, %s, %s: largest change", jet.name, edges, c), l.run(jet.with("boundary.y="+edges).scheme(c)).drift(), 1e-12)
			}
		}
	}
}

// varyingF lets head_y find the depth under a jet. With g = 1, balance requires h_y = −fu.
func varyingF(l *lab) {
	s := custom("physics.f=1 + 0.5*sin(y)", "initial.head_y=1", "initial.u=0.2*cos(y)", "initial.a=0.3*sin(y)",
		"grid.x=[0, 1]", "grid.y=[0, '2*pi']", "time.end=10").cells(8, 64).edges("periodic")
	exact := func(_, y float64) float64 { return 1 - 0.2*(math.Sin(y)+math.Sin(y)*math.Sin(y)/4) }
	for _, v := range []struct {
		name  string
		bound float64
	}{{"sharp", 1e-3}, {"fine", 1e-5}} {
		o := l.run(s.variant(v.name))
		l.small(v.name+": largest error in h", o.end("h").against(exact).size(), v.bound)
		l.small(v.name+": largest change by t = 10", o.drift(), 1e-12)
	}
}

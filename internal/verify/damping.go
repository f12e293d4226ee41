package verify

import (
	"fmt"
	"math"
	"strings"

	"mrswpar/internal/compare"
)

func damping() []Check {
	return []Check{
		{Name: "decay", Title: "each forcing term decays at its exact rate", body: sharpAndFine(decay)},
		{Name: "dissipation", Title: "viscosity and resistivity never raise the energy", body: sharpAndFine(dissipation)},
		{Name: "diffusion-order", Title: "fine is of fourth order with viscosity and resistivity, in the derivatives too", body: diffusionOrder},
		{Name: "checkerboard", Title: "with fine, resistivity damps every wave in the field, up to the shortest", body: checkerboard},
	}
}

func decay(l *lab, variant string) {
	line := custom("grid.y=[0, 'pi']", "grid.ny=64", "boundary.y=periodic", "initial.h=2", "time.end=1").variant(variant)
	plane := line.with("grid.x=[0, 'pi']", "boundary.x=periodic")
	for _, way := range []struct {
		name string
		setup
		along, flow, field string // a wave's direction, and the components across it
	}{
		{"1-D", line, "y", "u", "a"},
		{"2-D along y", plane.cells(6, 64), "y", "u", "a"},
		{"2-D along x", plane.cells(64, 6), "x", "v", "b"},
	} {
		wave := "=0.1*sin(2*" + way.along + ")"
		for _, term := range []struct {
			name, decaying string
			rest, rate     float64
			sets           []string
		}{
			{"drag", way.flow, 0, 0.7, []string{"forcing.drag=0.7", "initial." + way.flow + "=0.1"}},
			{"relaxation", "h", 1.5, 0.6, []string{"forcing.relaxation=0.6", "forcing.h_target=1.5"}},
			{"sponge", way.flow, 0, 0.5, []string{"forcing.sponge=0.5", "perturbation.h" + way.flow + wave}},
			{"viscosity", way.flow, 0, 4 * 0.1, []string{"forcing.viscosity=0.1", "initial." + way.flow + wave}},
			{"resistivity", way.field, 0, 4 * 0.05, []string{"forcing.resistivity=0.05", "initial." + way.field + wave}},
		} {
			o := l.run(way.with(term.sets...))
			excess := func(f field) float64 { return f.less(term.rest).meanSize() }
			l.within(variant+", "+term.name+", "+way.name+": rate", math.Log(excess(o.start(term.decaying))/excess(o.end(term.decaying))), term.rate, 1)
		}
	}
}

func dissipation(l *lab, variant string) {
	line := custom("initial.h=1 + 0.7*random(S)", "initial.u=random(S + 1)", "initial.v=random(S + 2)", "define.S=0",
		"grid.y=[-1, 1]", "grid.ny=24", "boundary.y=wall", "history.steps=1", "time.end=0.2").variant(variant)
	plane := line.square(1, 24).edges("wall").with("initial.flux_function=0.1*random(S + 3)*(max(abs(x), abs(y)) < 0.8)")
	for dimensions, s := range []setup{line.with("initial.a=random(S + 3)"), plane} {
		for _, term := range []string{"viscosity", "resistivity"} {
			what, coefficient := fmt.Sprintf("%s, %d-D %s: ", variant, dimensions+1, term), "forcing."+term+"=0.1*(1 + random(S + 4))^2/4"
			rise, history := math.Inf(-1), l.run(s.with(coefficient)).History
			for k, r := range history[1:] {
				rise = max(rise, r.Energy-history[k].Energy)
			}
			l.negative(what+"largest gain in a step", rise)

			// On rough data the scheme's own diffusion could hide a gain, so compare one tiny step with the term and without.
			const dt = 1e-6
			power := math.Inf(-1)
			for seed := range 10 {
				step := s.with(fmt.Sprint("define.S=", 10*seed), fmt.Sprint("time.dt=", dt), fmt.Sprint("time.end=", dt))
				power = max(power, (l.run(step.with(coefficient)).lastRecord().Energy-l.run(step).lastRecord().Energy)/dt)
			}
			l.negative(what+"own power, worst of 10 states", power)
		}
	}
}

// diffusionOrder has no exact solution, so it compares each grid with the next finer one. All
// take the same steps, so that the error in time cancels.
func diffusionOrder(l *lab) {
	names := []string{"h", "u", "v", "a", "b", "vorticity", "current", "potential_vorticity"}
	n := l.pick(32, 64)
	s := custom("physics.f=1", "initial.h=1 + 0.1*cos(x)*cos(y) + 0.03*sin(2*x + y)", "initial.u=-0.2*sin(y) + 0.1*cos(x + 2*y)",
		"initial.v=0.2*sin(x) - 0.05*cos(x + 2*y) + 0.05*cos(2*x)", "initial.flux_function=0.15*cos(y) + 0.06*cos(2*x + 1) + 0.04*sin(x + y)",
		"grid.x=[0, '2*pi']", "grid.y=[0, '2*pi']", "time.end=1.5", fmt.Sprint("time.dt=0.32/", n), "output.fields="+strings.Join(names, ",")).
		edges("periodic").variant("fine")
	for _, c := range []struct{ name, viscosity, resistivity string }{
		{"constant", "0.01", "0.01"}, {"varying", "0.005*(1.2 + sin(x + y))", "0.005*(1.2 + cos(x - 2*y))"},
	} {
		var runs [3]outcome
		for k := range runs {
			runs[k] = l.run(s.with("forcing.viscosity="+c.viscosity, "forcing.resistivity="+c.resistivity).cells(n<<k, n<<k))
		}
		for _, name := range names {
			atCentres := func(k int) compare.Field {
				f := runs[k].end(name).forDiff()
				f.Points, f.Periodic = true, [2]bool{true, true}
				return f
			}
			coarse, fine := l.difference(atCentres(0), atCentres(1)), l.difference(atCentres(1), atCentres(2))
			l.order(fmt.Sprintf("%s, %s: order from %d²", c.name, name, n), compare.Rate(coarse.Mean, fine.Mean, 2), 4, 3.5)
		}
	}
}

// checkerboard follows waves with k crests along each axis of 64 cells.
func checkerboard(l *lab) {
	const resistivity = 1e-3
	s := custom("initial.h=1", "initial.flux_function=1e-5*cos(k*x)*cos(k*y)", fmt.Sprint("forcing.resistivity=", resistivity),
		"grid.x=[0, '2*pi']", "grid.y=[0, '2*pi']", "time.end=1", "derived.energy=a^2 + b^2", "output.fields=energy").
		cells(64, 64).edges("periodic").variant("fine")
	for _, k := range []float64{1, 8, 16, 24, 28, 31} {
		rate := -l.run(s.with(fmt.Sprint("define.k=", k))).growth("energy") / 2
		l.between(fmt.Sprintf("k = %g: rate of decay over the exact one", k), rate/(2*k*k*resistivity), 0.4, 1.1)
	}
}

package verify

import (
	"fmt"
	"math"
)

func forcing() []Check {
	return []Check{
		{Name: "decay", Title: "each forcing term decays at its exact rate", body: sharpAndFine(decay)},
		{Name: "dissipation", Title: "viscosity and resistivity never raise the energy", body: sharpAndFine(dissipation)},
		{Name: "sponge", Title: "a sponge at least halves what an edge sends back", body: sponge},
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
		{"2-D along y", plane.plane(6, 64), "y", "u", "a"},
		{"2-D along x", plane.plane(64, 6), "x", "v", "b"},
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
			excess := func(f field) float64 { return f.against(func(_, _ float64) float64 { return term.rest }).meanSize() }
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

func sponge(l *lab) {
	const half, interior = 12, 5
	n := l.pick(48, 96)
	s := custom("physics.f=1", "initial.h=1", "perturbation.h=exp(-(x^2 + y^2))", "output.fields=h", "output.every=2",
		"time.end=40", "time.dt=dx/4").variant("sharp")
	wide := l.run(s.square(3*half, 3*n))
	// The reflection is the largest error in the interior, over all frames.
	reflection := func(edges string, peak float64) (worst float64) {
		layer := fmt.Sprintf("forcing.sponge=%g*(max(abs(x) - %[2]d, abs(y) - %[2]d, 0)/%d)^2", peak, interior, half-interior)
		for k, f := range l.run(s.square(half, n).edges(edges).with(layer)).Frames {
			worst = max(worst, f.Fields["h"].against(wide.Frames[k].Fields["h"].at).inside(interior).size())
		}
		return worst
	}
	l.small("wall, σ up to 1: reflection over that without", reflection("wall", 1)/reflection("wall", 0), 0.5)
	// An outflow edge sends back little, so a sponge must be gentle not to send back more itself.
	bare := reflection("outflow", 0)
	l.small("outflow, σ up to 0.25: the same", reflection("outflow", 0.25)/bare, 0.5)
	l.note("outflow, σ up to 2, which is too much: the same", reflection("outflow", 2)/bare)
	l.note("outflow, no sponge: the reflection", bare)
	l.note("open, no sponge: the reflection", reflection("open", 0))
	l.note("open, σ up to 0.25: the reflection", reflection("open", 0.25))
	l.note("wall, no sponge: the reflection", reflection("wall", 0))
}

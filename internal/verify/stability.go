package verify

import (
	"fmt"
	"math"
	"slices"
)

func stability() []Check {
	return []Check{
		{Name: "noise", Title: "with fine, noise on a uniform state does not grow", body: noise},
		{Name: "fast-rotation", Title: "a flow keeps its speed where f, not the waves, limits the step", body: fastRotation},
		{Name: "hold-uniform-flow", Title: "hold lets no wave grow on a flow that it keeps from turning", body: holdUniformFlow},
	}
}

// noise follows the energy of small departures from a state with g = h = 1, which the
// exact equations keep. The field's noise has no divergence, since that would exert a force.
func noise(l *lab) {
	const frames = 4
	crossings := l.pick(400, 4000) // of a cell, by the fastest signal
	s := custom("initial.h=1", "define.noise=1e-9", "perturbation.h=noise*random(1)", "perturbation.u=noise*random(2)",
		"perturbation.v=noise*random(3)", "perturbation.flux_function=noise*random(4)",
		"output.fields=dh,du,dv,da,db").square(8, 16).edges("periodic").variant("fine")
	for _, state := range []struct {
		name          string
		u, v, a, b, f float64 // a cell is 1 long
	}{
		{name: "a strong field along x", a: 5},
		{name: "a strong field along the diagonal", a: 3, b: 3},
		{name: "a strong, slanted field", a: 10, b: 3},
		{name: "flow at the fast speed", u: 1},
		{name: "the same along both axes", u: 1, v: -1},
		{name: "the same in a field", u: 1.25, v: 0.3, a: 0.75, b: 0.5},
		{name: "flow at the Alfvén speed", u: 0.5, a: 0.5},
		{name: "the same, slanted and strong", u: 2, v: 1, a: 2, b: 1},
		{name: "rest, f·Δx = 0.3 √(gh)", f: 0.3},
		{name: "rest, f·Δx = √(gh)", f: 1},
		{name: "the same in a field", f: 1, a: 1, b: 0.4},
	} {
		end := float64(crossings) / (math.Abs(state.u) + math.Hypot(1, state.a))
		o := l.run(s.with(fmt.Sprint("initial.u=", state.u), fmt.Sprint("initial.v=", state.v), fmt.Sprint("initial.a=", state.a),
			fmt.Sprint("initial.b=", state.b), fmt.Sprint("physics.f=", state.f), fmt.Sprint("time.end=", end), fmt.Sprint("output.every=", end/frames)))
		energies := make([]float64, len(o.Frames))
		for k, f := range o.Frames {
			energies[k] = f.sumOfSquares().mean()
		}
		// Most of the noise decays at once, so slow growth shows only against the least energy so far.
		// The bound leaves room for round-off, which is not negligible beside so little noise.
		last := len(energies) - 1
		l.atMost(state.name+": energy over its least before", energies[last]/slices.Min(energies[:last]), 1.001)
	}
}

// fastRotation is a uniform flow in SI units, on cells ten deformation radii long, for 14 inertial
// periods. Its speed of 0.1 may fall only by the integrator's own damping.
func fastRotation(l *lab) {
	s := custom("physics.g=0.02", "physics.f=1e-4", "initial.h=50", "initial.u=0.1", "time.end=864000", "output.fields=speed").
		square(2e6, 40).edges("periodic")
	for _, variant := range allVariants() {
		o := l.run(s.variant(variant))
		l.near(variant+": speed at the end", o.end("speed").largest(), 0.097, 0.003)
		l.holds(variant+": a warning names the deformation radius", o.warnsOf("deformation radius"))
	}
}

// holdUniformFlow checks that the force of forcing.hold is proportional to the depth, as the Coriolis force that it
// cancels is. A fixed force would do work on the wave, and make it grow.
func holdUniformFlow(l *lab) {
	s := custom("physics.f=1", "initial.h=1", "initial.u=0.3", "perturbation.h=1e-6*cos(y)", "forcing.hold=true",
		"grid.y=[0, '2*pi']", "grid.ny=64", "boundary.y=periodic", "time.end=100", "output.every=5", "output.fields=dh")
	for _, variant := range allVariants() {
		largest := 0.0
		for _, f := range l.run(s.variant(variant)).Frames {
			largest = max(largest, f.Fields["dh"].size())
		}
		l.atMost(variant+": largest height of a wave of 1e-6, to t = 100", largest, 3e-6)
	}
}

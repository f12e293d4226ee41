package verify

import (
	"fmt"
	"math"
	"math/cmplx"
)

func sources() []Check {
	return []Check{
		{Name: "force", Title: "a force that varies in y and t gives its exact impulse", body: force},
		{Name: "mass-source", Title: "added mass comes at rest, and removed mass takes its momentum", body: massSource},
		{Name: "stirring", Title: "stirring has its stated size and ring, and no divergence", body: stirring},
		{Name: "budget", Title: "the powers add up to the change of energy, in stirred magnetised turbulence", body: budget},
	}
}

// force drives a shear flow, which nothing else in the equations acts on.
func force(l *lab) {
	const end = 2
	line := custom("initial.h=2", "forcing.force_x=0.1*cos(y)*sin(t)", "grid.y=[0, '2*pi']", "grid.ny=128", "boundary.y=periodic",
		fmt.Sprint("time.end=", end))
	exact := func(_, y float64) float64 { return math.Cos(y) * 0.1 * (1 - math.Cos(end)) }
	for dimensions, s := range []setup{line, line.with("grid.x=[0, 1]", "grid.nx=8", "boundary.x=periodic")} {
		for _, variant := range allVariants() {
			bound := 1e-4
			if variant == "paper" {
				bound = 1e-2 // it diffuses shear
			}
			u := l.run(s.variant(variant)).end("u")
			l.small(fmt.Sprintf("%d-D, %s: largest error in u, over its size", dimensions+1, variant), u.against(exact).size()/exact(0, 0), bound)
		}
	}
}

func massSource(l *lab) {
	s := custom("initial.h=2", "initial.u=0.3", "initial.ha=0.4", "time.end=1").square(1, 8).edges("periodic")
	for _, source := range []struct {
		formula string
		h, u    float64 // at the end
	}{{"1", 3, 0.2}, {"2*t", 3, 0.2}, {"-0.5", 1.5, 0.3}} {
		exact := map[string]float64{"h": source.h, "u": source.u, "a": 0.4 / source.h}
		for _, variant := range allVariants() {
			largest := 0.0
			for name, f := range l.run(s.variant(variant).with("forcing.mass=" + source.formula)).last().Fields {
				largest = max(largest, f.largest()-exact[name], exact[name]-f.least())
			}
			l.small("mass = "+source.formula+", "+variant+": largest error", largest, 1e-13)
		}
	}
}

// stirring reads the acceleration off the velocity that one tiny step gives a layer at rest.
func stirring(l *lab) {
	const dt, amplitude, wavenumber, width = 1e-7, 0.3, 6, 3
	s := custom("initial.h=2", "grid.x=[0, '2*pi']", "grid.y=[0, 'pi']", fmt.Sprint("time.dt=", dt), fmt.Sprint("time.end=", dt),
		fmt.Sprint("stirring.amplitude=", amplitude), fmt.Sprint("stirring.wavenumber=", wavenumber), fmt.Sprint("stirring.width=", width),
		"stirring.memory=1").cells(48, 30).edges("periodic")
	for _, variant := range allVariants() {
		o := l.run(s.variant(variant))
		u, v := o.end("u"), o.end("v")
		total, inRing, alongK := u.meanSquare()+v.meanSquare(), 0.0, 0.0
		for kx := -10.0; kx <= 10; kx++ {
			for ky := -10.0; ky <= 10; ky += 2 {
				if k := math.Hypot(kx, ky); math.Abs(k-wavenumber) <= width/2.0 {
					modeU, modeV := u.mode(kx, ky), v.mode(kx, ky)
					inRing += real(modeU*cmplx.Conj(modeU) + modeV*cmplx.Conj(modeV))
					alongK += math.Pow(cmplx.Abs(complex(kx, 0)*modeU+complex(ky, 0)*modeV)/k, 2)
				}
			}
		}
		l.within(variant+": root mean square", math.Sqrt(total)/dt, amplitude, 0.01)
		l.small(variant+": share of the energy outside the ring", 1-inRing/total, 1e-10)
		l.small(variant+": share that has a divergence", alongK/total, 1e-10)
		walled := l.run(s.variant(variant).edges("wall"))
		l.within(variant+": root mean square between walls", math.Sqrt(walled.end("u").meanSquare()+walled.end("v").meanSquare())/dt, amplitude, 0.01)
	}
}

// budget integrates the history's powers by the trapezoidal rule, with a row at every step.
func budget(l *lab) {
	n := l.pick(32, 128)
	s := custom("initial.h=1", "stirring.wavenumber=4", "stirring.amplitude=0.2", "stirring.memory=0.5", "forcing.drag=0.02",
		"forcing.viscosity=0.002", "history.budget=true", "history.steps=1", "time.end=15")
	plane := s.with("physics.f=0.5", "initial.ha=0.05", "grid.x=[0, '2*pi']", "grid.y=[0, '2*pi']").cells(n, n).edges("periodic")
	const resistivity = "forcing.resistivity=0.002"
	for _, c := range []named{
		{"paper", plane.variant("paper")},
		{"sharp", plane.variant("sharp").with(resistivity)},
		{"fine", plane.variant("fine").with(resistivity)},
		{"the sphere", s.with("sphere.omega=0.5", "initial.flux_function=0.05*cos(lat)*cos(lon)", resistivity).cells(n, n/2)},
	} {
		history := l.run(c.setup).History
		work := func(column string) (integral float64) {
			for k, r := range history[1:] {
				integral += (r.Time - history[k].Time) * (r.Powers[column] + history[k].Powers[column]) / 2
			}
			return integral
		}
		input, numerical := work("power_forcing"), work("power_scheme")
		total := input + work("power_drag") + work("power_viscosity") + work("power_resistivity") + numerical
		change := history[len(history)-1].Energy - history[0].Energy
		l.small(c.name+": share of the input that is unaccounted for", (total-change)/input, 0.005)
		l.note(c.name+": share that the scheme removes", -numerical/input)
	}
}

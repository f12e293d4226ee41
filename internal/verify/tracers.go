package verify

import (
	"fmt"
	"math"

	"mrswpar/internal/compare"
	"mrswpar/internal/geometry"
)

func tracers() []Check {
	return []Check{
		{Name: "tracer-invariants", Title: "a uniform tracer stays uniform, a total is kept, and the flow is left alone", body: tracerInvariants},
		{Name: "tracer-order", Title: "a tracer is carried at third order or better, and a disc hardly overshoots", body: tracerTransport},
		{Name: "tracer-sources", Title: "a tracer's diffusion, source and decay meet exact solutions", body: tracerSources},
		{Name: "tracer-flux", Title: "a tracer that starts as the flux function follows it", body: tracerFollowsFlux},
	}
}

func tracerInvariants(l *lab) {
	plane := swirl("x", "y", "u", "v").variant("fine").cells(33, 27).with("define.Z=cos(x)*sin(y)", "tracers.dye.initial=x > y")
	for _, c := range []struct {
		named
		closed bool
	}{
		{named{"periodic", plane.edges("periodic")}, true},
		{named{"walls", plane.edges("wall")}, true},
		{named{"open and outflow", plane.with("boundary.x=open", "boundary.y=outflow")}, false},
		{named{"the sphere", globalSwirl(1, 1).cells(36, 19)}, true},
	} {
		s := c.with("perturbation.h=Z > 0.7", "forcing.viscosity=0.003", "forcing.resistivity=0.003", "forcing.drag=0.1", "forcing.force_x=0.1*(1 - Z^2)*cos(t)")
		if c.closed {
			s = stirred(s)
			o := l.run(s.with("tracers.dye.initial=1 + (Z > 0.3)", "tracers.dye.diffusivity=0.003"))
			l.small(c.name+": relative change of the total", o.end("dye").times(o.end("h")).integral()/o.start("dye").times(o.start("h")).integral()-1, 1e-14)
		}
		s = s.with("forcing.mass=0.3*Z*cos(t)", "forcing.relaxation=0.5", "forcing.h_target=1.5", "forcing.sponge=Z^2", "forcing.hold=true")
		o := l.run(s.with("tracers.even.initial=0.7", "tracers.even.diffusivity=0.001"))
		l.small(c.name+": departure of a uniform tracer", o.end("even").less(0.7).size(), 1e-13)
		l.small(c.name+": what the tracers change in the flow", l.run(s.with("tracers=")).last().distance(l.run(s).last()), 0)
	}
}

// onUnitSphere turns a function of the Cartesian coordinates into one of longitude and latitude in degrees.
func onUnitSphere(f func(x, y, z float64) float64) func(lon, lat float64) float64 {
	return func(lon, lat float64) float64 {
		lon, lat = lon*geometry.Degree, lat*geometry.Degree
		return f(math.Cos(lat)*math.Cos(lon), math.Cos(lat)*math.Sin(lon), math.Sin(lat))
	}
}

// rotated is a point of a plane, turned anticlockwise about the origin.
func rotated(x, y, angle float64) (float64, float64) {
	sin, cos := math.Sincos(angle)
	return x*cos - y*sin, x*sin + y*cos
}

// tracerTransport uses steady flows in circles, so that the exact tracer is the initial one turned by a known angle.
func tracerTransport(l *lab) {
	const end, spin, speed = 4, 0.2, 0.5
	vortex := builtIn("vortex").variant("fine").with(fmt.Sprint("time.end=", end))
	rotation := tiltedRotation(speed, 0).with(fmt.Sprint("time.end=", end))
	for _, c := range []struct {
		name  string
		on    func(n int) setup
		exact func(x, y float64) float64
	}{
		{"a vortex", func(n int) setup { return vortex.cells(n, n).with("tracers.dye.initial=exp(-((x - 1)^2 + y^2)/2)") },
			func(x, y float64) float64 {
				x, y = rotated(x, y, -end*spin*math.Exp((1-x*x-y*y)/2))
				return math.Exp(-((x-1)*(x-1) + y*y) / 2)
			}},
		{"over the poles", func(n int) setup { return rotation.cells(n, n/2).with("tracers.dye.initial=exp(2*Y + X)") },
			onUnitSphere(func(x, y, z float64) float64 {
				y, _ = rotated(y, z, -end*speed)
				return math.Exp(2*y + x)
			})},
	} {
		n := l.pick(48, 96)
		errorOn := func(n int) float64 { return l.run(c.on(n)).end("dye").against(c.exact).meanSize() }
		l.order(fmt.Sprintf("%s: order from %d cells across to %d", c.name, n, 2*n), compare.Rate(errorOn(n), errorOn(2*n), 2), 4, 3)
	}

	overshoot := func(s setup, disc string) (worst float64) {
		for _, f := range l.run(s.with("tracers.dye.initial="+disc, "output.every=0.5", "output.fields=dye")).Frames {
			worst = max(worst, f.Fields["dye"].largest()-1, -f.Fields["dye"].least())
		}
		return worst
	}
	n := l.pick(64, 192)
	l.small("a disc in the vortex: overshoot", overshoot(vortex.cells(n, n), "hypot(x - 1, y) < 1.5"), 0.005)
	l.small("a disc in the travelling vortex: overshoot", overshoot(builtIn("vortex-travelling").variant("fine").cells(n, n).with("time.end=4"), "hypot(x - 1, y) < 1.5"), 0.005)
	l.note("a disc that crosses a pole: overshoot", overshoot(rotation.cells(n, n/2), "Y > 0.85"))
}

// tracerSources uses a layer at rest, and a pattern that the Laplacian multiplies by −6.
func tracerSources(l *lab) {
	const end, diffusivity, decay = 2, 0.02, 0.3
	const rate = 6*diffusivity + decay
	for _, c := range []named{
		{"the plane", custom("define.pattern=sin(x*sqrt(2))*cos(2*y)", "grid.x=[0, 'pi*sqrt(2)']", "grid.y=[0, 'pi']").cells(32, 32).edges("periodic").variant("fine")},
		{"the sphere", globe("define.pattern=X*Z + Y*Z + X*Y").cells(48, 24)},
	} {
		diffusing, decaying := fmt.Sprint("tracers.dye.diffusivity=", diffusivity), fmt.Sprint("tracers.dye.decay=", decay)
		for _, term := range []struct {
			name string
			sets []string
			gain float64 // of the pattern, by the end
		}{
			{"diffusion", []string{diffusing}, math.Exp(-6 * diffusivity * end)},
			{"decay", []string{decaying}, math.Exp(-decay * end)},
			{"a steady source", []string{"tracers.dye.source=pattern"}, 1 + end},
			{"all, with a source in t", []string{diffusing, decaying, "tracers.dye.source=pattern*cos(t)"},
				math.Exp(-rate*end) + (rate*math.Cos(end)+math.Sin(end)-rate*math.Exp(-rate*end))/(1+rate*rate)},
		} {
			o := l.run(c.with("initial.h=2", "tracers.dye.initial=pattern", fmt.Sprint("time.end=", end)).with(term.sets...))
			exact := o.start("dye").changed(func(_ int, old float64) float64 { return term.gain * old })
			l.small(c.name+", "+term.name+": relative mean error", o.end("dye").minus(exact).meanSize()/exact.meanSize(), 1e-3)
		}
	}
}

// tracerFollowsFlux uses the fact that the field is frozen into the fluid, so that its flux function is advected
// like a passive tracer. The scheme advances the two by different formulas, so their agreement tests both.
func tracerFollowsFlux(l *lab) {
	const planar, global = "0.4*sin(X)*sin(2*Y)", "0.4*Y + 0.2*Z^2 + 0.1*X*Z"
	n := l.pick(64, 128)
	for _, c := range []named{
		{"the plane", swirl("x", "y", "u", "v").variant("fine").edges("periodic").cells(n, n).with("initial.flux_function="+planar, "tracers.dye.initial="+planar)},
		{"the sphere", globalSwirl(1, 1).cells(n, n/2).with("initial.flux_function="+global, "tracers.dye.initial="+global)},
	} {
		o := l.run(c.with("output.fields=dye,flux_function"))
		gap := o.end("dye").minus(o.end("flux_function"))
		// A flux function is known only up to a constant.
		l.small(c.name+": mean difference, over the tracer's mean change", gap.less(gap.mean()).meanSize()/o.end("dye").minus(o.start("dye")).meanSize(), 0.01)
	}
}

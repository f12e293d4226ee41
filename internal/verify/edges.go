package verify

import "fmt"

func edges() []Check {
	return []Check{
		{Name: "reflection", Title: "a gravity wave that meets an open edge head on goes through", body: headOn},
		{Name: "open-alfven", Title: "an Alfvén wave leaves through an open edge", body: openAlfven},
		{Name: "open-shear", Title: "uniform shear and current are steady under diffusion at open edges", body: sharpAndFine(openShear)},
		{Name: "open-edges", Title: "waves leave a beta-plane through open edges, where outflow ones run away", body: openEdges},
		{Name: "sponge", Title: "what each kind of edge sends back of a spreading wave, with and without a sponge", body: sponge},
	}
}

// headOn splits a bump into two pulses, which have left by t = 7. Whatever is there at t = 8 has come back.
func headOn(l *lab) {
	const height = 1e-3 // of each pulse
	s := custom("initial.h=1", fmt.Sprint("perturbation.h=2*exp(-y^2)*", height), "grid.y=[-4, 4]", "grid.ny=64", "time.end=8", "output.fields=dh")
	for _, variant := range allVariants() {
		reflection := func(edge string) float64 {
			return l.run(s.variant(variant).with("boundary.y="+edge)).end("dh").size() / height
		}
		l.small(variant+", open: what comes back, over the pulse", reflection("open"), 0.01)
		l.within(variant+", wall: both pulses come back, and meet", reflection("wall"), 2, 20)
	}
}

// openAlfven sends a wave of height 8.5e-3 towards each edge in turn. It has left by t = 15.
func openAlfven(l *lab) {
	s := custom("initial.h=1", "define.wave=0.01*exp(-x^2 - y^2)", "perturbation.stream_function=wave", "time.end=30").
		square(4, 64).edges("periodic").variant("fine")
	for _, way := range []struct{ edge, axis, component, sign string }{
		{"east", "x", "a", "-"}, {"west", "x", "a", ""}, {"north", "y", "b", "-"}, {"south", "y", "b", ""},
	} {
		departure := "d" + way.component
		o := l.run(s.with("boundary."+way.axis+"=open", "initial."+way.component+"=0.5", "perturbation.flux_function="+way.sign+"wave", "output.fields="+departure))
		l.small(fmt.Sprintf("through the %s edge: largest %s at t = 30", way.edge, departure), o.end(departure).size(), 5e-5)
	}
}

func openShear(l *lab, variant string) {
	s := custom("initial.h=1", "forcing.viscosity=0.05", "forcing.resistivity=0.05", "time.end=20").variant(variant)
	line := s.with("initial.u=0.1*y", "initial.a=0.1*y", "grid.y=[-1, 1]", "boundary.y=open").line(l.pick(32, 128))
	plane := s.with("initial.v=0.1*x", "initial.b=0.1*x", "boundary.x=open", "boundary.y=periodic").square(1, 16)
	l.small(variant+", 1-D: largest change by t = 20", l.run(line).drift(), 1e-12)
	l.small(variant+", 2-D, sheared along x: the same", l.run(plane).drift(), 1e-12)
}

func openEdges(l *lab) {
	s := custom("physics.f=1", "physics.beta=0.5", "initial.h=1 + 0.001*exp(-4*(x^2 + y^2))", "boundary.x=periodic",
		"time.end=150", "output.every=10", "output.fields=h").square(4, 24)
	for _, variant := range allVariants() {
		largest := 0.0
		for _, f := range l.run(s.variant(variant).with("boundary.y=open")).Frames {
			if f.Time >= 50 {
				largest = max(largest, f.Fields["h"].largest()-1, 1-f.Fields["h"].least())
			}
		}
		l.small(variant+": what a bump of 1e-3 leaves from t = 50 to 150", largest, 1e-4)
		l.holds(variant+": with outflow edges, a warning names open", l.run(s.variant(variant).with("time.end=0")).warnsOf(`"open"`))
	}
}

// sponge lets a bump adjust, and compares the middle of the domain with that of one three times as wide.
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
	wall, outflow, open := reflection("wall", 0), reflection("outflow", 0), reflection("open", 0)
	l.note("wall: the reflection of a bump of height 1", wall)
	l.note("outflow: reflection over a wall's", outflow/wall)
	l.atMost("open: reflection over a wall's", open/wall, 0.25)
	l.atMost("open: reflection over an outflow edge's", open/outflow, 1)
	l.atMost("wall, σ up to 1: reflection over that without", reflection("wall", 1)/wall, 0.5)
	// These edges send back little, so a sponge must be gentle not to send back more itself.
	l.atMost("outflow, σ up to 0.25: the same", reflection("outflow", 0.25)/outflow, 0.5)
	l.atMost("open, σ up to 0.25: the same", reflection("open", 0.25)/open, 0.5)
	l.note("outflow, σ up to 2, which is too much: the same", reflection("outflow", 2)/outflow)
}

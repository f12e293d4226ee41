package verify

import (
	"fmt"
	"math"
	"math/cmplx"
)

// studies lists the checks of the built-in cases of the same names.
func studies() []Check {
	return []Check{
		{Name: "shear-layer", Title: "a shear layer grows as the linearised equations say", body: shearLayer},
		{Name: "gill", Title: "equatorial heating gives the linear steady response", body: gill},
		{Name: "magneto-rossby-wave", Title: "an equatorial wave in SI units has the period of theory", body: magnetoRossbyWave},
		{Name: "hot-spot", Title: "a hot Jupiter's hot spot lies east without a field, and west with one", body: hotSpot},
		{Name: "beta-turbulence", Title: "stirred turbulence between walls keeps its mean flux", body: betaTurbulence},
		{Name: "vortex-held", Title: "hold keeps a round vortex, even under diffusion", body: vortexHeld},
	}
}

// study is a built-in case on its own grid in a full run, and otherwise on nx by ny cells.
func (l *lab) study(name string, nx, ny int) setup {
	if l.Full {
		return builtIn(name)
	}
	return builtIn(name).cells(nx, ny)
}

func shearLayer(l *lab) {
	const from, to = 30, 60 // the other modes have fallen behind, and the wave is still linear
	s := l.study("shear-layer", 20, 100).with("output.fields=wave_energy", fmt.Sprint("output.times=[", from, "]"), fmt.Sprint("time.end=", to))
	for _, c := range []struct{ field, rate float64 }{{0, 0.1396}, {0.25, 0.1301}} {
		o := l.run(s.with(fmt.Sprint("define.B=", c.field)))
		l.within(fmt.Sprintf("a = %g: growth rate", c.field), o.growth("wave_energy")/2, c.rate, 1)
	}
}

func gill(l *lab) {
	o := l.run(builtIn("gill").with("output.fields=dh,u,v"))
	grid := o.end("u").Grid
	theory := heatedEquator{heating: 1e-3, damping: 0.2, period: grid.X[1] - grid.X[0]}
	for k, name := range []string{"dh", "u", "v"} {
		ours := o.end(name)
		miss := ours.against(func(x, y float64) float64 { return theory.at(x, y)[k] })
		l.small("largest error in "+name+", over its size", miss.size()/ours.minus(miss).size(), 0.02)
	}
}

func magnetoRossbyWave(l *lab) {
	o := l.run(builtIn("magneto-rossby-wave").with("output.fields=v,a", "output.every=2e6"))
	theory := equatorialWave{gH: 1e4, beta: 1e-14, k: 1.2e-8, alfven: o.start("a").mean()}
	// v is odd in y, so only its part in sin(y/scale) has a phase.
	const scale = 2e8
	phasor := func(f frame) complex128 {
		return f.Fields["v"].mode(theory.k, 1/scale) - f.Fields["v"].mode(theory.k, -1/scale)
	}
	turned := 0.0 // westward
	for k, f := range o.Frames[1:] {
		turned += cmplx.Phase(phasor(f) / phasor(o.Frames[k]))
	}
	const day = 86400
	l.within("period in days, westward", 2*math.Pi*o.last().Time/turned/day, theory.rossbyPeriod()/day, 1)
	theory.alfven = 0
	l.note("the period of theory without the field", theory.rossbyPeriod()/day)
}

func hotSpot(l *lab) {
	s := l.study("hot-spot", 40, 24)
	degreesEast := func(s setup) float64 {
		h := l.run(s).end("h")
		return 180 * h.crest(h.Grid.NY/2) / h.Grid.X[1]
	}
	l.positive("no field: degrees east of noon, on the equator", degreesEast(s.with("define.B=0")))
	l.negative("a strong field: the same", degreesEast(s))
}

func betaTurbulence(l *lab) {
	o := l.run(l.study("beta-turbulence", 48, 32).with("initial.ha=0.03", conserved, fmt.Sprint("time.end=", l.pick(15, 150))))
	l.note("how far the flux strays from its mean, over the mean", o.end("ha").minus(o.start("ha")).meanSize()/o.start("ha").mean())
	l.small("relative change of the mean of ha", o.end("ha").mean()/o.start("ha").mean()-1, 1e-13)
	l.small("largest div_max", o.largestDivergence(), 1e-11)
}

func vortexHeld(l *lab) {
	s := l.study("vortex-held", 32, 32)
	l.small("fine: largest change by t = 20", l.run(s).drift(), 1e-13)
	l.small("sharp: the same", l.run(s.variant("sharp")).drift(), 1e-13)
	l.small("paper, without resistivity: the same", l.run(s.variant("paper").with("forcing.resistivity=")).drift(), 1e-13)
	l.note("fine, without hold: the same", l.run(s.with("forcing.hold=false")).drift())
}

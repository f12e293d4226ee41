package timestep

import "math"

// A gauge's verdicts rest on samples about a step apart, between which a short pulse could hide. This
// file looks for those: in the formula's own text, and by sampling the one step at hand more closely.

// untilSwitch is the time to the next number that the formula compares t with. One that is within a
// tiny part of a step of dt counts as reached.
func (g *gauge) untilSwitch(now, dt float64) float64 {
	for _, at := range g.switches {
		if at-now > dt/4096 {
			return at - now
		}
	}
	return math.Inf(1)
}

// pulseShorterThan finds two switches less than dt apart. A nil gauge has none.
func (g *gauge) pulseShorterThan(dt float64) (at float64, found bool) {
	for k := 1; g != nil && k < len(g.switches); k++ {
		if g.switches[k]-g.switches[k-1] < dt {
			return g.switches[k-1], true
		}
	}
	return 0, false
}

// jumpsWithin reports that, in some cell, much of the formula's change over a step happens at once.
func (g *gauge) jumpsWithin(now, dt float64) bool {
	const parts = 16
	samples := g.samples[:parts+1]
	for k := range samples {
		g.sample(samples[k], now+dt*float64(k)/parts)
	}
	var bends, spans, sizes float64
	for cell := range samples[0] {
		least, most, bend := samples[0][cell], samples[0][cell], 0.0
		for k := 1; k <= parts; k++ {
			least, most = min(least, samples[k][cell]), max(most, samples[k][cell])
			if k < parts {
				bend = max(bend, math.Abs(samples[k-1][cell]-2*samples[k][cell]+samples[k+1][cell]))
			}
		}
		bends, spans, sizes = bends+bend, spans+(most-least), sizes+math.Abs(most)
	}
	return bends > spans/2+1e-9*sizes // the last term is for round-off on a constant
}

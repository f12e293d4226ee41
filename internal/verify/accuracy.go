package verify

import "math"

// quickest gives a setup a variant, with the integrator and the step that take least time for a given error.
func quickest(s setup, variant string) setup {
	if s = s.variant(variant); variant == "fine" {
		return s
	}
	return s.with("time.integrator=ssprk2", "time.cfl=0.45")
}

// travellingVortex runs that case to t = 4, and gives the mean error in u.
func (l *lab) travellingVortex(variant string, n int) (meanError, seconds float64) {
	o := l.run(quickest(builtIn("vortex-travelling"), variant).cells(n, n).with("time.end=4", rareHistory))
	return vortexError(o, 0.2, 1), o.Seconds
}

// rareHistory asks for no rows of the history during a run, so that its time is that of the steps alone.
const rareHistory = "history.steps=1000000"

// example6 runs that case to t = 4, before any wave has reached an edge.
func (l *lab) example6(variant string, n int) outcome {
	return l.run(quickest(builtIn("example6"), variant).cells(n, n).with("time.end=4", conserved, rareHistory))
}

// errorWithin is the mean error of all fields against a run on a finer grid, over the cells up to a distance from the origin.
func errorWithin(radius float64, ours, finer outcome) float64 {
	sum, count := 0.0, 0.0
	for name, f := range ours.last().Fields {
		for cell, miss := range f.against(finer.end(name).interpolated).Values {
			if math.Hypot(f.centre(cell)) < radius {
				sum, count = sum+math.Abs(miss), count+1
			}
		}
	}
	return sum / count
}

func accuracy(l *lab) {
	on128, _ := l.travellingVortex("paper", 128)
	on512, _ := l.travellingVortex("paper", 512)
	on72, _ := l.travellingVortex("fine", 72)
	l.within("travelling vortex, paper on 128²: mean error in u", on128, 2.5e-4, 5)
	l.within("travelling vortex, paper on 512²: the same", on512, 1.4e-5, 5)
	l.atMost("travelling vortex, fine on 72²: the same", on72, on512)

	// The errors are measured against fine on 400², as the expected ones were. That run has not converged
	// at the shock, so the true errors over the whole grid are larger, for both variants alike.
	const percent, core = 15, 2.5
	finest, paper, everywhere := l.example6("fine", 400), l.example6("paper", 400), math.Inf(1)
	l.within("Example 6 within r = 2.5, fine on 100²: mean error", errorWithin(core, l.example6("fine", 100), finest), 1.3e-3, percent)
	l.within("Example 6 within r = 2.5, paper on 400²: the same", errorWithin(core, paper, finest), 1.2e-3, percent)
	l.within("Example 6 everywhere, fine on 200²: the same", errorWithin(everywhere, l.example6("fine", 200), finest), 2.1e-4, percent)
	l.within("Example 6 everywhere, paper on 400²: the same", errorWithin(everywhere, paper, finest), 2.0e-4, percent)
}

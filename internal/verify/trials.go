package verify

import (
	"errors"
	"math"
	"strings"

	"mrswpar/internal/comm"
)

// Trial is the mean error of a run on Cells by Cells, and the wall time of its steps.
type Trial struct {
	Problem, Variant string
	Cells            int
	Error, Seconds   float64
}

// Trials solves a smooth problem and one with a shock, with every variant on a
// series of grids, and reports each run. It uses one rank and the fastest kernel.
func Trials(report func(Trial)) error {
	return comm.RunLocal(1, func(c comm.Comm) error {
		var failure strings.Builder
		l := &lab{comm: c, sheet: sheet{out: &failure}}
		l.carryOut(func(l *lab) {
			l.series("vortex-travelling", []int{64, 90, 128, 180, 256, 360, 512}, []int{32, 48, 72, 96, 128, 180}, l.travellingVortex, report)
			finest := l.example6("fine", 800) // stands in for the exact solution
			l.series("example6", []int{100, 140, 200, 280, 400, 560}, []int{70, 100, 140, 200, 280},
				func(variant string, n int) (meanError, seconds float64) {
					o := l.example6(variant, n)
					return errorWithin(math.Inf(1), o, finest), o.Seconds
				}, report)
		})
		if l.missed {
			return errors.New(strings.TrimSpace(failure.String()))
		}
		return nil
	})
}

// series runs a problem with every variant on its list of grids. It repeats a short run and keeps
// the least time, since even a brief interruption would be a large part of it.
func (l *lab) series(problem string, grids, gridsOfFine []int, run func(variant string, n int) (meanError, seconds float64), report func(Trial)) {
	const repeats, longEnough = 5, 0.5 // seconds
	for _, variant := range allVariants() {
		cells := grids
		if variant == "fine" {
			cells = gridsOfFine
		}
		for _, n := range cells {
			trial := Trial{Problem: problem, Variant: variant, Cells: n, Seconds: math.Inf(1)}
			for k, spent := 0, 0.0; k < repeats && spent < longEnough; k++ {
				meanError, seconds := run(variant, n)
				trial.Error, trial.Seconds, spent = meanError, min(trial.Seconds, seconds), spent+seconds
			}
			report(trial)
		}
	}
}

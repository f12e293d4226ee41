package timestep

import (
	"fmt"
	"math"

	"mrswpar/internal/casefile"
)

// CheckFixedStep holds time.dt, if the case gives it, to the limits of stability for the present state.
// The case may differ from the run's own in its [time] table.
// An error is the case's fault, and the notes are things that the user should know.
func (c Controller) CheckFixedStep(rules *casefile.Case) (notes []string, err error) {
	c.Case = rules
	pace, dt := c.Pace(), c.Case.Time.DT
	c.Comm.Max(pace[:])
	if limit := c.forcing.stableStep(); dt > limit {
		return nil, fmt.Errorf("%s = %g: the forcing is unstable for steps over %.3g: lower it, or use time.cfl", c.Case.Place("time.dt"), dt, roundDown(limit))
	}
	if cfl := dt / c.crossingTime(pace); cfl > 0.5 {
		notes = append(notes, fmt.Sprintf("time.dt = %g is a CFL number of %.3g at t = %.6g; over 0.5 the run may blow up", dt, cfl, c.now()))
	}
	if dt > 0 {
		notes = append(notes, c.doubtsOfFixedStep()...)
	}
	if limit := 0.5 / c.forcing.turning; dt > limit {
		notes = append(notes, fmt.Sprintf("time.dt = %g is too long for the rotation, and will damp or amplify inertial oscillations: lower it to %.3g or less", dt, roundDown(limit)))
	}
	return notes, nil
}

// roundDown keeps three digits of a positive limit, so that the number in a message is within it.
func roundDown(limit float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(limit))-2)
	return math.Floor(limit/unit) * unit
}

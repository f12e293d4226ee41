package timestep

import (
	"fmt"
	"math"
	"slices"

	"mrswpar/internal/casefile"
	"mrswpar/kernel"
)

// CheckFixedStep holds time.dt, if the case gives it, to the limits of stability for the present state.
// The case may differ from the run's own in its [time] table.
// An error is the case's fault, and the notes are things that the user should know.
func (c *Controller) CheckFixedStep(rules *casefile.Case) (notes []string, err error) {
	pace, dt := c.Pace(), rules.Time.DT
	c.Comm.Max(pace[:])
	if limit := c.rates.stableStep; dt > limit {
		return nil, fmt.Errorf("%s = %g: the forcing is unstable for steps over %.3g: lower it, or use time.cfl", rules.Place("time.dt"), dt, roundDown(limit))
	}
	if cfl := dt / c.crossingTime(pace); cfl > 0.5 {
		notes = append(notes, fmt.Sprintf("time.dt = %g is a CFL number of %.3g at t = %.6g; over 0.5 the run may blow up", dt, cfl, c.now()))
	}
	if memory := c.Case.Stirring.Memory; c.Stirs(kernel.ForceX) && dt > 2*memory/stepsPerPattern {
		notes = append(notes, tooLong(dt, "the stirring", fmt.Sprintf("changes its pattern in %g", memory)))
	}
	for _, s := range c.sources {
		if doubt := c.doubtAhead(s, dt, rules.Time.End); doubt != "" {
			notes = append(notes, doubt)
			c.warned[s.given.Key()] = c.warned[s.given.Key()] || rules == c.Case
		}
	}
	if limit := 0.5 / c.rates.turning; dt > limit {
		notes = append(notes, fmt.Sprintf("time.dt = %g is too long for the rotation, and will damp or amplify inertial oscillations: lower it to %.3g or less", dt, roundDown(limit)))
	}
	return slices.Compact(notes), nil // stirring raises the same doubt along both axes
}

func tooLong(dt float64, what, why string) string {
	return fmt.Sprintf("time.dt = %g is too long for %s, which %s: lower it, or use time.cfl", dt, what, why)
}

// doubtAhead warns of a source that a fixed step will not follow. It looks only as far ahead as is cheap,
// since checkUnfollowed sees the rest when the run gets there.
func (c *Controller) doubtAhead(s *source, dt, end float64) string {
	looks := 10_000
	if slices.ContainsFunc(s.terms, func(t *term) bool { return t.byCell }) {
		looks = 1
	}
	for now := c.now(); dt > 0 && now < end && looks > 0; looks-- {
		doubt, calmFor := c.doubt(s, now, dt)
		if now += calmFor; doubt != "" {
			return doubt
		}
	}
	return ""
}

// checkUnfollowed warns of the sources and decays that have no say in the step, if that is too long for them.
func (c *Controller) checkUnfollowed(dt float64) {
	const slowDecay = 0.5 // in a step, which makes the rate wrong by 0.8%
	for k, rate := range c.rates.decays {
		if key := c.Case.Tracers[k].Decay.Key(); rate*dt > slowDecay && !c.warned[key] {
			c.warn(key, fmt.Sprintf("%s reaches %.6g, which is too fast for steps of %.3g, and a tracer's decay never shortens the step: lower time.cfl, or give a time.dt of at most %.3g",
				c.Case.Place(key), rate, dt, roundDown(slowDecay/rate)))
		}
	}
	for _, s := range c.sources {
		if key := s.given.Key(); (c.Case.Time.DT > 0 || s.ofTracer) && s.terms != nil && !c.warned[key] {
			if doubt, _ := c.doubt(s, c.now(), dt); doubt != "" {
				c.warn(key, doubt)
			}
		}
	}
}

// doubt words a warning if dt is more than twice the step that a source asks for at some time. Otherwise it
// says for how long that verdict holds.
func (c *Controller) doubt(s *source, now, dt float64) (doubt string, calmFor float64) {
	name, distance := s.given.Key(), c.Case.Grid.ShortestSide()/2
	if s.given.IsZero() {
		name = "the stirring"
	}
	if dt > c.gentleStep(s, 0, distance) {
		return tooLong(dt, name, "in one step adds enough speed to cross half a cell"), 0
	}
	calmFor = math.Inf(1)
	for _, t := range s.terms {
		d := demand{now: now, dt: dt, shortest: dt / 2, longestAtJump: dt}
		step, trouble := t.follow(d, func(peak float64) float64 { return c.gentleStep(s, peak, distance/4) })
		switch calmFor = min(calmFor, step); {
		case trouble == tooStrong:
			return tooLong(dt, name, fmt.Sprintf("in one step adds enough speed to cross half a cell near t = %.3g", now)), 0
		case trouble == tooFast && (c.Case.Time.DT > 0 || !s.ofTracer):
			return tooLong(dt, name, fmt.Sprintf("changes within a few steps near t = %.3g", now)), 0
		case trouble == tooFast:
			return fmt.Sprintf("%s changes within a few steps of %.3g near t = %.3g, and a tracer's source never shortens the step: lower time.cfl, or give a shorter time.dt",
				c.Case.Place(name), dt, now), 0
		}
	}
	return "", calmFor
}

// roundDown keeps three digits of a positive limit, so that the number in a message is within it.
func roundDown(limit float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(limit))-2)
	return math.Floor(limit/unit) * unit
}

package timestep

import (
	"fmt"
	"math"
	"slices"

	"mrswpar/internal/casefile"
	"mrswpar/internal/variant"
	"mrswpar/kernel"
)

// safeCFL is the largest CFL number at which transport alone is stable.
const safeCFL = 0.5

// CheckFixedStep holds time.dt, if the case gives it, to the limits of stability for the present state.
// The case may differ from the run's own in its [time] table.
// An error is the case's fault, and the notes are things that the user should know.
func (c *Controller) CheckFixedStep(rules *casefile.Case) (notes []string, err error) {
	speeds, dt := c.Speeds(), rules.Time.DT
	c.Comm.Max(speeds[:])
	if limit := c.rates.stableStep; dt > limit {
		return nil, fmt.Errorf("%s = %g: the forcing is unstable for steps over %.3g: lower it, or use time.cfl", rules.Place("time.dt"), dt, roundDown(limit))
	}
	if cfl := dt / c.crossingTime(speeds); cfl > safeCFL {
		notes = append(notes, fmt.Sprintf("time.dt = %g is a CFL number of %.3g at t = %.6g; over 0.5 the run may blow up", dt, cfl, c.now()))
	}
	if memory := c.Case.Stirring.Memory; c.Stirs(kernel.ForceX) && dt > 2*memory/stepsPerPattern {
		notes = append(notes, tooLong(dt, "the stirring", fmt.Sprintf("changes its pattern in %g", memory)))
	}
	for _, s := range c.sources {
		if warning := c.warningAhead(s, dt, rules.Time.End); warning != "" {
			notes = append(notes, warning)
			c.warned[s.given.Key()] = c.warned[s.given.Key()] || rules == c.Case
		}
	}
	if limit := 0.5 / c.rates.rotation; dt > limit {
		notes = append(notes, fmt.Sprintf("time.dt = %g is too long for the rotation, and will damp or amplify inertial oscillations: lower it to %.3g or less", dt, roundDown(limit)))
	}
	return slices.Compact(notes), nil // stirring gives the same warning along both axes
}

func tooLong(dt float64, what, why string) string {
	return fmt.Sprintf("time.dt = %g is too long for %s, which %s: lower it, or use time.cfl", dt, what, why)
}

// warningAhead warns of a source that will change too fast for a fixed step. It looks only as far
// ahead as is cheap, since checkUnfollowed sees the rest when the run gets there.
func (c *Controller) warningAhead(s *source, dt, end float64) string {
	looks := 10_000
	if slices.ContainsFunc(s.terms, func(t *term) bool { return t.byCell }) {
		looks = 1
	}
	for now := c.now(); dt > 0 && now < end && looks > 0; looks-- {
		warning, validFor := c.warningAt(s, now, dt)
		if now += validFor; warning != "" {
			return warning
		}
	}
	return ""
}

// checkDampedStep warns of a fixed step that is stable for transport alone and for damping and diffusion alone,
// but not for both. They all damp a checkerboard, so their rates add.
func (c *Controller) checkDampedStep(speeds Speeds, dt float64) {
	transport := c.transportRate(speeds, 1)
	if c.Case.Scheme.Variant == variant.Fine {
		transport *= 7.0 / 6 // the filter that gives the fluxes their fourth order strengthens a checkerboard so much
	}
	limit := 1 / (transport/stableDamping + 1/c.rates.stableFlowStep)
	if dt > limit && dt <= safeCFL*c.crossingTime(speeds) && !c.warned["time.dt"] {
		c.warn("time.dt", fmt.Sprintf("time.dt = %g is so long that damping or diffusion may blow up together with the waves from t = %.6g: lower it to %.3g or less, or use time.cfl",
			dt, c.now(), roundDown(limit)))
	}
}

// checkTracerStep warns of a fixed step at which a tracer may blow up. Unlike the flow, it would not stop the run by doing so.
func (c *Controller) checkTracerStep(speeds Speeds, dt float64) {
	if limit := c.stableTracerStep(speeds, 1); dt > limit && !c.warned["tracers"] {
		c.warn("tracers", fmt.Sprintf("time.dt = %g is so long that a tracer's diffusion and transport together may blow up from t = %.6g: lower it to %.3g or less, or use time.cfl",
			dt, c.now(), roundDown(limit)))
	}
}

// CheckDecay refuses a step at which a tracer's decay would change its sign, or could blow up together with its
// transport and its diffusion. The tracer would stay finite for a long time, so nothing else would stop the run.
func (c *Controller) CheckDecay(speeds Speeds, dt float64) error {
	const rounding = 1 + 1e-9 // a step may be at its limit, and be stretched to land on a frame
	for k, rate := range c.rates.decays {
		if rate*dt <= slowDecay*rounding {
			continue
		}
		tracer := c.Case.Tracers[k]
		others := c.transportRate(speeds, 1) + float64(tracer.Diffusivity*c.rates.perDiffusivity)
		if rate*dt > positiveDecay || (rate+others)*dt > stableDamping*rounding {
			return fmt.Errorf("%s reaches %.6g, which is unstable in steps of %.3g at t = %.6g, and a tracer's decay never shortens the step: lower it, or give a time.dt of at most %.3g",
				c.Case.Place(tracer.Decay.Key()), rate, dt, c.now(), roundDown(min(slowDecay/rate, c.stableTracerStep(speeds, 1))))
		}
	}
	return nil
}

// checkUnfollowed warns if the step is too long for something that cannot shorten it: a tracer's
// source or decay, or any source if time.dt is fixed.
func (c *Controller) checkUnfollowed(dt float64) {
	for k, rate := range c.rates.decays {
		if key := c.Case.Tracers[k].Decay.Key(); rate*dt > slowDecay && !c.warned[key] {
			c.warn(key, fmt.Sprintf("%s reaches %.6g, which is too fast for steps of %.3g, and a tracer's decay never shortens the step: lower time.cfl, or give a time.dt of at most %.3g",
				c.Case.Place(key), rate, dt, roundDown(slowDecay/rate)))
		}
	}
	for _, s := range c.sources {
		if key := s.given.Key(); (c.Case.Time.DT > 0 || s.ofTracer) && s.terms != nil && !c.warned[key] {
			if warning, _ := c.warningAt(s, c.now(), dt); warning != "" {
				c.warn(key, warning)
			}
		}
	}
}

// warningAt returns a warning if dt is more than twice the step that a source needs at the given time.
// Otherwise it says for how long dt will remain short enough.
func (c *Controller) warningAt(s *source, now, dt float64) (warning string, validFor float64) {
	name, distance := s.given.Key(), c.Case.Grid.ShortestSide()/2
	if s.given.IsZero() {
		name = "the stirring"
	}
	if dt > c.accelerationStep(s, 0, distance) {
		return tooLong(dt, name, "in one step adds enough speed to cross half a cell"), 0
	}
	validFor = math.Inf(1)
	for _, t := range s.terms {
		d := stepBounds{now: now, dt: dt, shortest: dt / 2, longestAtJump: dt}
		step, trouble := t.follow(d, func(peak float64) float64 { return c.accelerationStep(s, peak, distance/4) })
		switch validFor = min(validFor, step); {
		case trouble == tooStrong:
			return tooLong(dt, name, fmt.Sprintf("in one step adds enough speed to cross half a cell near t = %.3g", now)), 0
		case trouble == tooFast && (c.Case.Time.DT > 0 || !s.ofTracer):
			return tooLong(dt, name, fmt.Sprintf("changes within a few steps near t = %.3g", now)), 0
		case trouble == tooFast:
			return fmt.Sprintf("%s changes within a few steps of %.3g near t = %.3g, and a tracer's source never shortens the step: lower time.cfl, or give a shorter time.dt",
				c.Case.Place(name), dt, now), 0
		}
	}
	return "", validFor
}

// roundDown keeps three digits of a positive limit, so that the number in a message is within it.
func roundDown(limit float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(limit))-2)
	return math.Floor(limit/unit) * unit
}

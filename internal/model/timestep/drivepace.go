package timestep

import (
	"fmt"
	"math"
	"slices"

	"mrswpar/internal/model/plan"
	"mrswpar/kernel"
)

// The signal speeds of the present state know nothing of what the sources are about to do to it. This
// file shortens the step for them in two ways: it must follow their changes in time, and they must not
// speed the flow or the waves up so much within it that it breaks the CFL condition.

const (
	// smooth is the roughness of an oscillation with 30 steps in a period, which costs 0.2% of its effect.
	smooth = 0.02
	// jumpHalvings is how far a step is shortened to meet a jump, which no step makes smooth.
	jumpHalvings = 8
	// stepsPerPattern gives stirring the same 30 steps in a period.
	stepsPerPattern = 8
	// stirringPeak is about the largest acceleration of stirring, over its root mean square.
	stirringPeak = 3
)

// A stepLimit is what the time step must know of one source.
type stepLimit struct {
	plan.Coefficient
	steady float64 // the largest size of its stirring, plus that of its own values if they do not change
	gauge  *gauge  // if they do
}

// measureSources prepares the limits that the sources put on the step.
func (c *Controller) measureSources() {
	c.stepLimits = nil
	for _, source := range c.Sources() {
		limit := stepLimit{Coefficient: source}
		if c.Stirs(source.Field) {
			limit.steady = stirringPeak * c.Case.Stirring.Amplitude
		}
		rows, sheet := c.driver.GivenRows(source.Field)
		if source.Given.UsesT() {
			limit.gauge = c.gaugeOfWhole(source.Given.Formula(), sheet)
		} else if source.Field != kernel.TargetH && !source.Given.IsZero() {
			highest, _ := c.peak(rows, 1)
			deepest, _ := c.peak(rows, -1)
			limit.steady += max(highest, deepest)
		}
		c.stepLimits = append(c.stepLimits, limit)
		if source.Given.UsesT() {
			c.gaugeTerms(source)
		}
	}
}

// gaugeTerms watches each term of a sum where that term is strongest, since a stronger one elsewhere would hide it.
func (c *Controller) gaugeTerms(source plan.Coefficient) {
	whole := source.Given.Formula()
	for _, term := range whole.TermsInT() {
		if term.Size() < whole.Size() {
			c.stepLimits = append(c.stepLimits, stepLimit{Coefficient: source, gauge: c.gaugeOfTerm(term)})
		}
	}
}

// gentleStep is the step in which a source of some size adds just enough speed, to the flow or to the
// waves, to cover a distance in that step.
func (c *Controller) gentleStep(field kernel.Field, size, distance float64) float64 {
	switch field {
	case kernel.TargetH: // the rate of relaxation limits the step already
		return math.Inf(1)
	case kernel.Mass:
		return math.Cbrt(distance * distance / (c.Case.Physics.G * size))
	}
	return math.Sqrt(distance / size)
}

// easeIn keeps the first steps of a run with a formula in t short beside the time that has passed. A run
// of only a few steps would else take t², say, at one or two times. The end of the run is not used for
// this, since moving it must change nothing before it.
func (c *Controller) easeIn(dt float64) float64 {
	if !slices.ContainsFunc(c.stepLimits, func(limit stepLimit) bool { return limit.gauge != nil }) {
		return dt
	}
	return min(dt, max(dt/64, c.now()/8))
}

// shortenForSources shortens the step that the state allows, for cells whose sides are finer times shorter.
func (c *Controller) shortenForSources(dt, finer float64) float64 {
	shortest, distance := dt, c.Case.Time.CFL*c.shortestSide()/finer/4
	if c.Stirs(kernel.ForceX) {
		shortest = min(dt, c.Case.Stirring.Memory/stepsPerPattern)
	}
	for _, limit := range c.stepLimits {
		shortest = min(shortest, c.gentleStep(limit.Field, limit.steady, distance))
		if limit.gauge != nil {
			shortest = min(shortest, c.followingStep(limit, dt, distance), limit.gauge.untilSwitch(c.now(), dt))
		}
	}
	return shortest
}

// followingStep tries the powers of two, from just over dt down, until one suits a source that depends on t.
func (c *Controller) followingStep(limit stepLimit, dt, distance float64) float64 {
	const mostHalvings = 60 // by then the step is below the round-off of the time
	_, power := math.Frexp(dt)
	for halvings := range mostHalvings {
		v := limit.gauge.at(c.now(), power-halvings)
		dt = min(dt, math.Ldexp(1, power-halvings))
		follows := v.rough <= smooth || halvings > jumpHalvings && v.wavy <= smooth
		follows = follows && (halvings > jumpHalvings || !limit.gauge.jumpsWithin(c.now(), dt))
		if follows && dt <= c.gentleStep(limit.Field, limit.steady+v.peak, distance) {
			break
		}
	}
	return dt
}

// doubtsOfFixedStep warns of the sources for which time.dt is too long, between now and the end.
func (c *Controller) doubtsOfFixedStep() (notes []string) {
	const (
		mostStretches = 500
		coarse        = 5 * smooth // 14 steps in a period
		pulse         = 1          // no jump is as rough
	)
	dt, stirring := c.Case.Time.DT, c.Case.Stirring
	doubt := func(key, problem string) {
		notes = append(notes, fmt.Sprintf("time.dt = %g is too long for %s, which %s: lower it, or use time.cfl", dt, key, problem))
	}
	if c.Stirs(kernel.ForceX) && dt > 2*stirring.Memory/stepsPerPattern {
		doubt("the stirring", fmt.Sprintf("changes its pattern in %g", stirring.Memory))
	}
	for _, limit := range c.stepLimits {
		key, peak, earlier := limit.Given.Key(), 0.0, len(notes)
		first, last := math.Floor(c.now()/(stretchSteps*dt)), c.Case.Time.End/(stretchSteps*dt)
		for stretch := first; limit.gauge != nil && stretch < last; stretch += math.Ceil((last - first) / mostStretches) {
			v := limit.gauge.judge(stretch, dt)
			if peak = max(peak, v.peak); v.wavy > coarse || v.rough > pulse {
				doubt(key, fmt.Sprintf("changes within a few steps near t = %.3g", stretch*stretchSteps*dt))
				break
			}
		}
		if at, found := limit.gauge.pulseShorterThan(dt); found && len(notes) == earlier {
			doubt(key, fmt.Sprintf("switches twice within a step near t = %.3g", at))
		}
		// Stirring alone is as strong along y as along x, and one warning will do.
		if limit.Given.IsZero() {
			if key = "the stirring"; limit.Field == kernel.ForceY {
				continue
			}
		}
		if dt > c.gentleStep(limit.Field, limit.steady+peak, c.shortestSide()/2) {
			doubt(key, "in one step adds enough speed to cross half a cell")
		}
	}
	return slices.Compact(notes) // a formula and its terms may raise the same doubt
}

func (c *Controller) shortestSide() float64 {
	if c.Case.Grid.OneD {
		return c.Case.Grid.DY()
	}
	return min(c.Case.Grid.DX(), c.Case.Grid.DY())
}

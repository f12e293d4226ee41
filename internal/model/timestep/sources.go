package timestep

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"mrswpar/internal/casefile"
	"mrswpar/internal/model/plan"
	"mrswpar/internal/portable"
	"mrswpar/kernel"
)

// The CFL condition on the present state ignores what the sources are about to do. So the step has two
// further limits. It must resolve the sources' changes in time, and within it they must not speed up
// the flow or the waves enough to break that condition.

const (
	// stepsPerPattern is the least number of steps in stirring.memory. That is a quarter of a period of
	// the blend between patterns.
	stepsPerPattern = 8
	// stirringPeak is about the largest acceleration of stirring, over its root mean square.
	stirringPeak = 3
	// jumpStep is the length of the steps at a jump in all cells at once, as a share of the usual step.
	jumpStep = 0x1p-10
)

// A source is what the step must know of a force, the mass source, the target depth or a tracer's source.
type source struct {
	given    casefile.Field
	field    kernel.Field // of the flow
	ofTracer bool
	steady   float64 // the largest magnitude of its stirring and its terms without t
	terms    []*term // those with t
	switches []float64
}

func (c *Controller) measureSources() {
	for _, coefficient := range c.Sources() {
		s := c.measureSource(coefficient.Given)
		if s.field = coefficient.Field; plan.IsFile(s.given) {
			s.steady = c.largestIn(func(j int) []float64 { return c.driver.InputRow(s.field, j) })
		}
		if c.Stirs(s.field) {
			s.steady += float64(stirringPeak * c.Case.Stirring.Amplitude)
		}
	}
	for _, tracer := range c.Case.Tracers {
		if tracer.Source.UsesT() {
			c.measureSource(tracer.Source).ofTracer = true
		}
	}
}

func (c *Controller) measureSource(given casefile.Field) *source {
	s, patch := &source{given: given, switches: given.Formula().Switches()}, c.Patch()
	for _, t := range given.Formula().Terms() {
		if weight := c.largest(t.Weight.Largest(patch)); !t.Factor.UsesT() {
			s.steady += weight
		} else if weight > 0 {
			s.terms = append(s.terms, newTerm(c.Comm, t.Factor, patch, weight))
		}
	}
	c.sources = append(c.sources, s)
	return s
}

func (c *Controller) largest(own float64) float64 {
	all := []float64{own}
	c.Comm.Max(all)
	return all[0]
}

// largestIn is the greatest magnitude in some rows of all the blocks.
func (c *Controller) largestIn(row func(j int) []float64) (largest float64) {
	for j := range c.Block.NY {
		largest = max(largest, floats.Norm(row(j), math.Inf(1)))
	}
	return c.largest(largest)
}

// accelerationStep is the step dt in which a source adds a speed of distance/dt to the flow or to the waves.
// peak is the magnitude of one of the source's terms in t, and each of the others is taken to be as large.
func (c *Controller) accelerationStep(s *source, peak, distance float64) float64 {
	size := s.steady + float64(float64(len(s.terms))*peak)
	switch {
	case s.ofTracer || s.field == kernel.TargetH: // the rate of relaxation limits the step already
		return math.Inf(1)
	case s.field == kernel.Mass:
		return portable.Cbrt(distance * distance / (c.Case.Physics.G * size))
	}
	return math.Sqrt(distance / size)
}

// followSources shortens dt, the step that the state allows, so that it resolves the sources. finer is
// 1 in a run. A dry run passes the factor by which the real cells are smaller than its own.
func (c *Controller) followSources(dt, finer float64) float64 {
	const shortest = 0x1p-20 // of dt
	const patience = 5000    // steps
	step, distance := dt, c.Case.Time.CFL*c.Case.Grid.ShortestSide()/finer/4
	if c.Stirs(kernel.ForceX) {
		step = min(dt, c.Case.Stirring.Memory/stepsPerPattern)
	}
	for _, s := range c.sources {
		if s.ofTracer {
			continue
		}
		step = min(step, c.accelerationStep(s, 0, distance))
		for _, t := range s.terms {
			// If a source jumps in all cells at once, the steps close in on the jump to within dt/1024. If the
			// jump travels across the grid, some cell jumps in every step, so that would cost too much.
			d := stepBounds{now: c.now(), dt: dt, shortest: shortest * dt, longestAtJump: jumpStep * dt}
			if t.byCell {
				d.longestAtJump = dt
			}
			own, trouble := t.follow(d, func(peak float64) float64 { return c.accelerationStep(s, peak, distance) })
			if step = min(step, own); t.byCell && own < dt/32 {
				t.slowed++
			} else {
				t.slowed = 0
			}
			switch key := s.given.Key(); {
			case c.warned[key]:
			case trouble != "":
				c.warn(key, fmt.Sprintf("%s %s near t = %.6g, even in steps of %.3g, so its effect may be wrong: smooth it, or give a shorter time.dt",
					c.Case.Place(key), trouble, c.now(), d.shortest))
			case t.slowed == patience:
				c.warn("slowed by "+key, fmt.Sprintf("following %s in every cell has made the last %d steps over 32 times shorter than the flow needs: for a quicker run, smooth it or give time.dt",
					c.Case.Place(key), patience))
			}
		}
	}
	return step
}

// easeIn starts a run whose forcing depends on t with a step of dt/64, and then allows half of the
// time that has passed. A run of only a few steps would otherwise sample a ramp just two or three
// times. The rule does not use time.end, since extending a run must not change its earlier steps.
func (c *Controller) easeIn(dt float64) float64 {
	if slices.ContainsFunc(c.sources, func(s *source) bool { return s.terms != nil && !s.ofTracer }) {
		return max(dt/64, c.now()/2)
	}
	return dt
}

// untilBreak is the time to the next known jump or corner of the flow's sources: a number that a formula
// compares t with, or a new pattern of stirring. A step that ends there keeps its order of accuracy.
// The steps on both sides of a jump are brief, so that the history has the powers just before and just after it.
func (c *Controller) untilBreak(dt float64) float64 {
	reached, next := float64(c.now()*(1+2e-15)), math.Inf(1) // a step may miss its aim by rounding
	if memory := c.Case.Stirring.Memory; c.Stirs(kernel.ForceX) {
		next = float64(memory * (math.Floor(reached/memory) + 1))
	}
	brief := float64(jumpStep * dt)
	for _, s := range c.sources {
		if s.ofTracer {
			continue
		}
		for _, at := range s.switches {
			switch {
			case at > reached+float64(2*brief):
				next = min(next, at-brief)
			case at > reached:
				next = min(next, at)
			case at >= c.now()*(1-2e-15):
				next = min(next, at+brief)
			}
		}
	}
	return next - c.now()
}

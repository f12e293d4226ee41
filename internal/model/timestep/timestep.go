// Package timestep chooses the length of each step, from the signal speeds of the state and from the forcing.
// A choice depends only on the case, the state and the time, so a resumed run takes the steps of an unbroken one.
package timestep

import (
	"math"
	"slices"

	"mrswpar/internal/model/forcing"
	"mrswpar/internal/model/subdomain"
)

// State is what the choice of the step needs of the kernel's block.
type State interface {
	forcing.State
	Speeds() (speeds [2]float64, sound bool)
}

// A Controller chooses the steps of one block. All ranks come to the same choice.
type Controller struct {
	subdomain.Subdomain
	state  State
	driver *forcing.Driver
	now    func() float64 // the time of the state

	rates    rates
	sources  []*source
	warnings []string
	warned   map[string]bool // by the key of the case that the warning is about
}

// New measures the forcing of a block whose fields have been filled. It is collective.
func New(own subdomain.Subdomain, state State, driver *forcing.Driver, now func() float64) *Controller {
	c := &Controller{Subdomain: own, state: state, driver: driver, now: now, warned: map[string]bool{}}
	c.measureRates()
	c.measureSources()
	return c
}

// Speeds holds the fastest signal speed along x and along y, and then 1 if the state is invalid, or
// else 0. So one maximum over the ranks gives the Speeds of the whole grid.
type Speeds [3]float64

// Speeds measures this rank's block alone. It is not collective.
func (c *Controller) Speeds() Speeds {
	speeds, sound := c.state.Speeds()
	if !sound || c.driver.Broken() {
		return Broken()
	}
	return Speeds{speeds[0], speeds[1]}
}

// Broken is the Speeds of a state that cannot be stepped on.
func Broken() Speeds { return Speeds{2: 1} }

// Valid reports that every depth is positive and every value finite.
func (speeds Speeds) Valid() bool { return speeds[2] == 0 }

// crossingTime is the least time in which a signal crosses a cell.
func (c *Controller) crossingTime(speeds Speeds) float64 {
	if c.Case.Grid.OneD {
		return c.Config.CellSize[0] / speeds[0]
	}
	return min(c.Config.CellSize[0]/speeds[0], c.Config.CellSize[1]/speeds[1])
}

// TimeStep is the length of the next step, given the speeds of the whole grid. It is collective, but sends a message
// only once in many steps, and only if the way in which a source changes with time differs from cell to cell.
func (c *Controller) TimeStep(speeds Speeds) float64 {
	dt := c.Case.Time.DT
	if dt == 0 {
		dt = c.StateStep(speeds, 1)
		dt = min(c.followSources(dt, 1), c.easeIn(dt), c.untilBreak(dt))
	} else {
		c.checkDampedStep(speeds, dt)
		c.checkTracerStep(speeds, dt)
	}
	c.checkUnfollowed(dt)
	return dt
}

// TimeStepIfFiner forecasts the usual step for cells whose sides are so many times shorter. It is collective.
func (c *Controller) TimeStepIfFiner(speeds Speeds, finer float64) float64 {
	if c.Case.Time.DT > 0 {
		return c.Case.Time.DT
	}
	return c.followSources(c.StateStep(speeds, finer), finer)
}

// StateStep is the step that waves, rotation, damping and diffusion allow, for cells whose sides are so many
// times shorter. It leaves out the sources, and is not collective.
func (c *Controller) StateStep(speeds Speeds, finer float64) float64 {
	const stepsPerDecay = 5 // keeps a decay rate within 1% with either integrator
	if c.Case.Time.DT > 0 {
		return c.Case.Time.DT
	}
	dt := min(c.Case.Time.CFL*c.crossingTime(speeds)/finer, c.Case.Time.CFL/c.rates.rotation)
	if rate := float64(stepsPerDecay*c.rates.damping) + float64(finer*finer*c.rates.diffusion); rate > 0 {
		dt = 1 / (1/dt + rate)
	}
	// A tracer's diffusion is a separate bound, not added to the other rates, so that weak diffusion
	// leaves the flow's steps unchanged.
	return min(dt, 1/(finer*finer*c.rates.tracerDiffusion), c.stableTracerStep(speeds, finer))
}

// stableTracerStep is the longest step at which a tracer's diffusion cannot blow up together with its transport and
// its decay. All three damp a checkerboard, and their rates add. Decay counts only up to slowDecay in a step,
// since a faster one gets a warning or stops the run.
func (c *Controller) stableTracerStep(speeds Speeds, finer float64) float64 {
	if c.rates.tracerDiffusion == 0 {
		return math.Inf(1)
	}
	others := c.transportRate(speeds, finer) + float64(finer*finer*c.rates.tracerDiffusion)
	return max(stableDamping/(others+slices.Max(c.rates.decays)), (stableDamping-slowDecay)/others)
}

// transportRate is the most at which transport damps a checkerboard. Where the limiter falls
// back to first order, that is twice the speed over the cell's side, along each axis.
func (c *Controller) transportRate(speeds Speeds, finer float64) float64 {
	if c.Case.Grid.OneD {
		return 2 * finer / c.crossingTime(speeds)
	}
	return 4 * finer / c.crossingTime(speeds)
}

// warn keeps the first warning about each key of the case.
func (c *Controller) warn(key, message string) {
	if !c.warned[key] {
		c.warned[key], c.warnings = true, append(c.warnings, message)
	}
}

// NewWarnings returns the warnings since the last call, of sources that change too fast for the steps.
// All ranks have the same.
func (c *Controller) NewWarnings() (warnings []string) {
	warnings, c.warnings = c.warnings, nil
	return warnings
}

// Package timestep chooses the length of each step, from the signal speeds of the state and from the forcing.
package timestep

import (
	"math"

	"mrswpar/internal/model/forcing"
	"mrswpar/internal/model/subdomain"
	"mrswpar/internal/variant"
	"mrswpar/kernel"
)

// State is what the choice of the step needs of the kernel's block.
type State interface {
	subdomain.Fields
	Speeds() (speeds [2]float64, sound bool)
}

// A Controller chooses the steps of one block. All ranks come to the same choice.
type Controller struct {
	subdomain.Subdomain
	state  State
	driver *forcing.Driver
	now    func() float64 // the time of the state

	forcing    forcingRates
	stepLimits []stepLimit
}

// New measures the forcing of a block whose fields have been filled. It is collective.
func New(own subdomain.Subdomain, state State, driver *forcing.Driver, now func() float64) *Controller {
	c := &Controller{Subdomain: own, state: state, driver: driver, now: now}
	c.measureForcing()
	c.measureSources()
	return c
}

// Pace holds the fastest signal along each axis, and 1 if the state is broken.
// Its largest values over the ranks are those of the whole grid.
type Pace [3]float64

// Pace is this rank's own. It is not collective.
func (c *Controller) Pace() Pace {
	speeds, sound := c.state.Speeds()
	if !sound || c.driver.Broken() {
		return Pace{2: 1}
	}
	return Pace{speeds[0], speeds[1]}
}

// Sound reports that every depth is positive and every value finite.
func (p Pace) Sound() bool { return p[2] == 0 }

// crossingTime is the least time in which a signal crosses a cell.
func (c *Controller) crossingTime(p Pace) float64 {
	if c.Case.Grid.OneD {
		return c.Config.CellSize[0] / p[0]
	}
	return min(c.Config.CellSize[0]/p[0], c.Config.CellSize[1]/p[1])
}

// TimeStep is the case's step for the whole grid's pace. It is not collective.
func (c *Controller) TimeStep(p Pace) float64 {
	if c.Case.Time.DT > 0 {
		return c.Case.Time.DT
	}
	return c.shortenForSources(c.easeIn(c.stateStep(p, 1)), 1)
}

// TimeStepIfFiner forecasts the usual step for cells whose sides are so many times shorter.
func (c *Controller) TimeStepIfFiner(p Pace, finer float64) float64 {
	if c.Case.Time.DT > 0 {
		return c.Case.Time.DT
	}
	return c.shortenForSources(c.stateStep(p, finer), finer)
}

// stateStep is the step that the state's signals and its decay allow.
func (c *Controller) stateStep(p Pace, finer float64) float64 {
	const stepsPerDecay = 5 // keeps a decay rate within 1% with either integrator
	dt := min(c.Case.Time.CFL*c.crossingTime(p)/finer, c.Case.Time.CFL/c.forcing.turning)
	if rate := stepsPerDecay*c.forcing.damping + finer*finer*c.forcing.diffusion; rate > 0 {
		return 1 / (1/dt + rate)
	}
	return dt
}

// forcingRates bounds how fast the forcing makes anything decay, and how fast rotation turns the flow.
type forcingRates struct{ damping, diffusion, turning float64 }

func (f forcingRates) stableStep() float64 { return 2 / (f.damping + f.diffusion) }

func (c *Controller) measureForcing() {
	cell := min(c.Config.CellSize[0], c.Config.CellSize[1])
	largest := map[kernel.Field]float64{}
	for _, source := range c.Coefficients() {
		_, largest[source.Field] = c.Extent(c.state, source.Field)
	}
	c.forcing = forcingRates{
		damping:   largest[kernel.Drag] + largest[kernel.Relaxation] + largest[kernel.Sponge],
		diffusion: max(8*largest[kernel.Viscosity], 4*largest[kernel.Resistivity]) / (cell * cell),
	}
	least, most := c.ExtentOfCoriolis()
	if c.forcing.turning = max(math.Abs(least), math.Abs(most)); c.Case.Time.RK2 {
		c.forcing.turning *= 4 // two stages amplify inertial oscillations
	}
	// Three stages damp them as (f·Δt)⁴, so a variant's longer default step must not turn the flow further.
	c.forcing.turning *= c.Case.Scheme.Variant.Traits().CFL / variant.Paper.Traits().CFL
}

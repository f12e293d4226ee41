package timestep

import (
	"math"

	"mrswpar/internal/variant"
	"mrswpar/kernel"
)

const (
	stableDamping = 2.5  // three stages are stable up to a damping rate times dt of 2.51
	slowDecay     = 0.5  // the largest decay rate times dt, at which the rate is wrong by 0.8%
	positiveDecay = 1.59 // beyond this decay rate times dt, a step changes the sign of what decays
)

// rates holds the largest rates of the grid's linear terms, each of which limits the step.
type rates struct {
	damping         float64   // by drag, relaxation and the sponge
	diffusion       float64   // what viscosity and resistivity add to 1/Δt
	tracerDiffusion float64   // the least 1/Δt for the tracers
	perDiffusivity  float64   // what a tracer's diffusivity is multiplied by to give such a rate
	decays          []float64 // of each tracer, which never limit the step
	rotation        float64   // the largest |f|, times a margin for the integrator
	stableFlowStep  float64   // beyond which the flow's damping and diffusion blow up
	stableStep      float64   // the same, with the tracers' diffusion
}

func (c *Controller) measureRates() {
	largest := map[kernel.Field]float64{}
	for _, source := range c.Coefficients() {
		_, largest[source.Field] = c.Extent(c.state, source.Field)
	}
	grid, r := c.Case.Grid, &c.rates
	nu, eta, kappa, side := largest[kernel.Viscosity], largest[kernel.Resistivity], 0.0, grid.ShortestSide()
	r.decays = make([]float64, len(c.Case.Tracers))
	for k, tracer := range c.Case.Tracers {
		if kappa = max(kappa, tracer.Diffusivity); !tracer.Decay.IsZero() {
			r.decays[k] = c.largestIn(func(j int) []float64 { return c.state.TracerRow(k, kernel.TracerDecay, j) })
		}
	}
	r.damping = largest[kernel.Drag] + largest[kernel.Relaxation] + largest[kernel.Sponge]
	if r.diffusion = max(8*nu, 4*eta) / (side * side); grid.Spherical() {
		r.diffusion = max(6*nu, 3*eta) / (side * side)
	}
	r.stableFlowStep = 2 / (r.damping + r.diffusion)
	if r.stableStep = r.stableFlowStep; c.Case.Scheme.Variant == variant.Fine {
		// The fourth-order second derivative is at most (7/3)²/ℓ² along each axis. Viscosity has it twice along
		// one axis, and the curl of resistivity removes part of the sum.
		const stiffness = 49.0 / 9
		short, long := c.inverseSquaredSides()
		r.perDiffusivity, r.tracerDiffusion = stiffness*(short+long), kappa*stiffness*(short+long)
		viscous := float64(2*stiffness*short) + float64(0.6*long)
		if grid.Pole(0) || grid.Pole(1) {
			viscous = 14.5 * short // as measured, with the curvature of the polar rows
		}
		fastest := max(nu*viscous, eta*min(stiffness*(short+long), 8*short))
		r.stableFlowStep = 1 / (float64(r.damping/2) + fastest/stableDamping)
		r.stableStep = 1 / (float64(r.damping/2) + max(fastest, r.tracerDiffusion)/stableDamping)
	}
	least, most := c.ExtentOfCoriolis()
	if r.rotation = max(math.Abs(least), math.Abs(most)); c.Case.Time.RK2 {
		r.rotation *= 4 // two stages amplify inertial oscillations
	}
	// Three stages damp inertial oscillations by (f·Δt)⁴. So a variant with a larger default CFL number
	// gets no longer step from rotation.
	r.rotation *= c.Case.Scheme.Variant.Traits().CFL / variant.Paper.Traits().CFL
}

// inverseSquaredSides gives 1/ℓ² for the shorter and the longer side of the narrowest cell. The polar filter
// makes no cell act narrower than ShortestSide.
func (c *Controller) inverseSquaredSides() (short, long float64) {
	grid := c.Case.Grid
	width, height := max(min(grid.Width(0), grid.Width(grid.NY-1)), grid.ShortestSide()), grid.DY()
	if grid.OneD {
		width = math.Inf(1)
	}
	return max(1/(width*width), 1/(height*height)), min(1/(width*width), 1/(height*height))
}

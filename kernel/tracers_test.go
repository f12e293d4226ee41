package kernel

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"mrswpar/internal/geometry"
)

func (r rig) amount(k int) rows {
	return func(j int) []float64 { return r.TracerRow(k, TracerAmount, j) }
}

func (r rig) concentration() rows {
	return func(j int) (c []float64) {
		for i, hc := range r.amount(0)(j) {
			c = append(c, hc/r.Row(H, j)[i])
		}
		return c
	}
}

// dye gives the k'th tracer a concentration, once the depth has been set.
func (r rig) dye(k int, c formula) rig {
	r.each(func(i, j int, x, y float64) {
		if r.TracerRow(k, TracerAmount, j)[i] = r.Row(H, j)[i] * c(x, y); r.config.TracerBackground {
			r.TracerRow(k, TracerBackground, j)[i] = c(x, y)
		}
	})
	r.Resume()
	return r
}

// stormy is a strong flow and field with a bore in it, which is smooth at the poles of a sphere.
func stormy() formulas {
	u, v := curlOnSphere(harmonic(2, 1).times(constant(0.2)))
	bore := harmonic(1, 0.3)
	h := func(x, y float64) float64 { return 2 + math.Tanh(30*(bore(x, y)-0.7)) }
	return formulas{H: h, HU: u, HV: v, HA: u.times(constant(2)), HB: v.times(constant(2))}
}

func TestAUniformTracerStaysUniformUnderAllForcing(t *testing.T) {
	forcing := []Field{Drag, Relaxation, TargetH, Sponge, Mass, ForceX, ForceY, Viscosity, Resistivity}
	for _, trial := range []struct {
		grid  geometry.Grid
		edges [2]Edge
	}{{square(20), [2]Edge{Joined, Joined}}, {square(20), [2]Edge{Wall, Open}}, {square(20), [2]Edge{Open, Outflow}}, {grid: globe(24, 12)}} {
		r := newRig(trial.grid, func(c *Config) {
			if !trial.grid.Spherical() {
				c.Edges = [2][2]Edge{trial.edges, trial.edges}
			}
			c.Uses, c.Hold, c.Tracers, c.TracerBackground = slices.Concat(forcing, []Field{RestH}), true, []Tracer{{Diffusivity: 0.01}}, true
		})
		fields := stormy()
		for _, field := range forcing {
			fields[field] = func(x, y float64) float64 { return 0.02 + 0.01*math.Sin(x)*math.Cos(y) }
		}
		r.start(fields).dye(0, constant(0.7)).run(100, 0.01)
		assert.Less(t, r.largestError(r.concentration(), constant(0.7)), 1e-13, trial)
		assert.Greater(t, r.largestError(r.rows(H), fields[H]), 0.01, "the depth must have changed")
	}
}

func TestTracersKeepTheirTotalsAndLeaveTheFlowAlone(t *testing.T) {
	for _, g := range []geometry.Grid{square(20), globe(24, 12), {X: [2]float64{-180, 180}, Y: [2]float64{-20, 90}, NX: 24, NY: 12, Radius: 1}} {
		plain := newRig(g, using()).start(stormy())
		r := newRig(g, func(c *Config) { c.Tracers = []Tracer{{Diffusivity: 0.01}, {}} }).start(stormy())
		r.dye(0, harmonic(4, 1).plus(1, constant(1))).dye(1, func(x, _ float64) float64 { return 1 + math.Copysign(1, math.Sin(x)) })
		totals := func() []float64 {
			return []float64{r.integral(r.rows(H)), r.integral(r.amount(0)), r.integral(r.amount(1))}
		}
		before := totals()
		r.run(60, 0.02)
		plain.run(60, 0.02)
		assert.InEpsilonSlice(t, before, totals(), 1e-14)
		for field := range A {
			for j := range g.NY {
				assert.Equal(t, plain.Row(field, j), r.Row(field, j))
			}
		}
	}
}

func TestADiffusingTracerDriftsAndDecaysAtHighOrder(t *testing.T) {
	const u, v, kappa, decay, source, end = 0.7, -0.4, 0.05, 0.3, 0.2, 1.0
	exact := func(t float64) formula {
		return func(x, y float64) float64 {
			return math.Exp(-(5*kappa+decay)*t)*math.Sin(x-u*t+2*(y-v*t)) + source/decay*(1-math.Exp(-decay*t))
		}
	}
	assert.Greater(t, order(24, func(n int) float64 {
		r := newRig(square(n), func(c *Config) {
			c.Tracers = []Tracer{{Diffusivity: kappa, Source: true, Decay: true, UniformDecay: true}}
		})
		r.each(func(i, j int, _, _ float64) {
			r.TracerRow(0, TracerSource, j)[i], r.TracerRow(0, TracerDecay, j)[i] = source, decay
		})
		r.start(formulas{H: constant(2), HU: constant(2 * u), HV: constant(2 * v)}).dye(0, exact(0)).run(2*n, end/float64(2*n))
		return r.meanError(r.concentration(), exact(end))
	}), 3.5)
}

func TestATracerDiffusesAtItsRateOnTheSphereAndKeepsItsTotal(t *testing.T) {
	c := harmonic(3, 0.8)
	r := newRig(globe(48, 24), func(c *Config) { c.Tracers = []Tracer{{Diffusivity: 0.05}} })
	before := r.start(nil).dye(0, c.plus(1, constant(1))).integral(r.amount(0))
	r.run(100, 0.01)
	assert.Less(t, r.largestError(r.concentration(), constant(1).plus(math.Exp(-12*0.05), c)), 1e-3)
	assert.InEpsilon(t, before, r.integral(r.amount(0)), 1e-14)
}

func TestWhatFlowsInAtAnOpenEdgeHasTheBackgroundsConcentration(t *testing.T) {
	for axis := range 2 {
		for _, speed := range []float64{-0.8, 0.8} {
			r := newRig(square(16), func(c *Config) {
				c.Edges[axis], c.Uses, c.Tracers, c.TracerBackground = [2]Edge{Open, Open}, []Field{RestH}, make([]Tracer, 1), true
			})
			r.start(formulas{HU + Field(axis): constant(speed)}).dye(0, constant(3))
			r.each(func(i, j int, _, _ float64) { r.TracerRow(0, TracerAmount, j)[i] = 0 })
			r.Resume()
			r.run(250, 0.08)
			assert.Less(t, r.largestError(r.concentration(), constant(3)), 1e-3, "axis %d, speed %g", axis, speed)
		}
	}
}

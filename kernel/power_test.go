package kernel

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"mrswpar/internal/geometry"
)

func (r rig) energy() float64 {
	potential := func(j int) (values []float64) {
		for i, h := range r.Row(H, j) {
			values = append(values, r.config.G*h*(h/2+r.Row(Topography, j)[i]))
		}
		return values
	}
	return r.integral(r.quantity("kinetic")) + r.integral(r.quantity("magnetic")) + r.integral(potential)
}

func TestThePowersAddUpToTheRateOfChangeOfTheEnergy(t *testing.T) {
	forcing := []Field{Topography, Drag, Relaxation, TargetH, Sponge, Mass, ForceX, ForceY, Viscosity, Resistivity}
	for name, trial := range map[string]struct {
		grid   geometry.Grid
		change func(*Config)
	}{
		"paper":  {square(16), func(c *Config) { c.Variant = Paper }},
		"global": {square(16), func(c *Config) { c.Variant, c.Global, c.Hold = Sharp, true, true }},
		"sharp":  {square(16), func(c *Config) { c.Variant, c.Hold = Sharp, true }},
		"fine":   {square(16), func(c *Config) { c.Edges[0] = [2]Edge{Outflow, Wall} }},
		"sphere": {globe(24, 12), func(*Config) {}},
	} {
		r := newRig(trial.grid, func(c *Config) { c.Uses = slices.Concat(forcing, []Field{RestH}); trial.change(c) })
		fields := stormy()
		for _, field := range forcing {
			fields[field] = func(x, y float64) float64 { return 0.02 + 0.01*math.Sin(x)*math.Cos(y) }
		}
		r.start(fields).run(5, 0.02)
		const dt = 1e-6
		before := r.energy()
		r.Step(dt)
		sum := 0.0
		for term := range PowerScheme + 1 {
			sum += r.power(term)
		}
		r.Step(dt)
		assert.InEpsilon(t, (r.energy()-before)/(2*dt), sum, 1e-6, name)
	}
}

func TestHoldLetsNoWaveGrowOnAUniformFlow(t *testing.T) {
	for _, variant := range []Variant{Paper, Sharp, Fine} {
		g := square(32)
		g.NX = 5
		r := newRig(g, func(c *Config) {
			c.Variant, c.Uses, c.Hold, c.Coriolis = variant, []Field{RestH}, true, func(int) float64 { return 1 }
		})
		r.start(formulas{HU: constant(0.3)})
		r.each(func(i, j int, _, y float64) { r.Row(H, j)[i] += 1e-6 * math.Cos(y) })
		r.Resume()
		r.run(1000, 0.05)
		assert.Less(t, r.largestError(r.rows(H), constant(1)), 3e-6)
	}
}

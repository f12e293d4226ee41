package kernel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"

	"mrswpar/internal/geometry"
	"mrswpar/kernel/internal/sweep"
)

// smooth is a periodic state and a diffusivity, all of which vary along both axes.
func smooth() (h, u, v, rate formula) {
	return func(x, y float64) float64 { return 1 + 0.2*math.Cos(x)*math.Sin(y+1) },
		func(x, y float64) float64 { return math.Sin(y) + 0.5*math.Cos(x+2*y) },
		func(x, y float64) float64 { return math.Cos(2*x) - 0.3*math.Sin(x-y) },
		func(x, y float64) float64 { return 1 + 0.5*math.Sin(x+y) }
}

func TestDiffusionIsOfFourthOrderWithCoefficientsThatVary(t *testing.T) {
	h, u, v, rate := smooth()
	weight := rate.times(h)
	shear, electric := weight.times(v.dx().plus(1, u.dy())), weight.times(v.dx().plus(-1, u.dy()))
	for field, exact := range (formulas{
		HU: shear.dy().plus(2, weight.times(u.dx()).dx()), HV: shear.dx().plus(2, weight.times(v.dy()).dy()),
		HA: constant(0).plus(-1, electric.dy()), HB: electric.dx(),
	}) {
		assert.Greater(t, order(32, func(n int) float64 {
			r := newRig(square(n), using(Viscosity, Resistivity))
			r.start(formulas{H: h, HU: h.times(u), HV: h.times(v), HA: h.times(u), HB: h.times(v), Viscosity: rate, Resistivity: rate})
			return r.largestError(r.tendency(sweep.Viscosity|sweep.Resistivity, field), exact)
		}), 3.5, field)
	}
}

func TestDiffusionOnlyRemovesEnergy(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	noise := func(float64, float64) float64 { return random.NormFloat64() }
	patchy := func(float64, float64) float64 { return max(0, random.NormFloat64()) }
	for trial := range 60 {
		r := newRig(square(6+trial%5), func(c *Config) {
			c.Uses, c.Variant = []Field{Viscosity, Resistivity}, [2]Variant{Sharp, Fine}[min(trial%4, 1)]
			c.Edges = [2][2]Edge{{Edge(trial%2) * Wall, Edge(trial%2) * Wall}, {Edge(trial%3/2) * Wall, Edge(trial%3/2) * Wall}}
		})
		r.start(formulas{H: func(x, y float64) float64 { return math.Exp(noise(x, y)) }, Viscosity: patchy, Resistivity: patchy})
		for field := HU; field <= HB; field++ {
			r.each(func(i, j int, x, y float64) { r.Row(field, j)[i] = r.Row(H, j)[i] * noise(x, y) })
		}
		r.Resume()
		assert.Negative(t, r.power(PowerViscosity), trial)
		assert.Negative(t, r.power(PowerResistivity), trial)
	}
}

func TestResistivityDampsEveryWave(t *testing.T) {
	const eta = 1e-3
	for _, k := range []float64{1, 8, 16, 24, 31} {
		psi := formula(func(x, y float64) float64 { return 1e-5 * math.Cos(k*x) * math.Cos(k*y) })
		r := newRig(square(64), using(Resistivity))
		r.start(formulas{HA: constant(0).plus(-1, psi.dy()), HB: psi.dx(), Resistivity: constant(eta)})
		share := -r.power(PowerResistivity) / (2 * r.integral(r.quantity("magnetic"))) / (2 * eta * k * k)
		assert.InDelta(t, 0.75, share, 0.35, "the decay rate of k = %g over the exact one", k)
	}
}

func TestResistivityGivesTheFieldNoDivergence(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	noise := func(float64, float64) float64 { return 0.02 * random.Float64() }
	band := globe(12, 12)
	band.Y[0] = -40
	for _, g := range []geometry.Grid{square(12), globe(12, 12), band} {
		r := newRig(g, func(c *Config) {
			if c.Uses = []Field{Resistivity}; !g.Spherical() {
				c.Edges[1] = [2]Edge{Wall, Wall}
			}
		})
		// A rough flow winds a zonal field, which has no divergence, into a rough one.
		r.start(formulas{HU: noise, HV: noise, HA: func(_, y float64) float64 { return math.Cos(y) }, Resistivity: noise}).run(20, 0.03)
		assert.Greater(t, r.largestError(r.rows(HB), constant(0)), 1e-4)
		assert.Less(t, r.largestError(r.quantity("div_hb"), constant(0)), 1e-13, g)
	}
}

func TestUniformShearAndCurrentAreSteadyAtOpenEdges(t *testing.T) {
	for _, variant := range []Variant{Sharp, Fine} {
		for axis := range 2 {
			r := newRig(square(16), func(c *Config) {
				c.Variant, c.Uses, c.Edges = variant, []Field{Viscosity, Resistivity, RestH}, [2][2]Edge{{Open, Open}, {Open, Open}}
			})
			shear := func(x, y float64) float64 { return 0.03 * [2]float64{y, x}[axis] }
			r.start(formulas{HU + Field(axis): shear, HA + Field(axis): shear, Viscosity: constant(0.1), Resistivity: constant(0.1)})
			r.run(50, 0.05)
			assert.Less(t, r.largestError(r.rows(HU+Field(axis)), shear), 1e-12, "variant %d, axis %d", variant, axis)
			assert.Less(t, r.largestError(r.rows(HA+Field(axis)), shear), 1e-12, "variant %d, axis %d", variant, axis)
		}
	}
}

func TestDiffusionSeesTheOffsetsOfAnOutflowEdge(t *testing.T) {
	for _, variant := range []Variant{Sharp, Fine} {
		r := newRig(square(16), func(c *Config) {
			c.Variant, c.Uses, c.Edges[1] = variant, []Field{Viscosity, Resistivity}, [2]Edge{Outflow, Outflow}
			c.GhostOffsets = func(_, end, layer, _ int) (flow, field float64) {
				distance := float64((2*end-1)*layer) * c.CellSize[1]
				return 0.03 * distance, -0.02 * distance
			}
		})
		y := formula(func(_, y float64) float64 { return y })
		r.start(formulas{HU: y.times(constant(0.03)), HA: y.times(constant(-0.02)), Viscosity: constant(1), Resistivity: constant(1)})
		for _, field := range []Field{HU, HA} {
			assert.Less(t, r.largestError(r.tendency(sweep.Viscosity|sweep.Resistivity, field), constant(0)), 1e-14)
		}
	}
}

func TestDerivativesOfFineAreOfHighOrderUpToEveryEdge(t *testing.T) {
	h, u, v, _ := smooth()
	curl := v.dx().plus(-1, u.dy())
	for name, exact := range map[string]formula{
		"vorticity": curl, "current": curl, "divergence": u.dx().plus(1, v.dy()), "pressure_y": h.dy().plus(-1, v.times(v.dy())),
		"potential_vorticity": func(x, y float64) float64 { return curl(x, y) / h(x, y) },
	} {
		for _, edges := range [][2]Edge{{Joined, Joined}, {Wall, Outflow}} {
			assert.Greater(t, order(32, func(n int) float64 {
				r := newRig(square(n), func(c *Config) { c.Edges = [2][2]Edge{edges, edges} })
				r.start(formulas{H: h, HU: h.times(u), HV: h.times(v), HA: h.times(u), HB: h.times(v)})
				return r.largestError(r.quantity(name), exact)
			}), 3.5, fmt.Sprint(name, edges))
		}
	}
}

package kernel

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"mrswpar/internal/geometry"
)

// harmonic is a spherical harmonic of degree l, symmetric about an axis that is tilted from the pole.
func harmonic(l int, tilt float64) formula {
	return func(lon, lat float64) float64 {
		z := math.Cos(tilt)*math.Sin(lat) + math.Sin(tilt)*math.Cos(lat)*math.Cos(lon-0.4)
		before, p := 1.0, z
		for n := 1.0; n < float64(l); n++ {
			before, p = p, ((2*n+1)*z*p-n*before)/(n+1)
		}
		return p
	}
}

// curlOnSphere gives the eastward and northward components from a stream function, on a radius of 1.
func curlOnSphere(psi formula) (east, north formula) {
	return constant(0).plus(-1, psi.dy()), psi.dx().times(func(_, lat float64) float64 { return 1 / math.Cos(lat) })
}

func TestHarmonicsDecayAtTheirRatesOnTheSphere(t *testing.T) {
	for _, l := range []int{1, 2, 5} {
		for _, tilt := range []float64{0, 0.7, math.Pi / 2} {
			east, north := curlOnSphere(harmonic(l, tilt))
			r := newRig(globe(64, 32), using(Viscosity, Resistivity))
			r.start(formulas{HU: east, HV: north, HA: east, HB: north, Viscosity: constant(1), Resistivity: constant(1)})
			energy, degree, trial := r.integral(r.quantity("kinetic")), float64(l*(l+1)), fmt.Sprint("l = ", l, ", tilt ", tilt)
			assert.InDelta(t, degree-2, -r.power(PowerViscosity)/(2*energy), 0.002*degree, trial)
			assert.InEpsilon(t, degree, -r.power(PowerResistivity)/(2*energy), 0.002, trial)
		}
	}
}

func TestRigidRotationBetweenWallsFeelsNoViscosity(t *testing.T) {
	band := globe(24, 24)
	band.Y = [2]float64{-30, 65}
	r := newRig(band, using(Viscosity)).start(formulas{HU: func(_, lat float64) float64 { return math.Cos(lat) }, Viscosity: constant(1)})
	assert.InDelta(t, 0, r.power(PowerViscosity)/r.integral(r.quantity("kinetic")), 1e-5)
}

func TestDiffusionOnTheSphereDampsNoiseAtTheLongestStep(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	noise := func(float64, float64) float64 { return 1e-6 * random.NormFloat64() }
	polarCap := globe(30, 12)
	polarCap.Y[0] = 40
	for _, g := range []geometry.Grid{globe(32, 16), globe(12, 24), globe(64, 10), polarCap} {
		r := newRig(g, func(c *Config) {
			c.Uses, c.G, c.Tracers = []Field{Viscosity, Resistivity}, 1e-6, []Tracer{{Diffusivity: 1}}
		})
		r.each(func(i, j int, x, y float64) { r.TracerRow(0, TracerAmount, j)[i] = noise(x, y) })
		r.start(formulas{HU: noise, HV: noise, HA: noise, HB: noise, Viscosity: constant(1), Resistivity: constant(2)})
		sizes := func() [3]float64 {
			return [3]float64{r.integral(r.quantity("kinetic")), r.integral(r.quantity("magnetic")), r.meanError(r.amount(0), constant(0))}
		}
		first := sizes()
		r.run(400, g.ShortestSide()*g.ShortestSide()/6)
		for k, size := range sizes() {
			assert.Less(t, size, 0.7*first[k], "part %d on %d×%d", k, g.NX, g.NY)
		}
	}
}

func TestAZonalStateStaysExactlyZonal(t *testing.T) {
	r := newRig(globe(30, 20), func(c *Config) {
		c.Uses, c.Coriolis = []Field{Viscosity, Resistivity}, func(j int) float64 { return c.Geometry.Centres(j).Sine }
	})
	wave := func(_, lat float64) float64 { return 0.2 * math.Cos(lat) * math.Sin(3*lat+1) }
	r.start(formulas{HU: wave, HV: wave, HA: wave, Viscosity: constant(0.01), Resistivity: constant(0.01)}).run(30, 0.02)
	for field := range A {
		for j := range r.grid.NY {
			assert.Equal(t, slices.Min(r.Row(field, j)), slices.Max(r.Row(field, j)), "%s in row %d", field, j)
		}
	}
}

func TestVorticityOnTheSphereIsOfFourthOrderInTheMean(t *testing.T) {
	psi := harmonic(3, 0.9)
	east, north := curlOnSphere(psi)
	for name, exact := range map[string]formula{"vorticity": psi.times(constant(-12)), "divergence": constant(0)} {
		assert.Greater(t, order(16, func(n int) float64 {
			r := newRig(globe(2*n, n), using()).start(formulas{HU: east, HV: north})
			return r.meanError(r.quantity(name), exact)
		}), 3.5, name)
	}
}

// The grid is wide enough for two unequal strips, so the half turn also moves each cell to another strip.
func TestTurningACaseByHalfTurnsItsResult(t *testing.T) {
	forcing := []Field{Viscosity, Resistivity, Mass}
	solve := func(turn float64) rig {
		r := newRig(globe(540, 8), func(c *Config) { c.Uses, c.Tracers = forcing, []Tracer{{Diffusivity: 1e-3}} })
		turned := func(f formula) formula { return func(lon, lat float64) float64 { return f(lon+turn, lat) } }
		fields := stormy()
		for _, field := range forcing {
			fields[field] = constant(1e-3).plus(5e-4, harmonic(2, 1))
		}
		for field, f := range fields {
			fields[field] = turned(f)
		}
		r.start(fields).dye(0, turned(harmonic(3, 1))).run(5, 1e-3)
		return r
	}
	plain, turned := solve(0), solve(math.Pi)
	for _, values := range []func(rig) rows{
		func(r rig) rows { return r.rows(H) }, func(r rig) rows { return r.rows(HU) }, func(r rig) rows { return r.rows(HB) },
		func(r rig) rows { return r.amount(0) },
	} {
		for j := range plain.grid.NY {
			row := values(turned)(j)
			assert.InDeltaSlice(t, values(plain)(j), slices.Concat(row[270:], row[:270]), 1e-10)
		}
	}
}

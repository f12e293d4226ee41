package model_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mrswpar/internal/casefile"
)

const smooth = `
grid = { x = [0, "2*pi"], y = [0, "2*pi"], nx = 32, ny = 24 }
physics = { g = 1.5, f = 0.8, topography = "0.2*sin(x + y)" }
boundary = { x = "periodic", y = "periodic" }
time = { end = 0 }
forcing = { force_x = "sin(x)*cos(y)" }
perturbation = { h = 0.5, hu = 0.25, hb = 0.125 }
[initial]
h = "2 + 0.3*cos(x - y)"
hu = "0.4*sin(y) + 0.2*cos(x)"
hv = "0.3*cos(x + 1)*sin(y)"
ha = "0.5 + 0.4*sin(x)*cos(y)"
hb = "0.2 - 0.4*cos(x)*sin(y)"
`

type field = func(x, y float64) float64

func ddx(f field) field {
	return func(x, y float64) float64 { return (f(x+1e-5, y) - f(x-1e-5, y)) / 2e-5 }
}

func ddy(f field) field {
	return func(x, y float64) float64 { return (f(x, y+1e-5) - f(x, y-1e-5)) / 2e-5 }
}

// fromWest integrates along x by Simpson's rule.
func fromWest(f field) field {
	return func(x, y float64) (sum float64) {
		const pieces = 24
		for k := range pieces {
			left, width := float64(k)*x/pieces, x/pieces
			sum += width / 6 * (f(left, y) + 4*f(left+width/2, y) + f(left+width, y))
		}
		return sum
	}
}

func fromSouth(f field) field {
	across := fromWest(func(y, x float64) float64 { return f(x, y) })
	return func(x, y float64) float64 { return across(y, x) }
}

// exactQuantities gives the definition of every output field for the case smooth.
func exactQuantities() map[string]field {
	const g, f = 1.5, 0.8
	z := func(x, y float64) float64 { return 0.2 * math.Sin(x+y) }
	h := func(x, y float64) float64 { return 2.5 + 0.3*math.Cos(x-y) }
	hu := func(x, y float64) float64 { return 0.25 + 0.4*math.Sin(y) + 0.2*math.Cos(x) }
	hv := func(x, y float64) float64 { return 0.3 * math.Cos(x+1) * math.Sin(y) }
	ha := func(x, y float64) float64 { return 0.5 + 0.4*math.Sin(x)*math.Cos(y) }
	hb := func(x, y float64) float64 { return 0.325 - 0.4*math.Cos(x)*math.Sin(y) }
	ratio := func(whole field) field { return func(x, y float64) float64 { return whole(x, y) / h(x, y) } }
	u, v, a, b := ratio(hu), ratio(hv), ratio(ha), ratio(hb)
	departure := func(whole field, added float64) field {
		return func(x, y float64) float64 { return ratio(whole)(x, y) - (whole(x, y)-added)/(h(x, y)-0.5) }
	}
	powell := func(w, slope field) field { return func(x, y float64) float64 { return -w(x, y) * slope(x, y) } }
	level := func(x, y float64) float64 { return h(x, y) + z(x, y) }
	vorticity := func(x, y float64) float64 { return ddx(v)(x, y) - ddy(u)(x, y) }
	return map[string]field{
		"h": h, "hu": hu, "hv": hv, "ha": ha, "hb": hb, "u": u, "v": v, "a": a, "b": b,
		"topography": z, "level": level, "vorticity": vorticity,
		"speed":               func(x, y float64) float64 { return math.Hypot(u(x, y), v(x, y)) },
		"field_strength":      func(x, y float64) float64 { return math.Hypot(a(x, y), b(x, y)) },
		"divergence":          func(x, y float64) float64 { return ddx(u)(x, y) + ddy(v)(x, y) },
		"potential_vorticity": func(x, y float64) float64 { return (vorticity(x, y) + f) / h(x, y) },
		"current":             func(x, y float64) float64 { return ddx(b)(x, y) - ddy(a)(x, y) },
		"div_hb":              func(_, _ float64) float64 { return 0 },
		"flux_function":       func(x, y float64) float64 { return 0.325*x - 0.5*y - 0.4*math.Sin(x)*math.Sin(y) },
		"dh":                  func(_, _ float64) float64 { return 0.5 },
		"du":                  departure(hu, 0.25), "dv": departure(hv, 0), "da": departure(ha, 0), "db": departure(hb, 0.125),
		"pressure_y": func(x, y float64) float64 { return g*ddy(level)(x, y) - b(x, y)*ddy(b)(x, y) },
		"force_x":    func(x, y float64) float64 { return math.Sin(x) * math.Cos(y) },
		"force_y":    func(_, _ float64) float64 { return 0 },
		"coriolis_y": func(x, y float64) float64 { return -f * u(x, y) },
		"Px":         fromWest(func(x, y float64) float64 { return -f * v(x, y) }),
		"Py":         fromSouth(func(x, y float64) float64 { return f * u(x, y) }),
		"Rx2":        fromWest(func(x, y float64) float64 { return powell(a, ddx(ha))(x, y) + f*hv(x, y) - g*h(x, y)*ddx(z)(x, y) }),
		"Rx3":        fromWest(powell(b, ddx(ha))), "Rx4": fromWest(powell(u, ddx(ha))), "Rx5": fromWest(powell(v, ddx(ha))),
		"Ry3": fromSouth(func(x, y float64) float64 { return powell(b, ddy(hb))(x, y) - f*hu(x, y) - g*h(x, y)*ddy(z)(x, y) }),
		"Ry2": fromSouth(powell(a, ddy(hb))), "Ry4": fromSouth(powell(u, ddy(hb))), "Ry5": fromSouth(powell(v, ddy(hb))),
	}
}

// lessFirst removes the constant that a potential is free to have.
func lessFirst(values []float64) (shifted []float64) {
	for _, value := range values {
		shifted = append(shifted, value-values[0])
	}
	return shifted
}

func meanError(want, got []float64) (mean float64) {
	for i := range want {
		mean += math.Abs(got[i]-want[i]) / float64(len(want))
	}
	return mean
}

func TestEveryQuantityConvergesToItsDefinitionAtSecondOrder(t *testing.T) {
	tr := trial{text: smooth}.with(everyQuantity(false), "scheme.form=global").on(4)
	coarse, fine := tr.run(t), tr.with("grid.nx=64", "grid.ny=48").run(t)
	for _, q := range casefile.Quantities() {
		exact := exactQuantities()[q.Name]
		require.NotNil(t, exact, q.Name)
		errorOf := func(o *outcome) float64 {
			want, got := o.sample(exact), o.last(q.Name)
			if q.Name == "flux_function" {
				want, got = lessFirst(want), lessFirst(got)
			}
			return meanError(want, got)
		}
		before, after := errorOf(coarse), errorOf(fine)
		if before > 1e-14 {
			assert.Greater(t, math.Log2(before/after), 1.85, "%s: errors %g and %g", q.Name, before, after)
		}
	}
}

func TestALineHasTheQuantitiesOfAPlaneThatIsUniformInX(t *testing.T) {
	line := trial{text: busyLine}.with(everyQuantity(true), "perturbation.h=0.1*sin(y)", "grid.ny=40", "time.end=0", "average.fields=")
	plane := line.with("grid.x=[0,3]", "grid.nx=3", "boundary.x=periodic", "scheme.transverse=weno", "probe=").run(t)
	got := line.run(t)
	for _, name := range []string{"h", "u", "vorticity", "divergence", "current", "potential_vorticity", "pressure_y", "Py", "Ry3", "Ry4"} {
		across := plane.last(name)
		for j, value := range got.last(name) {
			require.InDelta(t, across[3*j], value, 1e-13, name)
		}
	}
}

func TestHistoryHoldsTheIntegralsOfTheState(t *testing.T) {
	o, exact := trial{text: smooth}.with(everyQuantity(false)).on(3).run(t), exactQuantities()
	h := exact["h"]
	energy := func(size field) field {
		return func(x, y float64) float64 { return h(x, y) * size(x, y) * size(x, y) / 2 }
	}
	total := func(f field) float64 { return fromSouth(fromWest(f))(2*math.Pi, 2*math.Pi) }
	kinetic, magnetic := total(energy(exact["speed"])), total(energy(exact["field_strength"]))
	potential := total(func(x, y float64) float64 { return 1.5 * h(x, y) * (h(x, y)/2 + exact["topography"](x, y)) })
	divergence, least, largest := o.last("div_hb"), math.Inf(1), 0.0
	for i, depth := range o.last("h") {
		least, largest = min(least, depth), max(largest, math.Abs(divergence[i]))
	}
	for name, want := range map[string]float64{
		"mass": total(h), "kinetic": kinetic, "magnetic": magnetic, "potential": potential, "energy": kinetic + magnetic + potential,
		"min_h": least, "div_max": largest, "div_mean": meanError(divergence, make([]float64, len(divergence))),
	} {
		assert.InEpsilon(t, want, o.column("history.csv", name)[0], 1e-12, name)
	}
}

func TestCoarseCellsAreMeans(t *testing.T) {
	tr := trial{text: smooth}.on(6)
	fine, coarse := tr.run(t).last("u"), tr.with("output.coarsen=4").run(t).last("u")
	want := make([]float64, 8*6)
	for k, value := range fine {
		want[k/32/4*8+k%32/4] += value / 16
	}
	assert.InDeltaSlice(t, want, coarse, 1e-15)
}

func TestProbesInterpolateLinearly(t *testing.T) {
	o := trial{text: `
grid = { x = [0, 8], y = [0, 4], nx = 8, ny = 8 }
initial = { h = "1 + x + 2*y", u = "x - y", v = 3, flux_function = "x" }
time = { end = 0 }
probe = [{ name = "inside", x = 4, y = 1.9 }, { name = "outer half cell", x = 8, y = 0.25 }]`}.on(4).run(t)
	assert.InDeltaSlice(t, []float64{8.8, 9}, o.column("probes.csv", "h"), 1e-14)
	assert.InDeltaSlice(t, []float64{2.1, 7.25}, o.column("probes.csv", "u"), 1e-14)
	assert.InDeltaSlice(t, []float64{3, 3}, o.column("probes.csv", "v"), 1e-14)
	assert.InDelta(t, 1.0/9, o.column("probes.csv", "b")[1], 1e-14)
}

// A uniform flow turns as u = cos t, whose mean is known for any window.
func TestAveragesCoverEveryStepOfTheirWindow(t *testing.T) {
	turning := trial{text: `
grid = { y = [0, 100], ny = 4 }
physics = { f = 1 }
boundary = { y = "periodic" }
initial = { h = 1, u = 1 }
time = { end = 2, dt = 0.01 }
average = { fields = ["u", "h"] }`}
	for _, window := range [][2]float64{{0, 2}, {0.123, 1.457}, {0.5, 30}, {1.001, 1.004}} {
		o := turning.with(fmt.Sprint("average.from=", window[0]), fmt.Sprint("average.to=", window[1])).run(t)
		from, to := window[0], min(window[1], 2)
		assert.InDelta(t, (math.Sin(to)-math.Sin(from))/(to-from), readLast(t, o.path("averages.nc"), "u")[0], 0.01*0.01/8, window)
		assert.InDelta(t, 1, readLast(t, o.path("averages.nc"), "h")[0], 1e-12, window)
	}
}

func TestTheForcesAreThoseOfTheFramesTime(t *testing.T) {
	plane := trial{text: smooth}.with("time.end=0.3", "forcing.force_x=sin(x)*cos(y + t)", "output.fields=force_x,force_y").on(2)
	o := plane.run(t)
	assert.InDeltaSlice(t, o.sample(func(x, y float64) float64 { return math.Sin(x) * math.Cos(y+0.3) }), o.last("force_x"), 1e-15)

	line := trial{text: restingLine}.with("time.end=0.5", "forcing.force_x=0.01*y*t", "forcing.force_y=0.02", "output.fields=force_x,force_y").run(t)
	assert.InDelta(t, 0.01*7.5*0.5, line.last("force_x")[7], 1e-15)
	assert.Equal(t, 0.02, line.last("force_y")[3])

	// The amplitude of stirring is the root mean square of its acceleration.
	stirred := plane.with("forcing.force_x=", "stirring.wavenumber=3", "stirring.amplitude=0.05", "stirring.memory=0.3",
		"derived.square=force_x^2 + force_y^2", "history.integrals=square").run(t)
	assert.InEpsilon(t, 0.05*0.05*4*math.Pi*math.Pi, stirred.column("history.csv", "square")[0], 1e-10)
}

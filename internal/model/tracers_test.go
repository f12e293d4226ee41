package model_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mrswpar/internal/solver"
)

const dyedStream = `
grid = { x = [0, "2*pi"], y = [0, 1], nx = 48, ny = 6 }
boundary = { x = "periodic", y = "periodic" }
initial = { h = 2, u = 0.5 }
scheme = { variant = "fine" }
time = { end = 1 }
tracers.Rhodamine = { initial = "1 + sin(x)" }
`

func TestATracerStartsWithItsConcentrationInThePerturbedDepth(t *testing.T) {
	o := trial{text: dyedStream}.with("time.end=0", "perturbation.h=0.5*cos(x)").on(2).run(t)
	assert.InDeltaSlice(t, o.sample(func(x, _ float64) float64 { return 1 + math.Sin(x) }), o.last("Rhodamine"), 1e-15)

	again := trial{text: dyedStream}.with("time.end=0", fromFile("tracers.Rhodamine.initial", o.path("fields.nc"), "Rhodamine")).on(3).run(t)
	assert.Equal(t, o.last("Rhodamine"), again.last("Rhodamine"))
}

// A wave in a uniform stream moves with it, and diffusion and decay damp it. The mean follows c' = S − λc.
func TestTracersInEveryKindOfOutputFollowAnExactSolution(t *testing.T) {
	const decay, diffusivity, source, tolerance = 0.3, 0.05, 0.6, 1e-4
	mean := func(t float64) float64 { return source/decay + (1-source/decay)*math.Exp(-decay*t) }
	exact := func(x, t float64) float64 { return mean(t) + math.Exp(-(decay+diffusivity)*t)*math.Sin(x-0.5*t) }
	probe := 10.5 * 2 * math.Pi / 48
	o := trial{text: dyedStream}.with("tracers.Rhodamine.decay=0.3", "tracers.Rhodamine.diffusivity=0.05", "tracers.Rhodamine.source=0.6",
		"tracers.clock.source=cos(t)*(2 + cos(2*pi*y))", "derived.amount=h*Rhodamine", "history.integrals=amount", "zonal.fields=Rhodamine",
		"average.fields=clock", fmt.Sprintf(`probe=[{name="p", x=%v, y=0.25}]`, probe)).on(2).run(t)

	assert.InDeltaSlice(t, o.sample(func(x, _ float64) float64 { return exact(x, 1) }), o.last("Rhodamine"), tolerance)
	assert.InDelta(t, 2*mean(1)*2*math.Pi, o.final("amount"), tolerance)
	assert.InDelta(t, mean(1), readLast(t, o.path("zonal.nc"), "Rhodamine")[0], tolerance)
	atProbe := o.column("probes.csv", "Rhodamine")
	assert.InDelta(t, exact(probe, 1), atProbe[len(atProbe)-1], tolerance)

	// The second tracer is sin(t)·(2 + cos 2πy).
	atProbe = o.column("probes.csv", "clock")
	assert.InDelta(t, 2*math.Sin(1), atProbe[len(atProbe)-1], tolerance)
	assert.InDeltaSlice(t, o.sample(func(_, y float64) float64 { return (1 - math.Cos(1)) * (2 + math.Cos(2*math.Pi*y)) }),
		readLast(t, o.path("averages.nc"), "clock"), 5*tolerance)
}

func TestWhatFlowsInHasTheInitialConcentration(t *testing.T) {
	// The source adds 1 in unit time, and fluid at x has been inside for x/u.
	o := trial{text: dyedStream}.with("boundary.x=open", "tracers.Rhodamine.initial=3", "tracers.Rhodamine.source=1", "initial.u=2", "time.end=4").run(t)
	want := o.sample(func(x, _ float64) float64 { return 3 + x/2 })
	assert.InDeltaSlice(t, want[5:40], o.last("Rhodamine")[5:40], 0.05)
}

// Diffusion can make no concentration that is neither inside nor beyond the edges, and it leaves a uniform gradient alone.
func TestDiffusionThroughOpenEdgesKeepsATracerWithinItsRange(t *testing.T) {
	pond := trial{text: dyedStream}.with("boundary.x=open", "boundary.y=open", "grid.x=[0,1]", "grid.nx=12", "grid.ny=12", "initial.u=0",
		"tracers.Rhodamine.diffusivity=0.2", "time.end=2")
	for _, start := range []string{"4*x*(1 - x)", "4*(y - 0.5)^2"} {
		o := pond.with("tracers.Rhodamine.initial=" + start).on(4).run(t)
		// One cell past an edge these parabolas have left the range from 0 to 1 by 0.17.
		assert.InDeltaSlice(t, o.sample(func(_, _ float64) float64 { return 0.5 }), o.last("Rhodamine"), 0.7, start)
		assert.Equal(t, pond.with("tracers.Rhodamine.initial="+start).run(t).last("Rhodamine"), o.last("Rhodamine"), start)
	}
	o := pond.with("tracers.Rhodamine.initial=x - 2*y").run(t)
	assert.InDeltaSlice(t, o.sample(func(x, y float64) float64 { return x - 2*y }), o.last("Rhodamine"), 1e-12)
}

// The same holds for a jet and a field, whose gradients at the edges must not go on driving them once they have decayed.
func TestDiffusionThroughOpenEdgesNeverReversesAJetOrAField(t *testing.T) {
	for _, variant := range []string{"fine", "sharp"} {
		jet := trial{text: ring}.with("scheme.variant="+variant, "boundary.y=open", "grid.y=[-2,2]", "grid.ny=16", "initial.u=sech(y)^2", "initial.a=0.1*sech(y)^2",
			"forcing.viscosity=0.2", "forcing.resistivity=0.2", "output.fields=u,a", "time.end=60")
		o := jet.on(2).run(t)
		assert.Positive(t, slices.Min(o.last("u")), variant)
		assert.Positive(t, slices.Min(o.last("a")), variant)
		assert.Less(t, slices.Max(o.last("u")), 0.5, variant)

		shear := trial{text: dyedStream}.with("tracers=", "scheme.variant="+variant, "boundary.x=open", "boundary.y=open", "grid.nx=10", "grid.ny=10",
			"initial.u=1e-7*y", "initial.v=1e-7*x", "forcing.viscosity=0.2").on(4).run(t)
		assert.InDeltaSlice(t, shear.sample(func(_, y float64) float64 { return 1e-7 * y }), shear.last("u"), 1e-12, variant)
	}
}

func TestTracersChangeNoBitOfTheFlowAndDependOnNoRankOrRestart(t *testing.T) {
	flow := []string{"h", "u", "v", "a", "b"}
	for name, c := range map[string]struct {
		plain trial
		x, y  string
	}{
		"open":   {fineTrials()["open"].with("output.fields=", "average.to="), "x", "y"},
		"line":   {forced(trial{text: busyLine}).with("scheme.variant=fine", "boundary.south=open", "grid.ny=40", "time.end=1.2"), "y", "y"},
		"sphere": {forcedGlobe().with("time.end=1.2", `probe=[{name="pole", lon=10, lat=90}]`, "history.steps=5"), "X", "Z"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			plain := c.plain.with("output.every=0.6", "average.fields=h")
			dyed := plain.with("tracers.one.initial=1", "tracers.dye.initial=sin(3*"+c.x+")", "tracers.dye.source=0.1*cos("+c.y+")",
				"tracers.dye.decay=0.01*"+c.y+"^2", "tracers.salt.initial="+c.y+" > 0.3", "tracers.salt.decay=0.02", "average.fields=dye")
			without, serial := plain.run(t), dyed.run(t)
			for _, field := range flow {
				assert.True(t, slices.Equal(without.last(field), serial.last(field)), field)
			}
			assert.InDeltaSlice(t, slices.Repeat([]float64{1}, len(serial.last("h"))), serial.last("one"), 1e-13)

			dyed = dyed.with("tracers.dye.diffusivity=0.01", "tracers.salt.source=0.1*sin(t + "+c.x+")")
			serial, dyed.checkpoints = dyed.run(t), true
			stopped := dyed.with("time.end=0.6").on(6).run(t)
			stopped.resume(3, "time.end=1.2")
			for _, field := range []string{"dye", "salt", "h"} {
				assert.True(t, slices.Equal(serial.last(field), stopped.last(field)), field)
			}
			assert.Equal(t, serial.bytes("probes.csv"), stopped.bytes("probes.csv"))
			assert.Equal(t, readLast(t, serial.path("averages.nc"), "dye"), readLast(t, stopped.path("averages.nc"), "dye"))
		})
	}
}

func TestABadTracerIsNamedWithItsPlace(t *testing.T) {
	tr := trial{text: dyedStream}.on(2)
	for want, set := range map[string]string{
		"tracers.Rhodamine.initial is NaN at x = 5.03964":              "tracers.Rhodamine.initial=sqrt(5 - x)",
		"tracers.Rhodamine.decay is -0.0396382":                        "tracers.Rhodamine.decay=5 - x",
		"tracers.Rhodamine: the tracer is not finite at x = 0.0654498": "tracers.Rhodamine.initial=1e308",
	} {
		_, err := tr.with(set).try(t)
		assert.ErrorContains(t, err, want)
		assert.ErrorAs(t, err, new(solver.InputError), want)
	}

	o, err := tr.with("tracers.Rhodamine.source=2e307", "time.end=9", "output.every=0.1").try(t)
	require.ErrorContains(t, err, "tracers.Rhodamine: the tracer is not finite at x = ")
	assert.Less(t, largest(o.last("Rhodamine")), math.MaxFloat64, "the last frame is from before the fault")
}

package model_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"mrswpar/internal/casefile"
	"mrswpar/internal/formula"
)

// ring is a periodic line at rest, in which a force along x only accumulates in each cell.
const ring = `
grid = { y = [0, "2*pi"], ny = 32 }
boundary = { y = "periodic" }
initial = { h = 1 }
scheme = { variant = "fine" }
output = { fields = ["u", "v"] }
time = { end = 3 }`

func TestEveryCellGetsTheImpulseOfATravellingForce(t *testing.T) {
	for force, impulse := range map[string]float64{
		"where(abs(y - 20*(t - 1)) < 0.2, 1, 0)":             0.02,
		"(y < 20*(t - 1)) - (y + 0.1 < 20*(t - 1))":          0.005,
		"exp(-((y - 50*(t - 1))/0.25)^2)":                    0.005 * math.Sqrt(math.Pi),
		"exp(-((t - 1 - y/4)/0.0002)^2)":                     0.0002 * math.Sqrt(math.Pi),
		"1/cosh((7 - y - 40*(t - 1))/0.1)^2":                 0.005,
		"1/(1 + (1000*t - 1500 - 50*y)^2)":                   math.Pi / 1000,
		"max(0, 1 - abs(y + 1 - 30*t)/0.3)":                  0.01,
		"where(t > 1 + y/9, exp(-(t - 1 - y/9)/0.01), 0)":    0.01,
		"mod(y - 2*pi*t, 2*pi) < 0.3":                        0.9 / (2 * math.Pi),
		"1/(1 + exp((y + 1 - 9*t)/1e-3)) - (y + 1.9 <= 9*t)": 0.1,
	} {
		o := trial{text: ring}.with("forcing.force_x=" + force).run(t)
		assert.Empty(t, o.warnings, force)
		for j, u := range o.last("u") {
			require.InEpsilon(t, impulse, u, 0.01, "%s in cell %d", force, j)
		}
	}
}

func TestEveryShapeInTimeGivesItsImpulse(t *testing.T) {
	for force, impulse := range map[string]float64{
		"mod(t, 0.5) < 0.001":                        0.006,
		"sin(2*pi*t)^400":                            3 * math.Exp(logChoose(400, 200)-400*math.Ln2),
		"where(t < 1, exp(300*(t - 1)), 0)":          1.0 / 300,
		"exp(-t/1e-4)":                               1e-4,
		"t - 1.5 + 0.01*exp(-((t - 2)/1e-3)^2)":      1e-5 * math.Sqrt(math.Pi),
		"exp(t)*cos(200*t)":                          (math.Exp(3)*(math.Cos(600)+200*math.Sin(600)) - 1) / 40001,
		"exp(-((t - 1.5)/0.05)^2)*cos(60*(t - 1.5))": 0.05 * math.Sqrt(math.Pi) * math.Exp(-2.25),
		"t/0.0626 - floor(t/0.0626) > 0.9":           47 * 0.00626,
		"max(0, t - 2.5)":                            0.125,
		"sqrt(t)":                                    2 * math.Sqrt(3),
	} {
		o := trial{text: ring}.with("forcing.force_x=" + force).run(t)
		assert.Empty(t, o.warnings, force)
		assert.InEpsilon(t, impulse, o.last("u")[0], 0.005, force)
	}
}

func logChoose(n, k float64) float64 {
	all, _ := math.Lgamma(n + 1)
	chosen, _ := math.Lgamma(k + 1)
	others, _ := math.Lgamma(n - k + 1)
	return all - chosen - others
}

func TestAStepLandsOnASwitch(t *testing.T) {
	for _, set := range []string{"time.cfl=0.4", "time.dt=0.01"} {
		o := trial{text: ring}.with("forcing.force_x=(0.7 <= t)*(t < 1.9)", set).run(t)
		assert.InDelta(t, 1.2, o.last("u")[0], 1e-13, set)
		assert.Empty(t, o.warnings)
	}
}

func TestAForceThatHasEndedCostsNoSteps(t *testing.T) {
	for _, force := range []string{"where(t < 0.5, sin(100*t), sin(t/9))", "(t < 0.5)*sin(100*t) + t/99", "exp(-40*t)*sin(100*t)", "1 - tanh(20*t)"} {
		tr := trial{text: ring}.with("forcing.force_x=1e-6*(" + force + ")")
		assert.InDelta(t, 20/(0.4*math.Pi/16), steps(tr.with("time.end=23").run(t))-steps(tr.run(t)), 2, force)
	}
}

// The total momentum gathers the time that each cell spends under the disc. Waves alone would allow steps of 1/3.
func TestAnOrbitingDiscIsFollowedAtAModerateCost(t *testing.T) {
	const radius = 0.61
	o := trial{text: still}.with("grid.x=[-2,2]", "grid.y=[-2,2]", "grid.nx=12", "grid.ny=12", "physics.g=1e-2", "time.end=200*pi", "time.cfl=0.1",
		fmt.Sprintf("forcing.force_x=1e-12*(hypot(x - cos(t/100), y - sin(t/100)) < %g)", radius), "scheme.variant=sharp", "history.integrals=hu").on(2).run(t)
	want := 0.0
	for _, spent := range o.sample(func(x, y float64) float64 {
		r := math.Hypot(x, y)
		return 200 * math.Acos(min(1, (1+r*r-radius*radius)/(2*r)))
	}) {
		want += 1e-12 * spent / 9
	}
	impulse := o.column("history.csv", "hu")
	assert.InEpsilon(t, want, impulse[len(impulse)-1], 0.002)
	assert.Less(t, steps(o), 3*200*math.Pi*3)
	assert.Empty(t, o.warnings)
}

// With f = 1, v_tt = v_yy − v + F_t, which for F = ε sin y cos 2t gives v = ε sin y (sin 2t − sin(√2 t)/√2).
func TestForcingKeepsTheThirdOrderInTime(t *testing.T) {
	tr := trial{text: ring}.with("physics.f=1", "forcing.force_y=1e-6*sin(y)*cos(2*t)", "time.end=2")
	var errors []float64
	for _, cells := range []int{81, 243} {
		o := tr.with(fmt.Sprint("grid.ny=", cells)).run(t)
		v, mode := o.last("v"), 0.0
		for j, y := range o.last("y") {
			mode += 2e6 * v[j] * math.Sin(y) / float64(cells)
		}
		errors = append(errors, math.Abs(mode-(math.Sin(4)-math.Sin(2*math.Sqrt2)/math.Sqrt2)))
	}
	assert.Greater(t, math.Log(errors[0]/errors[1])/math.Log(3), 2.8, errors)
}

func TestWhatStepsCannotFollowAtAFairCostGetsOneWarning(t *testing.T) {
	for _, sets := range [][]string{
		{"forcing.force_x=sin(1e12*t)"},
		{"forcing.force_x=sin(y + 1e3*t)", "time.end=1.5"},
		{"forcing.force_x=exp(-((t - 1)/1e-12)^2)"},
		{"forcing.force_x=where(abs(y - 20*(t - 1)) < 0.2, 1, 0)", "time.dt=0.01"},
		{"forcing.force_x=(y > 6)*exp(-((t - y/3)/0.002)^2)", "time.dt=0.01"},
	} {
		warnings := trial{text: ring}.with(sets...).on(2).run(t).warnings
		require.Len(t, warnings, 1, sets)
		assert.Contains(t, warnings[0], "forcing.force_x")
		assert.Contains(t, warnings[0], "time.dt")
	}
}

func TestMovingTheEndChangesNoEarlierStep(t *testing.T) {
	tr := trial{text: ring}.with("forcing.force_y=exp(-((y - 5*(t - 1))/0.25)^2) + (t > 1.6)", "history.steps=1")
	short, long := tr.with("time.end=1.5").run(t).column("history.csv", "energy"), tr.on(3).run(t).column("history.csv", "energy")
	assert.Equal(t, short[:len(short)-1], long[:len(short)-1])
}

func TestATracersSourceActsAtTheTimesOfTheStages(t *testing.T) {
	plain := trial{text: ring}.with("initial.u=sin(y)", "initial.h=2", "history.steps=1")
	o := plain.with("tracers.c.source=cos(y - 2*t)", "output.fields=u,c").on(2).run(t)
	for j, y := range o.last("y") {
		assert.InDelta(t, (math.Sin(y)-math.Sin(y-6))/2, o.last("c")[j], 1e-7)
	}
	assert.Empty(t, o.warnings)
	assert.Equal(t, plain.run(t).column("history.csv", "dt"), o.column("history.csv", "dt"))

	_, err := plain.with("tracers.c.source=sqrt(1 - t)").try(t)
	assert.ErrorContains(t, err, "tracers.c.source is NaN")
}

func TestOnlyStrongDiffusionOfATracerShortensTheStep(t *testing.T) {
	plain := trial{text: ring}.with("history.steps=1", "time.end=1")
	want := plain.run(t).column("history.csv", "dt")
	for set, warning := range map[string]string{
		"tracers.c.diffusivity=0.05": "", "tracers.c.decay=3": "", "tracers.c.decay=20*(y > 6)": "tracers.c.decay reaches 20",
		"tracers.c.source=sin(40*t)": "tracers.c.source changes within a few steps",
	} {
		o := plain.with("tracers.c.initial=1", set).on(2).run(t)
		assert.Equal(t, want, o.column("history.csv", "dt"), set)
		assert.Equal(t, warning != "", len(o.warnings) == 1 && strings.Contains(o.warnings[0], warning), o.warnings)
	}
}

// The initial noise excites the shortest waves, which are the first to grow if the step is too long.
func TestDiffusionIsStableAtTheLongestStepsAllowed(t *testing.T) {
	plane := trial{text: still}.with("scheme.variant=fine", "grid.x=[0,1]", "grid.y=[0,1]", "grid.nx=12", "grid.ny=12", "physics.g=1e-4")
	globe := trial{text: "sphere = {}\ngrid = { nx = 24, ny = 12 }\nphysics.g = 1e-4\ninitial.h = 1\ntime.end = 0.3"}
	for name, base := range map[string]trial{"plane": plane.with("time.end=0.3"), "line": asLine(plane).with("time.end=0.3"), "globe": globe} {
		for key, field := range map[string]string{"forcing.viscosity": "v", "forcing.resistivity": "a", "tracers.c.diffusivity": "c"} {
			tr := base.with("initial.v=1e-6*random(1)", "initial.a=1e-6*random(2)", "tracers.c.initial=1e-6*random(3)", key+"=1", "output.fields="+field)
			_, err := tr.with("time.dt=0.1").try(t)
			require.ErrorContains(t, err, "unstable for steps over ")
			limit := strings.TrimSuffix(strings.Fields(strings.Split(err.Error(), "steps over ")[1])[0], ":")
			for _, set := range []string{"time.cfl=0.4", "time.dt=" + limit} {
				assert.Less(t, floats.Norm(tr.with(set).run(t).last(field), math.Inf(1)), 1e-6, "%s on the %s with %s", key, name, set)
			}
		}
	}
}

// A flow much faster than the waves carries the tracer at the whole CFL number, along both axes.
func noiseInAFastFlow() trial {
	return trial{text: still}.with("scheme.variant=fine", "grid.x=[0,1.2]", "grid.y=[0,1.2]", "grid.nx=12", "grid.ny=12", "physics.g=1e-6",
		"initial.h=1", "initial.u=1", "initial.v=1", "tracers.c.initial=random(1)", "output.fields=c")
}

func TestATracersDiffusionIsStableInAFastFlow(t *testing.T) {
	fast := noiseInAFastFlow().with("time.end=8")
	for _, sets := range [][]string{
		{"time.cfl=0.4", "tracers.c.diffusivity=0.023"},
		{"time.cfl=0.5", "tracers.c.diffusivity=0.016"},
		{"time.cfl=0.4", "tracers.c.diffusivity=0.018", "tracers.c.decay=12"},
	} {
		o := fast.with(sets...).run(t)
		assert.Less(t, floats.Norm(o.last("c"), math.Inf(1)), 1.0, sets)
		assert.Empty(t, o.warnings, sets)
	}
	warnings := fast.with("time.dt=0.04", "tracers.c.diffusivity=0.03", "time.end=0.2").run(t).warnings
	require.Len(t, warnings, 1)
	assert.Contains(t, warnings[0], "tracer's diffusion")
}

// Each of these steps is stable for the flow alone and for the damping alone, but the noise grows with both.
func TestAFixedStepTooLongForDampingInAFastFlowGetsAWarning(t *testing.T) {
	fast := trial{text: ring}.with("grid.y=[0,1.6]", "grid.ny=16", "physics.g=0.01", "initial.v=1", "forcing.hold=true",
		"perturbation.u=1e-9*random(1)", "perturbation.ha=1e-9*random(2)", "output.fields=du,da", "time.end=0.36")
	for set, field := range map[string]string{"forcing.resistivity=0.12": "da", "forcing.drag=54": "du"} {
		warnings := fast.with(set, "time.dt=0.036").run(t).warnings
		require.Len(t, warnings, 1, set)
		require.Contains(t, warnings[0], "may blow up together with the waves", set)
		advised := strings.Fields(strings.Split(warnings[0], "lower it to ")[1])[0]
		o := fast.with(set, "time.dt="+advised, "time.end=3").run(t)
		assert.Less(t, floats.Norm(o.last(field), math.Inf(1)), 1e-9, set)
		assert.Empty(t, o.warnings, set)
	}
}

// Whatever its decay, a tracer either dies away or stops the run, and the advised step then gives the exact rate.
func TestATracersDecayNeverBlowsUp(t *testing.T) {
	fast := noiseInAFastFlow().with("time.end=4", "time.cfl=0.5")
	for _, diffusivity := range []string{"0", "0.026"} {
		for _, decay := range []string{"9", "15", "20", "30", "1000"} {
			o, err := fast.with("tracers.c.diffusivity="+diffusivity, "tracers.c.decay="+decay).on(2).try(t)
			if err != nil {
				assert.ErrorContains(t, err, "tracers.c.decay reaches "+decay+", which is unstable")
			} else {
				assert.Less(t, floats.Norm(o.last("c"), math.Inf(1)), 1e-3, "diffusivity %s, decay %s", diffusivity, decay)
			}
		}
	}
	for _, step := range []string{"time.cfl=0.4", "time.dt=0.05"} {
		uniform := trial{text: ring}.with("tracers.c.initial=1", "tracers.c.decay=40", "output.fields=c", "time.end=0.1", step)
		_, err := uniform.try(t)
		require.ErrorContains(t, err, "time.dt of at most ")
		o := uniform.with("time.dt=" + strings.Split(err.Error(), "at most ")[1]).run(t)
		assert.InEpsilon(t, 40*0.1, -math.Log(o.last("c")[0]), 0.01)
		assert.Empty(t, o.warnings)
	}
}

func TestTheStepOnTheSphere(t *testing.T) {
	const cfl, nx, ny, radius = 0.4, 16, 10, 2.0
	globe := trial{text: "sphere.radius = 2\ngrid = { nx = 16, ny = 10 }\ninitial.h = 4\ntime.end = 0.2\nhistory.steps = 1"}
	dx, dy := radius*2*math.Pi/nx, radius*math.Pi/ny
	least := min(dx, dy) / 2
	waves := (2/least + 2/dy) / 2 / cfl
	for set, rate := range map[string]float64{
		"initial.u=0": waves, "initial.u=1": (3/least + 2/dy) / 2 / cfl, "sphere.omega=10": 1.6 * 20 * math.Sin(81*math.Pi/180) / cfl,
		"forcing.viscosity=0.1": waves + 0.6/(least*least), "forcing.resistivity=0.1": waves + 0.3/(least*least),
	} {
		assert.InEpsilon(t, 1/rate, globe.with(set).on(2).run(t).column("history.csv", "dt")[1], 1e-12, set)
	}
}

func TestStirringOnTheSphereHasItsSizeAndTheSameBitsOnAnyRanks(t *testing.T) {
	tr := trial{text: "sphere.radius = 2\ngrid = { nx = 48, ny = 24 }\ninitial.h = 1\ntime.end = 0.3"}.with("stirring.wavenumber=2", "stirring.amplitude=0.01",
		"stirring.memory=0.1", "derived.square=force_x^2 + force_y^2", "history.integrals=square", "output.fields=u,force_x,force_y")
	whole := tr.run(t)
	assert.InEpsilon(t, 1e-4*16*math.Pi, whole.column("history.csv", "square")[0], 1e-3)
	tr.layout = [2]int{3, 2}
	assert.Equal(t, whole.bytes("fields.nc"), tr.run(t).bytes("fields.nc"))
}

// Each force is a pulse or a wave of random speed, width and timing. Its impulse is summed here in small steps.
func TestRandomForcesGiveTheirImpulse(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 7))
	shapes := []string{"exp(-s^2)", "sech(s)", "(abs(s) < 1)", "max(0, 1 - s^2)", "(s > 0)*exp(-abs(s))", "tanh(s + 1) - tanh(s - 1)", "cos(s)*exp(-s^2/9)", "1/(1 + s^4)"}
	paths := []string{"t - T", "t - T - y/V", "(t - T)*(1 + y/9)", "sin(t - T - y/V)", "mod(t - y/V, T) - T/2", "hypot(t - T - y/V, W/2)", "t^2 - T - y/V"}
	others := []string{"P", "P*cos(y + t)", "P*exp(t)", "P*(t < T + W/3)", "sqrt(abs(P) + W^4)", "P*P - P/2"}
	pick := func(from []string) string { return from[random.IntN(len(from))] }
	for range 12 {
		tr := trial{text: ring}.with("grid.ny=5", "physics.g=25", "initial.u=0*T*V*W", "define.s=("+pick(paths)+")/W", "define.P="+pick(shapes), "forcing.force_x="+pick(others),
			fmt.Sprint("define.T=", 0.5+random.Float64()), fmt.Sprint("define.V=", 6+30*random.Float64()), fmt.Sprint("define.W=", 0.003*math.Pow(100, random.Float64())))
		c, err := casefile.Load(casefile.Source{Text: []byte(tr.text)}, tr.sets)
		require.NoError(t, err)
		o, force, values := tr.run(t), c.Forcing.ForceX.Formula().CellEvaluator(), make([]float64, 5)
		const samples = 100_000
		var impulse, size [5]float64
		y := o.last("y")
		for k := range samples {
			force(values, formula.Cells{Y: y, T: 3 * (float64(k) + 0.5) / samples})
			for j, value := range values {
				impulse[j], size[j] = impulse[j]+value*3/samples, size[j]+math.Abs(value)*3/samples
			}
		}
		assert.InDeltaSlice(t, impulse[:], o.last("u"), 0.02*slices.Max(size[:])+1e-12, "%v", tr.sets[3:])
		assert.Empty(t, o.warnings, "%v", tr.sets[3:])
	}
}

package model_test

import (
	"fmt"
	"math"
	"os"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mrswpar/internal/casefile"
	"mrswpar/internal/comm"
	"mrswpar/internal/model"
	"mrswpar/internal/solver"
	"mrswpar/kernel"
)

// still is at rest in cells so long that waves alone would allow steps of 6.
const still = `
grid = { x = [0, 125], y = [0, 200], nx = 5, ny = 8 }
boundary = { x = "periodic", y = "periodic" }
initial = { h = 1 }
output = { fields = ["h", "u", "v"] }
time = { end = 2 }`

func asLine(tr trial) trial { return tr.with("grid.x=", "grid.nx=", "boundary.x=") }

func steps(o *outcome) float64 { return slices.Max(o.column("history.csv", "step")) }

// Without rotation a force along x that varies in y only accumulates, so Simpson's rule, or the
// trapezoidal rule with two stages, gives its effect exactly.
func TestAForceActsAtTheTimesOfTheStages(t *testing.T) {
	const dt = 0.125
	plane := trial{text: still}.with("forcing.force_x=0.01*cos(pi*y/100)*sin(t)", "initial.h=3", fmt.Sprint("time.dt=", dt))
	midpoint := 0.01 * (1 - math.Cos(2)) * dt / 2 / math.Sin(dt/2)
	trapezoidal := midpoint * math.Cos(dt/2)
	for set, gain := range map[string]float64{
		"scheme.variant=sharp": (2*midpoint + trapezoidal) / 3, "scheme.variant=fine": (2*midpoint + trapezoidal) / 3, "time.integrator=ssprk2": trapezoidal,
	} {
		for columns, tr := range map[int]trial{5: plane, 1: asLine(plane)} {
			o := tr.with("scheme.variant=sharp", set).run(t)
			assert.Empty(t, o.warnings)
			for j, y := range o.last("y") {
				assert.InDelta(t, gain*math.Cos(math.Pi*y/100), o.last("u")[j*columns], 1e-16, set)
			}
		}
	}
}

func TestUniformSources(t *testing.T) {
	for _, variant := range append(balancingVariants(), "paper") {
		plane := trial{text: still}.with("initial.u=0.6", "time.dt=0.01", "scheme.variant="+variant)
		for _, tr := range []trial{plane, asLine(plane)} {
			check := func(set string, h, u, v float64) {
				o := tr.with(set).run(t)
				assert.InDeltaSlice(t, []float64{h, u, v}, []float64{o.last("h")[3], o.last("u")[3], o.last("v")[3]}, 1e-13, "%s with %s", set, variant)
			}
			check("forcing.mass=0.25", 1.5, 0.4, 0) // it arrives at rest
			check("forcing.mass=t", 3, 0.2, 0)
			check("forcing.mass=-0.25", 0.5, 0.6, 0) // and leaves with its momentum
			check("forcing.force_y=0.5", 1, 0.6, 1)
			check("forcing.force_x=-t", 1, -1.4, 0)
		}
	}
}

func TestDepthFollowsAMovingTarget(t *testing.T) {
	o := trial{text: still}.with("forcing.relaxation=1", "forcing.h_target=1 + 0.01*sin(5*t)").run(t)
	assert.InDelta(t, 0.01*(math.Sin(10)-5*math.Cos(10)+5*math.Exp(-2))/26, o.last("h")[0]-1, 0.01*0.01/5)
}

func TestStepsShortenToFollowAForce(t *testing.T) {
	for force, gain := range map[string]float64{
		"cos(100*t)":                    math.Sin(200) / 100,
		"sin(16*pi*t)^2":                1, // its period divides every longer step
		"exp(-((t - 1.3)/0.02)^2)":      0.02 * math.Sqrt(math.Pi),
		"exp(-50*t)":                    0.02,
		"t^2":                           8.0 / 3,
		"where(t < 0.7, 1, 0)":          0.7,
		"where(t > 1, sqrt(t - 1), 0)":  2.0 / 3,
		"(abs(y - 37.5) < 1)*cos(10*t)": math.Sin(20) / 10,
		"cos(pi*(y - 37.5)/100 - 10*t)": math.Sin(20) / 10,
	} {
		tr := trial{text: still}.with("forcing.force_x=1e-3*("+force+")", "scheme.variant=sharp")
		o := tr.on(2).run(t)
		assert.InEpsilon(t, 1e-3*gain, o.last("u")[5], 0.01, force)
		assert.InEpsilon(t, 1e-3*gain, asLine(tr).run(t).last("u")[1], 0.01, force)
	}
}

func TestASlowForceCostsOnlyAFewStepsAtTheStart(t *testing.T) {
	plain := asLine(trial{text: still}).with("time.end=4000")
	for _, force := range []string{"1e-9*sin(t/100)", "1e-15*(t - 2000)^2", "1e-9*exp(-((t - 2000)/100)^2)", "1e-9*sin(t/100)/t"} {
		assert.InDelta(t, steps(plain.run(t)), steps(plain.with("forcing.force_x="+force).run(t)), 40, force)
	}
}

func TestALocalOscillationIsFollowedBesideAStrongerForce(t *testing.T) {
	line := trial{text: restingLine}.with("grid.y=[0,'2*pi']", "grid.ny=24", "boundary.y=periodic", "scheme.variant=sharp", "time.end=1")
	const y, ripple = 5.5 * math.Pi / 12, " + (abs(y - 1.5) < 0.3)*sin(100*t)"
	for other, gain := range map[string]float64{"2*sin(y - 3)": 2 * math.Sin(y-3), "(abs(y - 4.4) < 0.2)*2*sin(t)": 0} {
		assert.InDelta(t, gain+(1-math.Cos(100))/100, line.with("forcing.force_x=" + other + ripple).run(t).last("u")[5], 1e-4, other)
	}
}

func TestPulsesShorterThanAStepGiveTheirImpulse(t *testing.T) {
	line := trial{text: restingLine}.with("grid.y=[0,'2*pi']", "grid.ny=24", "boundary.y=periodic", "time.end=3") // steps of 0.065
	for _, start := range []float64{0.5, 1.01, 1.77, 2} {
		for force, impulse := range map[string]float64{
			"(T < t < T + 0.0005)": 0.0005, "where(t > T and T + 0.04 > t, 1, 0)": 0.04, "abs(t - T) < 0.015": 0.03,
		} {
			tr := line.with(fmt.Sprint("define.T=", start), "forcing.force_x="+force)
			assert.InEpsilon(t, impulse, tr.run(t).last("u")[0], 0.01, "%s at %g", force, start)
		}
	}
	warnings := line.with("forcing.force_x=(1 < t < 1.001)", "time.dt=0.05").run(t).warnings
	require.Len(t, warnings, 1)
	assert.Contains(t, warnings[0], "too long for forcing.force_x")
}

// Waves alone would take each of these runs in one step.
func TestStrongSourcesDoNotOutrunTheStep(t *testing.T) {
	base := trial{text: restingLine}.with("grid.y=[0,'2*pi']", "grid.ny=64", "boundary.y=periodic", "physics.g=1e-4", "time.end=0.7")
	for _, set := range []string{"forcing.force_y=sin(y)", "forcing.force_y=3*t*sin(y)", "forcing.mass=2e4*(1 + sin(y))"} {
		want, got := base.with(set, "time.dt=0.002").run(t).last("h"), base.with(set).run(t).last("h")
		assert.InEpsilonSlice(t, want, got, 0.01, set)
	}
}

func stirredTrial() trial {
	return trial{text: still}.with("grid.nx=20", "grid.ny=32", "scheme.variant=sharp",
		"stirring.wavenumber=0.1", "stirring.amplitude=1e-6", "stirring.memory=0.25")
}

// Over one memory each of two patterns acts for 2/π of it, and they are nearly uncorrelated.
func TestStirringGivesItsImpulse(t *testing.T) {
	for _, tr := range []trial{stirredTrial(), asLine(stirredTrial())} {
		o := tr.with("time.end=1e-9").run(t)
		square := 0.0
		for i, u := range o.last("u") {
			square += (u*u + o.last("v")[i]*o.last("v")[i]) / float64(len(o.last("u")))
		}
		assert.InEpsilon(t, 1e-15, math.Sqrt(square), 1e-7)

		want, got := tr.with("time.dt=0.002").run(t).last("u"), tr.run(t).last("u")
		assert.InDeltaSlice(t, want, got, 0.005*slices.Max(want))
	}
}

func TestStirringAddsToTheForces(t *testing.T) {
	brief := stirredTrial().with("time.end=1e-9")
	stirred, both := brief.run(t), brief.with("forcing.force_x=2e-6", "forcing.force_y=1e-6*(t > 0)").run(t)
	for name, added := range map[string]float64{"u": 2e-15, "v": 1e-15} {
		want := stirred.last(name)
		for i := range want {
			want[i] += added
		}
		assert.InDeltaSlice(t, want, both.last(name), 1e-22)
	}
}

// Powers of two change no rounding, so the steps that the sources ask for must scale exactly.
func TestNoStepDependsOnTheUnits(t *testing.T) {
	inUnits := func(length, time, depth float64) []float64 {
		return trial{text: scaled}.with("define.X=0", "boundary.y=periodic", "physics.beta=0", "time.end=0.1*T",
			"forcing.force_x=U/T*sin(90*t/T + Y)", "forcing.mass=400*D/T*(t > 0.05*T)",
			"stirring.wavenumber=2/L", "stirring.amplitude=U/T", "stirring.memory=0.1*T",
			fmt.Sprint("define.L=", length), fmt.Sprint("define.T=", time), fmt.Sprint("define.D=", depth)).run(t).last("u")
	}
	assert.Equal(t, inUnits(1, 1, 1), inUnits(1<<20, 1<<20, 0.125))
}

func TestThePlanCountsTheMemoryOfSourcesAndDerivedFields(t *testing.T) {
	const n = 256
	measure := func(sets ...string) (planned, used float64) {
		c, err := casefile.Load(casefile.Source{Text: []byte(bump)}, append(sets, fmt.Sprint("grid.nx=", n), fmt.Sprint("grid.ny=", n)))
		require.NoError(t, err)
		plan, err := model.NewPlan(c, 1, 0, 0, kernel.Fastest())
		require.NoError(t, err)
		require.NoError(t, comm.RunLocal(1, func(ranks comm.Comm) error {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			m := model.New(ranks, plan)
			defer m.Close()
			_, err := m.Initialise()
			m.Measure()
			runtime.ReadMemStats(&after)
			used = float64(after.TotalAlloc - before.TotalAlloc)
			assert.Zero(t, testing.AllocsPerRun(1, func() { m.StepTo(1e-3, m.TimeStep(m.Speeds())/10) }))
			return err
		}))
		return float64(model.Bytes(plan, 0)), used
	}
	plainPlanned, plainUsed := measure()
	planned, used := measure("forcing.force_x=sin(x*y)*t + cos(x + y)*t^2", "forcing.mass=x*t", "derived.q=Px*Py*flux_function", "history.integrals=q",
		"stirring.wavenumber=4", "stirring.amplitude=1", "stirring.memory=1")
	assert.InDelta(t, used-plainUsed, planned-plainPlanned, 0.9*8*n*n, "less than one array of the block")
}

func TestASourceThatGoesBadIsNamed(t *testing.T) {
	tr := trial{text: still}.with("time.dt=0.25", "forcing.relaxation=0.1", "forcing.h_target=1")
	for set, want := range map[string]string{
		"forcing.h_target=1.15 - t*(y > 100)": "forcing.h_target is -0.1 at x = 12.5, y = 112.5, t = 1.25: it must be positive",
		"forcing.force_y=sqrt(1.1 - t)":       "forcing.force_y is NaN at x = 12.5, y = 12.5, t = 1.125: it must be finite",
		"forcing.mass=0.1/(t < 1)":            "forcing.mass is +Inf",
	} {
		_, err := tr.with(set).on(2).try(t)
		assert.ErrorContains(t, err, want)
	}
	_, err := tr.with("forcing.force_x=log(y - 50)*t").on(2).try(t)
	assert.ErrorAs(t, err, new(solver.InputError), "it is bad from the start")
}

func TestAFixedStepThatIsTooLongGetsAWarning(t *testing.T) {
	tr := trial{text: still}.with("time.dt=0.25", "time.end=20")
	for want, tr := range map[string]trial{
		"forcing.force_x, which changes within a few steps": tr.with("forcing.force_x=1e-3*sin(4*t)"),
		"forcing.mass, which changes within a few steps":    tr.with("forcing.mass=exp(-((t - 15)/0.05)^2)"),
		"forcing.force_y, which in one step":                tr.with("forcing.force_y=300", "time.end=0.25"),
		"the stirring, which changes its pattern in 0.25":   stirredTrial().with("time.dt=0.25"),
	} {
		warnings := tr.run(t).warnings
		require.Len(t, warnings, 1, want)
		assert.Contains(t, warnings[0], want)
	}
	assert.Empty(t, tr.with("forcing.force_x=1e-3*where(t < 17.1, sin(t/9), 1)").run(t).warnings)
}

func driven(tr trial) trial {
	return tr.with("forcing.force_x=0.1*cos(y - 9*t)*random(5)", "forcing.force_y=0.1*sin(y)", "forcing.mass=0.05*sin(y)*(t < 0.013)",
		"forcing.relaxation=0.2", "forcing.h_target=1 + 0.1*sin(y + t)", "physics.beta=0", "physics.f=0.1 + 0.05*cos(2*pi*y/23)",
		"derived.q=Py*flux_function + t", "history.integrals=q,hu", "zonal.fields=q,u")
}

func stirredWith(tr trial) trial {
	return tr.with("stirring.wavenumber=1.3", "stirring.amplitude=0.1", "stirring.memory=0.25", "boundary.x=periodic", "boundary.y=wall")
}

func TestDrivenRunsHaveTheSameBitsOnAnyRanksAndAcrossARestart(t *testing.T) {
	force := trial{text: busy}.with("time.end=0").run(t).path("fields.nc")
	plane := stirredWith(driven(trial{text: busy})).with(fromFile("forcing.force_y", force, "v"), fromFile("forcing.mass", force, "a"), "output.every=0.6", "output.fields=h,u,q")
	line := stirredWith(driven(trial{text: busyLine})).with("boundary.x=", "initial.hb=0", "initial.hv=0", "time.end=0.04", "output.every=0.02")
	type start struct {
		whole, half *outcome
		end         string
	}
	var starts []start
	for end, tr := range map[float64]trial{1.2: plane, 0.04: line} {
		whole := tr.run(t)
		split := tr.on(6).run(t)
		assertSameFiles(t, whole, split, "6 ranks")
		assert.Equal(t, whole.bytes("zonal.nc"), split.bytes("zonal.nc"))
		tr.checkpoints = true
		starts = append(starts, start{whole, tr.with(fmt.Sprint("time.end=", end/2)).run(t), fmt.Sprint("time.end=", end)})
	}
	require.NoError(t, os.Remove(force))
	for _, s := range starts {
		s.half.resume(4, s.end)
		assert.Equal(t, s.whole.last("u"), s.half.last("u"))
		assert.Equal(t, s.whole.column("history.csv", "q"), s.half.column("history.csv", "q"))
	}
}

package model_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mrswpar/internal/variant"
	"mrswpar/kernel"
)

// fineTrials can all be cut into blocks exactly as wide as the halo.
func fineTrials() map[string]trial {
	sets := []string{"scheme.variant=fine", "grid.nx=35", "grid.ny=15", "perturbation.h=where(abs(x - 15) < 4, 1.5, 0)"}
	plane := trial{text: busy}.with(everyQuantity(false)).with(sets...)
	return map[string]trial{
		"outflow":      plane.with("physics.beta=0.01"),
		"periodic":     plane.with("boundary.x=periodic", "boundary.y=periodic"),
		"walls":        plane.with("boundary.x=wall", "boundary.y=wall", "physics.topography=0", "physics.f=0"),
		"part rotates": plane.with("boundary.x=wall", "physics.topography=0", "physics.f=0.1*(y > 20)"),
		"open":         forced(plane).with("scheme.variant=fine", "boundary.x=open", "boundary.y=open", "forcing.hold=true"),
		"head_y":       plane.with("initial.head_y=3", "initial.v=", "initial.u=0.2*sin(x + y)", "boundary.north=open"),
		"head_x":       plane.with("initial.head_x=3", "initial.u=", "initial.v=0.2*sin(x + y)", "boundary.y=periodic"),
	}
}

func TestNoBitOfFineDependsOnTheBlocks(t *testing.T) {
	for name, tr := range fineTrials() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			serial := tr.run(t)
			for _, tr.layout = range [][2]int{{7, 3}, {2, 2}} {
				assertSameFiles(t, serial, tr.run(t), fmt.Sprint("layout ", tr.layout))
			}
		})
	}
}

func TestNoBitOfFineDependsOnTheStrips(t *testing.T) {
	wide := fineTrials()["open"].with("grid.nx=1043", "grid.ny=6", "time.end=0.32", `output.fields=["h","v","b","div_hb","Px"]`)
	line := forced(trial{text: busyLine}).with(everyQuantity(true), "scheme.variant=fine", "boundary.south=open")
	for _, tr := range []trial{wide, line} {
		assertSameFiles(t, tr.run(t), tr.on(3).run(t), "3 ranks")
	}
}

func TestTheVectorKernelsGiveTheSameBits(t *testing.T) {
	if !kernel.AVX512.Available() {
		t.Skip("this processor has no AVX-512")
	}
	for prefix, trials := range map[string]map[string]trial{"": splitTrials(), "fine/": fineTrials()} {
		for name, tr := range trials {
			t.Run(prefix+name, func(t *testing.T) {
				t.Parallel()
				wide, narrow := tr, tr
				wide.kernel, narrow.kernel = new(kernel.AVX512), new(kernel.AVX2)
				assertSameFiles(t, wide.run(t), narrow.run(t), "AVX2")
			})
		}
	}
}

func largest(values []float64) float64 { return max(slices.Max(values), -slices.Min(values)) }

func TestFineKeepsTheDivergenceUnderResistivityAndBesideEveryEdge(t *testing.T) {
	for _, edge := range []string{"wall", "periodic", "open", "outflow"} {
		tr := trial{text: busy}.with("scheme.variant=fine", "boundary.x="+edge, "boundary.y="+edge, "forcing.resistivity=0.05",
			"initial.flux_function=sin(2*pi*x/37)*sin(2*pi*y/23)*(1 + 0.1*random(2))", "perturbation.h=2*(hypot(x - 9, y - 7) < 5)")
		assert.Less(t, largest(tr.on(4).run(t).column("history.csv", "div_max")), 1e-14, edge)
	}
}

func TestTheDivergenceLeavesOutTheCellsBesideAnOutflowEdge(t *testing.T) {
	tr := trial{text: `
grid = { x = [-1, 1], y = [-1, 1], nx = 32, ny = 32 }
initial = { h = 1, ha = "0.3*x", hb = "0.1*y" }
time = { end = 0 }
`}
	for _, name := range variant.Names() {
		got := tr.with("scheme.variant="+name, "boundary.west=open").on(4).run(t)
		for _, column := range []string{"div_max", "div_mean"} {
			assert.InDelta(t, 0.4, got.column("history.csv", column)[0], 1e-14, name)
		}
	}
}

func TestHoldKeepsAnyStateInEveryBit(t *testing.T) {
	for _, name := range variant.Names() {
		for _, tr := range []trial{{text: busy}, trial{text: busyLine}.with("perturbation.h=")} {
			tr = tr.with("scheme.variant="+name, "forcing.hold=true", "forcing.drag=0.3", "forcing.viscosity=0.002",
				"boundary.south=open", `output.fields=["dh","du","dv","da","db"]`)
			if name != "paper" {
				tr = tr.with("forcing.resistivity=0.003")
			}
			if name == "sharp" {
				tr = tr.with("scheme.form=global")
			}
			got := tr.on(2).run(t)
			for _, field := range []string{"dh", "du", "dv", "da", "db"} {
				assert.Zero(t, largest(got.last(field)), "%s of %s", field, name)
			}
		}
	}
}

func TestUnsafeChoicesAreWarnedOf(t *testing.T) {
	base := trial{text: `
grid = { x = [0, 8], y = [0, 8], nx = 8, ny = 8 }
initial = { h = 1 }
time = { end = 0 }
`}
	for message, sets := range map[string][]string{
		`where f varies: set it to "open"`:     {"physics.beta=0.1"},
		`over topography: set it to "open"`:    {"physics.topography=0.1*sin(x)", "boundary.y=wall"},
		"deformation radius sqrt(g*h)/|f| is ": {"physics.f=-1.1"},
		"too long for the rotation":            {"physics.f=1", "time.dt=0.2", "time.integrator=ssprk2"},
	} {
		warnings := base.with(sets...).run(t).warnings
		require.Len(t, warnings, 1, message)
		assert.Contains(t, warnings[0], message)
	}
	assert.Empty(t, base.with("physics.beta=0.1", "boundary.x=open", "boundary.y=open").run(t).warnings)
	assert.Empty(t, base.with("physics.f=1", "time.dt=0.124", "time.integrator=ssprk2").run(t).warnings)
}

func TestFineSaysWhyItRefuses(t *testing.T) {
	for _, set := range []string{"scheme.form=global", "time.integrator=ssprk2", "scheme.balanced=false", "grid.ny=4"} {
		_, err := trial{text: busy}.with("scheme.variant=fine", set).try(t)
		key, _, _ := strings.Cut(set, "=")
		require.ErrorContains(t, err, key)
		assert.Regexp(t, `"fine" .*(since|so needs)`, err.Error())
	}
}

func TestRotationLimitsTheStep(t *testing.T) {
	tr := trial{text: `
grid = { y = [0, 1000], ny = 10 }
physics = { f = -1, beta = -0.001 }
initial = { h = 1 }
time = { end = 1, cfl = 0.39 }
history = { steps = 1 }
`}
	const fastest = 1.95 // in the last cell
	assert.InEpsilon(t, 0.39/fastest, tr.run(t).column("history.csv", "time")[1], 1e-14)
	assert.InEpsilon(t, 0.39/fastest/4, tr.with("time.integrator=ssprk2").run(t).column("history.csv", "time")[1], 1e-14)
	assert.InEpsilon(t, 0.39/fastest/1.6, tr.with("scheme.variant=fine").run(t).column("history.csv", "time")[1], 1e-14)
}

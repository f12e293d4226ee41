package model_test

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mrswpar/internal/solver"
)

const (
	restingPlane = "grid = { x = [0, 8], y = [0, 8], nx = 8, ny = 8 }\ninitial = { h = 1 }\ntime = { end = 0 }"
	restingLine  = "grid = { y = [0, 8], ny = 8 }\ninitial = { h = 1 }\ntime = { end = 0 }"
)

func TestBadStatesAreRefusedWithTheirPlace(t *testing.T) {
	plane, line := trial{text: restingPlane}, trial{text: restingLine}
	for want, tr := range map[string]trial{
		"initial.h is -0.5 at x = 7.5, y = 7.5: it must be positive":     plane.with("initial.h=14.5 - x - y"),
		"initial.u is NaN at x = 0.5, y = 6.5: it must be finite":        plane.with("initial.u=sqrt(6 - y)"),
		"initial.level gives a depth of -0.5 at y = 7.5":                 line.with("initial.level=7", "physics.topography=y"),
		"perturbation.h gives a depth of 0 at y = 0.5":                   line.with("perturbation.h=-1"),
		"forcing.drag is -0.5 at y = 7.5: it must be finite and not neg": line.with("forcing.drag=7 - y"),
		"initial.head_y is 1 at y = 0.5, and no positive depth":          line.with("initial.head_y=1", "initial.hv=1"),
		"initial.b: hb runs from 0.5 to 7.5":                             line.with("initial.b=1", "initial.h=y"),
		"no field may cross a wall":                                      line.with("initial.hb=1", "boundary.north=wall"),
		"time.dt = 0.1: the forcing is unstable for steps over 0.02":     line.with("time.dt=0.1", "forcing.drag=100"),
		"overflows at y = 0.5":                                           line.with("initial.a=1e200"),
	} {
		o, err := tr.on(2).try(t)
		assert.ErrorContains(t, err, want)
		assert.ErrorAs(t, err, new(solver.InputError), want)
		files, _ := os.ReadDir(o.dir)
		assert.Empty(t, files, want)
	}
}

func TestDoubtfulStatesGetOneWarning(t *testing.T) {
	plane := trial{text: restingPlane}
	for want, tr := range map[string]trial{
		"initial.flux_function":    plane.with("initial.a=1", "initial.h=1 + exp(-(x - 4)^2)"),
		"crosses the east wall":    plane.with("initial.ha=1", "boundary.east=wall"),
		"does not sum to zero":     plane.with("initial.head_y=9", "initial.u=0.1", "physics.f=1", "boundary.y=periodic"),
		"CFL number of 2":          plane.with("time.dt=2"),
		"initial.head_x: the Cori": plane.with("initial.head_x=9", "initial.v=0.1", "physics.f=1", "boundary.x=periodic"),
	} {
		warnings := tr.on(4).run(t).warnings
		require.Len(t, warnings, 1, want)
		assert.Contains(t, warnings[0], want)
	}
	balanced := plane.with("initial.head_y=9", "initial.u=sin(pi*y/4)", "physics.f=1", "boundary.y=periodic", "initial.flux_function=x*x")
	assert.Empty(t, balanced.on(4).run(t).warnings)
}

func TestHeadGivesTheChosenBranch(t *testing.T) {
	// The depths 1 and 2 share this head.
	line := trial{text: restingLine}.with("initial.head_y=7/3", "initial.hv=sqrt(8/3)")
	assert.InDelta(t, 2, line.run(t).last("h")[0], 1e-14)
	assert.InDelta(t, 1, line.with("initial.branch=shallow").run(t).last("h")[0], 1e-14)
}

func TestFluxFunctionGivesAFieldWithoutDivergence(t *testing.T) {
	o := trial{text: smooth}.with("perturbation.hb=", "initial.flux_function=sin(x)*cos(2*y) - 0.5*y", everyQuantity(false)).on(4).run(t)
	assert.InDeltaSlice(t, o.sample(func(x, y float64) float64 { return 0.5 + 2*math.Sin(x)*math.Sin(2*y) }), o.last("ha"), 0.1)
	assert.InDeltaSlice(t, o.sample(func(x, y float64) float64 { return math.Cos(x) * math.Cos(2*y) }), o.last("hb"), 0.01)
	assert.Less(t, o.column("history.csv", "div_max")[0], 1e-13)
}

func fromFile(key, path, variable string) string {
	return fmt.Sprintf("%s={file=%q, variable=%q}", key, path, variable)
}

func TestARunStartsFromTheFieldsOfAnother(t *testing.T) {
	first := trial{text: smooth}.with(everyQuantity(false), "time.end=0.2", "scheme.variant=sharp")
	path := first.run(t).path("fields.nc")
	second := first.with("perturbation.h=", "perturbation.hu=", "perturbation.hb=", fromFile("physics.topography", path, "topography"))
	for _, name := range []string{"h", "hu", "hv", "ha", "hb"} {
		second = second.with(fromFile("initial."+name, path, name))
	}
	split, whole := second.on(7).run(t), first.with("time.end=0.4", "output.times=[0.2]").run(t)
	assert.Empty(t, split.warnings)
	assert.InDeltaSlice(t, whole.last("hv"), split.last("hv"), 1e-14)

	finer := second.with("grid.nx=64", "grid.ny=48", "time.end=0").on(4).run(t)
	assert.Contains(t, strings.Join(finer.warnings, "\n"), "initial.flux_function")

	_, err := second.with(fromFile("initial.h", path, "depth")).on(4).try(t)
	assert.ErrorContains(t, err, "initial.h: ")
	assert.ErrorContains(t, err, "potential_vorticity", "it lists the variables")
}

func TestFluxFunctionFromAFileIsContinuedPastTheEdges(t *testing.T) {
	plane := trial{text: restingPlane}
	path := plane.with("initial.u=x*x - 3*y*y + x*y").run(t).path("fields.nc")
	o := plane.with(fromFile("initial.flux_function", path, "u")).on(4).run(t)
	assert.InDeltaSlice(t, o.sample(func(x, y float64) float64 { return 6*y - x }), o.last("a"), 1e-12)
	assert.InDeltaSlice(t, o.sample(func(x, y float64) float64 { return 2*x + y }), o.last("b"), 1e-12)
}

func TestAPotentialThatDoesNotRepeatGetsOneWarning(t *testing.T) {
	box := trial{text: `
grid = { x = [-4, 4], y = [-4, 4], nx = 16, ny = 12 }
boundary = { x = "periodic", y = "periodic" }
initial = { h = 1 }
time = { end = 0 }`}.on(2)
	for key, variant := range map[string]string{"initial.stream_function": "sharp", "initial.flux_function": "fine", "perturbation.flux_function": "paper"} {
		for psi, axis := range map[string]string{
			"0.02*x*cos(pi*y/4)": "x", "0.1*sin(y)*sin(pi*x/4)": "y", "0.01*(y + 4)^2": "y", "0.01*y^2*sin(pi*x/4)": "y",
			"0.3*x - 0.2*y + 0.1*sin(pi*x/4)*cos(pi*y/2) + 0.01*random(1)": "", "0.1*exp(-(x - 0.5)^2 - y^2)": "", "0.1*abs(y)": "", "7": "",
		} {
			warnings := box.with("scheme.variant="+variant, key+"="+psi).run(t).warnings
			if axis == "" {
				assert.Empty(t, warnings, psi)
			} else if assert.Len(t, warnings, 1, psi) {
				assert.Contains(t, warnings[0], key+" does not repeat along "+axis, psi)
			}
		}
	}
}

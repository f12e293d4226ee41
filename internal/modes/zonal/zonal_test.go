package zonal_test

import (
	"fmt"
	"math"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mrswpar/internal/modes/trials"
	"mrswpar/internal/results/resultstest"
	"mrswpar/io/netcdf"
)

// jet is in balance with f = 0.5 over the bottom 0.1·y: u = sin y, h = 2 + cos(y)/2 − 0.1·y, and a = 0.3/h.
func jet(sets ...string) trials.Setup {
	return trials.Channel().With("physics.f=0.5", "physics.topography=0.1*y",
		"initial.h="+h, "initial.u=sin(y)", "initial.a=0.3/"+h).With(sets...)
}

const h = "(2 + cos(y)/2 - 0.1*y)"

func depth(y float64) float64 { return 2 + math.Cos(y)/2 - 0.1*y }

func jetFile(t *testing.T, x netcdf.Axis, ripple float64) (file string) {
	folder := resultstest.Run{X: x, Y: netcdf.Axis{Cells: 48, High: math.Pi}, Times: []float64{0}, Fields: resultstest.Fields{
		"h":             func(x, y, _ float64) float64 { return depth(y) + ripple*math.Sin(x) },
		"u":             func(_, y, _ float64) float64 { return math.Sin(y) },
		"flux_function": func(_, y, _ float64) float64 { return -0.3 * y },
	}}.Write(t)
	return fmt.Sprintf("{file = %q}", filepath.Join(folder, "fields.nc"))
}

func TestEveryWayOfGivingAStateGivesThatState(t *testing.T) {
	file, line := jetFile(t, netcdf.Axis{Cells: 16, High: 2 * math.Pi}, 0), jetFile(t, netcdf.Axis{}, 0)
	for name, c := range map[string]struct {
		sets  []string
		bound float64
	}{
		"h, u and a":         {nil, 1e-9},
		"level, hu and ha":   {[]string{"initial.level=2 + cos(y)/2", "initial.hu=sin(y)*" + h, "initial.ha=0.3"}, 1e-9},
		"head_y":             {[]string{"initial.head_y=2.5", "initial.stream_function=cos(y)", "initial.flux_function=-0.3*y"}, 1e-9},
		"head_x":             {[]string{"initial.hu=sin(y)*" + h, "initial.ha=0.3", "initial.head_x=(sin(y)^2 - 0.09/" + h + "^2)/2 + 2 + cos(y)/2"}, 1e-9},
		"a formula with x":   {[]string{"initial.u=sin(y)*(sin(x)^2 + cos(x)^2)"}, 1e-9},
		"one dimension":      {[]string{"grid.x=", "grid.nx=", "boundary.x="}, 1e-9},
		"a file":             {[]string{"initial.h=" + file, "initial.u=" + file, "initial.flux_function=" + file}, 1e-5},
		"a file along y":     {[]string{"grid.x=", "grid.nx=", "boundary.x=", "initial.u=" + line}, 1e-5},
		"forces that cancel": {[]string{"forcing.drag=0.2", "forcing.force_x=0.2*sin(y)", "physics.f=1", "forcing.force_y=0.5*sin(y)"}, 1e-9},
	} {
		t.Run(name, func(t *testing.T) {
			state, err := jet(c.sets...).State()
			require.NoError(t, err)
			assert.Empty(t, state.Warnings)
			for _, y := range []float64{0.01, 1, 2.9} {
				p, h := state.At(y), depth(y)
				slope := -math.Sin(y)/2 - 0.1
				assert.InDeltaSlice(t, []float64{h, slope, math.Sin(y), math.Cos(y), 0.3 / h, -0.3 * slope / (h * h)}, []float64{p.H, p.HY, p.U, p.UY, p.A, p.AY}, c.bound)
			}
		})
	}
}

func TestAStateWithoutModesIsRefusedAndToldByHowMuch(t *testing.T) {
	channel, globe := trials.Channel(), trials.Globe()
	for says, setup := range map[string]trials.Setup{
		`initial.h varies with x by 0.196 .* move the rest to \[perturbation\]`: channel.With("initial.h=1 + 0.1*sin(x)"),
		`initial.h varies with x by 0.0196`:                                     jet("initial.h=" + jetFile(t, netcdf.Axis{Cells: 16, High: 2 * math.Pi}, 0.01)),
		`topography varies with longitude by 0.198 at latitude`:                 globe.With("physics.topography=0.1*cos(lat)*sin(lon)"),
		`initial.b is 0.2 at .* along x alone`:                                  channel.With("initial.b=0.2"),
		`forcing.force_x changes with time`:                                     channel.With("forcing.force_x=sin(t)"),
		`stirs the flow at 0.1`:                                                 channel.With("stirring.wavenumber=3", "stirring.amplitude=0.1", "stirring.memory=1"),
		`uses random`:                                                           channel.With("grid.x=", "grid.nx=", "boundary.x=", "initial.u=random(1)"),
		`initial.u is NaN at y = `:                                              channel.With("initial.u=sqrt(y - 1)"),
		`initial.level gives a depth of -`:                                      channel.With("initial.level=1", "physics.topography=y"),
		`forcing.drag is -1 .* not be negative`:                                 channel.With("forcing.drag=cos(2*y)"),
		`u jumps by 2 at y = 1.3`:                                               channel.With("initial.u=sign(y - 1.3)"),
		`u is .* jumps by -3.14 where they are joined`:                          channel.With("boundary.y=periodic", "initial.u=y"),
		`a is 0.3 at latitude -90°`:                                             globe.With("initial.a=0.3"),
		`change of v is -0.15 at .* 100% .*head_y`:                              channel.With("physics.f=0.5", "initial.u=0.3"),
		`change of v is -0.001 at y = 1.5.* 0.2% of`:                            jet("physics.f=0.501"),
		`change of v is 0.(5|499) at latitude`:                                  globe.With("initial.a=cos(lat)"),
		`change of v is 0.3 .* hold does not cancel`:                            channel.With("forcing.hold=true", "forcing.force_y=0.3"),
		`change of u is -0.06 .* forcing.hold`:                                  channel.With("initial.u=0.3", "forcing.drag=0.2"),
		`change of u is -?0.01 .* forcing.hold`:                                 channel.With("initial.u=cos(y)", "forcing.viscosity=0.01001"),
		`change of u is -?0.204 `:                                               channel.With("initial.u=y", "forcing.viscosity=0.01"),
		`change of a is -?0.02 `:                                                channel.With("initial.a=cos(y)", "forcing.resistivity=0.02"),
		`change of the depth is 0.05 .*h_target`:                                channel.With("forcing.relaxation=0.5", "forcing.h_target=1.1"),
	} {
		_, err := setup.State()
		if assert.Error(t, err, says) {
			assert.Regexp(t, says, err.Error())
		}
	}
}

func TestSteadyStatesAreNotRefusedForRoundOff(t *testing.T) {
	channel, globe := trials.Channel(), trials.Globe()
	for name, setup := range map[string]trials.Setup{
		"a lake over a step":        channel.With("initial.level=1e4", "physics.topography=where(y < 1, 0, 3e3) + 100*sin(5*y)"),
		"a sea whose surface is 0":  channel.With("physics.g=10", "initial.h=4000 - 300*y", "physics.topography=-300*(40/3 - y)"),
		"a periodic one":            channel.With("boundary.y=periodic", "initial.h=40 + 3*sin(2*y)", "physics.topography=-3*(40/3 + sin(2*y))"),
		"shear between open edges":  channel.With("boundary.y=open", "initial.stream_function=y^2", "initial.a=y", "forcing.viscosity=0.1", "forcing.resistivity=0.1"),
		"a slow jet":                jet("physics.g=1e8", "initial.head_y=3e8"),
		"viscous rigid rotation":    globe.With("initial.head_y=2", "initial.stream_function=-sin(lat)", "physics.topography=0.5*sin(lat)^2", "forcing.viscosity=0.1", "physics.f=-2*sin(lat)"),
		"any state with hold":       channel.With("forcing.hold=true", "physics.f=1", "initial.u=y", "forcing.drag=1"),
		"a jet with corners, in SI": globe.With("sphere.radius=6e6", "sphere.omega=7e-5", "initial.head_y=1e5", "initial.u=max(0, 50 - 200*abs(lat - 0.7))"),
	} {
		_, err := setup.State()
		assert.NoError(t, err, name)
	}
}

func TestCornersAreFound(t *testing.T) {
	state, err := trials.Channel().With("initial.u=max(1, min(y, pi/2))", "forcing.sponge=where(y > 3, 1, 0)").State()
	require.NoError(t, err)
	require.Len(t, state.Corners, 3)
	assert.InDeltaSlice(t, []float64{1, math.Pi / 2, 3}, state.Corners, 1e-8)
}

func TestRelaxationInAFlowIsSaidNotToBeLinear(t *testing.T) {
	state, err := trials.Channel().With("initial.u=y", "forcing.relaxation=1", "forcing.h_target=1").State()
	require.NoError(t, err)
	require.Len(t, state.Warnings, 1)
	assert.Contains(t, state.Warnings[0], "not linear")
}

package model_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mrswpar/internal/casefile"
	"mrswpar/internal/geometry"
)

// globe has flow and field across both poles. X, Y and Z are a point's Cartesian coordinates over the radius.
const globe = `
sphere = { radius = 2, omega = 0.3 }
grid = { nx = 32, ny = 16 }
define = { X = "cos(lat)*cos(lon)", Y = "cos(lat)*sin(lon)", Z = "sin(lat)" }
time = { end = 0 }
[initial]
h = "1 + 0.2*X"
stream_function = "0.6*X - 0.4*Z"
flux_function = "0.5*Y + 0.2*X*Z"
`

const globeArea = 4 * math.Pi * 2 * 2

// sampleSphere is a formula in radians on the cells of a run.
func (o *outcome) sampleSphere(formula func(lon, lat float64) float64) (values []float64) {
	lons := o.last("lon")
	for _, lat := range o.last("lat") {
		for _, lon := range lons {
			values = append(values, formula(lon*geometry.Degree, lat*geometry.Degree))
		}
	}
	return values
}

func globeU(lon, lat float64) float64 { return 0.3*math.Sin(lat)*math.Cos(lon) + 0.2*math.Cos(lat) }
func globeV(lon, _ float64) float64   { return -0.3 * math.Sin(lon) }
func globePsi(lon, lat float64) float64 {
	return math.Cos(lat) * (0.5*math.Sin(lon) + 0.2*math.Cos(lon)*math.Sin(lat))
}

func TestPotentialsOnTheSphereAreOfFourthOrderUpToThePoles(t *testing.T) {
	tr := trial{text: globe}.with("output.fields=u,v,flux_function")
	coarse, fine := tr.run(t), tr.with("grid.nx=64", "grid.ny=32").on(4).run(t)
	assert.Empty(t, fine.warnings)
	assert.Less(t, fine.final("div_max"), 1e-12)
	for name, exact := range map[string]field{"u": globeU, "v": globeV, "flux_function": globePsi} {
		errorOf := func(o *outcome) float64 {
			want, got := o.sampleSphere(exact), o.last(name)
			if name == "flux_function" {
				want = lessFirst(want)
			}
			for i := range want {
				want[i] -= got[i]
			}
			return largest(want)
		}
		assert.Greater(t, math.Log2(errorOf(coarse)/errorOf(fine)), 3.5, name)
	}
}

func TestTotalsOnTheSphereAreByArea(t *testing.T) {
	const radius, omega, u0 = 2, 0.3, 0.2
	o := trial{text: globe}.with("initial.h=3", "initial.stream_function=", "initial.u=0.2*cos(lat)", "grid.ny=32",
		"derived.square=Z^2", "history.integrals=square").on(2).run(t)
	assert.InEpsilon(t, 3*globeArea, o.final("mass"), 1e-5)
	assert.InEpsilon(t, 3*u0*u0/2*globeArea*2/3, o.final("kinetic"), 1e-5)
	assert.InEpsilon(t, 3*(u0+omega*radius)*radius*globeArea*2/3, o.final("angular_momentum"), 1e-5)
	assert.InEpsilon(t, globeArea/3, o.final("square"), 1e-5)
}

func TestCoarseCellsOnTheSphereKeepTheMass(t *testing.T) {
	o := trial{text: globe}.with("initial.h=2 + Z + X^2", "output.coarsen=4", "grid.lat=[-90, 40]").on(3).run(t)
	mass := 0.0
	for i, area := range o.last("cell_area") {
		mass += area * o.last("h")[i]
	}
	assert.InEpsilon(t, o.final("mass"), mass, 1e-14)
}

func TestProbesInterpolateOverAPoleAndTheDateLine(t *testing.T) {
	points := [][2]float64{{30, 88}, {-100, -90}, {180, 10}, {-179, -87}}
	var probes []string
	for k, p := range points {
		probes = append(probes, fmt.Sprintf(`{name="p%d", lon=%g, lat=%g}`, k, p[0], p[1]))
	}
	tr := trial{text: globe}.with("probe=[" + strings.Join(probes, ",") + "]")
	tr.layout = [2]int{3, 2}
	o := tr.run(t)
	for k, p := range points {
		// Linear interpolation errs by up to an eighth of the second difference along each axis.
		const tolerance = 0.5 * 2 * (math.Pi / 16) * (math.Pi / 16) / 8
		lon, lat := p[0]*geometry.Degree, p[1]*geometry.Degree
		assert.InDelta(t, 1+0.2*math.Cos(lat)*math.Cos(lon), o.column("probes.csv", "h")[k], tolerance, p)
		assert.InDelta(t, globeU(lon, lat), o.column("probes.csv", "u")[k], tolerance, p)
		assert.InDelta(t, globeV(lon, lat), o.column("probes.csv", "v")[k], tolerance, p)
	}
}

func TestHeadBalancesRigidRotationAndAToroidalField(t *testing.T) {
	const radius, omega, u0, a0 = 2, 0.3, 0.2, 0.4
	o := trial{text: globe}.with("initial=", "initial.head_y=1", "initial.u=0.2*cos(lat)", "initial.a=0.4*cos(lat)", "grid.ny=32").on(2).run(t)
	assert.Empty(t, o.warnings)
	assert.InDeltaSlice(t, o.sampleSphere(func(_, lat float64) float64 {
		return 1 + (radius*omega*u0+(u0*u0-a0*a0)/2)*math.Pow(math.Cos(lat), 2)
	}), o.last("h"), 1e-5)
}

func TestPowersOnTheSphereAreThoseOfTheHarmonics(t *testing.T) {
	const degree2 = 2 * 3 / 4.0 // l(l + 1)/R²
	o := trial{text: globe}.with("initial.h=1", "initial.stream_function=0.1*X*Z", "initial.flux_function=0.1*X*Y", "grid.nx=48", "grid.ny=24",
		"forcing.drag=0.1", "forcing.viscosity=0.01", "forcing.resistivity=0.02", "history.budget=true").run(t)
	assert.InEpsilon(t, -2*0.1*o.final("kinetic"), o.final("power_drag"), 3e-3)
	assert.InEpsilon(t, -2*0.01*(degree2-2/4.0)*o.final("kinetic"), o.final("power_viscosity"), 3e-3)
	assert.InEpsilon(t, -2*0.02*degree2*o.final("magnetic"), o.final("power_resistivity"), 3e-3)
}

func forcedGlobe() trial {
	return trial{text: globe}.with("physics.topography=0.1*Y*Z", "perturbation.h=0.2*exp(8*(0.6*Y + 0.8*Z - 1))",
		"forcing.drag=0.05", "forcing.viscosity=0.002", "forcing.resistivity=0.002*(2 + X)", "forcing.relaxation=0.2", "forcing.h_target=1.1 + 0.1*X*cos(t)",
		"forcing.force_x=0.05*cos(lat)*sin(lon - t)", "forcing.mass=0.02*Z^2", "forcing.sponge=0.1*Y^2", "forcing.hold=true",
		"stirring.wavenumber=2", "stirring.amplitude=0.1", "stirring.memory=0.5", "history.budget=true", "history.steps=1")
}

func TestTheBudgetClosesOnTheSphere(t *testing.T) {
	forcedGlobe().with("time.end=2").run(t).assertBudgetCloses("the globe")
}

func TestNoBitOnTheSphereDependsOnTheBlocksOrOnARestart(t *testing.T) {
	var names []string
	for _, q := range casefile.Quantities() {
		if !slices.Contains([]string{"Px", "Rx", "Ry"}, (q.Name + " ")[:2]) {
			names = append(names, q.Name)
		}
	}
	whole := forcedGlobe().with("grid.nx=34", "grid.ny=15", "time.end=0.5", "output.every=0.25", "output.fields="+strings.Join(names, ","),
		"derived.stress=(u*v - a*b)*cos(lat)", "history.integrals=stress,vorticity", "zonal.fields=u,current", "average.fields=h,divergence",
		`probe=[{name="pole", lon=10, lat=90}, {name="seam", lon=180, lat=-89}]`)
	for name, tr := range map[string]trial{
		"globe": whole,
		"cap":   whole.with("grid.lat=[-90, -10]", "stirring=", "initial.flux_function=0.3*Z", `probe=[{name="pole", lon=10, lat=-90}]`),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			serial := tr.run(t)
			assert.Empty(t, serial.warnings)
			for _, tr.layout = range [][2]int{{1, 3}, {2, 1}, {3, 2}, {5, 3}} {
				split := tr.run(t)
				assertSameFiles(t, serial, split, fmt.Sprint("layout ", tr.layout))
				assert.True(t, slices.Equal(serial.bytes("zonal.nc"), split.bytes("zonal.nc")), tr.layout)
			}
			tr.layout, tr.checkpoints = [2]int{3, 1}, true
			stopped := tr.with("time.end=0.25").run(t)
			stopped.resume(2, "time.end=0.5")
			for _, name := range names {
				assert.Equal(t, serial.last(name), stopped.last(name), name)
			}
			assert.Equal(t, serial.bytes("history.csv"), stopped.bytes("history.csv"))
		})
	}
}

func TestAFieldWithSeveralValuesAtAPoleGetsOneWarning(t *testing.T) {
	rest := trial{text: globe}.with("initial=", "initial.h=1")
	stored := rest.with("derived.smooth=1 + 0.3*X + 0.2*Y*Z", "derived.fan=1 + 0.1*cos(lon)", "derived.rough=1 + 0.3*random(1)",
		"initial.stream_function=X", "output.fields=smooth,fan,rough,u,v").run(t).path("fields.nc")
	for want, sets := range map[string][]string{
		"initial.h has more than one value at the south pole":         {"initial.h=1 + 0.1*sin(lon)"},
		"physics.topography has more than one value at the north":     {"physics.topography=0.1*exp(-lon^2 - 4*(lat - 1.2)^2)"},
		"perturbation.stream_function has more than one value":        {"perturbation.stream_function=0.01*cos(2*lon)"},
		"the vector of initial.u has more than one value":             {"initial.u=0.1"},
		"the vector of initial.u and initial.v has more than one":     {"initial.u=0.1*cos(lon)", "initial.v=-0.1*sin(lon)"},
		"the vector of forcing.force_y has more than one value":       {"forcing.force_y=0.1*sin(lon)"},
		"initial.h has more than one value at the south pole, where ": {fromFile("initial.h", stored, "fan")},
		"forcing.mass has more than one value":                        {"forcing.mass=0.1*cos(lon)*sin(t)", "time.end=0.1"},
		"give its other component too":                                {fromFile("initial.u", stored, "u")},
		"initial.stream_function does not repeat along lon":           {"initial.stream_function=0.01*lon*cos(lat)^2"},
		"the initial field is not divergence-free":                    {"initial.b=0.1*cos(lat)"},
	} {
		warnings := rest.with(sets...).on(2).run(t).warnings
		require.Len(t, warnings, 1, want)
		assert.Contains(t, warnings[0], want)
	}
	for _, sets := range [][]string{
		{"initial.u=0.1*cos(lon)*sin(lat)", "initial.v=-0.1*sin(lon)", "initial.a=0.1*sin(lon)*sin(lat)", "initial.b=0.1*cos(lon)"},
		{"initial.h=1 + 0.01*random(1)", "initial.u=0.01*random(2)"},
		{"initial.h=1 + 0.1*sin(lon)", "initial.u=0.1", "grid.lat=[-80, 80]"},
		{fromFile("initial.h", stored, "rough")},
		{"initial.h=where(lat > 80*deg, 2, 1) + 0.1*X"},
		{fromFile("initial.h", stored, "smooth"), fromFile("initial.u", stored, "u"), fromFile("initial.v", stored, "v"), "grid.nx=48", "grid.ny=40"},
	} {
		assert.Empty(t, rest.with(sets...).run(t).warnings, sets)
	}
}

func TestAFormulaThatDoesNotCloseRoundTheGlobeGetsOneWarning(t *testing.T) {
	rest := trial{text: globe}.with("initial=", "initial.h=1")
	const lost, cut = "has a feature between 180° and 360°", "jumps by"
	for set, want := range map[string]string{
		"physics.topography=0.3*max(0, 1 - 3*hypot(lon - 3*pi/2, lat - pi/6))": lost,
		"initial.h=1 + 0.1*X - 0.2*exp(-20*((lon - 270*deg)^2 + lat^2))":       lost,
		"initial.stream_function=0.01*exp(-20*((lon - 280*deg)^2 + lat^2))":    "does not repeat along lon",
		"initial.h=1 + 0.1*cos(lat)*exp(-4*(lon - pi)^2)":                      cut,
		"initial.u=0.1*cos(lat)*sin(2.5*lon)":                                  cut,
		"forcing.mass=cos(lat)*exp(-4*(lon - 30*t)^2)":                         cut,
		"initial.flux_function=0.1*cos(lat)*exp(-4*(lon - pi)^2)":              "does not repeat along lon",
	} {
		warnings := rest.with(set, "time.end=0.1").on(2).run(t).warnings
		require.Len(t, warnings, 1, set)
		assert.Contains(t, warnings[0], want, set)
		assert.Contains(t, warnings[0], "mod(lon - L + pi, 2*pi) - pi", set)
	}
	for _, shape := range []string{
		"exp(-4*(mod(lon - 270*deg + pi, 2*pi) - pi)^2)", "exp(-4*(mod(lon, 2*pi) - pi)^2)", "exp(-4*(lon - 1)^2)",
		"(lon > 0)", "tanh(100*lon)", "lon^2/10", "abs(lon)", "cos(lon/2)", "sin(7*lon + 1)", "max(cos(lon), 0)",
	} {
		assert.Empty(t, rest.with("initial.h=1 + 0.1*cos(lat)*"+shape).run(t).warnings, shape)
	}
}

func TestAFluxFunctionFromCoarsenedOutputGetsAWarningIfThereIsAPole(t *testing.T) {
	start := trial{text: globe}.with(fromOutput(trial{text: globe}.with("output.fields=flux_function", "output.coarsen=2").run(t), "flux_function"))
	assert.Contains(t, strings.Join(start.run(t).warnings, "\n"), "written with output.coarsen = 2")
	assert.NotContains(t, strings.Join(start.with("grid.lat=[-50, 50]").run(t).warnings, "\n"), "coarsen")
}

func TestMessagesOnTheSphereGiveDegrees(t *testing.T) {
	_, err := trial{text: globe}.with("initial.h=where(lon > 3 and lat > 1.4, -1, 1)").on(2).try(t)
	assert.ErrorContains(t, err, "initial.h is -1 at lon = 174.375°, lat = 84.375°")
}

func TestRefiningAGlobeThroughItsFluxFunction(t *testing.T) {
	coarse := trial{text: globe}.with("output.fields=ha,hb,flux_function")
	finer := coarse.with("grid.nx=48", "grid.ny=28")
	want, got := finer.run(t), finer.with(fromOutput(coarse.run(t), "flux_function")).on(4).run(t)
	assert.Empty(t, got.warnings)
	assert.Less(t, got.final("div_max"), 1e-11)
	for _, name := range []string{"ha", "hb"} {
		assert.InDeltaSlice(t, want.last(name), got.last(name), 3e-3, name)
	}
}

func TestTurningOrMirroringACaseDoesTheSameToItsResult(t *testing.T) {
	const nx, ny = 32, 16
	tr := forcedGlobe().with("stirring=", "forcing.force_x=0.05*cos(lat)*Y", "time.end=0.6", "tracers.dye.initial=exp(X + Z)", "tracers.dye.diffusivity=0.01")
	plain := tr.run(t)
	turned := tr.with("define.X=-cos(lat)*cos(lon)", "define.Y=-cos(lat)*sin(lon)").run(t)
	// A mirror reverses the sense of rotation of what it shows, so the potentials change sign too.
	mirrored := tr.with("define.Z=-sin(lat)", "initial.stream_function=-(0.6*X - 0.4*Z)", "initial.flux_function=-(0.5*Y + 0.2*X*Z)").run(t)
	for name, sign := range map[string]float64{"h": 1, "u": 1, "v": -1, "a": 1, "b": -1, "dye": 1} {
		values := plain.last(name)
		halfATurn, inTheMirror := make([]float64, nx*ny), make([]float64, nx*ny)
		for k := range values {
			i, j := k%nx, k/nx
			halfATurn[k], inTheMirror[k] = values[j*nx+(i+nx/2)%nx], sign*values[(ny-1-j)*nx+i]
		}
		assert.InDeltaSlice(t, halfATurn, turned.last(name), 1e-12, name)
		assert.InDeltaSlice(t, inTheMirror, mirrored.last(name), 1e-12, name)
	}
}

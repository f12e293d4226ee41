package casefile

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"mrswpar/internal/boundary"
	"mrswpar/internal/variant"
)

const globe = `[sphere]
radius = 2
omega = 0.5
[grid]
nx = 64
ny = 32
[initial]
h = "2 + cos(lon)*(lat > 30*deg)"
[time]
end = 1
`

// requireRefusals applies each set of overrides, which spaces part, and looks for the words in the error.
func requireRefusals(t *testing.T, text string, table map[string]string) {
	t.Helper()
	for sets, want := range table {
		_, err := tryLoad(text, strings.Fields(sets)...)
		require.ErrorContains(t, err, want, sets)
	}
}

func requireSameWhenResolved(t *testing.T, c *Case) {
	t.Helper()
	again, err := Load(Source{Name: "case.toml", Text: []byte(c.TOML()), Dir: "/elsewhere"}, nil)
	require.NoError(t, err, c.TOML())
	require.Equal(t, meaning(c), meaning(again))
	require.Equal(t, c.TOML(), again.TOML())
}

func TestTheSphere(t *testing.T) {
	c := load(t, globe)
	require.Equal(t, Grid{X: [2]float64{-180, 180}, Y: [2]float64{-90, 90}, NX: 64, NY: 32, Radius: 2}, c.Grid)
	require.Equal(t, Boundary{boundary.Joined, boundary.Joined, boundary.Pole, boundary.Pole}, c.Boundary)
	require.Equal(t, variant.Fine, c.Scheme.Variant)
	require.Empty(t, c.Advice())
	require.InDelta(t, 2.5, valueAt(c.Initial.H, 60, 31), 1e-15)
	require.Equal(t, 2.0, valueAt(c.Initial.H, 60, 29))
	require.InDelta(t, -0.5, c.Physics.Coriolis()(-30), 1e-15)
	requireSameWhenResolved(t, c)

	c = load(t, globe, "grid.lat=[20,pi/2/deg]", "physics.f=omega*cos(lat)", "initial.u=radius*f*dx/dy",
		`probe=[{name="a",lon=270,lat="asin(0.5)/deg"}]`, "output.fields=Py")
	require.Equal(t, Boundary{boundary.Joined, boundary.Joined, boundary.Wall, boundary.Pole}, c.Boundary)
	require.InDelta(t, 0.5*(360.0/64)/(70.0/32), valueAt(c.Initial.U, 0, 60), 1e-14)
	require.InDelta(t, 0.25, c.Physics.Coriolis()(120), 1e-15, "120° is 60° on the far side of the pole")
	require.Equal(t, -90.0, c.Probes[0].X)
	require.InDelta(t, 30, c.Probes[0].Y, 1e-13)
	requireSameWhenResolved(t, c)

	still := load(t, "[sphere]\n[grid]\nnx = 8\nny = 6\n[initial]\nh = 1\n[time]\nend = 1", "define.deg=pi/180", "initial.u=deg")
	require.Equal(t, 1.0, still.Grid.Radius)
	require.False(t, still.Physics.VaryingF.Given())
	requireSameWhenResolved(t, still)
	require.Equal(t, 6.0, load(t, still.TOML(), "sphere.omega=3").Physics.Coriolis()(90))
}

func TestTheRingOnTheSphere(t *testing.T) {
	stirring := []string{"stirring.wavenumber=5", "stirring.amplitude=1", "stirring.memory=1"}
	c := load(t, globe, stirring...)
	require.InDelta(t, math.Sqrt2, c.Stirring.Width, 1e-15)
	require.Equal(t, [2]int{9, 10}, c.Stirring.Degrees) // √72 < 10 − √2 and 10 + √2 < √132
	requireSameWhenResolved(t, c)
	require.Equal(t, [2]int{1, 1}, load(t, c.TOML(), "stirring.wavenumber=0.3").Stirring.Degrees)
	requireRefusals(t, c.TOML(), map[string]string{
		"stirring.width=0.1": "holds no mode of the sphere", "stirring.wavenumber=16": "only those below 16", "grid.lat=[-60,60]": "whole globe",
	})
}

func TestBadSpheres(t *testing.T) {
	requireRefusals(t, globe, map[string]string{
		"grid.nx=63": "--set grid.nx=63: must be even", "grid.nx=": "grid.nx is missing", "grid.ny=4": "raise grid.ny",
		"grid.lat=[-90,91]": "from -90 to 90", "grid.lat=[0,180]": "from -90 to 90", "grid.lat=[60,-60]": "lower edge",
		"grid.lat=[-pi/2,pi/2]": "radians", "grid.lat=[-60*deg,60*deg]": "radians", "grid.lat=[0,3.14]": "radians",
		"grid.lat=[30*deg,90]": "must be in degrees", "grid.lat=[-90,pi/4]": "must be in degrees", "grid.nx=5": "use 6 or 8", "grid.nx=33": "use 32 or 34",
		"initial.u=cos(phi)": "the coordinates are lon and lat",
		"sphere.radius=0":    "positive", "sphere.radius=1e200": "rescale", "sphere.omega=lat": "cannot use lon, lat", "sphere.radius=dy": "circular",
		"initial.h=1+x": "no x: use lon and lat", "define.r=y": "no y", "initial.u=beta": "no beta", "initial.u=latitude": "write lat",
		"scheme.variant=sharp": `the sphere needs "fine"`, "scheme.form=global": "local", "physics.f=lon": "formula in lat",
		"grid.x=[0,360]": "right round", "grid.lon=[0,360]": "right round", "grid.y=[-1,1]": "grid.lat", "physics.beta=1": "sphere.omega",
		"boundary.y=open": "a pole at ±90", "boundary.west=wall": "remove this key", "initial.head_x=1": "head_y",
		"initial.head_y=1 initial.hv=1": "only u and a", "initial.head_y=1 initial.ha=1": "only u and a",
		"initial.head_y=1 initial.flux_function=lat": "only u and a", "initial.head_y=1 initial.branch=shallow": "one depth",
		"output.fields=Px": "only Py", "derived.q=Ry2": "only Py", "derived.cell_area=h": "output files", "derived.Lat=h": "output files",
		"derived.deg=h": "reserved", "derived.omega=h": "reserved", "define.lat=1": "reserved", "define.omega=1": "sphere.omega",
		"derived.angular_momentum=h history.integrals=angular_momentum": "own column",
		"probe=[{name='a',x=0,y=0}]":                                    "lon and lat", "probe=[{name='a',lon=0,lat=91}]": "from -90 to 90",
		"probe=[{name='a',lon=0,lat='30*deg'}]": "in degrees", "probe=[{name='a',lon='pi/2',lat=0}]": "in degrees",
	})
	requireRefusals(t, jet, map[string]string{"grid.lat=[-60,60]": "needs the table [sphere]", "initial.h=lat": "[sphere]"})
}

func TestAReleasedCaseKeepsNamesThatAreNowBuiltIn(t *testing.T) {
	c := load(t, jet, "define.lat=y", "define.lon=x", "define.deg=2", "define.omega=3", "define.radius=4", "define.force_y=5",
		"derived.Force_X=lat+lon+deg+omega+radius+force_y", "derived.angular_momentum=Force_X", "derived.cell_area=1", "derived.power_drag=u",
		"history.integrals=force_x,angular_momentum,power_drag", "output.fields=cell_area,force_y")
	require.Equal(t, []string{"Force_X", "angular_momentum", "power_drag"}, c.HistoryColumns()[12:])
	require.Empty(t, c.Derived[1].Formula.Inputs())
	require.NotContains(t, namesOf(c.Quantities()), "force_x")
	requireSameWhenResolved(t, c)
	requireRefusals(t, c.TOML(), map[string]string{"history.budget=true": "own column power_drag"})
	require.Empty(t, load(t, jet, "derived.force_x=1", "derived.q=force_x").Derived[1].Formula.Inputs())
	require.Equal(t, []string{"force_x"}, load(t, jet, "derived.q=force_x").Derived[0].Formula.Inputs())
}

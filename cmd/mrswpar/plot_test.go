package main

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// Drag alone acts on this uniform flow, so u is exp(−t/4), and its energy falls twice as fast.
const slowing = `
grid = {x = [0, 2], y = [0, 3], nx = 8, ny = 8}
boundary = {x = "periodic", y = "periodic"}
initial = {h = 2, u = 1}
forcing.drag = 0.25
time.end = 1
derived.flow_energy = "hu*u/2"
history.integrals = ["flow_energy"]
zonal = {fields = ["flow_energy"], every = 0.25}
`

func TestPlotMeasuresARun(t *testing.T) {
	sh := newShell(t)
	sh.write("slowing.toml", slowing)
	sh.run(0, "run slowing.toml")

	fitted := sh.run(0, "plot slowing --history --field flow_energy --log --growth 0:1 --out growth.png")
	require.InDelta(t, -0.5, fitted.number(`growth rate (\S+)`), 1e-4)
	sh.isPicture("growth.png")

	firstRow := func(name string) (heading string, second float64) {
		lines := strings.Split(sh.read(name), "\n")
		second, err := strconv.ParseFloat(strings.Split(lines[1], ",")[1], 64)
		require.NoError(t, err)
		return lines[0], second
	}
	profile := sh.run(0, "plot slowing --slice x=mean --time 0.48 --out mean.csv").says("note", `nearest t = 0.48 is at t = 0.5`)
	require.Equal(t, "mean.csv\n", profile.out)
	heading, mean := firstRow("mean.csv")
	require.Equal(t, "y,flow_energy", heading)
	require.InDelta(t, 0.7788, mean, 1e-4, "exp(−1/4)")

	sh.run(0, "plot slowing --spectrum --time 0 --out spectrum.csv")
	heading, density := firstRow("spectrum.csv")
	require.Equal(t, "k,kinetic,magnetic", heading)
	require.InDelta(t, 0.47746, density, 1e-5, "an energy of 1 in a shell 2π/3 wide")
}

// Drag alone slows this rigid rotation, too weak to move any mass, while the dye decays at the rate 0.5.
const spinning = `
sphere.radius = 2
grid = {nx = 32, ny = 16}
initial = {h = 1, u = "1e-4*cos(lat)"}
forcing.drag = 0.25
tracers.dye = {initial = "2 + sin(lat)", decay = 0.5}
time.end = 1
history = {budget = true, steps = 1}
zonal = {fields = ["dye"], every = 0.5}
probe = [{name = "north", lon = 10, lat = 30}]
`

func TestPlotAndDiffOnTheSphere(t *testing.T) {
	sh := newShell(t)
	sh.write("spinning.toml", spinning)
	sh.run(0, "run spinning.toml")
	sh.run(0, "run spinning.toml --set tracers.dye.decay=0 --out lasting")

	// At the start, the mean of h·u²/2 over the sphere is 1e-8/3, and all of it is at degree 1.
	const meanEnergy, area = 1e-8 / 3, 16 * math.Pi
	sh.run(0, "plot spinning --spectrum --field kinetic --time 0 --zoom l=0.5:1.5 --out spectrum.csv")
	heading, energy, _ := strings.Cut(strings.TrimSpace(sh.read("spectrum.csv")), "\n1,")
	require.Equal(t, "l,kinetic", heading)
	got, err := strconv.ParseFloat(energy, 64)
	require.NoError(t, err)
	require.InEpsilon(t, meanEnergy, got, 1e-12)

	budget := sh.run(0, "plot spinning --budget --out budget.png")
	require.InEpsilon(t, area*meanEnergy*math.Expm1(-0.5), budget.number(`drag (\S+),`), 0.01)

	require.InEpsilon(t, -0.5, sh.run(0, "plot spinning --probes --field dye --growth 0:1").number(`growth rate (\S+)`), 1e-3)
	require.InEpsilon(t, -2*area*math.Expm1(-0.5), sh.run(0, "diff spinning lasting").number(`dye +(\S+)`), 1e-3)
	for _, options := range []string{"--hovmoller lon=mean", "--projection orthographic:-60,30 --lines velocity"} {
		sh.run(0, "plot spinning --field dye --width 400 --out dye.png "+options)
		sh.isPicture("dye.png")
	}
}

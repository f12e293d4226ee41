package main

import (
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"mrswpar/internal/testkit"
)

const tiltedGlobe = `
[sphere]
radius = 2
omega = 0.5
[grid]
nx = 24
ny = 12
[units]
length = "m"
time = "s"
[initial]
h = "1 + 0.1*cos(lat)*cos(lon + 1) + 0.2*sin(lat)^2"
u = "0.1*sin(lat)*cos(lon)"
v = "-0.1*sin(lon)"
[time]
end = 0.5
[zonal]
fields = ["h"]
[average]
fields = ["h"]
`

func TestEveryFileOfAGlobeHoldsTheHistorysMass(t *testing.T) {
	sh := newShell(t)
	cdo := testkit.Tool(t, "cdo", "cdo")
	sh.write("globe.toml", tiltedGlobe)
	sh.run(0, "run globe.toml --ranks 2 --set output.coarsen=3")
	sh.run(0, "resume globe --set time.end=1")
	mass := sh.column("globe/history.csv", "mass")[0]
	for _, name := range []string{"globe/fields.nc", "globe/zonal.nc", "globe/averages.nc"} {
		file := sh.variables(name)
		areas, total, area := file["cell_area"], 0.0, 0.0
		for i, h := range file["h"][len(file["h"])-len(areas):] {
			total, area = total+h*areas[i], area+areas[i]
		}
		require.InEpsilon(t, mass, total, 1e-13, name)
		words := strings.Fields(sh.tool(cdo, "-s", "outputf,%.17g", "-fldmean", "-selname,h", name))
		mean, err := strconv.ParseFloat(words[len(words)-1], 64)
		require.NoError(t, err)
		require.InEpsilon(t, mass/area, mean, 1e-13, name)
	}
}

func TestAGlobeStartsFromItsOutputAfterCDOHasTurnedIt(t *testing.T) {
	sh := newShell(t)
	cdo := testkit.Tool(t, "cdo", "cdo")
	sh.write("globe.toml", tiltedGlobe)
	sh.run(0, "run globe.toml --set average= --set time.end=0")
	sh.tool(cdo, "invertlat", "-sellonlatbox,0,360,-90,90", "globe/fields.nc", "turned.nc")
	const fromFile = `--set initial.h={file="turned.nc"} --set initial.u={file="turned.nc"} --set initial.v={file="turned.nc"} `
	require.NotContains(t, sh.run(0, "run globe.toml --set average= --set time.end=0 --ranks 2 --out same "+fromFile).err, "warning")
	want, got := sh.variables("globe/fields.nc"), sh.variables("same/fields.nc")
	require.True(t, equalBits(want["h"], got["h"]))
	require.InDeltaSlice(t, want["u"], got["u"], 1e-16)

	// The finer grid has rows nearer the poles than the file's. Linear interpolation errs by under 0.003 in the flow.
	const finer = "run globe.toml --set average= --set time.end=0 --set grid.nx=72 --set grid.ny=36 "
	sh.run(0, finer+"--out exact")
	sh.run(0, finer+"--out refined --ranks 2 "+fromFile)
	for _, name := range []string{"u", "v"} {
		require.InDeltaSlice(t, sh.variables("exact/fields.nc")[name], sh.variables("refined/fields.nc")[name], 0.003, name)
	}
}

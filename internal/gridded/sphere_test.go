package gridded_test

import (
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mrswpar/internal/boundary"
	"mrswpar/internal/comm"
	"mrswpar/internal/geometry"
	"mrswpar/internal/gridded"
	"mrswpar/internal/testkit"
	"mrswpar/io/netcdf"
)

// band is a globe if it reaches from -90 to 90.
func band(nx, ny int, south, north float64) gridded.Grid {
	g := gridded.Grid{Grid: geometry.Grid{X: [2]float64{-180, 180}, Y: [2]float64{south, north}, NX: nx, NY: ny, Radius: 2}}
	for end := range 2 {
		if g.Edges[1][end] = boundary.Wall; g.Pole(end) {
			g.Edges[1][end] = boundary.Pole
		}
	}
	return g
}

// tilted gives a scalar h, and the eastward flow u of a rotation about an axis in the equator. Both are
// smooth over the poles, so the formulas hold at latitudes past 90° too, with the right sign for u.
func tilted(name string, lon, lat float64) float64 {
	lon, lat = lon*geometry.Degree+1, lat*geometry.Degree
	if name == "u" {
		return math.Sin(lat) * math.Cos(lon)
	}
	return math.Cos(lat)*math.Cos(lon) + math.Sin(lat)/2
}

// compare reads a variable of tilted, with three rows past each pole and two columns past the seam, and returns
// the largest error. It requires that narrow blocks, as other ranks would read them, have the same bits.
func compare(t *testing.T, request gridded.Request, g gridded.Grid, points gridded.Points) (worst float64, source *gridded.Source) {
	t.Helper()
	source, err := gridded.Open(request, g)
	require.NoError(t, err)
	t.Cleanup(func() { _ = source.Close() })
	x, y, first, end := g.CentreX, g.CentreY, 0, g.NY
	if points == gridded.Corners {
		x, y, end = g.FaceX, g.FaceY, end+1
	}
	if g.Pole(0) && g.Pole(1) {
		first, end = first-3, end+3
	}
	row, block := make([]float64, g.NX+4), make([]float64, 5)
	for j := first; j < end; j++ {
		require.NoError(t, source.Row(row, -2, j, points))
		for i, value := range row {
			worst = max(worst, math.Abs(value-tilted(request.Variable, x(i-2), y(j))))
		}
		require.NoError(t, source.Row(block, g.NX/2-2, j, points))
		require.Equal(t, row[g.NX/2:][:len(block)], block)
	}
	return worst, source
}

// requireAccurate takes a file whose values lie at most 10° apart.
func requireAccurate(t *testing.T, path string) {
	t.Helper()
	// Linear interpolation errs by at most gap²/8 times the second derivative, which is under 1.12, along each
	// axis. Over a pole the gap is up to 20°. Holding the last row's value there would err by 0.08 or more.
	const gap = 10 * geometry.Degree
	const linear, cubic = 1.12 * (1 + 4) * gap * gap / 8, 1e-4
	for _, g := range []gridded.Grid{band(50, 91, -90, 90), band(16, 9, -30, 88)} {
		for _, name := range []string{"h", "u"} {
			worst, source := compare(t, gridded.Request{Path: path, Variable: name, Component: name == "u"}, g, gridded.Centres)
			assert.Less(t, worst, linear, source.Summary())
			assert.Empty(t, source.Warnings())
		}
	}
	worst, source := compare(t, gridded.Request{Path: path, Variable: "h", Potential: true}, band(50, 91, -90, 90), gridded.Corners)
	assert.Less(t, worst, cubic, source.Summary())
	assert.Empty(t, source.Warnings())
}

func TestGlobalFilesFromXarray(t *testing.T) {
	dir := t.TempDir()
	out, err := exec.Command(testkit.Xarray(t), "-c", `
import sys, numpy as np, xarray as xr
def save(name, lon, lat, names=("lat", "lon"), units=None, kind="f8", turn=False):
    y, x = (xr.DataArray(np.array(v, kind), dims=n, name=n) for v, n in zip((lat, lon), names))
    if units: y.attrs["units"], x.attrs["units"] = units
    p, l = np.radians(y.astype("f8")), np.radians(x.astype("f8")) + 1
    d = xr.Dataset({"h": np.cos(p)*np.cos(l) + np.sin(p)/2, "u": np.sin(p)*np.cos(l)}, {names[0]: y, names[1]: x})
    for v in "hu": d[v].attrs = {}
    (d.transpose(*names[::-1]) if turn else d).to_netcdf(f"{sys.argv[1]}/{name}.nc")
r = np.arange
gauss = np.degrees(np.arcsin(np.polynomial.legendre.leggauss(18)[0]))
save("reanalysis", r(0, 360, 7.2), r(90, -91, -7.2), ("latitude", "longitude"), ("degrees_north", "degrees_east"), "f4")
save("centres", r(5, 360, 10), r(-85, 90, 10))
save("seam repeated", r(0, 361, 10), r(-90, 91, 10))
save("date line repeated", r(-180, 181, 10), r(-90, 91, 10), ("y", "x"), ("degrees_N", "degrees_E"))
save("halo", r(-25, 386, 10), r(-85, 90, 10))
save("no polar rows", r(-180, 180, 10), r(-80, 81, 10))
save("gaussian", r(0, 360, 10), gauss[::-1], kind="f4", turn=True)
save("westwards from 73", r(433, 73, -10), gauss)
save("uneven", r(0, 360, 8) + np.sin(r(45)), r(-90, 86, 5))`, dir).CombinedOutput()
	require.NoError(t, err, string(out))
	paths, err := filepath.Glob(dir + "/*.nc")
	require.NoError(t, err)
	require.Len(t, paths, 9)
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) { requireAccurate(t, path) })
	}
}

func TestGlobalFilesFromCDO(t *testing.T) {
	cdo := testkit.Tool(t, "cdo", "cdo")
	const formulas = "-expr,_l=rad(clon(const))+1;_p=rad(clat(const));h=cos(_p)*cos(_l)+sin(_p)/2;u=sin(_p)*cos(_l)"
	for _, grid := range []string{"r36x19", "global_10", "F16"} {
		path := filepath.Join(t.TempDir(), grid+".nc")
		out, err := exec.Command(cdo, "-f", "nc", formulas, "-const,0,"+grid, path).CombinedOutput()
		require.NoError(t, err, string(out))
		requireAccurate(t, path)
	}
}

// ourOutput writes tilted as a run would: on the sphere, or on the plane if the radius is 0.
func ourOutput(t *testing.T, x, y netcdf.Axis, radius float64) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "fields.nc")
	s := netcdf.Schema{X: x, Y: y, Radius: radius, Case: "[grid]", Fields: []netcdf.Field{{Name: "h"}, {Name: "u"}}}
	require.NoError(t, comm.RunLocal(1, func(c comm.Comm) error {
		w, err := netcdf.Create(c, path, s)
		if err != nil {
			return err
		}
		assert.NoError(t, w.Append(0, netcdf.Patch{Columns: x.Cells, Rows: y.Cells}, func(field int) func(int, []float64) {
			return func(j int, dst []float64) {
				for i := range dst {
					dst[i] = tilted(s.Fields[field].Name, x.Centre(i), y.Centre(j))
				}
			}
		}))
		return w.Close()
	}))
	return path
}

func TestOurOwnGlobe(t *testing.T) {
	lon, lat := netcdf.Axis{Cells: 38, Low: -180, High: 180}, netcdf.Axis{Cells: 21, Low: -90, High: 90}
	path := ourOutput(t, lon, lat, 1)
	requireAccurate(t, path)

	_, _, err := sample(path, nil, small(), 3)
	assert.ErrorContains(t, err, "from a run on the sphere, but this case is on the plane")
	_, _, err = sample(ourOutput(t, lon, lat, 0), nil, band(38, 21, -90, 90), 38)
	assert.ErrorContains(t, err, "from a run on the plane, but this case is on the sphere")
}

func TestTheRunsOwnCellsAreCopiedFromAnyFirstLongitude(t *testing.T) {
	const nx, ny, cell = 38, 21, 360.0 / 38
	lat := netcdf.Axis{Cells: ny, Low: -90, High: 90}
	for first, lon := range map[int]netcdf.Axis{
		0:  {Cells: nx, Low: -180, High: 180},
		19: {Cells: nx, Low: 0, High: 360},
		22: {Cells: nx + 1, Low: 3 * cell, High: 360 + 4*cell},
	} {
		got, note, err := sample(ourOutput(t, lon, lat, 1), nil, band(nx, ny, -90, 90), 7)
		require.NoError(t, err)
		assert.Contains(t, note, "copied")
		for k, value := range got {
			require.Equal(t, tilted("h", lon.Centre((k%nx-first+nx)%nx), lat.Centre(k/nx)), value)
		}
	}
}

// onAxes makes a file of zeros. Each axis is given as its name, with a unit after a space if it has one.
func onAxes(t *testing.T, x string, xs []float64, y string, ys []float64) string {
	t.Helper()
	var units string
	for _, axis := range []*string{&x, &y} {
		name, unit, _ := strings.Cut(*axis, " ")
		*axis, units = name, units+fmt.Sprintf("; %s:units = %q", name, unit)
	}
	return generate(t, "nc3", fmt.Sprintf("%s = %d; %s = %d", x, len(xs), y, len(ys)), fmt.Sprintf("double %[1]s(%[1]s), %[2]s(%[2]s), h(%[2]s, %[1]s)%[3]s", x, y, units),
		fmt.Sprintf("%s = %s; %s = %s; h = %s", x, list(xs), y, list(ys), list(make([]float64, len(xs)*len(ys)))))
}

func steps(first, step float64, n int) (values []float64) {
	for i := range n {
		values = append(values, first+float64(i)*step)
	}
	return values
}

func TestFilesThatAreNoGlobeAreRefused(t *testing.T) {
	lon, lat := steps(0, 20, 18), steps(-80, 20, 9)
	for want, path := range map[string]string{
		"cover lon from -10 to 170, but a run on the sphere goes right round": onAxes(t, "lon", lon[:9], "lat", lat),
		"cover lat from -90 to 50, but grid.lat = [-90, 90]":                  onAxes(t, "lon", lon, "lat", lat[:7]),
		"its longitudes are in radians":                                       onAxes(t, "lon", steps(0, turn/8, 8), "lat", steps(-1.2, 0.8, 4)),
		"its latitudes are in radians":                                        onAxes(t, "lon", lon, "lat radians", steps(-1.2, 0.8, 4)),
		"x is a length on a plane":                                            onAxes(t, "x km", lon, "y km", lat),
		"x runs from -500 to 500, but this case is on the sphere":             onAxes(t, "x", steps(-500, 10, 101), "y", lat),
		"lat runs from 10 to 170, but this case is on the sphere":             onAxes(t, "lon", lon, "lat", steps(10, 20, 9)),
	} {
		_, _, err := sample(path, nil, band(8, 6, -90, 90), 8)
		assert.ErrorContains(t, err, want)
	}
	_, _, err := sample(onAxes(t, "lon", lon, "lat", lat[:7]), nil, band(8, 6, -90, 50), 8)
	assert.NoError(t, err, "a cap needs only its own latitudes")
}

func TestDoubtsAboutTheGeometryBringWarnings(t *testing.T) {
	lon, lat := steps(0, 20, 18), steps(-80, 20, 9)
	for want, c := range map[string]struct {
		path string
		grid gridded.Grid
	}{
		"that x holds longitudes in degrees is a guess": {onAxes(t, "x", lon, "y", lat), band(8, 6, -90, 90)},
		"degrees are taken as plain x and y":            {onAxes(t, "lon", lon, "lat", lat), bounded(geometry.Grid{X: [2]float64{0, 300}, Y: [2]float64{-60, 60}, NX: 4, NY: 4})},
	} {
		source, err := gridded.Open(gridded.Request{Path: c.path, Variable: "h"}, c.grid)
		require.NoError(t, err)
		assert.True(t, slices.ContainsFunc(source.Warnings(), func(w string) bool { return strings.Contains(w, want) }), source.Warnings())
		require.NoError(t, source.Close())
	}
}

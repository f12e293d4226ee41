package netcdf_test

import (
	"math"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mrswpar/internal/comm"
	"mrswpar/internal/testkit"
	"mrswpar/io/netcdf"
)

const radius = 3.0

// globe has no longitudes if nx is 0, like a file of zonal means.
func globe(nx, ny int) netcdf.Schema {
	s := schema(nx, ny)
	s.X.Low, s.X.High, s.Y.Low, s.Y.High, s.Radius = -180, 180, -90, 90, radius
	return s
}

func sum(values []float64) (total float64) {
	for _, value := range values {
		total += value
	}
	return total
}

func TestCellAreasAddUpToTheSphere(t *testing.T) {
	coarse, band := globe(16, 8), globe(64, 32)
	coarse.Coarsen = 4
	band.Y.Low, band.Y.High = 0, 30
	whole := sum(all(t, open(t, written(t, globe(64, 32), 1, 1, 0)), "cell_area"))
	assert.InEpsilon(t, 4*math.Pi*radius*radius, whole, 1e-6)
	assert.InEpsilon(t, whole, sum(all(t, open(t, written(t, coarse, 1, 1, 0)), "cell_area")), 1e-13)
	assert.InEpsilon(t, whole, sum(all(t, open(t, written(t, globe(0, 32), 1, 1, 0)), "cell_area")), 1e-13)
	assert.InEpsilon(t, math.Pi*radius*radius, sum(all(t, open(t, written(t, band, 1, 1, 0)), "cell_area")), 1e-4)
}

func TestAGlobeHasTheSameBytesOnAnyRanksAndAfterAResume(t *testing.T) {
	for _, s := range []netcdf.Schema{globe(200, 90), globe(0, 7)} {
		for _, longer := range []int{10, 50000} { // the second outgrows the header
			path := written(t, s, 3, 2, 2)
			s.Case += strings.Repeat("#", longer)
			require.NoError(t, comm.RunLocal(2, func(c comm.Comm) error { return resume(c, path, s, 1, 3) }))
			require.Equal(t, 3, wholeFrames(t, path, s))
			require.True(t, slices.Equal(content(t, written(t, s, 1, 1, 3)), content(t, path)))
			require.Equal(t, []float64{radius}, open(t, path).Numbers("sphere_radius"))
		}
	}
}

func TestCDOSeesAGlobe(t *testing.T) {
	cdo := testkit.Tool(t, "cdo", "cdo")
	s := globe(14, 7)
	s.Units = map[string]string{"cell_area": "m2", "time": "s"}
	path := written(t, s, 1, 1, 1)
	numbers := func(operators ...string) (values []float64) {
		for word := range strings.FieldsSeq(run(t, cdo, slices.Concat([]string{"-s", "outputf,%.17g"}, operators, []string{"-selname,h", path})...)) {
			value, err := strconv.ParseFloat(word, 64)
			require.NoError(t, err)
			values = append(values, value)
		}
		return values
	}
	assert.Regexp(t, `(?s)lonlat +: points=98 \(14x7\).*circular`, run(t, cdo, "sinfon", path))

	file := open(t, path)
	h, areas, mean := all(t, file, "h"), all(t, file, "cell_area"), 0.0
	for i := range h {
		mean += h[i] * areas[i] / sum(areas)
	}
	assert.InDeltaSlice(t, areas, numbers("-gridarea"), 1e-13)
	assert.InDeltaSlice(t, []float64{mean}, numbers("-fldmean"), 1e-11)
	// The seam lies midway between the last column and the first.
	assert.InDeltaSlice(t, []float64{(h[3*14] + h[3*14+13]) / 2}, numbers("-remapbil,lon=180_lat=0"), 1e-9)
	assert.InDeltaSlice(t, []float64{mean}, numbers("-fldmean", "-remapcon,r8x4"), 1e-6)
}

func TestXarrayAndParaViewSeeAGlobe(t *testing.T) {
	const python = "/usr/bin/python3"
	if exec.Command(python, "-c", "import importlib.util as u; assert all(map(u.find_spec, ['vtkmodules', 'xarray', 'netCDF4']))").Run() != nil {
		testkit.Missing(t, "VTK or xarray", "python3-vtk9, python3-xarray and python3-netcdf4")
	}
	run(t, python, "-c", `
import sys, numpy as np, xarray as xr
from vtkmodules.vtkIONetCDF import vtkNetCDFCFReader
from vtkmodules.util.numpy_support import vtk_to_numpy
path, zonal = sys.argv[1:]

d = xr.open_dataset(path, decode_coords="all")
assert d.h.dims == ("time", "lat", "lon") and list(d.data_vars) == ["h", "u"] and d.sphere_radius == 3
assert (d.lat.units, d.lon.units) == ("degrees_north", "degrees_east")
assert abs((np.sin(np.radians(d.lat))**2 + 0*d.lon).weighted(d.cell_area).mean() - 1/3) < 1e-4
z = xr.open_dataset(zonal)
assert z.h.dims == ("time", "lat") and np.allclose(z.cell_area, d.cell_area.sum("lon"))

reader = vtkNetCDFCFReader()
reader.SetFileName(path)
reader.Update()
globe = reader.GetOutput()
assert np.allclose(np.linalg.norm(vtk_to_numpy(globe.GetPoints().GetData()), axis=1), 1)
assert np.allclose(globe.GetBounds(), [-1, 1] * 3)
assert (vtk_to_numpy(globe.GetCellData().GetArray("h")) == d.h[0].values.ravel()).all()`,
		written(t, globe(36, 18), 1, 1, 2), written(t, globe(0, 18), 1, 1, 1))
}

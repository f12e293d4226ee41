package main

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"mrswpar/internal/testkit"
)

// tool runs another program in the shell's folder, and returns what it prints.
func (sh shell) tool(program string, arguments ...string) string {
	sh.t.Helper()
	command := exec.Command(program, arguments...)
	command.Dir = sh.dir
	out, err := command.CombinedOutput()
	require.NoError(sh.t, err, string(out))
	return string(out)
}

// inEveryUnit runs the basin into folders named after their units of time.
func (sh shell) inEveryUnit() {
	sh.run(0, basin+"--out none")
	for _, unit := range []string{"s", "days"} {
		sh.run(0, basin+"--set units.length=km --set units.depth=m --set units.time="+unit+" --out "+unit)
	}
}

func TestXarrayGetsUnitsAndTimesAsNumbers(t *testing.T) {
	sh := newShell(t)
	python := testkit.Xarray(t)
	sh.inEveryUnit()
	sh.tool(python, "-c", `
import xarray as xr
for run in "none", "s", "days":
    fields, zonal, means = (xr.open_dataset(f"{run}/{name}.nc") for name in ("fields", "zonal", "averages"))
    assert fields.time.dtype == zonal.time.dtype == means.time.dtype == means.time_bnds.dtype == float
    assert zonal.stress.dims == ("time", "y") and list(zonal.time) == [0, .25, .5, .75, 1]
    assert abs((fields.u*fields.v - fields.a*fields.b).mean("x") - zonal.stress).max() < 1e-15
    assert fields.h.units == zonal.h.units == means.h.units == ("1" if run == "none" else "m")
s = xr.open_dataset("s/fields.nc")
assert [s[name].units for name in ("x", "time", "u", "vorticity")] == ["km", "s", "km s-1", "s-1"]
assert "units" not in zonal.stress.attrs`)
}

func TestParaViewsReaderShowsAPlane(t *testing.T) {
	sh := newShell(t)
	const python = "/usr/bin/python3"
	if exec.Command(python, "-c", "import importlib.util as u; assert u.find_spec('vtkmodules')").Run() != nil {
		testkit.Missing(t, "VTK", "python3-vtk9")
	}
	sh.inEveryUnit()
	sh.tool(python, "-c", `
from math import pi
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as pipeline
from vtkmodules.vtkIONetCDF import vtkNetCDFCFReader
for run in "none", "s", "days":
    reader = vtkNetCDFCFReader()
    reader.SetFileName(run + "/fields.nc")
    reader.Update()
    x, y = pi*36/37, 3*22/23
    assert all(abs(a - b) < 1e-12 for a, b in zip(reader.GetOutput().GetBounds(), (-x, x, -y, y, 0, 0)))
    assert reader.GetOutput().GetPointData().GetArray("h").GetNumberOfTuples() == 37*23
    assert reader.GetOutputInformation(0).Get(pipeline.TIME_STEPS()) == (0, .25, .5, .75, 1)`)
}

func TestTheManualsCommandKeepsTheTimesForCDO(t *testing.T) {
	sh := newShell(t)
	cdo := testkit.Tool(t, "cdo", "cdo")
	testkit.Tool(t, "ncatted", "nco")
	sh.run(0, basin+"--set output.every=1/7")
	sh.tool("sh", "-c", "cd basin && "+regexp.MustCompile(`(?m)^ncatted .*`).FindString(readPage(t, "docs/output.md")))
	sh.tool(cdo, "selname,h", "basin/dated.nc", "depth.nc")
	require.InDeltaSlice(t, sh.frameTimes("basin"), sh.variables("depth.nc")["time"], 1.0/86400)
}

func TestTheOutputPagesExamplePrintsWhatItShows(t *testing.T) {
	sh := newShell(t)
	python := testkit.Xarray(t)
	block := func(language string) string {
		return regexp.MustCompile("(?s)```" + language + "\n(.*?)```").FindStringSubmatch(readPage(t, "docs/output.md"))[1]
	}
	sh.run(0, strings.TrimPrefix(block("sh"), "mrswpar "))
	require.Equal(t, block("text"), sh.tool(python, "-W", "ignore", "-c", block("python")))
}

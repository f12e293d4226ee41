package main

import (
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"mrswpar/internal/testkit"
)

func TestRunTellsWhatItDoes(t *testing.T) {
	sh := newShell(t)
	e := sh.run(0, basin+"--layout 2x3 --kernel scalar").
		says("  grid", `37 x 23 cells`).says("  ranks", `6, layout 2x3, engine local`).says("  scheme", `paper, local form, ssprk3, cfl 0.25`).
		says("  halo wait", `\d`).says("finished", `t = 1, in .* cell updates a second`)
	require.Contains(t, e.err, "kernel  scalar")
	require.Empty(t, e.out)
	require.Empty(t, sh.run(0, basin+"--out quiet --quiet").err)
}

func TestNcdumpReadsARun(t *testing.T) {
	sh := newShell(t)
	ncdump := testkit.Tool(t, "ncdump", "netcdf-bin")
	sh.run(0, basin)
	out, err := exec.Command(ncdump, sh.path("basin/fields.nc")).CombinedOutput()
	require.NoError(t, err)
	for _, want := range []string{"x = 37 ;", "double vorticity(time, y, x) ;", "time = 0, 0.25, 0.5, 0.75, 1 ;", `:source = "mrswpar 0123abc"`} {
		require.Contains(t, string(out), want)
	}
}

func TestXarrayReadsARun(t *testing.T) {
	sh := newShell(t)
	python := exec.Command(testkit.Xarray(t), "-c", `
import numpy as np, pandas as pd, xarray as xr
d = xr.open_dataset("fields.nc")
assert d.h.dims == ("time", "y", "x") and list(d.time) == [0, .25, .5, .75, 1]
assert np.allclose(d.y, -3 + (np.arange(23) + .5)*6/23, rtol=0, atol=1e-14)
start = 1 + .3*np.exp(-((d.x - .5)**2 + d.y**2)) - .1*np.cos(d.x)*np.exp(-d.y**2)
assert abs(d.h[0] - start).max() < 1e-14
mass = pd.read_csv("history.csv").mass.iloc[-1]
assert abs(d.h[-1].sum()*(2*np.pi/37)*(6/23) - mass) < 1e-12
assert "[forcing]" in d.attrs["case"]
assert xr.open_dataset("averages.nc").h.shape == (1, 23, 37)
assert set(pd.read_csv("probes.csv").probe) == {"middle", "north, east"}`)
	sh.run(0, basin+"--ranks 4")
	python.Dir = sh.path("basin")
	out, err := python.CombinedOutput()
	require.NoError(t, err, string(out))
}

func TestFramesLandOnTheirTimesWithoutSlivers(t *testing.T) {
	t.Parallel()
	for every, perUnit := range map[string]int{"0.1": 10, "1/3": 3} {
		t.Run(fmt.Sprint(perUnit), func(t *testing.T) {
			sh := newShell(t)
			// Thirtieths add up to neither interval exactly.
			sh.run(0, basin+"--ranks 1 --set time.end=10 --set time.dt=1/30 --set history.steps=1 --set output.every="+every)
			times := sh.variables("basin/fields.nc")["time"]
			require.Len(t, times, 10*perUnit+1)
			for k, time := range times {
				require.InDelta(t, float64(k)/float64(perUnit), time, 2e-15)
			}
			steps := sh.column("basin/history.csv", "dt")[1:]
			require.Len(t, steps, 300)
			require.InDelta(t, 1.0/30, slices.Min(steps), 1e-13)
		})
	}
}

func TestLaunchersGiveTheInProcessResult(t *testing.T) {
	underLaunchers(t, func(t *testing.T, alone, sh shell) {
		sh.ranks = 4
		alone.run(0, basin+"--ranks 1 --out serial")
		sh.run(0, basin+"--layout 2x2").says("  ranks", `4, layout 2x2, engine mpi \((Open MPI|MPICH) \d`).says("finished", `t = 1`)
		alone.sameBits("serial", "basin")
		require.Equal(t, alone.list("serial"), alone.list("basin"))

		sh.run(0, basin+"--layout 2x2 --out global --set scheme.form=global")
		want, got := alone.variables("serial/fields.nc"), alone.variables("global/fields.nc")
		for key := range strings.FieldsSeq("time h u v a b") {
			require.InDeltaSlice(t, want[key], got[key], 1e-11, key)
		}
	})
}

func TestAnAxisCoarsenedToOneCellKeepsItsLength(t *testing.T) {
	sh := newShell(t)
	const start = "run example8 --set time.end=0 --set grid.nx=4 --set grid.ny=8 "
	sh.run(0, start+"--out fine")
	sh.run(0, start+"--out coarse --set output.coarsen=4")
	require.Contains(t, sh.run(0, "diff coarse fine").out, "coarse (1×2 cells) against fine (4×8 cells)")
}

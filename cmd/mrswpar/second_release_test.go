package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func withSecondReleasesRun(t *testing.T) shell {
	sh := newShell(t)
	require.NoError(t, os.CopyFS(sh.path("old"), os.DirFS(filepath.Join(repository, "testdata/second-release/run"))))
	return sh
}

func TestSecondReleasesOutputIsPlottedAndCompared(t *testing.T) {
	sh := withSecondReleasesRun(t)
	for _, what := range []string{"old --field force_x", "old --history", "old/zonal.nc"} {
		sh.run(0, "plot --out picture.png "+what)
		sh.isPicture("picture.png")
		sh.remove("picture.png")
	}
	// Raising the surface everywhere raises the first frame's depth by as much.
	sh.run(0, "run old/case.toml --out raised --set perturbation.h=0.25 --set time.end=0")
	require.Regexp(t, `2\.50*e-0?1|0\.25`, sh.run(0, "diff old raised --field h --time 0").out)
}

func TestSecondReleasesRunIsResumed(t *testing.T) {
	sh := withSecondReleasesRun(t)
	sh.leavesAlone("old", func() { sh.run(0, "resume old").says("old is finished already", `t = 0.5`) })
	history := sh.read("old/history.csv")
	before := map[string]map[string][]float64{"/fields.nc": sh.variables("old/fields.nc"), "/zonal.nc": sh.variables("old/zonal.nc")}

	sh.run(0, "resume old --set time.end=1 --ranks 2").says("  resume", `t = 0.5$`)
	require.True(t, strings.HasPrefix(sh.read("old/history.csv"), history))
	for file, variables := range before {
		after := sh.variables("old" + file)
		for key, kept := range variables {
			require.True(t, equalBits(kept, after[key][:len(kept)]), "%s has changed in %s", key, file)
		}
		require.Len(t, after["force_x"], len(after["u"]))
		for i, u := range after["u"] {
			require.InDelta(t, -0.2*u, after["force_x"][i], 1e-15, "force_x must still be the case's own formula")
		}
	}

	// That release took the forcing and hold a little differently, so a fresh run is not the same
	// to round-off. A resume that lost the stirring would miss by ten times the bound.
	sh.run(0, "run old/case.toml --out fresh")
	for _, file := range []string{"/fields.nc", "/zonal.nc", "/averages.nc"} {
		got := sh.variables("old" + file)
		for key, want := range sh.variables("fresh" + file) {
			require.InDeltaSlice(t, want, got[key], 5e-4, "%s in %s", key, file)
		}
	}
	require.InDeltaSlice(t, sh.column("fresh/history.csv", "mass"), sh.column("old/history.csv", "mass"), 1e-12)
	require.InDeltaSlice(t, sh.column("fresh/probes.csv", "u"), sh.column("old/probes.csv", "u"), 5e-4)
}

package main

import (
	"math"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"

	"mrswpar/internal/comm"
	"mrswpar/internal/testkit"
	"mrswpar/io/checkpoint"
)

func (sh shell) holdsOnlyNumbers(dir string) {
	sh.t.Helper()
	require.NotEmpty(sh.t, sh.variables(dir + "/fields.nc")["h"])
	require.NotRegexp(sh.t, `NaN|Inf`, sh.read(dir+"/history.csv"))
}

func TestBlowUpGivesStepTimeAndPlace(t *testing.T) {
	onEveryEngine(t, func(t *testing.T, _, sh shell) {
		sh.run(statusFailed, basin+"--set time.dt=0.25 --set time.end=100 --set history.steps=1").says("warning", `CFL number`).
			complains(`x = \S+, y = \S+, step [1-9]\d*, t = \S+: .*lower time.dt.*; the checkpoint from t = 0 is intact`)
		sh.holdsOnlyNumbers("basin")
		require.Zero(t, sh.saved("basin").Step)
	})
}

func TestDryingStopsTheRun(t *testing.T) {
	sh := newShell(t)
	for _, variant := range []string{"paper", "sharp"} {
		sh.run(statusFailed, "run parting-streams --ranks 3 --set initial.v=20*sign(y) --set history.steps=1 --set output.every=0.001 --out "+variant+
			" --set scheme.variant="+variant).complains(`depth is \S+ at y = \S+, step \d+, t = \S+: .*the layer runs dry`)
		sh.holdsOnlyNumbers(variant)
	}
}

func TestNaNInTheLastRankEndsAll(t *testing.T) {
	onEveryEngine(t, func(t *testing.T, alone, sh shell) {
		alone.run(statusStopped, basin+oneStep)
		require.NoError(t, comm.RunLocal(1, func(c comm.Comm) error { return spoilLastCell(c, alone.path("basin")) }))
		alone.leavesAlone("basin", func() {
			sh.run(statusFailed, "resume basin").complains(`no longer finite near x = 3\.05\d*, y = 2\.86\d*, step 1,`)
		})
	})
}

// spoilLastCell writes a checkpoint whose checksums cover a NaN in hu.
func spoilLastCell(c comm.Comm, dir string) error {
	file, err := checkpoint.Find(c, dir)
	if err != nil {
		return err
	}
	h := file.Header()
	values := make([]float64, len(h.Arrays)*h.Rows*h.Columns)
	part := checkpoint.Part{Columns: h.Columns, Rows: h.Rows, Values: func(array, row int) []float64 { return values[(array*h.Rows+row)*h.Columns:] }}
	if err := file.Load(c, part); err != nil {
		return err
	}
	part.Values(1, h.Rows-1)[h.Columns-1] = math.NaN()
	return checkpoint.Write(c, dir, h, part)
}

// unprivileged returns a shell to which permissions apply.
func (sh shell) unprivileged() shell {
	if os.Geteuid() == 0 {
		const nobody = 65534
		sh.user = &syscall.Credential{Uid: nobody, Gid: nobody}
		require.NoError(sh.t, os.Chmod(filepath.Dir(sh.dir), 0o755))
		require.NoError(sh.t, os.Chown(sh.dir, nobody, nobody))
	}
	return sh
}

func TestUnwritableFolder(t *testing.T) {
	sh := newShell(t).unprivileged()
	p := sh.start(watched + "--ranks 3").stepping()
	require.NoError(t, os.Chmod(sh.path("basin"), 0o555))
	t.Cleanup(func() { _ = os.Chmod(sh.path("basin"), 0o755) })
	p.wait().with(statusFailed).complains(`basin/checkpoint.*: permission denied; the checkpoint from t = \S+ is intact`)
	sh.leavesAlone("basin", func() {
		sh.run(statusBadInput, basin+"--out basin/inner").complains(`cannot create basin/inner: permission denied; choose another`)
		require.NotZero(t, sh.start("resume basin").wait().complains(`permission denied`).status)
	})
	require.NoError(t, os.Chmod(sh.path("basin"), 0o755))
	sh.resumesToTheSameBits()
}

func TestWrongOrMissingLibraryIsRefused(t *testing.T) {
	testkit.Long(t)
	underLaunchers(t, func(t *testing.T, _, sh shell) {
		for _, other := range testkit.Launchers() {
			if other.Words(t); other.Name != sh.launcher.Name {
				sh.after("export MRSWPAR_MPI_LIBRARY="+other.Library).run(statusBadInput, basin).complains(`use the launcher that came with it`)
			}
		}
		sh.after("export MRSWPAR_MPI_LIBRARY=libnone.so").run(statusBadInput, basin).complains(`libnone.so cannot be loaded .*give the path`)
		require.Equal(t, []string{"basin.toml"}, sh.list("."))
	})
}

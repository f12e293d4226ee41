package comm

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mrswpar/internal/testkit"
)

type outcome struct {
	status         int
	stdout, stderr string
}

func finish(t *testing.T, cmd *exec.Cmd, variables ...string) outcome {
	t.Helper()
	var stdout, stderr strings.Builder
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	cmd.Env = append(cmd.Environ(), variables...)
	require.NoError(t, cmd.Start())
	_ = cmd.Wait() // the status says as much
	return outcome{cmd.ProcessState.ExitCode(), stdout.String(), stderr.String()}
}

func launchJob(t *testing.T, l testkit.Launcher, ranks int, job string, variables ...string) outcome {
	t.Helper()
	return finish(t, l.Command(t, ranks, os.Args[0], jobFlag, job, t.TempDir()), variables...)
}

// underEachLauncher is skipped in short runs, which are the race detector's.
func underEachLauncher(t *testing.T, test func(*testing.T, testkit.Launcher)) {
	t.Helper()
	if testing.Short() {
		t.Skip("starts MPI jobs")
	}
	t.Parallel()
	for _, l := range testkit.Launchers() {
		t.Run(l.Name, func(t *testing.T) {
			t.Parallel()
			test(t, l)
		})
	}
}

func (o outcome) saysOnce(t *testing.T, status int, text string) {
	t.Helper()
	assert.Equal(t, status, o.status, o.stderr)
	assert.Equal(t, 1, strings.Count(o.stderr, text), "%q in %s", text, o.stderr)
	assert.NotContains(t, o.stderr, "goroutine")
}

func TestMPIEngineConforms(t *testing.T) {
	underEachLauncher(t, func(t *testing.T, l testkit.Launcher) {
		library := map[string]string{"openmpi": "Open MPI", "mpich": "MPICH"}[l.Name]
		for _, job := range []struct {
			name      string
			ranks     int
			variables []string
		}{
			{"one host", 4, []string{"GOMAXPROCS=16"}},
			{"cluster", 2, nil},
			{"pieces", 3, []string{"OMPI_MCA_io=ompio"}}, // as in an Open MPI built without ROMIO
		} {
			got := launchJob(t, l, job.ranks, job.name, job.variables...)
			assert.Empty(t, got.stderr, job.name)
			assert.Zero(t, got.status, job.name)
			assert.Regexp(t, fmt.Sprintf(`^%d of %[1]d ranks on %s [\d.]+, /\S+/libmpi\S+\n$`, job.ranks, library), got.stdout)
		}
	})
}

func TestMPIFailureEndsEveryRank(t *testing.T) {
	underEachLauncher(t, func(t *testing.T, l testkit.Launcher) {
		launchJob(t, l, 2, "agreed error").saysOnce(t, 1, "the last straw")
		launchJob(t, l, 2, "lone error").saysOnce(t, 1, "the last straw")
		launchJob(t, l, 2, "panic").saysOnce(t, 1, "internal error on rank 1, in comm.endAlone")
	})
}

func TestRankOfAnEarlierReleaseIsRefused(t *testing.T) {
	underEachLauncher(t, func(t *testing.T, l testkit.Launcher) {
		dir := t.TempDir()
		got := finish(t, l.Command(t, 1, os.Args[0], jobFlag, "silence", dir, ":", "-n", "1", os.Args[0], jobFlag, "greeting", dir))
		got.saysOnce(t, 2, "no answer from rank 0")
	})
}

// With these hints one rank writes for both in many turns, and leaves the other waiting when one fails.
func TestFailedCollectiveWriteEndsTheJob(t *testing.T) {
	underEachLauncher(t, func(t *testing.T, l testkit.Launcher) {
		hints := filepath.Join(t.TempDir(), "hints")
		require.NoError(t, os.WriteFile(hints, []byte("romio_cb_write enable\ncb_buffer_size 4096\n"), 0o600))
		got := launchJob(t, l, 2, "failing write", "ROMIO_HINTS="+hints)
		assert.Equal(t, 1, got.status)
		assert.Contains(t, got.stderr, "file: file too large")
	})
}

func TestLauncherThatGivesNoSizeStartsOneJob(t *testing.T) {
	underEachLauncher(t, func(t *testing.T, l testkit.Launcher) {
		if l.Name == "mpich" {
			got := finish(t, l.With("-pmi-port").Command(t, 2, os.Args[0], jobFlag, "nothing", t.TempDir()))
			assert.Zero(t, got.status, got.stderr)
			assert.Regexp(t, `^2 of 0 ranks on MPICH.*\n$`, got.stdout)
		}
	})
}

func TestWrongLibraryIsRefused(t *testing.T) {
	underEachLauncher(t, func(t *testing.T, l testkit.Launcher) {
		for _, other := range testkit.Launchers() {
			if other.Name == l.Name {
				continue
			}
			other.Words(t) // its library must be installed
			got := launchJob(t, l, 2, "one host", LibraryVariable+"="+other.Library)
			got.saysOnce(t, 2, "use the launcher that came with it")
			assert.Empty(t, got.stdout)
		}
	})
}

func TestSrunWithoutMPIIsRefused(t *testing.T) {
	underEachLauncher(t, func(t *testing.T, l testkit.Launcher) {
		l.Words(t) // its library must be installed
		got := finish(t, exec.Command(os.Args[0], jobFlag, "one host", t.TempDir()),
			LibraryVariable+"="+l.Library, "SLURM_STEP_NUM_TASKS=4", "SLURM_PROCID=0")
		got.saysOnce(t, 2, "srun started 4 tasks")
		assert.Equal(t, 1, strings.Count(got.stderr, "\n"), got.stderr)
	})
}

func TestMissingLibraryIsRefused(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("names Linux's libraries")
	}
	for library, want := range map[string]string{
		"":                  "no MPI library found (tried libmrswpar-absent.so): load the site's MPI module, install Open MPI or MPICH, set MRSWPAR_MPI_LIBRARY (with `mpirun -x ",
		"/absent/libmpi.so": "MRSWPAR_MPI_LIBRARY = /absent/libmpi.so cannot be loaded",
		"libm.so.6":         "libm.so.6 has no MPI_Init_thread",
	} {
		cmd := exec.Command(os.Args[0], jobFlag, "no library", t.TempDir())
		finish(t, cmd, LibraryVariable+"="+library).saysOnce(t, 2, want)
	}
}

package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"mrswpar/internal/scaling"
	"mrswpar/internal/testkit"
)

func TestWritesAreFewAndFollowTheSitesHints(t *testing.T) {
	testkit.Long(t)
	strace := testkit.Tool(t, "strace", "strace")
	underLaunchers(t, func(t *testing.T, alone, launched shell) {
		// A checkpoint's array has 512 rows, and 16 times the buffer that is hinted at.
		alone.write("hints", "romio_cb_write enable\ncb_buffer_size 8192\n")
		count := func(hints string) (writes int) {
			launched.after(hints+"\nexec "+strace+` --seccomp-bpf -f -y -o trace$rank -e trace=pwrite64,pwritev,write "$@"`).
				run(0, "run benchmark --set grid.nx=32 --set grid.ny=512 --set time.end=dy/10 --layout 2x1 --overwrite")
			return len(regexp.MustCompile(`write\w*\(\d+<\S*/checkpoint`).FindAllString(alone.read("trace0")+alone.read("trace1"), -1))
		}
		writes := count("")
		arrays := writes/2 - 1 // in each of two checkpoints, after its header
		require.True(t, 5 <= arrays && arrays <= 8, "%d writes", writes)
		require.Equal(t, 2*(1+16*arrays), count("export ROMIO_HINTS=hints"))
	})
}

func TestBenchMeasuresOutput(t *testing.T) {
	sh := newShell(t)
	const line = "bench benchmark --set grid.nx=40 --set grid.ny=30 --ranks 2 --steps 2 "
	require.Regexp(t, `wrote \S+ kB in \d+ writes and \d+ syncs, in \S+ s: \S+ .B a second`, sh.run(0, line+"--out text").out)
	var m scaling.Measurement
	require.NoError(t, json.Unmarshal([]byte(sh.run(0, line+"--json --out o").out), &m))
	const counts = 2 * 4 // each frame rewrites the number of frames
	require.Len(t, sh.read("o/fields.nc")+sh.read("o/checkpoint")+sh.read("o/checkpoint.previous"), int(m.Files.Bytes-counts))
	require.Positive(t, m.Files.Seconds)
}

func TestRunThatNearlyFitsAUlimitIsRefused(t *testing.T) {
	sh := newShell(t)
	for limit, kilobytes := range map[string]string{"ulimit -v": "4194304", "ulimit -d": "2400000"} {
		sh.after(limit+" "+kilobytes).run(statusBadInput, "run example8 --set grid.nx=5000 --set grid.ny=5000").complains(limit)
	}
}

// underMockSlurm runs one of the batch scripts. Slurm's commands only note their
// arguments, and it returns those notes; srun also runs its task.
func (sh shell) underMockSlurm(variables, mpiDefault, script, arguments string) string {
	sh.t.Helper()
	for name, body := range map[string]string{
		"srun":     `while [ "${1#--}" != "$1" ]; do shift; done; exec "$@"`,
		"squeue":   `echo $(($(date +%s) + 3600))`,
		"scontrol": `echo "MpiDefault              = ` + mpiDefault + `"`,
	} {
		require.NoError(sh.t, os.WriteFile(sh.path(name), []byte("#!/bin/sh\necho "+name+` "$@" >>notes`+"\n"+body+"\n"), 0o777))
	}
	path, err := filepath.Abs("../../scripts/" + script)
	require.NoError(sh.t, err)
	sh.write("notes", "")
	sh.after(`export PATH="$PWD:$PATH" MRSWPAR="$1" SLURM_JOB_ID=40 `+variables+`; shift; exec bash "$@"`).run(0, "", append([]string{path}, strings.Fields(arguments)...)...)
	return sh.read("notes")
}

func TestArrayTaskTimesAndRequeuesOnlyItself(t *testing.T) {
	sh := newShell(t)
	sh.write("stop", "#!/bin/sh\necho \"$@\" >arguments; exit 75")
	require.NoError(t, os.Chmod(sh.path("stop"), 0o777))
	notes := sh.underMockSlurm("MRSWPAR=./stop SLURM_ARRAY_JOB_ID=40 SLURM_ARRAY_TASK_ID=3", "pmi2", "job.slurm", "basin.toml --set physics.f=%a/2 --out basin-%a")
	require.Contains(t, notes, "--jobs 40_3 ")
	require.Contains(t, notes, "scontrol requeue 40_3\n")
	require.NotContains(t, notes, "--mpi")
	require.Regexp(t, `^run basin.toml --set physics.f=3/2 --out basin-3 --continue --walltime 35\d\ds`, sh.read("arguments"))

	notes = sh.underMockSlurm("MRSWPAR=./stop", "none", "job.slurm", "basin.toml")
	require.Contains(t, notes, "scontrol requeue 40\n")
	require.Contains(t, notes, "--mpi=pmix ")

	sh.write("stop", "#!/bin/sh\nkill -USR1 $$") // before the program is ready for it
	require.Contains(t, sh.underMockSlurm("MRSWPAR=./stop", "none", "job.slurm", "basin.toml"), "scontrol requeue 40\n")
}

func TestScalingJobFillsEachNodeInTurn(t *testing.T) {
	notes := newShell(t).underMockSlurm("SLURM_NTASKS=7 SLURM_JOB_NUM_NODES=4 SLURM_TASKS_PER_NODE='2(x3),1'", "pmix",
		"scale.slurm", "basin.toml --study strong --steps 1 --repeats 1")
	require.Equal(t, []string{"--nodes=1 --ntasks=1", "--nodes=1 --ntasks=2", "--nodes=2 --ntasks=4", "--nodes=4 --ntasks=7"},
		regexp.MustCompile(`--nodes=\S+ --ntasks=\d+`).FindAllString(notes, -1))
}

package main

import (
	"fmt"
	"os/exec"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

func TestOneRankThatCannotWriteEndsAll(t *testing.T) {
	onEveryEngine(t, func(t *testing.T, alone, sh shell) {
		p := sh.start(watched + "--set history.steps=1e9").stepping()
		limit := unix.Rlimit{Cur: 20_000, Max: 20_000} // a fifth of a checkpoint
		require.NoError(t, unix.Prlimit(p.lastRank(), unix.RLIMIT_FSIZE, &limit, nil))
		p.wait().with(statusFailed).complains(`cannot write basin/checkpoint.*: file too large; the checkpoint from t = \S+ is intact`)
		require.NoFileExists(t, alone.path("basin/checkpoint.tmp"))
		alone.resumesToTheSameBits()
	})
}

func TestFullDiskKeepsTheCheckpoint(t *testing.T) {
	t.Parallel()
	if out, err := exec.Command("unshare", "-rm", "mount", "-t", "tmpfs", "none", t.TempDir()).CombinedOutput(); err != nil {
		t.Skipf("this user cannot mount a small disk in a namespace: %s", out)
	}
	for file, sets := range map[string]string{
		"fields.nc":      "--set output.every=0.1",
		"checkpoint.tmp": "--set output.fields=h --set output.every=0.1 --set checkpoint.every=1us",
		"history.csv":    "--set history.steps=1 --set probe=",
	} {
		t.Run(file, func(t *testing.T) {
			sh := newShell(t)
			size := map[bool]string{true: "200k", false: "500k"}[file == "history.csv"]
			small := sh.after(`mkdir disk; exec unshare -rm sh -c 'mount -t tmpfs -o size=` + size + ` none disk
				"$@"; status=$?; cp -r disk/basin .; exit $status' sh "$@"`)
			small.run(statusFailed, endless+"--ranks 2 --out disk/basin --set time.end=1000 "+sets).says("warning", `the disk of disk/basin has`).
				complains(`cannot write disk/basin/` + file + `: no space left on device; the checkpoint from t = \S+ is intact`)
			sh.holdsOnlyNumbers("basin")
			sh.run(statusStopped, "resume basin"+oneStep)
			if file != "history.csv" { // that run has no probes to compare
				sh.resumesToTheSameBits()
			}
		})
	}
}

// The arrays would fit the limit, but not beside what the runtime has reserved.
func TestMemoryLimitIsRefusedBeforeAllocating(t *testing.T) {
	sh := newShell(t)
	const line = "run example8 --ranks 1 --set grid.nx=6000 --set grid.ny=6000"
	kilobytes := 1e6 * sh.run(0, line+" --dry-run").number(`memory +(\S+) GB`)
	limited := sh.after(fmt.Sprintf("ulimit -v %.0f; export GOMAXPROCS=2 MALLOC_ARENA_MAX=1", kilobytes+1e5))
	limited.run(statusBadInput, line).complains(`needs \S+ GB of memory`)
	require.Equal(t, []string{"basin.toml"}, sh.list("."))
}

package main

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"mrswpar/internal/testkit"
)

// In these tests the last rank stands for a host that differs from the first.
const (
	firstHost = `host \S+ \(rank 0\)`
	otherHost = `host \S+ \(rank 1\)`
)

// elsewhere runs shell code in the last of two ranks only.
func (sh shell) elsewhere(code string) shell { return sh.after(`[ $rank = 0 ] || { ` + code + `; }`) }

// buildAs copies the program with another commit of the same length, and some bytes after its end.
func (sh shell) buildAs(name, commit, padding string) {
	sh.t.Helper()
	program, err := os.ReadFile(os.Getenv(programVariable))
	require.NoError(sh.t, err)
	program = append(bytes.ReplaceAll(program, []byte("0123abc"), []byte(commit)), padding...)
	sh.write(name+".bytes", string(program))
	// A file that this process has had open for writing may still be so in a child that another test is starting.
	sh.after("cp "+name+".bytes "+name+" && chmod +x "+name+" && rm "+name+".bytes; exit").run(0, "")
}

func TestHostsMustRunOneBuild(t *testing.T) {
	testkit.Long(t)
	underLaunchers(t, func(t *testing.T, alone, sh shell) {
		alone.buildAs("later", "4567def", "")
		alone.buildAs("edited", "0-dirty", "")
		alone.buildAs("edited-again", "0-dirty", "more")
		alone.buildAs("rebuilt", "0123abc", "more")
		sh.elsewhere(`shift; exec ./later "$@"`).run(statusBadInput, basin).
			complains(firstHost + ` runs mrswpar 0123abc, but ` + otherHost + ` runs mrswpar 4567def; all hosts must run the same build`)
		sh.after(`shift; [ $rank = 0 ] && exec ./edited "$@"; exec ./edited-again "$@"`).run(statusBadInput, basin).
			complains(firstHost + ` and ` + otherHost + ` run different builds of mrswpar 0-dirty`)
		require.NoDirExists(t, sh.path("basin"))
		// Builds of one commit may differ in their bytes, as those for two processors do. So may these flags.
		sh.elsewhere(`shift; exec ./rebuilt "$@" --quiet --walltime 1h`).run(0, basin+"--set time.end=0.1")
	})
}

func TestHostsMustGetOneCommand(t *testing.T) {
	testkit.Long(t)
	underLaunchers(t, func(t *testing.T, _, sh shell) {
		sh.after(`exec "$@" --set physics.f=$rank`).run(statusBadInput, basin+"--set time.end=2").
			complains(firstHost + " was given `--set physics.f=0`, but " + otherHost + " was given `--set physics.f=1`")
		sh.elsewhere(`exec "$@" --overwrite`).run(statusBadInput, basin).complains("no such option, but " + otherHost + " was given `--overwrite`")
		sh.elsewhere(`exec "$@" --rnaks 2`).run(statusBadInput, basin).complains(`on ` + otherHost + `: unknown flag: --rnaks`)
		require.Equal(t, []string{"basin.toml"}, sh.list("."))
	})
}

func TestHostsMustShareTheirFiles(t *testing.T) {
	testkit.Long(t)
	underLaunchers(t, func(t *testing.T, alone, sh shell) {
		if testing.Short() {
			t.Skip("waits for files that never appear")
		}
		const line = "run benchmark --set grid.nx=16 --set grid.ny=16 --set time.end=0.01 "
		const reading = line + `--set initial.h={file="in/fields.nc"} --out new/run`
		alone.run(0, line+"--out in")
		alone.write("far/basin.toml", alone.read("basin.toml")+"# edited")
		far := sh.elsewhere("cd far")

		far.run(statusBadInput, line+"--out new/run").complains(otherHost + ` cannot see new/run, though ` + firstHost + ` can; all hosts must share the folder`)
		far.run(statusBadInput, reading).complains(otherHost + ` cannot see \S*in/fields.nc`)
		sh.after(`[ $rank = 1 ] || cd far`).run(statusBadInput, "resume in").complains(firstHost + ` cannot see in, though ` + otherHost + ` can`)

		copied := []byte(alone.read("in/fields.nc"))
		copied[len(copied)-1]++
		alone.write("far/in/fields.nc", string(copied))
		far.run(statusBadInput, reading).complains(`fields.nc is not the same file on ` + firstHost + ` \(\d+ bytes, checksum \w+\) as on ` + otherHost)
		sh.leavesAlone("in", func() {
			far.run(statusBadInput, "resume in --set time.end=1").complains(`in on ` + otherHost + ` is not the same folder as on ` + firstHost)
		})
		far.run(statusBadInput, basin).complains(`basin.toml is not the same file on `)
		require.Equal(t, []string{"basin.toml", "far", "in"}, sh.list("."))
		require.Equal(t, []string{"basin.toml", "in"}, sh.list("far"))

		alone.write("far/in/fields.nc", alone.read("in/fields.nc"))
		far.run(0, reading, "--out", filepath.Join(sh.dir, "shared"))
	})
}

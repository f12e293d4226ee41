package main

import (
	"encoding/binary"
	"hash/crc32"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"mrswpar/kernel"
)

func TestResumeChangesOnlyWhatItMay(t *testing.T) {
	sh := newShell(t)
	sh.run(statusStopped, basin+oneStep).says("stopped", `for --walltime at step 1, .*mrswpar resume basin$`)
	sh.leavesAlone("basin", func() {
		for _, key := range []string{"grid.nx", "physics.f", "scheme.theta", "history.steps"} {
			sh.run(statusBadInput, "resume basin --set "+key+"=4").complains(key + `: a resumed run can change only`)
		}
		sh.run(statusBadInput, "resume basin --set time.end=1e-5").complains(`time.end = 1e-05: .* has reached t = .*later end`)
	})
	sh.run(statusStopped, "resume basin --set time.end=2 --set output.every=0.5 --set checkpoint.every=1h"+oneStep)
	sh.run(0, "resume basin").says("  resume", `from step 2,`) // the changes last
	sh.run(0, "resume basin --set time.end=3 --set output.times=[0.1,2.2]")
	require.Equal(t, []float64{0, 0.5, 1, 1.5, 2, 2.2, 3}, sh.variables("basin/fields.nc")["time"])
	require.Contains(t, sh.read("basin/case.toml"), "end = 3")
}

func TestFinishedRunSaysSoAndCanBeExtended(t *testing.T) {
	sh := newShell(t)
	sh.run(0, basin)
	sh.leavesAlone("basin", func() {
		sh.run(0, "resume basin").says("basin is finished already", `t = 1; .*--set time.end`)
		sh.run(statusBadInput, "resume basin --set time.end=0.5").complains(`later end`)
	})
	sh.run(0, "resume basin --set time.end=2")
	sh.run(0, basin+"--set time.end=2 --out unbroken")
	sh.sameBits("unbroken", "basin")
}

func TestResumeWarnsOfAnotherKernel(t *testing.T) {
	sh := newShell(t)
	if !kernel.HasVector() {
		t.Skip("this processor runs only one kernel")
	}
	sh.run(statusStopped, basin+"--kernel scalar"+oneStep)
	sh.run(statusStopped, "resume basin --quiet"+oneStep).says("warning", `kernel has changed from scalar to (avx2|avx512|neon)`)
	require.NotContains(t, sh.run(0, "resume basin").err, "warning")
}

func TestResumeFallsBackAndNamesTheDamage(t *testing.T) {
	t.Parallel()
	for words, damage := range map[string]func([]byte) []byte{
		"is cut off": func(data []byte) []byte { return data[:len(data)/2] },
		"is damaged": func(data []byte) []byte {
			data[len(data)/2] ^= 1
			return data
		},
	} {
		t.Run(words, func(t *testing.T) {
			sh := newShell(t)
			sh.run(0, basin+"--out unbroken")
			sh.run(0, basin+"--set checkpoint.every=1us")
			sh.write("basin/checkpoint", string(damage([]byte(sh.read("basin/checkpoint")))))
			sh.run(0, "resume basin --ranks 4").says("warning", `basin/checkpoint `+words+`.*falling back to checkpoint.previous, from step [1-9]`)
			sh.sameBits("unbroken", "basin")

			for _, name := range []string{"basin/checkpoint", "basin/checkpoint.previous"} {
				sh.write(name, string(damage([]byte(sh.read(name)))))
			}
			sh.leavesAlone("basin", func() {
				sh.run(statusBadInput, "resume basin").complains(`checkpoint ` + words + `.*checkpoint.previous ` + words)
				sh.run(statusBadInput, basin+"--continue").complains(words)
			})
		})
	}
}

func TestResumeRefusesANewerVersion(t *testing.T) {
	sh := newShell(t)
	sh.run(statusStopped, basin+oneStep)
	data := []byte(sh.read("basin/checkpoint"))
	binary.LittleEndian.PutUint32(data[8:], 99)
	binary.LittleEndian.PutUint32(data[20:], crc32.Checksum(data[:20], crc32.MakeTable(crc32.Castagnoli)))
	sh.write("basin/checkpoint", string(data))
	sh.leavesAlone("basin", func() {
		sh.run(statusBadInput, "resume basin").complains(`comes from a newer version`)
	})
}

func TestVersion1CheckpointResumes(t *testing.T) {
	sh := newShell(t)
	data, err := os.ReadFile("../../testdata/checkpoint-v1/checkpoint")
	require.NoError(t, err)
	sh.write("old/checkpoint", string(data))
	e := sh.run(0, "resume old --ranks 2").says("  resume", `from step 6,`)
	require.Contains(t, e.err, "old/fields.nc is gone")
	sh.run(0, "run old/case.toml --out fresh")
	require.Equal(t, []float64{0.5, 0.75, 1}, sh.variables("old/fields.nc")["time"])

	endsAlike := func(want, got []float64) {
		require.NotEmpty(t, got)
		require.InDeltaSlice(t, want[len(want)-len(got):], got, 1e-12)
	}
	for _, name := range []string{"/fields.nc", "/averages.nc"} {
		old := sh.variables("old" + name)
		for key, want := range sh.variables("fresh" + name) {
			endsAlike(want, old[key])
		}
	}
	for heading := range strings.FieldsSeq("step time h u v a b") {
		endsAlike(sh.column("fresh/probes.csv", heading), sh.column("old/probes.csv", heading))
	}
}

func TestCheckpointWithTracersResumes(t *testing.T) {
	sh := newShell(t)
	require.NoError(t, os.CopyFS(sh.path("old"), os.DirFS(repository+"/testdata/checkpoint-tracers/run")))
	sh.run(0, "resume old --set time.end=0.6").says("  resume", `from step 4,`)
	sh.run(0, "run old/case.toml --out fresh")
	for _, name := range []string{"/fields.nc", "/averages.nc"} {
		got := sh.variables("old" + name)
		require.Contains(t, got, "dye")
		for key, want := range sh.variables("fresh" + name) {
			require.InDeltaSlice(t, want, got[key], 1e-12, key)
		}
	}
	require.InDeltaSlice(t, sh.column("fresh/probes.csv", "pulse"), sh.column("old/probes.csv", "pulse"), 1e-12)
}

func TestCheckpointThatCountsZonalMeansResumes(t *testing.T) {
	sh := newShell(t)
	require.NoError(t, os.CopyFS(sh.path("old"), os.DirFS(repository+"/testdata/checkpoint-zonal")))
	stored := sh.variables("old/zonal.nc")
	sh.run(0, "resume old --ranks 2").says("  resume", `from step 4,`)
	sh.run(0, "run old/case.toml --out fresh")
	got := sh.variables("old/zonal.nc")
	// The release that took the first four steps froze the forces at the middle of each. For a
	// force of 0.02 with a frequency of 10, that errs by 4·0.02·10²·Δt³/24.
	const frozenForces = 4e-5
	require.Equal(t, []float64{0, 0.1, 0.2, 0.3, 0.4, 0.5}, got["time"])
	for key, want := range sh.variables("fresh/zonal.nc") {
		require.Equal(t, stored[key], got[key][:len(stored[key])], key)
		require.InDeltaSlice(t, want, got[key], frozenForces, key)
	}
}

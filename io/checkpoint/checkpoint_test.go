package checkpoint_test

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mrswpar/internal/comm"
	"mrswpar/io/checkpoint"
	"mrswpar/io/internal/rig"
)

func header(columns, rows int, step int64) checkpoint.Header {
	return checkpoint.Header{
		Case: "title = 'caf\xe9'", Name: "jet", Program: "1.2", Kernel: "avx2", Columns: columns, Rows: rows,
		Step: step, Time: float64(step) / 4, DT: 0.25, Frames: 3, HistoryBytes: 1 << 33, ProbeBytes: 5,
		Arrays: []string{"h", "hu"},
	}
}

// state gives a rank's storage, filled with values that tell every cell and step apart.
func state(c comm.Comm, across int, h checkpoint.Header) (checkpoint.Part, []float64) {
	b := rig.Box(c, across, h.Columns, h.Rows)
	values := make([]float64, len(h.Arrays)*b.Rows*b.Columns)
	p := checkpoint.Part{Column: b.Column, Row: b.Row, Columns: b.Columns, Rows: b.Rows}
	p.Values = func(array, row int) []float64 { return values[(array*b.Rows+row)*b.Columns:] }
	for array := range h.Arrays {
		for row := range b.Rows {
			for i := range b.Columns {
				p.Values(array, row)[i] = float64((array*h.Rows+b.Row+row)*h.Columns+b.Column+i) + 1/float64(h.Step+2)
			}
		}
	}
	return p, values
}

func save(c comm.Comm, dir string, across int, h checkpoint.Header) error {
	p, _ := state(c, across, h)
	return checkpoint.Write(c, dir, h, p)
}

func saved(t *testing.T, across, down int, headers ...checkpoint.Header) (dir string) {
	t.Helper()
	dir = t.TempDir()
	for _, h := range headers {
		require.NoError(t, comm.RunLocal(across*down, func(c comm.Comm) error { return save(c, dir, across, h) }))
	}
	return dir
}

// restored finds and loads a checkpoint on six ranks, and checks its values.
func restored(t *testing.T, dir string) (h checkpoint.Header, warning string) {
	t.Helper()
	require.NoError(t, comm.RunLocal(6, func(c comm.Comm) error {
		f, err := checkpoint.Find(c, dir)
		if err != nil {
			return err
		}
		if c.Rank() == 5 {
			h, warning = f.Header(), f.Warning()
		}
		p, values := state(c, 3, f.Header())
		want := slices.Clone(values)
		clear(values)
		if err = f.Load(c, p); err == nil && !slices.Equal(values, want) {
			err = errors.New("wrong values")
		}
		return err
	}))
	return h, warning
}

func refusal(t *testing.T, dir string) error {
	t.Helper()
	return rig.Failure(t, 2, func(c comm.Comm) error {
		_, err := checkpoint.Find(c, dir)
		return err
	})
}

func files(t *testing.T, dir string) map[string][]byte {
	t.Helper()
	entries, err := os.ReadDir(dir)
	require.NoError(t, err)
	found := map[string][]byte{}
	for _, entry := range entries {
		require.Contains(t, checkpoint.Names(), entry.Name())
		found[entry.Name()], err = os.ReadFile(filepath.Join(dir, entry.Name()))
		require.NoError(t, err)
	}
	return found
}

func replaceNewest(t *testing.T, dir string, data []byte) {
	t.Helper()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "checkpoint"), data, 0o666))
}

func TestAnyRanksWriteTheSameBytesAndLoadThem(t *testing.T) {
	for _, h := range []checkpoint.Header{header(37, 23, 7), header(2, 1, 0), header(270001, 1, 7)} {
		serial := saved(t, 1, 1, h)
		for _, layout := range [][2]int{{2, 1}, {1, 7}, {3, 3}} {
			require.True(t, slices.Equal(files(t, serial)["checkpoint"], files(t, saved(t, layout[0], layout[1], h))["checkpoint"]))
		}
		got, warning := restored(t, serial)
		assert.Equal(t, h, got)
		assert.Empty(t, warning)
	}
}

func TestOnlyRankZeroNeedsTheHeader(t *testing.T) {
	dir, h := t.TempDir(), header(4, 4, 1)
	require.NoError(t, comm.RunLocal(2, func(c comm.Comm) error {
		p, _ := state(c, 2, h)
		return checkpoint.Write(c, dir, []checkpoint.Header{h, {}}[c.Rank()], p)
	}))
	assert.Equal(t, files(t, saved(t, 1, 1, h)), files(t, dir))
}

func TestArraysEndTheFileInGlobalOrder(t *testing.T) {
	data := files(t, saved(t, 2, 2, header(3, 2, 0)))["checkpoint"]
	data = data[24+binary.LittleEndian.Uint32(data[12:]):]
	require.Len(t, data, 12*8)
	for i := range 12 {
		assert.Equal(t, float64(i)+0.5, math.Float64frombits(binary.LittleEndian.Uint64(data[8*i:])))
	}
}

func TestEveryFlipAndEveryCutIsNamed(t *testing.T) {
	dir := saved(t, 1, 1, header(3, 2, 1))
	whole := files(t, dir)["checkpoint"]
	for at := range whole {
		flipped := slices.Clone(whole)
		flipped[at] ^= 1 << (at % 8)
		replaceNewest(t, dir, flipped)
		require.ErrorContains(t, refusal(t, dir), "checkpoint is damaged", "byte %d", at)
		replaceNewest(t, dir, whole[:at])
		err := refusal(t, dir)
		require.ErrorContains(t, err, "checkpoint is cut off", "byte %d", at)
		require.NotErrorIs(t, err, checkpoint.ErrNone)
	}
	n := len(whole)
	replaceNewest(t, dir, slices.Concat(whole[:n-16], whole[n-8:], whole[n-16:n-8]))
	assert.ErrorContains(t, refusal(t, dir), `the values of "hu" do not match`)
	replaceNewest(t, dir, append(whole, 0))
	assert.ErrorContains(t, refusal(t, dir), "is damaged")
}

func TestNewerVersionIsRefusedNotSkipped(t *testing.T) {
	dir := saved(t, 1, 1, header(3, 2, 1), header(3, 2, 2))
	data := files(t, dir)["checkpoint"]
	data[8] = 2
	binary.LittleEndian.PutUint32(data[20:], crc32.Checksum(data[:20], crc32.MakeTable(crc32.Castagnoli)))
	replaceNewest(t, dir, data)
	assert.ErrorContains(t, refusal(t, dir), "comes from a newer version of mrswpar: its format is 2")
}

func TestNoneOnEveryRank(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "checkpoint.tmp"), []byte("half"), 0o666))
	for _, dir := range []string{dir, filepath.Join(dir, "absent")} {
		for _, err := range rig.Errors(t, 3, func(c comm.Comm) error {
			_, err := checkpoint.Find(c, dir)
			return err
		}) {
			assert.ErrorIs(t, err, checkpoint.ErrNone)
		}
	}
}

func TestFallsBackAndKeepsTheGoodOne(t *testing.T) {
	for want, spoil := range map[string]func(path string) error{
		"is cut off": func(path string) error { return os.Truncate(path, 200) },
		"is missing": os.Remove,
	} {
		dir := saved(t, 2, 1, header(6, 4, 1), header(6, 4, 2), header(6, 4, 3))
		good := files(t, dir)["checkpoint.previous"]
		require.NoError(t, spoil(filepath.Join(dir, "checkpoint")))
		h, warning := restored(t, dir)
		assert.EqualValues(t, 2, h.Step)
		assert.Contains(t, warning, want)
		assert.Contains(t, warning, "falling back to checkpoint.previous, from step 2, t = 0.5")

		require.NoError(t, comm.RunLocal(2, func(c comm.Comm) error {
			f, err := checkpoint.Find(c, dir)
			if err != nil {
				return err
			}
			p, _ := state(c, 2, h)
			return errors.Join(f.Promote(c), f.Load(c, p), save(c, dir, 2, header(6, 4, 4)))
		}))
		assert.Equal(t, good, files(t, dir)["checkpoint.previous"])
		assert.Len(t, files(t, dir), 2)
	}
}

func TestFailedWriteTouchesNothing(t *testing.T) {
	dir := saved(t, 1, 1, header(6, 4, 1), header(6, 4, 2))
	before := files(t, dir)
	// Rank 0 writes two arrays and the header, and syncs.
	for failing := range 4 {
		err := rig.Failure(t, 2, func(c comm.Comm) error {
			calls := 0
			return save(rig.Watched{Comm: c, Before: func(int64, int) error {
				if calls++; c.Rank() == 0 && calls == failing+1 {
					return syscall.ENOSPC
				}
				return nil
			}}, dir, 2, header(6, 4, 3))
		})
		assert.ErrorContains(t, err, "no space left")
		assert.Equal(t, before, files(t, dir))
	}
	assert.ErrorContains(t, rig.Failure(t, 2, func(c comm.Comm) error {
		return checkpoint.Write(c, dir, header(6, 4, 3), checkpoint.Part{})
	}), "do not tile")
	assert.Equal(t, before, files(t, dir))
	assert.ErrorContains(t, rig.Failure(t, 2, func(c comm.Comm) error {
		return save(c, filepath.Join(dir, "absent"), 2, header(6, 4, 3))
	}), "cannot write")
}

func TestKilledWriterLeavesTheNewestWhole(t *testing.T) {
	var last int64
	rig.KillRepeatedly(t, func(dir string, ready func()) error {
		return comm.RunLocal(2, func(c comm.Comm) error {
			var step int64
			if f, err := checkpoint.Find(c, dir); err == nil {
				step = f.Header().Step
			}
			for first := true; ; first = false {
				step++
				if err := save(c, dir, 2, header(64, 48, step)); err != nil {
					return fmt.Errorf("step %d: %w", step, err)
				}
				if first && c.Rank() == 0 {
					ready()
				}
			}
		})
	}, func(dir string) {
		h, warning := restored(t, dir)
		require.Empty(t, warning)
		require.Greater(t, h.Step, last)
		require.Contains(t, files(t, dir), "checkpoint")
		last = h.Step
	})
}

func TestRotatesWhereLinksFail(t *testing.T) {
	dir := saved(t, 1, 1, header(6, 4, 1))
	obstacle := filepath.Join(dir, "checkpoint.previous.tmp")
	require.NoError(t, os.MkdirAll(filepath.Join(obstacle, "full"), 0o777))
	require.NoError(t, comm.RunLocal(2, func(c comm.Comm) error { return save(c, dir, 2, header(6, 4, 2)) }))
	require.NoError(t, os.RemoveAll(obstacle))
	assert.Equal(t, files(t, saved(t, 1, 1, header(6, 4, 1), header(6, 4, 2))), files(t, dir))
}

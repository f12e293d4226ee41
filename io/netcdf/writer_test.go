package netcdf_test

import (
	"cmp"
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mrswpar/internal/comm"
	"mrswpar/internal/disk"
	"mrswpar/internal/testkit"
	"mrswpar/io/internal/rig"
	"mrswpar/io/netcdf"
)

func schema(nx, ny int) netcdf.Schema {
	return netcdf.Schema{
		X: netcdf.Axis{Cells: nx, Low: 0, High: float64(nx)}, Y: netcdf.Axis{Cells: ny, Low: -1, High: 1},
		Fields: []netcdf.Field{{Name: "h", LongName: "depth"}, {Name: "u", LongName: "velocity"}},
		Title:  "Höhe", Case: "[time]\nend = 1\n", Source: "mrswpar test",
	}
}

func shape(s netcdf.Schema) (columns, rows int) {
	if s.X.Cells == 0 {
		return s.Y.Cells, 1
	}
	return s.X.Cells, s.Y.Cells
}

func value(frame, field, cell int) float64 { return float64(1 + 1000*frame + 500*field + cell) }

// extend appends frames until there are that many, and closes the file.
func extend(c comm.Comm, w *netcdf.Writer, s netcdf.Schema, across, frames int) error {
	columns, rows := shape(s)
	p := netcdf.Patch(rig.Box(c, across, columns, rows))
	var err error
	for err == nil && w.Frames() < frames {
		err = w.Append(float64(w.Frames())/2, p, byRow(func(field, row int, dst []float64) {
			for i := range dst {
				dst[i] = value(w.Frames(), field, (p.Row+row)*columns+p.Column+i)
			}
		}))
	}
	return cmp.Or(err, w.Close())
}

func written(t *testing.T, s netcdf.Schema, across, down, frames int) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "fields.nc")
	require.NoError(t, comm.RunLocal(across*down, func(c comm.Comm) error {
		w, err := netcdf.Create(c, path, s)
		if err != nil {
			return err
		}
		return extend(c, w, s, across, frames)
	}))
	return path
}

func resume(c comm.Comm, path string, s netcdf.Schema, keep, frames int) error {
	w, err := netcdf.Reopen(c, path, s, keep)
	if err != nil {
		return err
	}
	return extend(c, w, s, 1, frames)
}

// wholeFrames checks every value of every frame, and counts the frames.
func wholeFrames(t *testing.T, path string, s netcdf.Schema) int {
	t.Helper()
	file := open(t, path)
	columns, rows := shape(s)
	times := all(t, file, "time")
	for frame, time := range times {
		require.Equal(t, float64(frame)/2, time)
	}
	for field, about := range s.Fields {
		for i, got := range all(t, file, about.Name) {
			if want := value(i/(columns*rows), field, i%(columns*rows)); got != want {
				t.Fatalf("%s[%d] = %v, want %v", about.Name, i, got, want)
			}
		}
	}
	return len(times)
}

func TestBytesDoNotDependOnRanks(t *testing.T) {
	// The last has more values than one write takes, and a front longer than its buffer.
	for _, s := range []netcdf.Schema{schema(37, 23), schema(2, 2), schema(0, 600001)} {
		serial := written(t, s, 1, 1, 2)
		require.Equal(t, 2, wholeFrames(t, serial, s))
		for _, layout := range [][2]int{{2, 1}, {3, 3}} {
			parallel := written(t, s, layout[0], layout[1], 2)
			require.True(t, slices.Equal(content(t, serial), content(t, parallel)), "%v on %v", s.Y, layout)
		}
	}
}

func TestRanksWriteWhereRankZerosHeaderSays(t *testing.T) {
	path := filepath.Join(t.TempDir(), "fields.nc")
	create := func(c comm.Comm, s netcdf.Schema) error {
		w, err := netcdf.Create(c, path, s)
		if err != nil {
			return err
		}
		return extend(c, w, s, 3, 2)
	}
	require.NoError(t, comm.RunLocal(3, func(c comm.Comm) error {
		s := schema(9, 4)
		s.Source += strings.Repeat("-modified", c.Rank())
		return create(c, s)
	}))
	require.Equal(t, content(t, written(t, schema(9, 4), 1, 1, 2)), content(t, path))

	err := rig.Failure(t, 3, func(c comm.Comm) error { return create(c, schema(9, 4+c.Rank())) })
	require.ErrorContains(t, err, "the ranks disagree")
}

func TestNcdumpReads(t *testing.T) {
	ncdump := testkit.Tool(t, "ncdump", "netcdf-bin")
	path := written(t, schema(3, 2), 2, 2, 2)
	assert.Equal(t, "64-bit offset\n", run(t, ncdump, "-k", path))
	dump := strings.Join(strings.Fields(run(t, ncdump, path)), " ")
	for _, want := range []string{
		"time = UNLIMITED ; // (2 currently)", "double h(time, y, x)", `time:axis = "T"`, `"end = 1\n", "" ;`,
		"x = 0.5, 1.5, 2.5 ;", "y = -0.5, 0.5 ;", "time = 0, 0.5 ;", "u = 501, 502, 503, 504, 505, 506, 1501,",
	} {
		assert.Contains(t, dump, want)
	}
}

func TestXarrayReads(t *testing.T) {
	python := testkit.Xarray(t)
	line := schema(0, 5)
	line.Float32 = true
	means := schema(3, 2)
	means.Averaged = true
	averages := filepath.Join(t.TempDir(), "averages.nc")
	require.NoError(t, comm.RunLocal(1, func(c comm.Comm) error {
		w, err := netcdf.Create(c, averages, means)
		if err != nil {
			return err
		}
		err = w.AppendMean(2, 5, netcdf.Patch{Columns: 3, Rows: 2}, byRow(func(field, row int, dst []float64) {
			copy(dst, []float64{float64(field), float64(row), 7})
		}))
		return cmp.Or(err, w.Close())
	}))
	huge := hugeFile(t)

	run(t, python, "-c", `
import sys, numpy as np, xarray as xr
plane, line, empty, averages, huge = sys.argv[1:]
for engine in "netcdf4", "scipy":
    d = xr.open_dataset(plane, engine=engine)
    assert d.h.dims == ("time", "y", "x") and d.time.dtype == float and list(d.time) == [0, 0.5]
    assert (d.u[1].values == 1501 + np.arange(6).reshape(2, 3)).all() and list(d.x) == [0.5, 1.5, 2.5]
    assert d.attrs["case"] == "[time]\nend = 1\n" and d.attrs["title"] == "H\u00f6he" and d.h.long_name == "depth"
    d = xr.open_dataset(line, engine=engine)
    assert d.h.dims == ("time", "y") and d.h.dtype == "float32" and list(d.h[1]) == [1001, 1002, 1003, 1004, 1005]
    assert xr.open_dataset(empty, engine=engine).h.shape == (0, 2, 3)
    d = xr.open_dataset(averages, engine=engine)
    assert d.time_bnds.values.tolist() == [[2, 5]] and list(d.time) == [3.5] and d.h.cell_methods == "time: mean"
    assert d.u.values.tolist() == [[[1, 0, 7], [1, 1, 7]]]
assert xr.open_dataset(huge).u[1, -1, -1] == 42
`, written(t, schema(3, 2), 3, 1, 2), written(t, line, 2, 1, 2), written(t, schema(3, 2), 1, 1, 0), averages, huge)
}

// hugeFile is sparse, with two frames of fields over 4 GiB, the last value 42.
func hugeFile(t *testing.T) string {
	t.Helper()
	const n = 24000
	path := written(t, schema(n, n), 1, 1, 0)
	front := content(t, path)
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	require.NoError(t, err)
	_, err = file.WriteAt([]byte{2}, 11)
	require.NoError(t, err)
	_, err = file.WriteAt([]byte{0x40, 0x45, 0, 0, 0, 0, 0, 0}, int64(len(front))+2*(8+2*8*n*n)-8)
	require.NoError(t, errors.Join(err, file.Close()))
	return path
}

func TestFieldsPast4GiBMakeCDF5(t *testing.T) {
	ncdump := testkit.Tool(t, "ncdump", "netcdf-bin")
	path := hugeFile(t)
	assert.Equal(t, "cdf5\n", run(t, ncdump, "-k", path))
	last := []float64{0}
	require.NoError(t, variable(t, open(t, path), "u").Read([]int{1, 23999, 23999}, []int{1, 1, 1}, last))
	assert.Equal(t, 42.0, last[0])
	require.NoError(t, comm.RunLocal(2, func(c comm.Comm) error { return resume(c, path, schema(24000, 24000), 1, 1) }))
	assert.Contains(t, run(t, ncdump, "-h", path), "(1 currently)")

	assert.Equal(t, "64-bit offset\n", run(t, ncdump, "-k", written(t, schema(23170, 23170), 1, 1, 0)))
}

func TestAppendsPast4GiB(t *testing.T) {
	const frames, record = 70000, 8 + 2*8*64*64
	s := schema(64, 64)
	path := written(t, s, 1, 1, 0)
	data := content(t, path)
	copy(data[4:], []byte{0, frames >> 16, frames >> 8 & 255, frames & 255})
	require.NoError(t, os.WriteFile(path, data, 0o666))
	require.NoError(t, os.Truncate(path, int64(len(data))+frames*record))
	require.NoError(t, comm.RunLocal(3, func(c comm.Comm) error { return resume(c, path, s, frames, frames+1) }))

	last := []float64{0}
	require.NoError(t, variable(t, open(t, path), "u").Read([]int{frames, 63, 63}, []int{1, 1, 1}, last))
	assert.Equal(t, value(frames, 1, 64*64-1), last[0])
	assert.Contains(t, run(t, testkit.Tool(t, "ncdump", "netcdf-bin"), "-v", "time", path), " 35000 ;")
}

func TestCountRisesOnlyAfterTheFrameIsSynced(t *testing.T) {
	path, s := written(t, schema(3, 2), 1, 1, 0), schema(3, 2)
	var offsets []int64
	require.NoError(t, comm.RunLocal(1, func(c comm.Comm) error {
		return resume(rig.Watched{Comm: c, Before: func(offset int64, _ int) error {
			offsets = append(offsets, offset)
			return nil
		}}, path, s, 0, 3)
	}))
	const count, value = 4, 5 // offsets; any later one is of a time or a field
	for i := range offsets {
		offsets[i] = min(offsets[i], value)
	}
	frame := []int64{value, value, value, rig.Synced, count}
	assert.Equal(t, append(slices.Repeat(frame, 3), rig.Synced), offsets)
}

func TestFullDiskOnOneRankFailsAllAndKeepsTheFrames(t *testing.T) {
	s := schema(6, 4)
	path := written(t, s, 1, 1, 2)
	err := rig.Failure(t, 3, func(c comm.Comm) error {
		w, err := netcdf.Reopen(rig.Watched{Comm: c, Before: func(int64, int) error {
			if c.Rank() == 2 {
				return syscall.ENOSPC
			}
			return nil
		}}, path, s, 2)
		if err != nil {
			return err
		}
		err = w.Append(1, netcdf.Patch(rig.Box(c, 3, 6, 4)), func(int) func(int, []float64) {
			comm.Barrier(c)
			return func(int, []float64) {}
		})
		return cmp.Or(err, w.Close())
	})
	assert.ErrorContains(t, err, "no space left")
	assert.Equal(t, 2, wholeFrames(t, path, s))
}

func TestFramesThatCannotBeStoredAreNotCounted(t *testing.T) {
	s := schema(4, 2)
	s.Float32 = true
	for want, bad := range map[string]struct {
		value float64
		rows  int
	}{
		"u is -1e+39 at x = 3.5, y = 0.5, t = 9: too large for float32": {-1e39, 2},
		"u is NaN at x = 3.5, y = 0.5, t = 9: only finite":              {math.NaN(), 2},
		"do not tile": {0, 1},
	} {
		path := written(t, s, 1, 1, 1)
		assert.ErrorContains(t, rig.Failure(t, 2, func(c comm.Comm) error {
			w, err := netcdf.Reopen(c, path, s, 1)
			if err != nil {
				return err
			}
			err = w.Append(9, netcdf.Patch(rig.Box(c, 2, 4, bad.rows)), byRow(func(field, row int, dst []float64) {
				dst[1] = 0
				if c.Rank() == 1 && field == 1 && row == 1 {
					dst[1] = bad.value
				}
			}))
			return cmp.Or(err, w.Close())
		}), want)
		assert.Equal(t, 1, wholeFrames(t, path, s))
	}
}

func TestReopenGivesTheBytesOfAnUnbrokenRun(t *testing.T) {
	for _, text := range []string{"short", strings.Repeat("longer ", 500), strings.Repeat("beyond the room ", 5000)} {
		s := schema(5, 4)
		path := written(t, s, 2, 1, 5)
		s.Case = text
		require.NoError(t, comm.RunLocal(3, func(c comm.Comm) error { return resume(c, path, s, 2, 4) }))
		assert.Equal(t, content(t, written(t, s, 1, 1, 4)), content(t, path))
		assert.Equal(t, text, open(t, path).Text("case"))
		assert.NoFileExists(t, path+disk.TemporarySuffix)
	}
}

func TestReopenByAnotherVersion(t *testing.T) {
	s := schema(5, 4)
	path := written(t, s, 1, 1, 2)
	s.Source += " with a longer name"
	require.NoError(t, comm.RunLocal(2, func(c comm.Comm) error { return resume(c, path, s, 2, 3) }))
	assert.Equal(t, 3, wholeFrames(t, path, s))
}

func TestReopenRefusals(t *testing.T) {
	s := schema(5, 4)
	path := written(t, s, 1, 1, 2)
	before := content(t, path)
	refusal := func(s netcdf.Schema, keep int) error {
		return rig.Failure(t, 2, func(c comm.Comm) error { return resume(c, path, s, keep, keep) })
	}
	assert.ErrorContains(t, refusal(s, 3), "it has 2 frames, but the run had written 3")
	assert.ErrorContains(t, refusal(schema(4, 5), 1), "not this run's")
	assert.Equal(t, before, content(t, path))

	require.NoError(t, os.Truncate(path, int64(len(before)-1)))
	assert.ErrorContains(t, refusal(s, 2), "cut off")
	assert.NotErrorIs(t, refusal(s, 2), fs.ErrNotExist)
	require.NoError(t, os.Remove(path))
	for _, err := range rig.Errors(t, 3, func(c comm.Comm) error { return resume(c, path, s, 0, 0) }) {
		assert.ErrorIs(t, err, fs.ErrNotExist)
	}
}

func TestKilledWriterLeavesWholeFrames(t *testing.T) {
	s := schema(64, 48)
	rig.KillRepeatedly(t, func(dir string, ready func()) error {
		path := filepath.Join(dir, "fields.nc")
		return comm.RunLocal(2, func(c comm.Comm) error {
			w, err := netcdf.Create(c, path, s)
			if err == nil {
				err = extend(c, w, s, 2, 1)
			}
			if c.Rank() == 0 {
				ready()
			}
			for round := 0; err == nil; round++ {
				s := s
				s.Case = strings.Repeat("#", round%5*9000)
				err = resume(c, path, s, 1, 3)
			}
			return err
		})
	}, func(dir string) {
		require.Positive(t, wholeFrames(t, filepath.Join(dir, "fields.nc"), s))
	})
}

func byRow(fill func(field, row int, dst []float64)) func(int) func(int, []float64) {
	return func(field int) func(int, []float64) {
		return func(row int, dst []float64) { fill(field, row, dst) }
	}
}

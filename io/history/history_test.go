package history_test

import (
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mrswpar/io/history"
)

const heading = "step,time,probe\n"

func columns() []string { return []string{"step", "time", "probe"} }

func create(t *testing.T) (*history.Table, string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "probes.csv")
	table, err := history.Create(path, columns())
	require.NoError(t, err)
	return table, path
}

func add(table *history.Table, step int64, time float64, probe string) error {
	table.Int(step)
	table.Float(time)
	table.Text(probe)
	return table.EndRow()
}

func content(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}

func TestTextStaysText(t *testing.T) {
	for text, want := range map[string]string{
		"centre": "centre", "": `""`, "a,b": `"a,b"`, `5" up`: `"5"" up"`, "two\nlines": "\"two\nlines\"", "a;=b": `"a;=b"`,
		"=1+1": "'=1+1", "+x": "'+x", "-x": "'-x", "@x": "'@x", "\t=x": "\"'\t=x\"", "'=x": "''=x", "x-1": "x-1",
	} {
		table, path := create(t)
		require.NoError(t, add(table, 1<<40, 0.1, text))
		require.NoError(t, table.Close())
		assert.Equal(t, heading+"1099511627776,0.1,"+want+"\n", content(t, path))

		data, err := history.Read(path)
		require.NoError(t, err)
		got, err := data.Text("probe")
		require.NoError(t, err)
		assert.Equal(t, []string{text}, got)
	}
}

func TestNumbersKeepTheirBits(t *testing.T) {
	table, path := create(t)
	want, random := []float64{5e-324, math.MaxFloat64, 1.0 / 3}, rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		want = append(want, math.Ldexp(random.NormFloat64(), random.IntN(2000)-1000))
	}
	for i, value := range want {
		require.NoError(t, add(table, int64(i), value, "p"))
	}
	require.NoError(t, table.Close())
	data, err := history.Read(path)
	require.NoError(t, err)
	assert.Equal(t, columns(), data.Columns())
	got, err := data.Numbers("time")
	require.NoError(t, err)
	assert.Equal(t, want, got)
	_, err = data.Numbers("probe")
	assert.ErrorContains(t, err, `probe is "p" in row 1`)
	_, err = data.Numbers("mass")
	assert.ErrorContains(t, err, "it has step, time, probe")
}

func TestRowsAllocateNothing(t *testing.T) {
	table, _ := create(t)
	assert.Zero(t, testing.AllocsPerRun(3, func() {
		for range 10000 {
			_ = add(table, 12345, math.Pi, "=a, b")
		}
	}))
	require.NoError(t, table.Close())
}

func TestOnlyWholeRowsReachTheFile(t *testing.T) {
	table, path := create(t)
	require.NoError(t, add(table, 1, 2, "a"))
	table.Int(2)
	require.NoError(t, table.Flush())
	assert.Equal(t, heading+"1,2,a\n", content(t, path))
	assert.ErrorContains(t, table.EndRow(), "1 cells for 3 columns")

	require.NoError(t, add(table, 3, 4, "b"))
	var limit syscall.Rlimit
	require.NoError(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit))
	require.NoError(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: uint64(len(heading)) + 9, Max: limit.Max}))
	err := table.Flush()
	require.NoError(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit))
	assert.ErrorContains(t, err, "cannot write "+path)
	assert.Equal(t, heading+"1,2,a\n", content(t, path))

	require.NoError(t, table.Close())
	assert.Equal(t, heading+"1,2,a\n3,4,b\n", content(t, path))
}

func TestReopen(t *testing.T) {
	table, path := create(t)
	require.NoError(t, add(table, 1, 2, "kept"))
	length, err := table.Sync()
	require.NoError(t, err)
	require.NoError(t, add(table, 2, 3, "dropped"))
	require.NoError(t, table.Close())

	_, err = history.Reopen(path, columns(), 1000)
	assert.ErrorContains(t, err, "the run had written 1000")
	_, err = history.Reopen(path, columns(), length+1)
	assert.ErrorContains(t, err, "not those that the run wrote")
	_, err = history.Reopen(path, []string{"other"}, length)
	assert.ErrorContains(t, err, "not those that the run wrote")
	_, err = history.Reopen(path+"~", columns(), length)
	assert.ErrorIs(t, err, fs.ErrNotExist)

	for _, try := range []struct {
		length int64
		kept   string
	}{{length, "1,2,kept\n"}, {0, ""}} {
		table, err = history.Reopen(path, columns(), try.length)
		require.NoError(t, err)
		require.NoError(t, add(table, 2, 3, "new"))
		require.NoError(t, table.Close())
		assert.Equal(t, heading+try.kept+"2,3,new\n", content(t, path))
	}
}

func TestReadLeavesOutATornRow(t *testing.T) {
	path := filepath.Join(t.TempDir(), "probes.csv")
	const last = "2,0.75,\"a\nb\"\n"
	for cut := range len(last) {
		require.NoError(t, os.WriteFile(path, []byte(heading+"1,0.5,a\n"+last[:cut]), 0o666))
		data, err := history.Read(path)
		require.NoError(t, err)
		times, err := data.Numbers("time")
		require.NoError(t, err)
		assert.Equal(t, []float64{0.5}, times)
	}
}

package netcdf_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mrswpar/internal/testkit"
	"mrswpar/io/netcdf"
)

const sample = `netcdf sample {
dimensions: time = UNLIMITED; y = 2; x = 3;
variables:
	byte b(x); short s(time, x); int i(x); float f(x); double scalar; char word(x);
	double d(time, y, x); d:units = "m"; d:range = -1.5f, 2.5f; d:flags = -3s;
	:title = "A sample";
data:
	b = -128, 0, 127; s = -300, 1, 2, 3, 4, 300; i = -70000, 0, 70000; f = 0.5, -1.25, 3; scalar = 0.1; word = "abc";
	d = 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11;
}`

func run(t testing.TB, program string, arguments ...string) string {
	t.Helper()
	var complaints bytes.Buffer
	command := exec.Command(program, arguments...)
	command.Stderr = &complaints
	output, err := command.Output()
	require.NoError(t, err, complaints.String())
	return string(output)
}

func generate(t testing.TB, kind, cdl string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "my sample.nc")
	require.NoError(t, os.WriteFile(path+".cdl", []byte(cdl), 0o666))
	run(t, testkit.Tool(t, "ncgen", "netcdf-bin"), "-k", kind, "-o", path, path+".cdl")
	return path
}

func open(t *testing.T, path string) *netcdf.File {
	t.Helper()
	file, err := netcdf.Open(path)
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, file.Close()) })
	return file
}

func variable(t *testing.T, file *netcdf.File, name string) *netcdf.Variable {
	t.Helper()
	v, err := file.Variable(name)
	require.NoError(t, err)
	return v
}

func all(t *testing.T, file *netcdf.File, name string) []float64 {
	t.Helper()
	v, size := variable(t, file, name), 1
	for _, n := range v.Shape() {
		size *= n
	}
	values := make([]float64, size)
	require.NoError(t, v.Read(make([]int, len(v.Shape())), v.Shape(), values))
	return values
}

func content(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return data
}

func TestReadsEveryFormatAsNcgenWritesIt(t *testing.T) {
	for _, kind := range []string{"nc3", "nc6", "nc5", "nc4"} {
		t.Run(kind, func(t *testing.T) {
			file := open(t, generate(t, kind, sample))
			assert.Equal(t, "A sample", file.Text("title"))
			for name, want := range map[string][]float64{
				"b": {-128, 0, 127}, "s": {-300, 1, 2, 3, 4, 300}, "i": {-70000, 0, 70000}, "f": {0.5, -1.25, 3}, "scalar": {0.1},
			} {
				assert.Equal(t, want, all(t, file, name), name)
			}
			d := variable(t, file, "d")
			assert.Equal(t, []string{"time", "y", "x"}, d.Dimensions())
			assert.Equal(t, []int{2, 2, 3}, d.Shape())
			assert.Equal(t, "double", d.Type())
			assert.Equal(t, "m", d.Text("units"))
			assert.Equal(t, []float64{-1.5, 2.5}, d.Numbers("range"))
			assert.Equal(t, []float64{-3}, d.Numbers("flags"))
			assert.Nil(t, d.Numbers("absent"))

			box := make([]float64, 8)
			require.NoError(t, d.Read([]int{0, 0, 1}, []int{2, 2, 2}, box))
			assert.Equal(t, []float64{1, 2, 4, 5, 7, 8, 10, 11}, box)
			assert.ErrorContains(t, d.Read([]int{2, 0, 0}, []int{1, 1, 1}, box), "shape [2 2 3]")
			assert.ErrorContains(t, d.Read([]int{0, 0, 0}, []int{2, 2, 3}, box), "buffer of 8")
			assert.ErrorContains(t, variable(t, file, "word").Read([]int{0}, []int{1}, box), "not a number")
			_, err := file.Variable("D")
			assert.ErrorContains(t, err, `no variable "D": it has b, s, i, f, scalar, word, d`)
		})
	}
}

func TestReadsUnsignedTypesAndALoneUnpaddedRecordVariable(t *testing.T) {
	for _, kind := range []string{"nc5", "nc4"} {
		file := open(t, generate(t, kind, `netcdf wide { dimensions: t = UNLIMITED;
			variables: ubyte a(t); ushort b; uint c; uint64 d; d:low = -5000000000LL;
			data: a = 1, 128, 255; b = 65000; c = 4000000000; d = 10000000000000000000ULL; }`))
		for name, want := range map[string][]float64{"a": {1, 128, 255}, "b": {65000}, "c": {4e9}, "d": {1e19}} {
			assert.Equal(t, want, all(t, file, name), name)
		}
		assert.Equal(t, []float64{-5e9}, variable(t, file, "d").Numbers("low"))
	}
}

func TestStreamedFileCountsItsRecordsByLength(t *testing.T) {
	path := generate(t, "nc3", sample)
	data := content(t, path)
	copy(data[4:], "\xff\xff\xff\xff")
	require.NoError(t, os.WriteFile(path, data, 0o666))
	assert.Equal(t, []int{2, 2, 3}, variable(t, open(t, path), "d").Shape())
}

func TestRanksReadNetCDF4AtOnce(t *testing.T) {
	path := generate(t, "nc4", `netcdf s { variables: int v; string v:name = "depth"; data: v = 7; }`)
	var ranks sync.WaitGroup
	for range 8 {
		ranks.Go(func() {
			for range 5 {
				file, err := netcdf.Open(path)
				if !assert.NoError(t, err) {
					return
				}
				v, _ := file.Variable("v")
				value := []float64{0}
				assert.NoError(t, v.Read(nil, nil, value))
				assert.Equal(t, []float64{7}, value)
				assert.Equal(t, "depth", v.Text("name"))
				assert.NoError(t, file.Close())
			}
		})
	}
	ranks.Wait()
}

func TestWithoutTheLibraryTheSuggestedCommandWorks(t *testing.T) {
	path := generate(t, "nc4", `netcdf s { variables: int64 v; data: v = 5000000000; }`)
	t.Setenv("MRSWPAR_NETCDF_LIBRARY", filepath.Join(t.TempDir(), "absent.so"))
	_, err := netcdf.Open(path)
	require.ErrorContains(t, err, "NetCDF-4")
	run(t, "sh", "-c", err.Error()[strings.LastIndex(err.Error(), "nccopy "):])
	assert.Equal(t, []float64{5e9}, all(t, open(t, strings.TrimSuffix(path, ".nc")+"-classic.nc"), "v"))
}

func TestEveryCutIsRefused(t *testing.T) {
	for kind, step := range map[string]int{"nc3": 3, "nc5": 3, "nc4": 997} {
		path := generate(t, kind, sample)
		for length := len(content(t, path)) - 1; length >= 8; length -= step {
			require.NoError(t, os.Truncate(path, int64(length)))
			_, err := netcdf.Open(path)
			require.ErrorContains(t, err, "cut off", "%s at %d", kind, length)
		}
	}
}

func TestOtherThingsAreRefused(t *testing.T) {
	dir := t.TempDir()
	_, err := netcdf.Open(dir)
	assert.ErrorContains(t, err, "not a regular file")
	path := filepath.Join(dir, "table.nc")
	_, err = netcdf.Open(path)
	assert.ErrorIs(t, err, os.ErrNotExist)
	require.NoError(t, os.WriteFile(path, []byte("x,y,h\n1,2,3\n"), 0o666))
	_, err = netcdf.Open(path)
	assert.ErrorContains(t, err, "not a NetCDF file")
}

func FuzzOpen(f *testing.F) {
	for _, kind := range []string{"nc3", "nc6", "nc5"} {
		seed := content(f, generate(f, kind, sample))
		f.Add(seed)
		for at := 4; at < len(seed); at += 4 {
			f.Add(slices.Concat(seed[:at], []byte{0x7f}, seed[at+1:]))
		}
	}
	path := filepath.Join(f.TempDir(), "fuzz.nc")
	f.Fuzz(func(t *testing.T, data []byte) {
		if bytes.HasPrefix(data, []byte("\x89HDF")) {
			t.Skip("libnetcdf reads these")
		}
		require.NoError(t, os.WriteFile(path, data, 0o666))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		file, err := netcdf.Open(path)
		runtime.ReadMemStats(&after)
		require.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(1<<20+100*len(data)))
		if err != nil {
			return
		}
		// What Open accepts can be read, and is no larger than the file.
		for _, name := range file.Variables() {
			if v := variable(t, file, name); v.Type() != "char" {
				require.NoError(t, v.Read(make([]int, len(v.Shape())), v.Shape(), make([]float64, len(data))))
			}
		}
		require.NoError(t, file.Close())
	})
}

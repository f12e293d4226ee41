package gridded_test

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mrswpar/internal/boundary"
	"mrswpar/internal/comm"
	"mrswpar/internal/geometry"
	"mrswpar/internal/gridded"
	"mrswpar/internal/testkit"
	"mrswpar/io/netcdf"
)

// bounded gives a grid edges that are neither periodic nor walls.
func bounded(g geometry.Grid) gridded.Grid {
	ends := [2]boundary.Kind{boundary.Outflow, boundary.Outflow}
	return gridded.Grid{Grid: g, Edges: [2][2]boundary.Kind{ends, ends}}
}

// small has its centres at x = 0.5, 1.5, 2.5 and y = 1, 3.
func small() gridded.Grid {
	return bounded(geometry.Grid{X: [2]float64{0, 3}, Y: [2]float64{0, 4}, NX: 3, NY: 2})
}

func generate(t *testing.T, kind, dimensions, variables, data string) string {
	t.Helper()
	return generateFrom(t, kind, fmt.Sprintf("dimensions: %s; variables: %s; data: %s;", dimensions, variables, data))
}

func generateFrom(t *testing.T, kind, cdl string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "start.nc")
	ncgen := exec.Command(testkit.Tool(t, "ncgen", "netcdf-bin"), "-k", kind, "-o", path)
	ncgen.Stdin = strings.NewReader("netcdf start { " + cdl + " }")
	output, err := ncgen.CombinedOutput()
	require.NoError(t, err, string(output))
	return path
}

// sample reads h on the whole grid, in blocks of the given width.
func sample(path string, time *float64, grid gridded.Grid, width int) (values []float64, note string, err error) {
	source, err := gridded.Open(gridded.Request{Path: path, Variable: "h", Time: time}, grid)
	if err != nil {
		return nil, "", err
	}
	defer func() { _ = source.Close() }()
	columns, rows := grid.NX, grid.NY
	if grid.OneD {
		columns, rows = grid.NY, 1
	}
	values = make([]float64, columns*rows)
	for column := 0; column < columns; column += width {
		for row := range rows {
			if err := source.Row(values[row*columns:][column:min(column+width, columns)], column, row, gridded.Centres); err != nil {
				return nil, "", err
			}
		}
	}
	return values, source.Summary(), nil
}

const (
	plane     = "y = 2; x = 3"
	axes      = "double x(x); double y(y); "
	centres   = "x = 0.5, 1.5, 2.5; y = 1, 3; "
	inOrder   = "h = 1, 2, 3, 4, 5, 6"
	transpose = "h = 1, 4, 2, 5, 3, 6"
)

func TestFilesAsPeopleSaveThem(t *testing.T) {
	counting := []float64{1, 2, 3, 4, 5, 6}
	for name, c := range map[string]struct {
		dimensions, variables, data string
		want                        []float64
	}{
		"float32":              {plane, axes + "float h(y, x)", centres + inOrder, counting},
		"no coordinates":       {plane, "int h(y, x)", inOrder, counting},
		"transposed":           {plane, axes + "double h(x, y)", centres + transpose, counting},
		"nameless":             {"a = 2; b = 3", "double h(a, b)", inOrder, counting},
		"nameless, transposed": {"a = 3; b = 2", "double h(a, b)", transpose, counting},
		"axis attribute": {
			"p = 3; q = 2", `double p(p); p:axis = "X"; double q(q); double h(p, q)`,
			"p = 0.5, 1.5, 2.5; q = 1, 3; " + transpose, counting,
		},
		"descending lon and lat": {
			"Lon = 3; Lat = 2", "float Lon(Lon); float Lat(Lat); double h(Lon, Lat)",
			"Lon = 2.5, 1.5, 0.5; Lat = 3, 1; h = 6, 3, 5, 2, 4, 1", counting,
		},
		"coordinates under other names": {
			"i = 3; j = 2", "double x(i); double y(j); double h(j, i)", "x = 0.5, 1.5, 2.5; y = 3, 1; h = 4, 5, 6, 1, 2, 3", counting,
		},
		"singletons": {plane + "; z = 1; member = 1", axes + "double h(z, y, member, x)", centres + inOrder, counting},
		"packed": {
			plane, axes + "short h(y, x); h:scale_factor = 0.5; h:add_offset = 3.f; h:_FillValue = 9s",
			centres + "h = -4, -2, 0, 2, 4, 6", counting,
		},
		"unsigned": {
			plane, `short h(y, x); h:_Unsigned = "true"`, "h = 0, 1, 32767, -32768, -32767, -1",
			[]float64{0, 1, 32767, 32768, 32769, 65535},
		},
		"limits set before packing": {
			plane, "short h(y, x); h:scale_factor = 0.01; h:valid_range = 0., 6.", "h = 100, 200, 300, 400, 500, 600", counting,
		},
		"only y": {plane, axes + "double h(y)", centres + "h = 1, 2", []float64{1, 1, 1, 2, 2, 2}},
		"only x": {plane, axes + "double h(x)", centres + "h = 1, 2, 3", []float64{1, 2, 3, 1, 2, 3}},
		"scalar": {plane, "double h", "h = 7", []float64{7, 7, 7, 7, 7, 7}},
		"last time": {
			plane + "; time = UNLIMITED", "double h(time, y, x)", "h = _, _, _, _, _, _, 1, 2, 3, 4, 5, 6", counting,
		},
	} {
		for _, kind := range []string{"nc3", "nc4"} {
			got, note, err := sample(generate(t, kind, c.dimensions, c.variables, c.data), nil, small(), 2)
			require.NoError(t, err, name)
			assert.Equal(t, c.want, got, name)
			assert.Contains(t, note, "copied", name)
		}
	}
}

func TestRefusals(t *testing.T) {
	const gap = "missing value (a fill value, NaN or infinity) where the run needs one, at x = 1.5, y = 3"
	const invalid = "(outside its valid range, a fill value, NaN or infinity) where the run needs one, at x = 1.5, y = 3"
	for _, c := range [][4]string{
		{plane, "double h(y, x)", "h = 1, 2, 3, 4, NaN, 6", gap},
		{plane, "double h(y, x)", "h = 1, 2, 3, 4, _, 6", gap},
		{plane, "float h(y, x)", "h = 1, 2, 3, 4, _, 6", gap},
		{plane, "short h(y, x); h:scale_factor = 2.", "h = 1, 2, 3, 4, _, 6", gap},
		{plane, "float h(y, x); h:missing_value = -999.9", "h = 1, 2, 3, 4, -999.9, 6", gap},
		{plane, `byte h(y, x); h:_Unsigned = "true"; h:_FillValue = -1b`, "h = 1, 2, 3, 4, -1, 6", gap},
		{plane, "float h(y, x); h:missing_value = -1., -2.", "h = 1, 2, 3, 4, -2, 6", gap},
		{plane, "float h(y, x); h:_FillValue = NaNf", "h = 1, 2, 3, 4, 9.96921e36, 6", gap},
		{plane, "double h(y, x); h:valid_range = 0., 10.", "h = 0, 2, 3, 10, 9999, 6", invalid},
		{plane, "float h(y, x); h:valid_min = 0.7", "h = 0.7, 2, 3, 4, 0.6, 6", invalid},
		{plane, "short h(y, x); h:scale_factor = 10.; h:valid_max = 6s", "h = 1, 2, 3, 4, 7, 6", invalid},
		{plane, `short h(y, x); h:scale_factor = "big"`, inOrder, "scale_factor must be one finite number"},
		{plane, axes + "double H(y, x)", centres + "H = 1", `no variable "h": it has x, y, H`},
		{plane, "char h(y, x)", `h = "abc"`, "not a number"},
		{plane, axes + "double h(y, x)", "x = 0.6, 1.6, 2.6; y = 1, 3; " + inOrder, "cover x from 0.1 to 3.1, but grid.x = [0, 3]"},
		{plane, axes + "double h(y, x)", "x = 0.5, 1.5, 2.5; y = 2, 0; " + inOrder, "cover y from -1 to 3"},
		{plane, axes + "double h(y, x)", "x = 0, 3, 2; y = 1, 3; " + inOrder, "2 follows 3"},
		{"y = 2; x = 4", axes + "double h(y, x)", "x = 2, 3, 0, 1; y = 1, 3; h = 1, 2, 3, 4, 5, 6, 7, 8", "0 follows 3"},
		{plane, axes + "double h(y, x)", "x = 0, _, 3; y = 1, 3; " + inOrder, "coordinate x: value 1 is missing"},
		{"y = 3; x = 2", "double h(y, x)", inOrder, "2 values along x and no coordinates for them, but grid.nx = 3"},
		{plane + "; z = 2", "double h(z, y, x)", inOrder, "2 values along z"},
		{plane + "; member = 2", "double h(member, y, x)", inOrder, "2 values along member"},
		{plane + "; trial = 2", "double h(trial, y, x)", inOrder, "dimension trial of (trial, y, x)"},
		{"step = 3; y = 2", "double y(y), h(step, y)", "y = 1, 3; " + inOrder, "3 values along step"},
		{"trial = 3; y = 2", "double trial(trial), y(y), h(trial, y)", "trial = 0, 10, 20; y = 1, 3; " + inOrder, "dimension trial of"},
		{"s = 3; y = 2", `double s(s), y(y), h(s, y); s:positive = "down"`, "s = 0.5, 1.5, 2.5; y = 1, 3; " + inOrder, "3 values along s"},
		{"s = 3; y = 2", `double s(s), y(y), h(s, y); s:standard_name = "depth"`, "s = 0.5, 1.5, 2.5; y = 1, 3; " + inOrder, "3 values along s"},
		{"index = 3", "double x(index), y(index), h(index)", "x = 1, 2, 3; y = 3, 1, 2; h = 1", "a list of points"},
		{"n = 3", "double h(n)", "h = 1", "dimension n of (n)"},
		{plane + "; time = UNLIMITED", axes + "double h(time, y, x)", "y = 1, 3", "time is empty"},
	} {
		path := generate(t, "nc3", c[0], c[1], c[2])
		_, _, err := sample(path, nil, small(), 3)
		assert.ErrorContains(t, err, c[3])
		assert.ErrorContains(t, err, path)
	}
	path := generate(t, "nc3", plane, "double h(y, x)", inOrder)
	_, _, err := sample(path, nil, bounded(geometry.Grid{Y: [2]float64{0, 4}, NY: 2, OneD: true}), 2)
	assert.ErrorContains(t, err, "a 1-D run has only y")
	require.NoError(t, os.Truncate(path, 120))
	_, _, err = sample(path, nil, small(), 3)
	assert.ErrorContains(t, err, "cut off")
}

func TestMissingValuesOutsideTheDomainDoNoHarm(t *testing.T) {
	path := generate(t, "nc3", "x = 5", "float x(x); double h(x)", "x = -0.05, 0.05, 0.15, 0.25, 0.35; h = _, 1, 2, 3, NaN")
	got, _, err := sample(path, nil, bounded(geometry.Grid{X: [2]float64{0, 0.3}, Y: [2]float64{0, 1}, NX: 3, NY: 1}), 3)
	require.NoError(t, err)
	assert.Equal(t, []float64{1, 2, 3}, got)
}

func TestChoosingATime(t *testing.T) {
	path := generate(t, "nc3", "time = 4", "float time(time); double h(time)", "time = 0, 0.1, 0.33333333, 8; h = 1, 2, 3, 4")
	for time, want := range map[float64]float64{0: 1, 0.1: 2, 0.333333: 3, 8: 4} {
		got, _, err := sample(path, &time, small(), 3)
		require.NoError(t, err)
		assert.Equal(t, want, got[0])
	}
	_, _, err := sample(path, new(7.99), small(), 3)
	assert.ErrorContains(t, err, "no time 7.99: its times are 0, 0.1, 0.33333334, 8")

	_, _, err = sample(generate(t, "nc3", plane, "double h(y, x)", inOrder), new(1.0), small(), 3)
	assert.ErrorContains(t, err, "no times")
	selected := generate(t, "nc3", plane, "double time; double h(y, x)", "time = 2; "+inOrder)
	_, _, err = sample(selected, new(2.0), small(), 3)
	assert.NoError(t, err)
	_, _, err = sample(selected, new(1.0), small(), 3)
	assert.ErrorContains(t, err, "its times are 2")
}

func list(values []float64) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(values), "[]"), " ", ", ")
}

func TestBilinearFunctionIsExactOnUnevenCells(t *testing.T) {
	exact := func(x, y float64) float64 { return 1 + 2*x - 3*y + x*y }
	// The cells along x have their edges at 0, 1, 1.5, 2, 3 and 5.
	xs, ys := []float64{0.5, 1.25, 1.75, 2.5, 4}, []float64{3.5, 2.5, 1.5, 0.5}
	var stored []float64
	for _, x := range xs {
		for _, y := range ys {
			stored = append(stored, exact(x, y))
		}
	}
	path := generate(t, "nc3", "x = 5; y = 4", axes+"double h(x, y)", fmt.Sprintf("x = %s; y = %s; h = %s", list(xs), list(ys), list(stored)))
	grid := bounded(geometry.Grid{X: [2]float64{0, 5}, Y: [2]float64{0, 4}, NX: 37, NY: 23})
	got, note, err := sample(path, nil, grid, 37)
	require.NoError(t, err)
	assert.Contains(t, note, "x from x; y from y, reversed; interpolated linearly from 5×4 values")
	for i, value := range got {
		x, y := (float64(i%37)+0.5)*5/37, (float64(i/37)+0.5)*4/23
		require.InDelta(t, exact(min(max(x, 0.5), 4), min(max(y, 0.5), 3.5)), value, 1e-13)
	}
	for _, width := range []int{1, 5, 19} {
		blocks, _, err := sample(path, nil, grid, width)
		require.NoError(t, err)
		assert.Equal(t, got, blocks)
	}
}

func TestSameGridKeepsEveryBitDespiteFloat32Coordinates(t *testing.T) {
	want := []float64{math.Copysign(0, -1), 1e-310, math.Pi}
	path := generate(t, "nc3", "y = 3", "float y(y); double h(y)", "y = 100.05, 100.15, 100.25; h = -0., 1e-310, 3.141592653589793")
	got, note, err := sample(path, nil, bounded(geometry.Grid{Y: [2]float64{100, 100.3}, NY: 3, OneD: true}), 2)
	require.NoError(t, err)
	assert.Contains(t, note, "copied")
	assert.Equal(t, fmt.Sprintf("%b", want), fmt.Sprintf("%b", got))
}

func TestFloat32CoordinatesFarFromTheOrigin(t *testing.T) {
	// Single precision has steps of 0.25 here, so some of these are stored as equal.
	path := generate(t, "nc3", "y = 4", "float y(y); double h(y)", "y = 4000000.05, 4000000.15, 4000000.25, 4000000.35; h = 1, 2, 3, 4")
	got, _, err := sample(path, nil, bounded(geometry.Grid{Y: [2]float64{4e6, 4e6 + 0.4}, NY: 8, OneD: true}), 8)
	require.NoError(t, err)
	assert.InDeltaSlice(t, []float64{1, 1.25, 1.75, 2.25, 2.75, 3.25, 3.75, 4}, got, 1e-7)
}

// earlierRun writes a fields.nc on the unit square or interval with h = x + 2y.
func earlierRun(t *testing.T, nx, ny int) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "fields.nc")
	s := netcdf.Schema{X: netcdf.Axis{Cells: nx, High: 1}, Y: netcdf.Axis{Cells: ny, High: 1}, Fields: []netcdf.Field{{Name: "h"}}}
	patch := netcdf.Patch{Columns: nx, Rows: ny}
	if nx == 0 {
		patch = netcdf.Patch{Columns: ny, Rows: 1}
	}
	require.NoError(t, comm.RunLocal(1, func(c comm.Comm) error {
		w, err := netcdf.Create(c, path, s)
		if err != nil {
			return err
		}
		fill := func(row int, dst []float64) {
			for i := range dst {
				if nx == 0 {
					dst[i] = 2 * s.Y.Centre(i)
				} else {
					dst[i] = s.X.Centre(i) + 2*s.Y.Centre(row)
				}
			}
		}
		assert.NoError(t, w.Append(0, patch, func(int) func(int, []float64) { return fill }))
		return w.Close()
	}))
	return path
}

func TestLongLineIsReadInLittleMemory(t *testing.T) {
	const n = 1<<20 + 1
	path := earlierRun(t, 0, n)
	for _, cells := range []int{7, 100003, n} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		source, err := gridded.Open(gridded.Request{Path: path, Variable: "h"}, bounded(geometry.Grid{Y: [2]float64{0, 1}, NY: cells, OneD: true}))
		require.NoError(t, err)
		got := make([]float64, cells)
		require.NoError(t, source.Row(got, 0, 0, gridded.Centres))
		runtime.GC()
		runtime.ReadMemStats(&after)
		assert.Less(t, int(after.HeapAlloc)-int(before.HeapAlloc)-8*cells, 4<<20)
		worst := 0.0
		for i, value := range got {
			worst = max(worst, math.Abs(value-2*(float64(i)+0.5)/float64(cells)))
		}
		assert.Less(t, worst, 1e-14)
		require.NoError(t, source.Close())
	}
}

func TestLargePlaneIsTheSameInAnyBlocks(t *testing.T) {
	path := earlierRun(t, 900, 700)
	grid := bounded(geometry.Grid{X: [2]float64{0.1, 0.9}, Y: [2]float64{0.01, 0.99}, NX: 301, NY: 803})
	whole, _, err := sample(path, new(0.0), grid, 301)
	require.NoError(t, err)
	worst := 0.0
	for i, value := range whole {
		x, y := 0.1+(float64(i%301)+0.5)*0.8/301, 0.01+(float64(i/301)+0.5)*0.98/803
		worst = max(worst, math.Abs(value-x-2*y))
	}
	assert.Less(t, worst, 1e-14)
	blocks, _, err := sample(path, nil, grid, 43)
	require.NoError(t, err)
	assert.True(t, slices.Equal(whole, blocks))
}

package plot

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"mrswpar/internal/folder"
	"mrswpar/internal/host"
	"mrswpar/internal/plot/figure"
	"mrswpar/internal/results"
	"mrswpar/internal/results/resultstest"
	"mrswpar/io/netcdf"
)

const oddTitle = `Žluťoučký <ζ> & "jet"`

func plane(t *testing.T, cells int) string {
	t.Helper()
	axis := netcdf.Axis{Cells: cells, Low: -10, High: 10}
	return resultstest.Run{Title: oddTitle, X: axis, Y: axis, Times: []float64{0, 1, 2}, Fields: resultstest.Fields{
		"h": func(x, y, t float64) float64 { return 50 + x + 2*y + 10*t },
		"u": func(_, y, t float64) float64 { return -y * (1 + t) },
		"v": func(x, _, _ float64) float64 { return x },
	}}.Write(t)
}

func line(t *testing.T, cells int) string {
	t.Helper()
	folder := resultstest.Run{Y: netcdf.Axis{Cells: cells, Low: -10, High: 10}, Times: []float64{0, 1, 2}, Fields: resultstest.Fields{
		"h": func(_, y, t float64) float64 { return 1 + y*t },
		"u": func(_, y, _ float64) float64 { return math.Sin(y) },
	}}.Write(t)
	for name, rows := range map[string]string{
		"history.csv": "step,time,mass,energy,kinetic\n0,0,20,8,0\n5,1,20,6,1\n9,2,20,4,2\n",
		"probes.csv":  "step,time,probe,h\n0,0,<Øst>,1\n0,0,west,2\n5,1,<Øst>,3\n5,1,west,4\n",
	} {
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(rows), 0o600))
	}
	return folder
}

func prepare(t *testing.T, r Request) *Picture {
	t.Helper()
	picture, err := Prepare(r)
	require.NoError(t, err)
	t.Cleanup(picture.Close)
	return picture
}

// outline gives each panel's title, followed by its legend.
func outline(f figure.Figure) [][]string {
	var panels [][]string
	for _, panel := range f.Panels {
		words := []string{panel.Title}
		for _, curve := range panel.Curves {
			if curve.Label != "" {
				words = append(words, curve.Label)
			}
		}
		panels = append(panels, words)
	}
	return panels
}

func list(words ...string) []string { return words }

func TestARunAndItsAveragesAreNamedByTheirTimes(t *testing.T) {
	zero := func(_, _, _ float64) float64 { return 0 }
	run := resultstest.Run{Y: netcdf.Axis{Cells: 10, High: 1}, Times: []float64{2, 6}, Fields: resultstest.Fields{"h": zero}}
	folder := run.Write(t)
	run.Averaged = true
	averages := filepath.Join(folder, "averages.nc")
	require.NoError(t, os.Rename(filepath.Join(run.Write(t), "averages.nc"), averages))
	picture := prepare(t, Request{Runs: list(folder, averages)})
	require.Equal(t, [][]string{{"depth", "t = 6", "mean over t = 2 to 6"}}, outline(picture.figure))
}

func TestPanelsAndLegends(t *testing.T) {
	flat, coarse, fine := plane(t, 20), line(t, 10), line(t, 20)
	zero := func(_, _, _ float64) float64 { return 0 }
	averages := filepath.Join(resultstest.Run{
		Y: netcdf.Axis{Cells: 10, High: 1}, Times: []float64{2, 6}, Averaged: true,
		Fields: resultstest.Fields{"pressure_y": zero, "coriolis_y": zero},
	}.Write(t), "averages.nc")
	for name, c := range map[string]struct {
		request Request
		columns int
		want    [][]string
	}{
		"2-D overview": {Request{Runs: list(flat)}, 3,
			[][]string{{"depth, t = 2"}, {"zonal velocity, t = 2"}, {"meridional velocity, t = 2"}}},
		"1-D overview": {Request{Runs: list(coarse)}, 3,
			[][]string{{"depth", "t = 0", "t = 2"}, {"zonal velocity", "t = 0", "t = 2"}}},
		"snapshots": {Request{Runs: list(flat), Fields: list("h", "speed"), Times: list("1", "2")}, 2,
			[][]string{{"depth, t = 1"}, {"depth, t = 2"}, {"speed, t = 1"}, {"speed, t = 2"}}},
		"two schemes on two grids": {
			Request{Runs: list(coarse, fine, coarse, fine), Labels: list("WB", "WB", "NWB", "NWB"), Fields: list("h"), Panels: list("grid")}, 3,
			[][]string{{"depth, 10 cells, t = 2", "WB", "NWB"}, {"depth, 20 cells, t = 2", "WB", "NWB"}}},
		"slices along different axes stay apart": {
			Request{Runs: list(flat), Fields: list("h"), Slices: list("y=0", "x=2", "y=1"), Panels: list("none")}, 3,
			[][]string{{"depth, t = 2", "y = 0", "y = 1"}, {"depth, x = 2, t = 2"}}},
		"balance": {Request{Runs: list(averages)}, 3, [][]string{{"mean over t = 2 to 6", "coriolis_y", "pressure_y"}}},
		"probes":  {Request{Runs: list(coarse), Probes: true}, 3, [][]string{{"depth", "<Øst>", "west"}}},
	} {
		f := prepare(t, c.request).figure
		require.Equal(t, c.want, outline(f), name)
		require.Equal(t, c.columns, f.Columns, name)
	}
}

func TestTimeTakesTheNearestFrameAndSaysWhich(t *testing.T) {
	folder := resultstest.Run{Y: netcdf.Axis{Cells: 4, High: 1}, Times: []float64{0, 1234567, 1234987, 8e6}, Fields: resultstest.Fields{
		"my_own_field": func(_, _, t float64) float64 { return t },
	}}.Write(t)
	picture := prepare(t, Request{Runs: list(folder), Times: list("1e6", "8e6"), Panels: list("time")})
	require.Equal(t, [][]string{{"my_own_field, t = 1.2346×10⁶"}, {"my_own_field, t = 8×10⁶"}}, outline(picture.figure))
	require.Equal(t, 1234567.0, picture.figure.Panels[0].Curves[0].Y[0])
	require.Equal(t, list("note: the frame of "+folder+" nearest t = 1e+06 is at t = 1.23457e+06"), picture.Remarks)
}

func TestEveryPanelNamesItsField(t *testing.T) {
	flat := plane(t, 4)
	long := "a run with a label that leaves no room"
	f := prepare(t, Request{Runs: list(flat, flat), Labels: list(long, "b"), Fields: list("v")}).figure
	require.Equal(t, [][]string{{"v, " + long + ", t = 2"}, {"meridional velocity, b, t = 2"}}, outline(f))
}

func TestLabelsCarryUnits(t *testing.T) {
	const text = "grid = {x = [0, 1], y = [0, 1], nx = 8, ny = 8}\ninitial.h = 1\ntime.end = 1\n" +
		"units = {length = 'km', time = 's', depth = 'm'}\nhistory.integrals = ['ha']\n"
	axis, wave := netcdf.Axis{Cells: 8, High: 8e6}, func(x, _, _ float64) float64 { return 2 + math.Sin(x) }
	dir := resultstest.Run{
		X: axis, Y: axis, Times: []float64{0, 86400}, Fields: resultstest.Fields{"h": wave, "u": wave, "v": wave}, Case: text,
		Units: map[string]string{"x": "km", "y": "km", "time": "s", "h": "m", "u": "km s-1", "v": "km s-1"},
	}.Write(t)
	require.NoError(t, folder.WriteCase(dir, text))
	require.NoError(t, os.WriteFile(filepath.Join(dir, folder.History), []byte("step,time,ha\n0,0,1\n1,1,2\n"), 0o600))
	for want, r := range map[[4]string]Request{
		{"speed, t = 86400 s", "km", "km", "km s-1"}:                          {Fields: list("speed")},
		{"depth, y = 2.5×10⁶ km", "km", "s", "m"}:                             {Fields: list("h"), Hovmoller: list("y=2.5e6")},
		{"kinetic energy, t = 86400 s", "rad km-1", "km3 s-2 m", "km3 s-2 m"}: {Spectrum: true},
		{"integral of ha", "s", "km3 m s-1", "km3 m s-1"}:                     {History: true},
	} {
		r.Runs = list(dir)
		panel := prepare(t, r).figure.Panels[0]
		require.Equal(t, want, [4]string{panel.Title, panel.X.Units, panel.Y.Units, panel.Values().Units})
	}
}

func TestWhatCannotFitInMemoryIsRefused(t *testing.T) {
	if _, known := host.Room(); !known {
		t.Skip("this system does not say how much memory is free")
	}
	held := memoryGuard{items: 1 << 40}
	require.ErrorContains(t, held.add(figure.Panel{Curves: []figure.Curve{{Y: make([]float64, 1000)}}}), "needs 17.6 PB of memory")
	vast := results.Axis{Cells: 1 << 24, High: 1}
	_, err := new(Picture).power(snapshot{run: &results.Run{Name: "vast"}}, waves{transform: shells{x: vast, y: vast, isotropic: true}}, nil, false)
	require.ErrorContains(t, err, "the spectrum of vast needs")
}

func TestUnitsMultiply(t *testing.T) {
	require.Equal(t, "m4 s-2", multiplyUnits("m s-1", "m s-1", "m", "m"))
	require.Equal(t, "day-2 km", multiplyUnits("day-1", "day-1", "km", ""))
	require.Empty(t, multiplyUnits("m/s", "m"))
	require.Equal(t, "(10 s)-1", inverse("10 s"))
}

func TestSlicesInterpolateAndZoom(t *testing.T) {
	f := prepare(t, Request{Runs: list(plane(t, 20)), Fields: list("h"), Times: list("0"), Slices: list("y=1.2", "x=-3"), Zoom: list("x=2:50")}).figure
	require.Equal(t, figure.Range{Low: 2, High: 10}, f.Panels[0].X.Range)
	alongX, alongY := f.Panels[0].Curves[0], f.Panels[1].Curves[0]
	require.Len(t, alongX.X, 9)
	for i, x := range alongX.X {
		require.InDelta(t, 50+x+2.4, alongX.Y[i], 1e-12)
	}
	require.Len(t, alongY.X, 20)
	for i, y := range alongY.X {
		require.InDelta(t, 47+2*y, alongY.Y[i], 1e-12)
	}
}

func TestRelativeHistory(t *testing.T) {
	f := prepare(t, Request{Runs: list(line(t, 10)), History: true, Relative: true}).figure
	require.Equal(t, []float64{1, 0.75, 0.5}, f.Panels[1].Curves[0].Y)
}

func TestMapsOfAFieldShareTheirScale(t *testing.T) {
	r := Request{Runs: list(plane(t, 20)), Fields: list("h", "v"), Times: list("all")}
	for _, r.Range = range list("", "common") {
		f := prepare(t, r).figure
		for i, want := range []figure.Range{{Low: 21.5, High: 98.5}, {Low: -9.5, High: 9.5}} {
			for _, panel := range f.Panels[3*i : 3*i+3] {
				require.Equal(t, want, panel.Map.Colours.Range)
			}
		}
	}
	r.Range = "each"
	require.Equal(t, figure.Range{Low: 21.5, High: 78.5}, prepare(t, r).figure.Panels[0].Map.Colours.Range)

	f := prepare(t, Request{Runs: list(plane(t, 2), plane(t, 20)), Fields: list("v")}).figure
	require.Equal(t, figure.Range{Low: -9.5, High: 9.5}, f.Panels[0].Map.Colours.Range, "the coarse run alone spans ±5")
}

func TestSampleKeepsMeanExtremesAndConstants(t *testing.T) {
	whole := func(cells int) window { return window{axis: results.Axis{Cells: cells, High: 1}, cells: cells} }
	read := func(value func(i, j int) float64) (figure.Grid, figure.Range) {
		extremes := figure.Axis{Range: figure.Empty()}
		grid, err := sample(func(row, _ int, dst []float64) error {
			for i := range dst {
				dst[i] = value(i, row)
			}
			return nil
		}, whole(37), whole(23), 10, &extremes)
		require.NoError(t, err)
		require.Len(t, grid.Values, 100)
		return grid, extremes.Range
	}
	grid, extremes := read(func(i, j int) float64 { return float64(i * j) })
	require.Equal(t, figure.Range{High: 36 * 22}, extremes)
	sum := 0.0
	for _, v := range grid.Values {
		sum += v
	}
	require.InDelta(t, 18*11, sum/100, 1e-11)

	grid, _ = read(func(_, _ int) float64 { return 0.1 })
	require.Equal(t, figure.Range{Low: 0.1, High: 0.1}, figure.Empty().With(grid.Values...))
}

func TestRefusals(t *testing.T) {
	flat, thin := list(plane(t, 8)), list(line(t, 8))
	for message, r := range map[string]Request{
		`no field "w": it has h, u, v, hu, hv, speed`:  {Runs: flat, Fields: list("w")},
		"--history and --spectrum draw different":      {Runs: flat, Spectrum: true, History: true},
		"--hovmoller y=11 lies outside":                {Runs: flat, Hovmoller: list("y=11")},
		"--hovmoller mean: give a line":                {Runs: flat, Hovmoller: list("mean")},
		"has nothing along x":                          {Runs: thin, Hovmoller: list("y=0")},
		"--hovmoller draws all times":                  {Runs: flat, Hovmoller: list("y=0"), Times: list("1")},
		"holds curves, not maps":                       {Runs: flat, Out: "a.csv"},
		"would replace the output of a run":            {Runs: thin, Out: filepath.Join(thin[0], "probes.csv")},
		"a log axis needs a positive range":            {Runs: flat, Log: true, Range: "0:1"},
		"zonal velocity, y = 5, t = 2 has no positive": {Runs: flat, Log: true, Fields: list("u"), Slices: list("y=5")},
		"--growth fits a column of the history":        {Runs: thin, Spectrum: true, Growth: "1:2"},
		"--growth 2:1: give the rising range":          {Runs: thin, History: true, Growth: "2:1"},
		"needs the --field to fit":                     {Runs: thin, History: true, Growth: "1:2"},
		"is 0 at t = 0, and only positive":             {Runs: thin, History: true, Growth: "0:2", Fields: list("kinetic")},
		"has 0 of its rows in that window":             {Runs: thin, History: true, Growth: "5:6", Fields: list("mass")},
		"has 1 of its rows in that window":             {Runs: thin, History: true, Growth: "2:6", Fields: list("mass")},
		"--spectrum needs u and v, or a and b":         {Runs: thin, Spectrum: true},
		"--time soon: give numbers":                    {Runs: flat, Times: list("soon")},
		"must end in .png":                             {Runs: flat, Out: "a.jpg"},
		"--slice y=11 lies outside":                    {Runs: flat, Slices: list("y=11")},
		"--slice z=1: give a line":                     {Runs: flat, Slices: list("z=1")},
		"--slice needs a 2-D run":                      {Runs: thin, Slices: list("x=0")},
		"where x runs from -10 to 10":                  {Runs: flat, Zoom: list("x=20:30")},
		"--zoom x=0:1: give a rising range of y":       {Runs: thin, Zoom: list("x=0:1")},
		"--range 2:1: give a rising range":             {Runs: flat, Range: "2:1"},
		"--lines magnetic: ":                           {Runs: flat, Lines: list("magnetic")},
		"--lines need a map":                           {Runs: thin, Contours: 4},
		"--panels colour: must be one of":              {Runs: thin, Panels: list("colour")},
		"gives 2 names for 1 runs":                     {Runs: thin, Labels: list("a", "b")},
		"only as curves":                               {Runs: list(flat[0], thin[0])},
		"kinetic starts at 0":                          {Runs: thin, History: true, Relative: true, Fields: list("kinetic")},
		"it has mass, energy, kinetic":                 {Runs: thin, History: true, Fields: list("h")},
	} {
		_, err := Prepare(r)
		require.ErrorContains(t, err, message)
	}
}

package plot

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"mrswpar/internal/plot/figure"
	"mrswpar/internal/results/resultstest"
	"mrswpar/io/netcdf"
)

// box writes one frame on a domain of 4π by 2π that is periodic in x, and has the given edges in y.
func box(t *testing.T, nx, ny int, edges string, fields resultstest.Fields) string {
	t.Helper()
	return resultstest.Run{
		X: netcdf.Axis{Cells: nx, High: 4 * math.Pi}, Y: netcdf.Axis{Cells: ny, High: 2 * math.Pi}, Times: []float64{0}, Fields: fields,
		Case: fmt.Sprintf("grid = {x = [0, 1], y = [0, 1], nx = 8, ny = 8}\ninitial.h = 1\ntime.end = 1\nboundary = {x = 'periodic', y = '%s'}", edges),
	}.Write(t)
}

func spectra(t *testing.T, dir string, fields ...string) []figure.Curve {
	t.Helper()
	return prepare(t, Request{Runs: list(dir), Spectrum: true, Fields: fields, Out: "a.csv"}).table.blocks[0].curves
}

// requirePeaks takes the energy per unit area at each wavenumber that has any.
func requirePeaks(t *testing.T, c figure.Curve, step float64, want map[float64]float64) {
	t.Helper()
	for n, k := range c.X {
		require.InDelta(t, float64(n)*step, k, 1e-12)
		require.InDelta(t, want[float64(n)*step], c.Y[n]*step, 1e-12, "k = %g", k)
	}
}

func TestSpectraOfKnownModes(t *testing.T) {
	fields := resultstest.Fields{
		"h": func(_, _, _ float64) float64 { return 4 },
		"u": func(x, y, _ float64) float64 { return 1 + 2*math.Cos(3*x-4*y+1) },
		"v": func(x, _, _ float64) float64 { return math.Sin(1.5 * x) },
		"a": func(_, y, _ float64) float64 { return 3 * math.Sin(2*y) },
		"b": func(_, _, _ float64) float64 { return 0 },
	}
	// A wave of amplitude A has the mean energy h·A²/4, and a uniform flow h·A²/2.
	round := spectra(t, box(t, 30, 15, "periodic", fields))
	requirePeaks(t, round[0], 0.5, map[float64]float64{0: 2, 1.5: 1, 5: 4})
	requirePeaks(t, round[1], 0.5, map[float64]float64{2: 9})
	alongX := spectra(t, box(t, 30, 15, "wall", fields))
	requirePeaks(t, alongX[0], 0.5, map[float64]float64{0: 2, 1.5: 1, 3: 4})
	requirePeaks(t, alongX[1], 0.5, map[float64]float64{0: 9})

	oneD := resultstest.Run{Y: netcdf.Axis{Cells: 16, High: 2 * math.Pi}, Times: []float64{0}, Fields: fields}.Write(t)
	requirePeaks(t, spectra(t, oneD, "a")[0], 1, map[float64]float64{2: 4.5})
}

func TestSpectrumShowsACheckerboard(t *testing.T) {
	dir := box(t, 16, 8, "periodic", resultstest.Fields{"a": func(x, y, _ float64) float64 { return 3 * math.Sin(4*x) * math.Sin(4*y) }})
	panel := prepare(t, Request{Runs: list(dir), Spectrum: true, Fields: list("a")}).figure.Panels[0]
	require.InDelta(t, 4*math.Sqrt2, panel.X.Range.High, 0.25)
	require.InDelta(t, 9/0.5, panel.Y.Range.High, 1e-12, "the mean square, in a shell of width 0.5")
}

func TestSpectrumSaysWhatCoarseningRemoved(t *testing.T) {
	axis := netcdf.Axis{Cells: 8, High: 2 * math.Pi}
	dir := resultstest.Run{
		X: axis, Y: axis, Times: []float64{0}, Fields: resultstest.Fields{"h": func(x, _, _ float64) float64 { return math.Sin(x) }},
		Case: "grid = {x = [0, 1], y = [0, 1], nx = 16, ny = 16}\ninitial.h = 1\ntime.end = 1\noutput.coarsen = 2\nboundary = {x = 'periodic', y = 'periodic'}",
	}.Write(t)
	for _, out := range list("a.png", "a.csv") {
		remarks := prepare(t, Request{Runs: list(dir), Spectrum: true, Fields: list("h"), Out: out}).Remarks
		require.Len(t, remarks, 1)
		require.Contains(t, remarks[0], "output.coarsen = 2 has removed the shortest waves of "+dir+", beyond k = 4,")
	}
}

func TestSpectraSumToTheMeanEnergy(t *testing.T) {
	for _, size := range [][2]int{{8, 6}, {7, 9}, {12, 5}, {2, 2}} {
		for _, edges := range list("periodic", "wall") {
			nx, ny := size[0], size[1]
			noise := func(seed uint64) func(x, y, _ float64) float64 {
				return func(x, y, _ float64) float64 {
					return 0.5 + rand.New(rand.NewPCG(seed, uint64(x*100)<<20|uint64(y*100))).Float64()
				}
			}
			h, u, v := noise(1), noise(2), noise(3)
			want := 0.0
			for k := range nx * ny {
				x, y := 4*math.Pi*(float64(k%nx)+0.5)/float64(nx), 2*math.Pi*(float64(k/nx)+0.5)/float64(ny)
				want += h(x, y, 0) * (u(x, y, 0)*u(x, y, 0) + v(x, y, 0)*v(x, y, 0)) / 2 / float64(nx*ny)
			}
			c, sum := spectra(t, box(t, nx, ny, edges, resultstest.Fields{"h": h, "u": u, "v": v}))[0], 0.0
			for _, density := range c.Y {
				sum += density * c.X[1]
			}
			require.InEpsilon(t, want, sum, 1e-13, "%v, %s", size, edges)
		}
	}
}

func TestSpectraOfRunsWithAndWithoutAField(t *testing.T) {
	wave := func(size float64) func(x, _, _ float64) float64 {
		return func(x, _, _ float64) float64 { return size * math.Sin(x) }
	}
	with := box(t, 16, 8, "periodic", resultstest.Fields{"u": wave(1), "v": wave(1), "a": wave(0), "b": wave(1)})
	without := box(t, 16, 8, "periodic", resultstest.Fields{"u": wave(1), "v": wave(1), "a": wave(0), "b": wave(0)})
	picture := prepare(t, Request{Runs: list(with), Spectrum: true})
	require.Equal(t, [][]string{{"t = 0", "kinetic", "magnetic"}}, outline(picture.figure))
	require.Equal(t, list("note: "+with+" lacks h, so its spectra are of energy per unit depth"), picture.Remarks)
	shown := picture.figure.Panels[0]
	require.InDeltaSlice(t, []float64{0.5, 4, 5.5}, []float64{shown.X.Range.Low, shown.ShadeFrom, shown.X.Range.High}, 1e-12)
	require.True(t, shown.X.Log && shown.Y.Log)

	require.Equal(t, [][]string{{"kinetic energy, t = 0"}}, outline(prepare(t, Request{Runs: list(without), Spectrum: true}).figure))
	require.Equal(t, [][]string{{"kinetic energy, t = 0", "A", "B"}, {"magnetic energy, t = 0", "B"}},
		outline(prepare(t, Request{Runs: list(without, with), Labels: list("A", "B"), Spectrum: true}).figure))
	require.Contains(t, prepare(t, Request{Runs: list(plane(t, 4)), Spectrum: true}).Remarks[1], "does not say which axes are periodic")
}

package plot

import (
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"mrswpar/internal/folder"
	"mrswpar/internal/plot/figure"
)

func numbers(t *testing.T, r Request) string {
	t.Helper()
	_, content := draw(t, r, "numbers.csv")
	text, err := io.ReadAll(content)
	require.NoError(t, err)
	return string(text)
}

// tables writes a folder whose case has frames at t = 0, 1 and 2.
func tables(t testing.TB, name, rows string) string {
	t.Helper()
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(rows), 0o600))
	require.NoError(t, folder.WriteCase(dir, "title = 'A jet'\ngrid = {y = [0, 1], ny = 8}\ninitial.h = 1\ntime.end = 2\noutput.every = 1\n"))
	return dir
}

func TestGrowthRateOfAnExponential(t *testing.T) {
	rows := "step,time,wave_energy\n"
	for step := range 200 {
		at := math.Pow(float64(step), 1.2) / 5
		rows += fmt.Sprintf("%d,%g,%g\n", step, at, 1e-12*math.Exp(0.2792*min(max(at, 30), 60)))
	}
	dir := tables(t, folder.History, rows)
	picture := prepare(t, Request{Runs: list(dir), History: true, Fields: list("wave_energy"), Log: true, Growth: "30:60"})
	require.Equal(t, [][]string{{"integral of wave_energy", "wave_energy", "growth rate 0.2792, amplitude's 0.1396"}}, outline(picture.figure))
	require.Len(t, picture.Findings, 1)
	require.Regexp(t, `^growth rate 0\.2792 for wave_energy in .*, or 0\.1396 for its square root, which is the amplitude's rate; the 50 rows .* within 0\.0[01]%`, picture.Findings[0])
	fit := picture.figure.Panels[0].Curves[1]
	require.NotEmpty(t, fit.X)
	for i, at := range fit.X {
		require.InEpsilon(t, 1e-12*math.Exp(0.2792*at), fit.Y[i], 1e-12)
	}
}

func TestFitIsLeastSquaresInTheLogarithm(t *testing.T) {
	// Times far from zero would cost a fit from sums of squares all its digits.
	const late = 1e12
	fit, err := fitExponential([]float64{late, late + 1, late + 2}, []float64{1, math.Exp(-2.5), math.Exp(-2)}, figure.Range{Low: late, High: late + 2})
	require.NoError(t, err)
	require.InDelta(t, -1, fit.rate, 1e-12)
	require.InDelta(t, math.Exp(0.5)-1, fit.misfit, 1e-12)
}

func TestBudget(t *testing.T) {
	// The energy is 1 + t², and the powers are linear in t, so that the trapezoidal rule is exact.
	const heading = "step,time,energy,power_forcing,power_drag,power_viscosity,power_resistivity,power_scheme\n"
	dir := tables(t, folder.History, heading+"0,0,1,1,0,-1,0,0\n1,1,2,5,-1,-1,0,-1\n2,3,10,13,-3,-1,0,-3\n")
	picture := prepare(t, Request{Runs: list(dir), Budget: true})
	require.Equal(t, [][]string{{"energy budget", "forcing", "drag", "viscosity", "scheme", "sum"}}, outline(picture.figure))
	require.Equal(t, []float64{0, 2, 6}, picture.figure.Panels[0].Curves[4].Y)
	require.Equal(t, list("from t = 0 to 3 the energy of "+dir+" changes by 9, and the powers integrate to 9: "+
		"forcing 21, drag -4.5, viscosity -3, resistivity 0, scheme -4.5"), picture.Findings)
	require.Empty(t, picture.Remarks)
	require.Contains(t, prepare(t, Request{Runs: list(dir), Budget: true, Zoom: list("t=0.5:9")}).Findings[0], "changes by 8, and the powers integrate to 8")
	require.Equal(t, "time,power_forcing,power_drag,power_viscosity,power_resistivity,power_scheme,sum\n3,13,-3,-1,0,-3,6\n",
		numbers(t, Request{Runs: list(dir), Budget: true, Zoom: list("t=2:3")}))

	sparse := tables(t, folder.History, heading+"0,0,1,1,0,0,0,0\n50,1,3,1,0,0,0,0\n")
	require.Contains(t, prepare(t, Request{Runs: list(sparse), Budget: true}).Remarks[0], "lower history.steps")
	_, err := Prepare(Request{Runs: list(dir, line(t, 4)), Budget: true})
	require.ErrorContains(t, err, "has no powers: run it with history.budget = true")
}

func TestHistoryHasATitleAndOnlyWholeSteps(t *testing.T) {
	dir := tables(t, folder.History, "step,time,dt,mass\n0,0,0,1\n2,0.8,0.4,1\n3,1,0.2,1\n4,1.3,0.3,1\n7,2,0.1,1\n")
	f := prepare(t, Request{Runs: list(dir), History: true}).figure
	require.Equal(t, "A jet", f.Title)
	require.Equal(t, [][]string{{"time step"}, {"mass"}}, outline(f))
	require.Equal(t, []float64{0.4, 0.3}, f.Panels[0].Curves[0].Y)
	require.Equal(t, "time,dt,mass\n0.8,0.4,1\n1,NaN,1\n", numbers(t, Request{Runs: list(dir), History: true, Zoom: list("t=0.5:1")}))

	dir = tables(t, folder.History, "step,time,dt\n0,0,0\n4,1,0.01\n12,2,0.1\n")
	picture := prepare(t, Request{Runs: list(dir), History: true})
	require.Equal(t, []float64{0.25, 0.125}, picture.figure.Panels[0].Curves[0].Y)
	require.Contains(t, picture.Remarks[0], "the mean step")
}

func TestLogAxesSpanOnlyPositiveValues(t *testing.T) {
	dir := tables(t, folder.History, "step,time,magnetic,flux\n0,0,0,-1\n1,1,0,0.01\n2,2,0,5\n")
	picture := prepare(t, Request{Runs: list(dir), History: true, Log: true})
	require.Len(t, picture.figure.Panels, 1)
	require.Equal(t, figure.Axis{Label: "flux", Range: figure.Range{Low: 0.01, High: 5}, Log: true}, picture.figure.Panels[0].Y)
	require.Contains(t, picture.Remarks[0], "flux has negative values")
}

func TestCSVHasAColumnForEachFieldAndForWhatElseVaries(t *testing.T) {
	thin, flat := line(t, 2), plane(t, 2)
	require.Equal(t, "probe,time,h\n<Øst>,0,1\n<Øst>,1,3\nwest,0,2\nwest,1,4\n", numbers(t, Request{Runs: list(thin), Probes: true}))
	require.Equal(t, "time,y,h\n0,-5,1\n0,5,1\n2,-5,-9\n2,5,11\n", numbers(t, Request{Runs: list(thin), Fields: list("h")}))
	require.Equal(t, "run,time,energy\nA,2,0.5\n\"B,1\",2,0.5\n",
		numbers(t, Request{Runs: list(thin, thin), Labels: list("A", "B,1"), History: true, Fields: list("energy"), Relative: true, Zoom: list("t=1.5:9")}))
	require.Equal(t, "slice,x,y,h,v\ny=0,-5,NaN,65,-5\ny=0,5,NaN,75,5\nx=mean,NaN,-5,60,0\nx=mean,NaN,5,80,0\n",
		numbers(t, Request{Runs: list(flat), Fields: list("h", "v"), Slices: list("y=0", "x=mean")}))
	require.Equal(t, 1+5000, strings.Count(numbers(t, Request{Runs: list(line(t, 5000)), Times: list("1")}), "\n"), "no point is thinned away")
}

func BenchmarkProbes(b *testing.B) {
	for _, probes := range []int{100, 1000, 10000} {
		var rows strings.Builder
		rows.WriteString("step,time,probe,h\n")
		for k := range 50 * probes {
			fmt.Fprintf(&rows, "%d,%[1]d,p%d,%g\n", k/probes, k%probes, math.Sin(float64(k/probes)/9+float64(k%probes)))
		}
		r := Request{Runs: list(tables(b, folder.Probes, rows.String())), Probes: true}
		b.Run(fmt.Sprint(probes), func(b *testing.B) {
			for b.Loop() {
				picture, err := Prepare(r)
				require.NoError(b, err)
				require.NoError(b, picture.Save())
			}
		})
	}
}

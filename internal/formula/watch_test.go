package formula

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTermsPartSpaceFromTime(t *testing.T) {
	for text, want := range map[string][][2]float64{ // each weight and factor at x = 2, y = 3, t = 5
		"7":                     {{7, 1}},
		"x*y*t^2/4":             {{1.5, 25}},
		"y - x*(t + y*t^2)":     {{3, 1}, {2, 5}, {6, 25}},
		"where(t < 6, x*t, y)":  {{2, 5}, {3, 0}},
		"where(t < 1, x*t, x)":  {{2, 1}},
		"y*(x - t)^2":           {{3, 9}},
		"x*(x - t)^2":           {{1, 18}},
		"(x - t)*(y - t) + t*x": {{1, 16}},
	} {
		var got [][2]float64
		for _, term := range compiled(t, text).Terms() {
			var values [2]float64
			at := Cells{X: []float64{2}, Y: []float64{3}, T: 5}
			term.Weight.CellEvaluator()(values[:1], at)
			term.Factor.CellEvaluator()(values[1:], at)
			got = append(got, values)
		}
		require.Equal(t, want, got, text)
	}
}

func TestRangesHoldEveryValueInTheirSlice(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, text := range []string{
		"sin(7*t)", "cos(x - t)^2", "exp(-(t - 3)^2)", "abs(t - 2)^3", "sech(5*(t - 1))", "mod(t, 0.7)", "mod(t, -0.7)", "hypot(t - 1, t - 2)",
		"where(sin(t) > 0, t, -t)", "(1 < t < 1.01)", "min(t, 4 - t)", "sqrt(t - 1)", "1/(0.01 + (t - 2)^2)", "sin(t)*cos(2*t)", "floor(t) - t/2",
	} {
		f := compiled(t, text)
		w, evaluate, value := f.Watcher(Patch{X: []float64{0.3}, Y: []float64{0}}), f.CellEvaluator(), []float64{0}
		for range 20 {
			length := math.Exp(-4 * random.Float64())
			w.Judge(margin, length)
			for k, r := range w.tracks[len(w.tracks)-1].ranges[margin:][:Slices] {
				at := length * (float64(margin+k) + random.Float64())
				evaluate(value, Cells{X: []float64{0.3}, Y: []float64{0}, T: at})
				require.False(t, value[0] < r.lo-1e-8 || value[0] > r.hi+1e-8, "%s is %g at t = %g, outside %v in slices of %g", text, value[0], at, r, length)
			}
		}
	}
}

func TestChangesAreGraded(t *testing.T) {
	patch := Patch{X: centres(50), Y: centres(40)}
	for text, want := range map[string]Change{
		"t^3": Resolved, "sin(0.3*t + x)": Resolved, "sin(0.35*t + x)": Rapid, "t + 1e-3*sin(1e3*t)": Rapid, "1 + 1e-15*sin(9*t)": Resolved,
		"t > 40 + x": Jump, "tanh(1e3*(t - 50))": Jump, "50 < t < 55": Rapid, "50.3 < t < 50.31": Rapid,
		"exp(-(mod(x - t/50, 2) - 1)^2)": Jump, "exp(-(x - 3*(t > 50))^2)": Jump, "exp(-atan2(sin(x + t/20), cos(x + t/20))^2)": Jump, "1 - tanh(1e6*(t - 50.5))^2": Rapid, "exp(-(1e4*mod(t, 50.1) - 1e3)^2)": Rapid,
		"abs(t - 50.4 - x) < 1e-3*(2 + sin(t/99))": Rapid, "exp(-1e9*((t - 50.4)^2 + (2*t - 100.8)^2))": Rapid, "t/1.001 - floor(t/1.001)": Rapid,
		"(x > 0.98)*(y > 0.98)*exp(-(1e6*(t - 50.5 - x*y))^2)": Rapid, "(x > 1)*sin(x*t*99)": Resolved,
	} {
		changes := compiled(t, text).Watcher(patch).Judge(Slices, 1).Changes
		require.Equal(t, want, slices.Max(changes[:]), text)
	}
	require.Equal(t, Rapid, compiled(t, "exp(-1e9*((t - 0.4)^2 + (2*t - 0.8)^2))").Watcher(patch).Judge(0, 1).Changes[0])
	require.Equal(t, 0.99*35, compiled(t, "-x*t").Watcher(patch).Judge(Slices, 1).Peaks[0])
}

// Some cell is at an extreme or a corner at every time, and must not look rapid however short the slices are.
func TestContinuousFormulasAreCalmInShortSlices(t *testing.T) {
	patch := Patch{X: centres(12), Y: centres(12)}
	for _, text := range []string{
		"exp(-10*((x - cos(t))^2 + (y - sin(t))^2))", "exp(-(x*cos(t) + y*sin(t))^2 - (y*cos(t) - x*sin(t))^2)", "sin(t + x)^2 + cos(t + x)^2",
		"cos(atan2(y - 2 - sin(t), x - cos(t)))", "1/(1 + hypot(x - cos(t), y - sin(t))^3)", "max(0, cos(x - t)*sin(y + t))", "sin(t + x)/(2 + cos(t*y))",
		"sqrt(max(0, 0.1 - (x - sin(t))^2))", "(x - t)*exp(-(x - t)^2)", "min(sin(t + x), cos(t - y))", "abs(x - t)^1.5", "(2 + sin(t + x))^cos(t)",
	} {
		w := compiled(t, text).Watcher(patch)
		for length := 1.0 / 64; length > 1e-3; length /= 4 {
			for first := 0.0; first*length < 4; first += 4 * Slices {
				assert.True(t, w.Judge(first, length).Changes == [Slices]Change{}, "%s from t = %g in slices of %g", text, first*length, length)
			}
		}
	}
}

func BenchmarkWatcher(b *testing.B) {
	const n = 64
	w := compiled(b, "exp(-(x - t)^2 - y^2)").Watcher(Patch{X: centres(n), Y: centres(n)})
	for b.Loop() {
		w.Judge(Slices, 0.01)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n*n*Slices), "ns/cell/slice")
}

package formula

import (
	"math"
	"regexp"
	"testing"

	"github.com/stretchr/testify/require"
)

func centres(n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = (float64(i) + 0.5) / float64(n)
	}
	return values
}

func TestSheetGivesTheBitsOfPlainEvaluation(t *testing.T) {
	plane := Patch{X: centres(2*chunk + 3), Y: centres(3), First: 1000, Stride: 700}
	line := Patch{Y: plane.X, First: 1000}
	for _, text := range []string{
		"2", "t", "x", "y", "x*y", "sin(t)", "x*t", "y*t", "exp(-x^2 - y^2)*sin(t)", "cos(3*x - t)*sin(y + 2*t) + x*y",
		"where(t < 1, random(1), y)*cos(x + y - t)", "random(2)", "(t + x)*(t + x)*y + sin(t + x) + t",
	} {
		for _, patch := range []Patch{plane, line} {
			scope, rows := NewScope(map[bool]Domain{true: Line, false: Plane}[patch.X == nil]), len(plane.Y)
			if patch.X == nil {
				text, rows = regexp.MustCompile(`\bx\b`).ReplaceAllString(text, "y"), 1
			}
			f, err := scope.Compile(text)
			require.NoError(t, err)
			sheet, want, got := f.Sheet(patch), make([]float64, len(plane.X)), make([]float64, len(plane.X))
			for _, time := range []float64{0.5, 2} {
				sheet.SetTime(time)
				for j := range rows {
					cells := Cells{X: patch.X, Y: patch.Y, First: patch.First + int64(j)*patch.Stride, T: time}
					if patch.X != nil {
						cells.Y = patch.Y[j : j+1]
					}
					f.CellEvaluator()(want, cells)
					sheet.Row(j, got)
					require.Equal(t, want, got, text)
				}
			}
			require.Zero(t, testing.AllocsPerRun(2, func() { sheet.SetTime(1); sheet.Row(0, got) }), text)
		}
	}
}

func TestSheetLeavesOneProductForEachCell(t *testing.T) {
	for text, kept := range map[string]int64{
		"0.1*exp(-x^2 - y^2)*sin(3*t + 1)^2": 100*30 + 1,
		"exp(-y^2)*cos(2*x - t)":             30 + 100 + 100 + 1,
	} {
		f := compiled(t, text)
		require.Len(t, f.parts().formula.steps, 3, "two operands and their product")
		require.Equal(t, 8*kept, f.SheetBytes(100, 30), text)
	}
}

// The values are from Abramowitz and Stegun's tables 9.1 and 9.8, which list exp(x)·K.
func TestNewFunctions(t *testing.T) {
	for text, want := range map[string]float64{
		"pow(x, 3)": 27, "pow(y, 2)": 4, "mod(7, x)": 1, "mod(y, x)": 1, "mod(x, y)": -1, "1 + mod(-6, x)": 1,
		"j0(1)": 0.765197686557967, "j1(y)": -0.5767248078,
		"exp(1)*k0(1)": 1.1444630797, "exp(1)*k1(1)": 1.6361534863, "exp(10)*k0(10)": 0.3916319344, "exp(10)*k1(10)": 0.4107665706,
	} {
		require.InEpsilon(t, want, valueAt(compiled(t, text), 3, -2), 3e-10, text)
	}
	require.True(t, math.IsInf(besselK(0, 0), 1) && math.IsInf(besselK(1, 0), 1) && math.IsNaN(besselK(0, -1)))
}

// The Wronskian I₀K₁ + I₁K₀ is 1/x, and the I have series of positive terms.
func TestBesselKKeepsItsWronskian(t *testing.T) {
	for x := 1e-12; x < 600; x *= 1.37 {
		var i0, i1 float64
		for k, term := 1.0, 1.0; term > 1e-18*i0; k++ {
			i0, i1 = i0+term, i1+term*x/(2*k)
			term *= x * x / (4 * k * k)
		}
		require.InEpsilon(t, 1/x, i0*besselK(1, x)+i1*besselK(0, x), 1e-13, x)
	}
}

func TestNamesOfFunctionsCanBeDefined(t *testing.T) {
	f := compiled(t, "pow*mod + j0 - j1 + k0*k1 + pow(2, 3)", "pow", "2", "mod", "x", "j0", "5", "j1", "1", "k0", "10", "k1", "k0")
	require.Equal(t, 118.0, valueAt(f, 3, 0))
}

func BenchmarkSheet(b *testing.B) {
	const n = 512
	sheet, dst := compiled(b, "exp(-x^2 - y^2)*sin(t)").Sheet(Patch{X: centres(n), Y: centres(n)}), make([]float64, n)
	for b.Loop() {
		sheet.SetTime(1)
		for j := range n {
			sheet.Row(j, dst)
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n*n), "ns/cell")
}

package formula

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func compiled(t testing.TB, text string, definitions ...string) Formula {
	t.Helper()
	scope := NewScope(Plane)
	for i := 0; i < len(definitions); i += 2 {
		require.NoError(t, scope.Define(definitions[i], definitions[i+1]))
	}
	f, err := scope.Compile(text)
	require.NoError(t, err, text)
	return f
}

func valueAt(f Formula, x, y float64) float64 {
	dst := []float64{0}
	f.Evaluator()(dst, []float64{x}, []float64{y}, 0)
	return dst[0]
}

func row(n int) (dst, x, y []float64) {
	dst, x, y = make([]float64, n), make([]float64, n), make([]float64, n)
	for i := range x {
		x[i], y[i] = float64(i)/float64(n), float64(i/7)/50
	}
	return dst, x, y
}

func TestValues(t *testing.T) {
	for text, want := range map[string]float64{
		"-x^2": -9, "-x**2": -9, "1/2": 0.5, "2^3^2": 512, "2^-1*x": 1.5, "x - y - 1": 4, "+x/y/2": -0.75,
		".5 + 2. + 1E1 + 010": 22.5, "100000000000000000000/1e20": 1, "−x\u00a0+\n1": -2,
		"x > 2 and y > 0": 0, "x > 2 OR y > 0": 1, "x >= 3 && y <= -2 || 0": 1, "(x == 3) + (y != 3)": 2,
		"y < 0 < x": 1, "0 < x < 2": 0, "where(y > 0, sqrt(y), 7)": 7, "where(1 < 2, x, y)": 3,
		"min(x, y)": -2, "max(y, 1, x, 2)": 3, "abs(y)*sign(y)": -2, "sign(x - 3)": 0, "hypot(x, 4)": 5,
		"atan2(x, 0)": math.Pi / 2, "log(exp(x))": 3, "log10(1000)": 3, "floor(x/2) + 10*ceil(x/2)": 21,
		"sin(pi/6)": 0.5, "cos(pi/x)": 0.5, "tan(pi/4)": 1, "asin(1)": math.Pi / 2, "acos(-1)": math.Pi, "4*atan(1)": math.Pi,
		"sinh(log(2))": 0.75, "cosh(log(2))": 1.25, "tanh(log(2))": 0.6, "sech(log(2))": 0.8,
		"asinh(0.75)": math.Ln2, "acosh(1.25)": math.Ln2, "atanh(0.6)": math.Ln2, "erf(1)": 0.8427007929497149,
	} {
		require.InDelta(t, want, valueAt(compiled(t, text), 3, -2), 1e-14, text)
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		" ": "empty", "1 +": `stops short after "+"`, "(1": "never closed", "1)": `unexpected ")" after "1"`,
		"2y": `between "2" and "y": write *`, "2(y)": "write *", "(y)(y)": "write *", "pi(2)": "not a function",
		"0,5": "decimal point", "1//2": `unexpected "/" after "/"`, "*2": "at the start", "y % 2": `character "%"`,
		"y = 1": "==", "“y”": "curly", "1e999": "too large", "e^y": "exp(", "sin": "is a function",
		"x": "1-D", "dx": "use dy", "Pi": "did you mean pi?", "speed": "[define]",
		"sqr(y)": "did you mean sqrt?", "ln(y)": "log", "sin(1, 2)": "one argument, not 2", "min(1)": "two arguments",
		"random(y)": "seed", "random()": "seed",
		strings.Repeat("(", 300) + "1" + strings.Repeat(")", 300): "200 deep",
		strings.Repeat("-", 1e6) + "1":                            "more than 10000",
	} {
		_, err := NewScope(Line).Compile(text)
		require.ErrorContains(t, err, want, "%.40s", text)
	}
}

func TestHabitsOfOtherLanguagesAreToldWhatToWrite(t *testing.T) {
	for text, want := range map[string]string{
		"1d-3": "1e-3", "2*y + 1.5D+10*x": "1.5e+10", "1.d0": "1e0", "x*0.5_dp": "0.5", "1e-3_8": "1e-3", "2f0": "* for a product", "10_000*x": "10000",
		"np.exp(x)": "exp,", "2*math.pi": "pi,", "scipy.special.j0(x)": "j0,", "std::sin(x)": "sin,", "np.arctan2(y, x)": "atan2", "np.e^x": "exp(1)",
		"x.^2": "^ without", "sin(x) .* y": "* without", "x./y": "/ without", "x1.**2": "** without", "sin.(x)": "( without", "2 .* x": "* without",
		"x.gt.1": ">", "1 .AND. y": "and", "x ~= 1": "!=", "x => 1": ">=", "(x > 0) & (y > 0)": "and", "|x|": "or, or abs(a)",
		"1 if x > 0 else 2": "where(", "x > 0 ? 1 : 2": "where(", "x % 2": "mod(", "Exp[x]": "round", "x²": "powers", "2×x": "*", "x ≤ 1": "<=",
		"arcsin(x)": "asin", "maximum(x, y)": "max", "besselk(0, x)": "k0", "2d": "* for a product", "2x1d2": "* for a product",
	} {
		_, err := NewScope(Plane).Compile(text)
		require.ErrorContains(t, err, ": write "+want, text)
	}
	require.Equal(t, 16.0, valueAt(compiled(t, "2.^x + 2.*a1d2", "a1d2", "4"), 3, 0))
}

func TestDefinitions(t *testing.T) {
	f := compiled(t, "sum + pi + in + max + max(1, 2)", "sum", "2*in", "in", "x", "pi", "3", "max", "10")
	require.Equal(t, 30.0, valueAt(f, 5, 0))
	require.True(t, f.UsesX())
	require.False(t, f.UsesY())

	value, ok := compiled(t, "where(a > 1, a^2, x)", "a", "sqrt(4)").Constant()
	require.True(t, ok)
	require.Equal(t, 4.0, value)

	for _, name := range []string{"x", "y", "t", "and", "2a", "a-b", ""} {
		require.Error(t, NewScope(Plane).Define(name, "1"), name)
	}
}

func TestFaultsNameTheirDefinition(t *testing.T) {
	scope := NewScope(Plane)
	for name, text := range map[string]string{"a": "b", "b": "c + 1", "c": "2*b"} {
		require.NoError(t, scope.Define(name, text))
	}
	_, err := scope.Compile("a")
	require.EqualError(t, err, "c: circular definition: b -> c -> b")
}

func TestSharedPartsAreListedOnce(t *testing.T) {
	definitions := []string{"a0", "x"}
	comparisons := "x"
	for i := range 100 {
		definitions = append(definitions, fmt.Sprint("a", i+1), fmt.Sprintf("a%d + a%[1]d", i))
		comparisons = "0 < (" + comparisons + ") < 2"
	}
	f := compiled(t, "a100", definitions...)
	require.Len(t, f.steps, 101)
	require.Equal(t, math.Ldexp(3, 100), valueAt(f, 3, 0))
	require.Equal(t, 1.0, valueAt(compiled(t, comparisons), 1, 0))
}

func TestLimitsOnDefinitions(t *testing.T) {
	scope := NewScope(Plane)
	for i := range 1000 {
		require.NoError(t, scope.Define(fmt.Sprint("a", i), fmt.Sprint("a", i+1)))
	}
	require.ErrorContains(t, scope.Check("a0"), "200 deep")

	var err error
	for i := 0; err == nil && i < 20; i++ {
		_, err = scope.Compile(fmt.Sprint(i, strings.Repeat("+x", 4000)))
	}
	require.ErrorContains(t, err, "50000 operations")
}

func TestValueDoesNotDependOnTheRow(t *testing.T) {
	const first = 1 << 33
	evaluate := compiled(t, "where(x < y, exp(-x^2), tanh(y)*x^1.5) + random(3)").Evaluator()
	want, x, y := row(1000)
	evaluate(want, x, y, first)
	for _, length := range []int{1, 3, chunk - 1, chunk, chunk + 1} {
		got := make([]float64, len(want))
		for i := 0; i < len(got); i += length {
			evaluate(got[i:min(i+length, len(got))], x[i:], y[i:], first+int64(i))
		}
		require.Equal(t, want, got, length)
	}
	require.Zero(t, testing.AllocsPerRun(5, func() { evaluate(want, x, y, 0) }))
}

func TestRandomIsUniformAndUncorrelated(t *testing.T) {
	const n = 100_000
	a, x, y := row(n)
	b := make([]float64, n)
	compiled(t, "random(1)").Evaluator()(a, x, y, 0)
	compiled(t, "random(2)").Evaluator()(b, x, y, 0)
	var mean, square, neighbours, seeds, largest float64
	for i := range a {
		mean += a[i] / n
		square += a[i] * a[i] / n
		neighbours += a[i] * a[(i+1)%n] / n
		seeds += a[i] * b[i] / n
		largest = max(largest, math.Abs(a[i]))
	}
	require.InDeltaSlice(t, []float64{0, 1.0 / 3, 0, 0}, []float64{mean, square, neighbours, seeds}, 2/math.Sqrt(n))
	require.LessOrEqual(t, largest, 1.0)
}

func BenchmarkGaussian(b *testing.B) {
	evaluate := compiled(b, "1 + exp(-(x^2 + y^2))").Evaluator()
	dst, x, y := row(4096)
	for b.Loop() {
		evaluate(dst, x, y, 0)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(dst)), "ns/cell")
}

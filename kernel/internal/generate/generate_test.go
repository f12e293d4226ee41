package main

import (
	"encoding/json"
	"flag"
	"go/ast"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var emulator = flag.String("emulator", "", "a command that runs arm64 programs, for the samples on NEON")

// The samples take the place of the real passes, and the tests of package
// compiled then run them on every kernel.
func TestSamplesAgreeWithTheirFormulas(t *testing.T) {
	internal, err := filepath.Abs("..")
	require.NoError(t, err)
	formulas, err := formulaFiles(filepath.Join(internal, "scheme"))
	require.NoError(t, err)
	samples := filepath.Join(internal, "generate", "testdata", "samples.go")
	s, err := parseSource(append(formulas, samples))
	require.NoError(t, err)
	s.keepOnly("samples")
	files, err := translate(s)
	require.NoError(t, err)

	dir, overlay := t.TempDir(), map[string]string{filepath.Join(internal, "scheme", "samples.go"): samples}
	existing, err := filepath.Glob(filepath.Join(internal, "compiled", "*"))
	require.NoError(t, err)
	kept := []string{"passes_test.go", "rig_test.go", "across_test.go"}
	for _, path := range existing {
		name := filepath.Base(path)
		if strings.HasPrefix(name, generatedPrefix) || strings.HasSuffix(name, "_test.go") && !slices.Contains(kept, name) {
			overlay[path] = ""
		}
	}
	require.NoError(t, replaceFiles(dir, files))
	for name := range files {
		overlay[filepath.Join(internal, "compiled", name)] = filepath.Join(dir, name)
	}
	text, err := json.Marshal(map[string]map[string]string{"Replace": overlay})
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(filepath.Join(dir, "overlay.json"), text, 0o600))

	test := func(environment []string, flags ...string) string {
		command := exec.Command("go", append([]string{"test", "../compiled", "-v", "-vet=off", "-timeout=1m", "-overlay", filepath.Join(dir, "overlay.json")}, flags...)...)
		command.Env = append(os.Environ(), environment...)
		out, err := command.CombinedOutput()
		require.NoError(t, err, string(out))
		return string(out)
	}
	if results := filepath.Join(dir, "results"); *emulator == "" {
		assert.Contains(t, test(nil), "PASS: TestEveryPassAgreesWithItsFormula/scalar")
	} else {
		test(nil, "-record", results)
		assert.Contains(t, test([]string{"GOARCH=arm64"}, "-exec", *emulator, "-replay", results), "PASS: TestEveryPassAgreesWithItsFormula/neon")
	}
	assert.Contains(t, string(files["generated_passes_test.go"]), `describe(Switches, "p.Doubled p.Inner.Negated s.Line", false)`)
	assert.Equal(t, 1, strings.Count(string(files["generated_samples_avx2_amd64.s"]), "TEXT ·avx2PairHalved("))
	assert.Equal(t, 1, strings.Count(string(files["generated_samples_avx2_amd64.s"]), "XCHGQ"), "one sample is pipelined")
}

func (s *source) keepOnly(file string) {
	s.passes = slices.DeleteFunc(s.passes, func(p pass) bool { return s.fileOf(p.at) != file })
	s.shared = slices.DeleteFunc(s.shared, func(f *ast.FuncDecl) bool { return s.fileOf(f) != file })
}

// generateFrom translates a pass with one line for its body, line 2, and one of declarations, line 4.
func generateFrom(t *testing.T, body, declarations string) (map[string][]byte, error) {
	path := filepath.Join(t.TempDir(), "f.go")
	require.NoError(t, os.WriteFile(path, []byte("package scheme; func (p *P) At(s *Scheme, i int) {\n"+body+"\n}\n"+declarations+`
		type Row [16]float64
		type Scheme struct { A, B bool; R *Row }
		type pair struct{ a, b float64 }
		type P struct { X, Y, hidden *Row; K, last float64; N int; Small float32; Slice []float64; Pair *pair; Own Row; Number *float64 }`), 0o600))
	return generate([]string{path})
}

func TestImpossibleAndEqualSettingsGetNoRoutine(t *testing.T) {
	const body = "if s.A { p.X[i]++ }; if s.B { p.Y[i]++ }"
	for _, c := range []struct {
		body, declarations string
		routines           int
	}{
		{body, "", 4},
		{body, "func (p *P) Possible(s *Scheme) bool { return !s.A || s.B }", 3},
		{"if s.A || s.B { p.X[i]++ }", "", 2},
	} {
		files, err := generateFrom(t, c.body, c.declarations)
		require.NoError(t, err)
		assert.Equal(t, c.routines, strings.Count(string(files["generated_f_avx512_amd64.s"]), "TEXT"), c)
	}
}

func TestWhatHasNoTranslationIsRefused(t *testing.T) {
	for _, c := range []struct{ body, declarations, line, reason string }{
		{"p.X[i+1] = p.X[i]", "", "2", "stored at one offset"},
		{"p.X[i], p.X[i+1] = 1, 2", "", "2", "stored at one offset"},
		{"p.X[i] = p.Y[i-1]", "", "2", "before cell i"},
		{"p.X[i] = p.Y[2*i]", "", "2", "operator *"},
		{"p.X[i] = p.Y[9-i]", "", "2", "operator -"},
		{"p.X[i] = p.Y[3]", "", "2", "only be rows"},
		{"p.X[3] = 1", "", "2", "only be rows"},
		{"p.last += p.X[i]; p.Y[i] = p.last", "", "2", "the cell before"},
		{"p.X[i] = p.last", "", "2", "export it"},
		{"p.X[i] = float64(i)", "", "2", "conversion"},
		{"if i > 2 { p.X[i] = 1 }", "", "2", "operator >"},
		{"k := 1; p.X[i+k<<1] = 1", "", "2", "operator <<"},
		{"k := 0; p.X[i+1/k] = 1", "", "2", "operator /"},
		{"k := 2; p.X[i] = [2]float64{}[k]", "", "2", "out of range"},
		{"p.X[i] = p.Y[i+int(p.K)]", "", "2", "conversion"},
		{"p.X[i+p.N] = 1", "", "2", "type int"},
		{"p.X[i] = float64(p.Small)", "", "2", "type float32"},
		{"p.X[i] = p.Slice[i]", "", "2", "[]float64"},
		{"p.X[i] = p.Pair.a", "", "2", "only be rows"},
		{"p.X[i] = *p.Number", "", "2", "must lead to rows"},
		{"p.X[i] = p.Own[i]", "", "2", "the pass points at"},
		{"p.X[i] = s.R[i]", "", "2", "the pass points at"},
		{"p.hidden[i] = 1", "", "2", "export it"},
		{"var r *Row; r[i] = 1", "", "2", "the pass points at"},
		{"p.K = 1", "", "2", "can be assigned to"},
		{"p.X = p.Y", "", "2", "can be assigned to"},
		{"*p.X = Row{}", "", "2", "can be assigned to"},
		{"r := *p.X; r[i] = 1", "", "2", "copies whole rows"},
		{"v := pair{}; w := &v; w.a = 1", "", "2", "pointer to a local"},
		{"v := pair{}; v.set()", "func (v *pair) set() { v.a = 1 }", "2", "pointer to a local"},
		{"p.X[i] = k", "var k = 1.0", "2", "neither a local"},
		{"k = 2", "var k = 1.0", "2", "can be assigned to"},
		{"p.X[i] = min(p.K, 1)", "", "2", "not a plain function"},
		{"func() {}()", "", "2", "not a plain function"},
		{"f := p.At; f(s, i)", "", "2", "used as a value"},
		{"f(1, 2)", "func f(...float64) {}", "2", "variadic"},
		{"f(1.0)", "func f[T any](T) {}", "2", "generic"},
		{"f()", "func f() { f() }", "4", "calls itself"},
		{"for range 3 { if s.A { break } }", "", "2", "break"},
		{"for range 3 { continue }", "", "2", "continue"},
		{"for {}", "", "2", "too long"},
		{"for k := 0; k >= 0; k++ {}", "", "2", "too long"},
		{"switch {}", "", "2", "kind of statement"},
		{"defer p.At(s, i)", "", "2", "kind of statement"},
		{"_ = p.X[1:]", "", "2", "kind of expression"},
		{"_ = []float64{1}", "", "2", "only structs and arrays"},
		{"if (pair{}) == (pair{p.K, 0}) { p.X[i] = 1 }", "", "2", "operator =="},
		{"if (p.X[i] > 0) == (p.Y[i] > 0) { p.X[i] = 1 }", "", "2", "operator =="},
		{"if p.X != nil { p.X[i] = 1 }", "", "2", "no translation"},
		{"if p.X[i] > 0 { return }", "", "2", "cannot return"},
		{"for p.X[i] > 0 { for range 2 { return } }", "", "2", "cannot return"},
		{"k := 0; if p.X[i] > 0 { k++ }; p.Y[i+k] = 1", "", "2", "can differ between cells"},
		{"r := p.X; if p.X[i] > 0 { r = p.Y }; r[i] = 1", "", "2", "can differ between cells"},
		{"_ = p.X[i] > 0 && f(p, i)", "func f(p *P, i int) bool { p.Y[i] = 1; return true }", "2", "must not store"},
		{"", "//generate:shared\nfunc f(*Row) {}", "5", "shared function takes"},
		{"", "type Q struct{}; func (Q) At(int) {}", "4", "a pass is"},
		{"", "func (p *P) Possible(*Scheme) bool { return p.K > 0 }", "4", "only depend on switches"},
	} {
		_, err := generateFrom(t, c.body, c.declarations)
		if assert.ErrorContains(t, err, c.reason, c.body) {
			assert.ErrorContains(t, err, "f.go:"+c.line+":", c.body)
		}
	}
}

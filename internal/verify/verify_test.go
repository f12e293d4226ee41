package verify

import (
	"io"
	"math"
	"math/cmplx"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mrswpar/internal/comm"
	"mrswpar/internal/geometry"
	"mrswpar/internal/testkit"
	"mrswpar/kernel"
)

// verdict runs checks in this process, and makes sure that all ranks agree.
func verdict(t *testing.T, ranks int, checks ...Check) (Summary, string) {
	t.Helper()
	var out strings.Builder
	summaries := make([]Summary, ranks)
	require.NoError(t, comm.RunLocal(ranks, func(c comm.Comm) error {
		summaries[c.Rank()] = Run(c, checks, Options{}, &out)
		return nil
	}))
	for _, summary := range summaries {
		require.Equal(t, summaries[0], summary)
	}
	return summaries[0], out.String()
}

func TestDefaultChecks(t *testing.T) {
	dir, page := t.TempDir(), manual(t)
	t.Chdir(dir)
	t.Cleanup(func() {
		left, err := os.ReadDir(dir)
		require.NoError(t, err)
		require.Empty(t, left)
	})
	checks, err := Select(nil, false)
	require.NoError(t, err)
	// These cost much and share their code with others. CI runs them, through verify --all.
	checks = slices.DeleteFunc(checks, func(check Check) bool {
		return slices.Contains([]string{"balance", "example8", "sponge", "dam-break", "open-alfven"}, check.Name)
	})
	// Checks side by side, on one rank each, waste less than ranks that wait for one another.
	ranks := map[string]int{"ranks": 4, "forms": 4, "reference": 2, "smooth-globe": 2, "files": 7, "example1": 3, "mass": 5}
	for _, check := range checks {
		t.Run(check.Name, func(t *testing.T) {
			t.Parallel()
			summary, out := verdict(t, max(1, ranks[check.Name]), check)
			require.Empty(t, summary.Missed, out)
			require.True(t, summary.Values > 0 || check.Name == "kernels" && !kernel.HasVector())
			if check.Name == "williamson2" {
				assert.Contains(t, page, out, "the manual's example")
			}
		})
	}
}

func TestKnownFaultsAreMissed(t *testing.T) {
	for name, body := range map[string]func(*lab){
		"the unbalanced scheme drifts": func(l *lab) {
			l.small("", l.run(builtIn("example1").with("scheme.balanced=false")).drift(), driftBound("paper"))
		},
		"paper wears a jet away":         func(l *lab) { l.steady(shearedJet().with("time.end=1"), 1) },
		"nothing is checked":             func(*lab) {},
		"a miss on the ranks within one": onSeveralRanks(func(l *lab) { l.positive("", 0) }),
		"paper has the wrong shocks":     func(l *lab) { l.converges("colliding", builtIn("colliding-streams").variant("paper"), streams(-3)) },
		"a run fails":                    func(l *lab) { l.run(builtIn("parting-streams").variant("paper")) },
	} {
		t.Run(name, func(t *testing.T) {
			sound := Check{Name: "sound", body: func(l *lab) { l.steady(builtIn("example1"), 1e-12) }}
			summary, out := verdict(t, 3, Check{Name: "faulty", body: body}, sound)
			require.Equal(t, []string{"faulty"}, summary.Missed)
			require.Contains(t, out, "MISS")
			_, rest, _ := strings.Cut(out, "sound")
			require.Equal(t, 3, strings.Count(rest, " ok\n"), "the next check must run")
		})
	}
}

func TestEveryKindOfBound(t *testing.T) {
	for name, c := range map[string]struct {
		judge   func(s *sheet, ours float64)
		inside  float64
		outside []float64
	}{
		"small":    {func(s *sheet, v float64) { s.small("", v, 1) }, 1, []float64{1.1, -1.1}},
		"near":     {func(s *sheet, v float64) { s.near("", v, 5, 1) }, 4.1, []float64{3.9, 6.1}},
		"within":   {func(s *sheet, v float64) { s.within("", v, -200, 1) }, -201, []float64{-197, -203, 200}},
		"about":    {func(s *sheet, v float64) { s.about("", v, 3, 3) }, 8, []float64{0.9, 10}},
		"order":    {func(s *sheet, v float64) { s.order("", v, 2, 1.8) }, 2.5, []float64{1.7}},
		"atMost":   {func(s *sheet, v float64) { s.atMost("", v, 1) }, -2, []float64{1.1}},
		"between":  {func(s *sheet, v float64) { s.between("", v, 1, 2) }, 2, []float64{0.9, 2.1}},
		"positive": {func(s *sheet, v float64) { s.positive("", v) }, 1, []float64{0}},
		"holds":    {func(s *sheet, v float64) { s.holds("", v == 1) }, 1, []float64{0}},
		"negative": {func(s *sheet, v float64) { s.negative("", v) }, -1, []float64{0}},
	} {
		for _, ours := range append(c.outside, c.inside, math.NaN()) {
			s := sheet{out: io.Discard}
			c.judge(&s, ours)
			assert.Equal(t, ours != c.inside, s.missed, "%s of %g", name, ours)
		}
	}
}

func TestExactRiemannSolutions(t *testing.T) {
	magnetic := magneticRiemann()
	assert.InDelta(t, 1.42147265, magnetic.middle().h, 1e-8)
	assert.InDelta(t, -0.48909975, magnetic.middle().v, 1e-8)
	assert.InDelta(t, -1.649554, shockSpeed(magnetic.south, magnetic.middle()), 1e-6)
	assert.InDelta(t, 0.0625, streams(1.5).middle().h, 1e-13)
	h := streams(-3).middle().h
	assert.InDelta(t, 3, (h-1)*math.Sqrt((h+1)/(2*h)), 1e-13)
	// A rarefaction that spans the dam leaves 4/9 of the depth there.
	assert.InDelta(t, 4.0/9, riemann{south: stream{h: 1}, north: stream{h: 0.01}}.depth(0.4)(0, 0), 1e-13)
}

func TestMeasuresOfAField(t *testing.T) {
	grid := geometry.Grid{X: [2]float64{0, 2 * math.Pi}, Y: [2]float64{0, 2 * math.Pi}, NX: 64, NY: 48}
	of := func(formula func(x, y float64) float64) field {
		return field{grid, make([]float64, grid.NX*grid.NY)}.against(func(x, y float64) float64 { return -formula(x, y) })
	}
	wave := of(func(x, y float64) float64 { return math.Cos(x-2) * math.Cos(y) })
	assert.InDelta(t, math.Cos(0.01-2)*math.Cos(6.27), wave.interpolated(0.01, 6.27), 1e-5)
	assert.InDelta(t, 2, wave.crest(0), 1e-4)
	assert.InDelta(t, 0, cmplx.Abs(wave.mode(1, 1)-cmplx.Rect(0.25, -2)), 1e-14)

	divergence := cornerDivergence(frame{Fields: map[string]field{"ha": wave, "hb": wave}})
	assert.Less(t, divergence.against(func(x, y float64) float64 { return -math.Sin(x + grid.DX()/2 - 2 + y + grid.DY()/2) }).size(), 2e-5)

	sphere := geometry.Grid{X: [2]float64{-180, 180}, Y: [2]float64{-90, 90}, NX: 64, NY: 32, Radius: 2}
	bulge := field{sphere, make([]float64, 64*32)}.against(onUnitSphere(func(x, y, z float64) float64 { return -(z*z + 0.6*x + 0.8*y) }))
	assert.InEpsilon(t, 16*math.Pi/3, bulge.integral(), 1e-4)
	longitude, height := equatorialPeak(bulge)
	assert.InDelta(t, math.Atan2(0.8, 0.6)/geometry.Degree, longitude, 0.02)
	assert.InDelta(t, 1, height, 1e-4)

	line := field{geometry.Grid{OneD: true, X: [2]float64{0, 1}, Y: [2]float64{-0.2, 0.2}, NX: 1, NY: 4}, []float64{1, 2, 3, 4}}
	assert.Equal(t, []float64{0, 2, 3, 0}, line.inside(0.1).Values)
}

func TestGillsSolutionSatisfiesItsEquations(t *testing.T) {
	const x, y, step, damping = 0.7, -1.3, 1e-5, 0.3
	theory := heatedEquator{heating: 1, damping: damping, period: 20}
	slope := func(k int, dx, dy float64) float64 {
		return (theory.at(x+dx, y+dy)[k] - theory.at(x-dx, y-dy)[k]) / (2 * step)
	}
	here := theory.at(x, y)
	h, u, v := here[0], here[1], here[2]
	assert.InDelta(t, -slope(0, step, 0), damping*u-y*v, 1e-8)
	assert.InDelta(t, -slope(0, 0, step), damping*v+y*u, 1e-8)
	assert.InDelta(t, math.Exp(-(x*x+y*y)/2), damping*h+slope(1, step, 0)+slope(2, 0, step), 1e-8)
}

func manual(t *testing.T) string {
	t.Helper()
	page, err := os.ReadFile("../../docs/verification.md")
	require.NoError(t, err)
	return string(page)
}

func TestTheManualNamesEveryCheck(t *testing.T) {
	page := manual(t)
	for _, check := range All() {
		assert.True(t, strings.Contains(page, "`"+check.Name+"`") || strings.Contains(page, " "+check.Name+"`"), check.Name)
	}
}

func TestAValueWithoutABoundSaysSoAndIsNotCounted(t *testing.T) {
	summary, out := verdict(t, 1, Check{Name: "shown", body: func(l *lab) { l.note("a figure", 3) }})
	assert.Regexp(t, `a figure +3 +not judged\n`, out)
	assert.Equal(t, Summary{Missed: []string{"shown"}}, summary)
}

func TestSelect(t *testing.T) {
	quick, _ := Select(nil, false)
	full, _ := Select(nil, true)
	require.Len(t, full, len(All()))
	require.Less(t, len(quick), len(full))
	named, err := Select([]string{"example6"}, false)
	require.NoError(t, err)
	require.Len(t, named, 1)
	_, err = Select([]string{"vortexes"}, false)
	require.ErrorContains(t, err, "did you mean vortices?")
}

func TestUnderRealLaunchers(t *testing.T) {
	program := filepath.Join(t.TempDir(), "mrswpar")
	built, err := exec.Command("go", "build", "-o", program, "mrswpar/cmd/mrswpar").CombinedOutput()
	require.NoError(t, err, string(built))
	for _, launcher := range testkit.Launchers() {
		t.Run(launcher.Name, func(t *testing.T) {
			// No more ranks than cores, since MPICH spins. Example 1 leaves one idle.
			cmd := launcher.Command(t, 2, program, "verify", "ranks", "forms", "kernels", "files", "example1")
			cmd.Dir = t.TempDir()
			out, err := cmd.CombinedOutput()
			require.NoError(t, err, string(out))
			require.Contains(t, string(out), "ranks: 2; engine: mpi")
			require.Equal(t, 1, strings.Count(string(out), "within their bounds"))
		})
	}
}

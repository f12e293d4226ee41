package verify

import (
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mrswpar/internal/comm"
	"mrswpar/internal/testkit"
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
	dir := t.TempDir()
	t.Chdir(dir)
	t.Cleanup(func() {
		left, err := os.ReadDir(dir)
		require.NoError(t, err)
		require.Empty(t, left)
	})
	checks, err := Select(nil, false)
	require.NoError(t, err)
	// Checks side by side, on one rank each, waste less than ranks that wait for one another.
	ranks := map[string]int{"ranks": 6, "forms": 4, "files": 7, "example1": 3, "mass": 5}
	for _, check := range checks {
		t.Run(check.Name, func(t *testing.T) {
			t.Parallel()
			summary, out := verdict(t, max(1, ranks[check.Name]), check)
			require.Empty(t, summary.Missed, out)
			require.Positive(t, summary.Values)
		})
	}
}

func TestKnownFaultsAreMissed(t *testing.T) {
	for name, body := range map[string]func(*lab){
		"the unbalanced scheme drifts": func(l *lab) { l.steady(builtIn("example1").with("scheme.balanced=false")) },
		"paper wears a jet away":       func(l *lab) { l.steady(shearedJet().with("time.end=1")) },
		"paper has the wrong shocks":   func(l *lab) { l.converges("colliding", builtIn("colliding-streams").variant("paper"), streams(-3)) },
		"a run fails":                  func(l *lab) { l.run(builtIn("parting-streams").variant("paper")) },
	} {
		t.Run(name, func(t *testing.T) {
			sound := Check{Name: "sound", body: func(l *lab) { l.steady(builtIn("example1")) }}
			summary, out := verdict(t, 3, Check{Name: "faulty", body: body}, sound)
			require.Equal(t, []string{"faulty"}, summary.Missed)
			require.Contains(t, out, "MISS")
			_, rest, _ := strings.Cut(out, "sound")
			require.Equal(t, 2, strings.Count(rest, " ok\n"), "the next check must run")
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
			cmd := launcher.Command(t, 2, program, "verify", "ranks", "forms", "files", "example1")
			cmd.Dir = t.TempDir()
			out, err := cmd.CombinedOutput()
			require.NoError(t, err, string(out))
			require.Contains(t, string(out), "ranks: 2; engine: mpi")
			require.Equal(t, 1, strings.Count(string(out), "within their bounds"))
		})
	}
}

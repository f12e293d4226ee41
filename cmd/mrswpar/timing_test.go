package main

import (
	"encoding/json"
	"image/png"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"mrswpar/internal/scaling"
)

func TestBenchSplitsItsTime(t *testing.T) {
	sh := newShell(t)
	const line = "bench basin.toml --ranks 2 --steps 7 --kernel scalar --set scheme.form=global "
	require.Regexp(t, `(?s)halo wait.*prefix sums.*7 steps in .* updates a second`, sh.run(0, line).out)

	var m scaling.Measurement
	require.NoError(t, json.Unmarshal([]byte(sh.run(0, line+"--json").out), &m))
	require.Equal(t, "scalar", m.Kernel)
	require.Equal(t, 2, m.Ranks)
	require.Equal(t, 7.0*3*37*23, m.Updates)
	require.Equal(t, m.Updates/m.Seconds, m.Speed)
	var lowest, highest float64
	for _, part := range m.Parts() {
		require.Positive(t, part.Lowest, part.Name)
		lowest, highest = lowest+part.Lowest, highest+part.Highest
	}
	require.LessOrEqual(t, lowest, m.Seconds+1e-9)
	require.GreaterOrEqual(t, highest, m.Seconds-1e-9)
	require.Equal(t, []string{"basin.toml"}, sh.list("."))
}

func TestBenchMeasuresTheRanksOwnWork(t *testing.T) {
	var m scaling.Measurement
	require.NoError(t, json.Unmarshal([]byte(newShell(t).run(0, "bench basin.toml --ranks 3 --steps 7 --balance --json").out), &m))
	require.Positive(t, m.Work.Lowest)
	require.IsNonDecreasing(t, []float64{m.Work.Lowest, m.Work.Mean, m.Work.Highest})
	require.Equal(t, m.Work.Highest/m.Work.Mean, m.Work.Ratio)
}

func TestScaleWritesItsStudies(t *testing.T) {
	onEveryEngine(t, func(t *testing.T, sh, launched shell) {
		const line = "scale basin.toml --ranks 2,1 --steps 2 --repeats 1 --launcher"
		launcher, cells := "", []float64{23, 23, 23, 46}
		words := []string{"--study", "both"}
		if launched.launcher != nil {
			launcher, cells, words[1] = strings.Join(launched.launcher.Words(t), " "), cells[2:], "weak"
			sh = sh.after(`export OMPI_MCA_orte_tmpdir_base="$0"`)
		}
		out := sh.run(0, line, append([]string{launcher}, words...)...).out
		require.Regexp(t, `weak +2 +1x2 +37x46 `, out)

		const table = "scaling/scaling.csv"
		require.Equal(t, cells, sh.column(table, "ny"))
		speeds := sh.column(table, "updates_per_second")
		require.InDeltaSlice(t, []float64{1, speeds[1] / speeds[0] / 2}, sh.column(table, "efficiency")[:2], 1e-12)
		require.Positive(t, sh.column(table, "kernel")[0])
		sh.isPicture("scaling/scaling.png")
		sh.leavesAlone("scaling", func() { sh.run(statusBadInput, line, launcher).complains(`add --overwrite`) })
	})
}

func TestScaleKeepsWhatItMeasuredBeforeAFailure(t *testing.T) {
	sh := newShell(t)
	e := sh.run(statusFailed, "scale basin.toml --ranks 1,199 --steps 1 --repeats 1")
	require.Contains(t, e.err, "the run on 199 ranks failed")
	require.Contains(t, e.err, "198 ranks would fit")
	require.Equal(t, []float64{1}, sh.column("scaling/scaling.csv", "ranks"))
}

func (sh shell) isPicture(name string) {
	sh.t.Helper()
	config, err := png.DecodeConfig(strings.NewReader(sh.read(name)))
	require.NoError(sh.t, err)
	require.Greater(sh.t, config.Width, 300)
}

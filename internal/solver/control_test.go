package solver

import (
	"math"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"mrswpar/internal/casefile"
	"mrswpar/internal/comm"
	"mrswpar/internal/model"
)

const (
	ranks = 4
	bump  = `
grid = { x = [0, 4], y = [0, 3], nx = 16, ny = 12 }
initial = { h = "1 + 0.1*exp(-x^2 - y^2)", ha = 0.5 }
time = { end = 0.1, dt = 0.01 }
history = { steps = 1 }`
)

// onRanks runs the bump, with a job that the last rank may change.
func onRanks(t *testing.T, dir string, mode Mode, changeLast func(*Job)) (results [ranks]Result, errs [ranks]error) {
	t.Helper()
	require.NoError(t, comm.RunLocal(ranks, func(c comm.Comm) error {
		job := Job{Dir: dir, Mode: mode, Source: func() (casefile.Source, error) { return casefile.Source{Name: "bump", Text: []byte(bump)}, nil }}
		if c.Rank() == ranks-1 {
			changeLast(&job)
		}
		results[c.Rank()], errs[c.Rank()] = Run(c, job)
		return nil
	}))
	return results, errs
}

func TestOneRankStopsAllAtOneStep(t *testing.T) {
	dir := t.TempDir()
	var step int64
	for _, leg := range []struct {
		change  func(*Job)
		outcome Outcome
		step    int64
	}{
		{func(job *Job) { job.Signal = func() bool { return true } }, Signalled, 0},
		{func(job *Job) { job.Deadline = time.Now() }, OutOfTime, 1},
		{func(job *Job) {
			job.Observe = func(_ *model.Model, now Clock, _ model.Totals) { step = now.Step }
			job.Signal = func() bool { return step == 4 }
		}, Signalled, 5},
		{func(job *Job) { job.Deadline = time.Now().Add(time.Hour) }, Finished, 10},
		{func(*Job) {}, AlreadyFinished, 10},
	} {
		results, errs := onRanks(t, dir, Continue, leg.change)
		for rank, result := range results {
			require.NoError(t, errs[rank])
			require.Equal(t, leg.outcome, result.Outcome)
			require.Equal(t, leg.step, result.Clock.Step)
			require.True(t, result.Resumable)
		}
	}
}

func TestNaNOnTheLastRankFailsAllAtOnce(t *testing.T) {
	dir := t.TempDir()
	checkpoint := func() []byte {
		data, _ := os.ReadFile(filepath.Join(dir, "checkpoint")) // compared below
		return data
	}
	var before []byte
	_, errs := onRanks(t, dir, Fresh, func(job *Job) {
		job.Observe = func(m *model.Model, now Clock, _ model.Totals) {
			if now.Step == 3 {
				before = checkpoint()
				m.Arrays()(0, m.Block.NY-1)[m.Block.NX-1] = math.NaN()
			}
		}
	})
	for _, err := range errs {
		require.Regexp(t, `(no longer finite near|depth is \S+ at) x = [23]\S+, y = [12]\S+, step 4, t = 0.04: .*checkpoint from t = 0 is intact`, err)
		require.NotErrorAs(t, err, new(InputError))
	}
	require.NotEmpty(t, before)
	require.Equal(t, before, checkpoint())
}

func TestWalltimeLeavesRoomForTheCheckpoint(t *testing.T) {
	born := time.Now()
	p := poll{longest: time.Second, run: &run{Job: Job{Deadline: born.Add(time.Hour)}, born: born, saved: savedState{takes: 4 * time.Minute}}}
	require.False(t, p.outOfTime(born.Add(50*time.Minute)))
	require.True(t, p.outOfTime(born.Add(53*time.Minute)))
}

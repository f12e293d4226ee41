package console

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"mrswpar/internal/solver"
)

func TestLogGetsALineNowAndThen(t *testing.T) {
	var log strings.Builder
	p := newProgress(&log, 4, 10)
	// Resumed at t = 4, the run has taken ten hours over a third of what was left.
	p.began, p.due, p.pause = time.Now().Add(-10*time.Hour), time.Time{}, time.Hour
	p.show(solver.Clock{Step: 70, Time: 6})
	p.show(solver.Clock{Step: 71, Time: 6.1})
	p.erase()
	require.Regexp(t, `^ 60%  20h0m\d+s left, t = 6 of 10, step 70\n$`, log.String())
	require.Equal(t, longestLine, p.pause)
}

func TestNarrowTerminalGetsFewerFacts(t *testing.T) {
	for columns, want := range map[int]string{-5: "", 13: "2s left", 14: "2s left, t = 1", 80: "2s left, t = 1, step 9"} {
		require.Equal(t, want, fit([]string{"2s left", "t = 1", "step 9"}, columns))
	}
}

func TestQuietRunTellsOnlyOfAStop(t *testing.T) {
	var log strings.Builder
	c := Console{Out: &log, Quiet: true, Dir: "Ann's jet"}
	c.Result(solver.Result{Outcome: solver.Finished})
	c.Result(solver.Result{Outcome: solver.Signalled, Clock: solver.Clock{Step: 3, Time: 0.5}})
	require.Equal(t, `stopped by a signal at step 3, t = 0.5, with a checkpoint; to go on: mrswpar resume 'Ann'\''s jet'`+"\n", log.String())
}

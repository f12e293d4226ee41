package solver

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestFixedStepsLeaveNoSliver(t *testing.T) {
	for _, c := range []struct {
		dt, end float64
		steps   int64
	}{{0.1, 1, 10}, {1.0 / 3, 10, 30}, {1e-4, 100, 1e6}, {0.7, 7e5, 1e6}, {0.3, 1, 4}, {5, 1, 1}} {
		times := timetable{frames: []float64{0, c.end}, fixed: true}
		var now Clock
		for atFrame := false; !atFrame; {
			now, atFrame = times.next(now, c.dt)
		}
		require.Equal(t, c.steps, now.Step, "dt = %g", c.dt)
		require.Equal(t, c.end, now.Time)
	}
}

func TestStepsVisitEveryFrameAndStayWithinTheirLimit(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	times := timetable{frames: []float64{0}}
	for k := range 200 {
		times.frames = append(times.frames, times.frames[k]+random.ExpFloat64())
	}
	visited := []float64{0}
	for now := (Clock{}); now.Time < times.frames[200]; {
		dt := 0.01 + 0.3*random.Float64()
		after, atFrame := times.next(now, dt)
		require.Positive(t, after.DT)
		require.LessOrEqual(t, after.DT, dt*(1+1e-8))
		require.InDelta(t, now.Time+after.DT, after.Time, 1e-13)
		if now = after; atFrame {
			visited = append(visited, now.Time)
		}
	}
	require.Equal(t, times.frames, visited)
}

package figure

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mrswpar/internal/plot/canvas"
)

func sampled(n int, f func(x, y float64) float64) Grid {
	g := Grid{X: Range{-2, 2}, Y: Range{-2, 2}, Nx: n, Ny: n}
	for k := range n * n {
		g.Values = append(g.Values, f(g.centre(k%n, k/n)))
	}
	return g
}

func TestContourOfAConeIsOneCircle(t *testing.T) {
	lines := contour(sampled(80, math.Hypot), 1)
	require.Len(t, lines, 1)
	circle := lines[0]
	require.Equal(t, circle[0], circle[len(circle)-1])
	length := 0.0
	for i, p := range circle[1:] {
		require.InDelta(t, 1, math.Hypot(p.X, p.Y), 1e-3)
		length += distance(circle[i], p)
	}
	require.InDelta(t, 2*math.Pi, length, 5e-3)
}

func TestContoursPassASaddleOnTheRightSide(t *testing.T) {
	g := sampled(10, func(x, y float64) float64 { return x * y })
	for _, level := range []float64{-0.01, 0.01} {
		lines := contour(g, level)
		require.Len(t, lines, 2)
		for _, line := range lines {
			for _, p := range line {
				require.InDelta(t, level, p.X*p.Y, 1e-12)
				require.Positive(t, p.X*line[0].X, "a branch of a hyperbola keeps to its quadrant")
			}
		}
	}
}

func streamlines(box canvas.Box, velocity func(canvas.Point) canvas.Point) (lines [][]canvas.Point) {
	t, starts := newStreamliner(box, flatSurface{box, velocity})
	for _, line := range t.trace(starts) {
		lines = append(lines, t.project(line)...)
	}
	return lines
}

func TestLinesThinOutWhereTheFieldIsWeak(t *testing.T) {
	var crossings [3]float64
	strength := func(p canvas.Point) float64 { return []float64{1, 0.4, 0.001}[min(max(int(p.Y/200), 0), 2)] }
	lines := streamlines(canvas.Box{Width: 30, Height: 600}, func(p canvas.Point) canvas.Point { return canvas.Point{X: strength(p)} })
	for _, line := range lines {
		crossings[int(line[0].Y/200)]++
	}
	require.InDelta(t, 0.4, crossings[1]/crossings[0], 0.1)
	require.Zero(t, crossings[2])
	var ends [][]vec3
	for _, line := range lines {
		ends = append(ends, []vec3{{Y: line[0].Y}, {Y: line[len(line)-1].Y}})
	}
	pieces := byWidth(ends, func(p vec3) float64 { return strength(canvas.Point{Y: p.Y}) })
	require.Len(t, pieces[flowWidths-1], int(crossings[0]), "only the strong field has the widest pen")
}

func TestStreamlinesOfARotationAreCirclesThatRunWithIt(t *testing.T) {
	centre := canvas.Point{X: 100, Y: 100}
	lines := streamlines(canvas.Box{Width: 200, Height: 200}, func(p canvas.Point) canvas.Point {
		return canvas.Point{X: (centre.Y - p.Y) / distance(p, centre), Y: (p.X - centre.X) / distance(p, centre)}
	})
	closed := 0
	for _, line := range lines {
		for i, p := range line[1:] {
			require.InDelta(t, distance(line[0], centre), distance(p, centre), 0.05)
			require.Positive(t, (line[i].X-centre.X)*(p.Y-centre.Y)-(line[i].Y-centre.Y)*(p.X-centre.X))
		}
		if line[0] == line[len(line)-1] {
			closed++
		}
	}
	require.InDelta(t, 100/lineSpacing, closed, 2)
}

func TestStreamlinesEndAtASinkAndSkipRest(t *testing.T) {
	box := canvas.Box{X: 10, Y: 10, Width: 100, Height: 100}
	require.Empty(t, streamlines(box, func(canvas.Point) canvas.Point { return canvas.Point{} }))
	lines := streamlines(box, func(p canvas.Point) canvas.Point { return canvas.Point{X: 60 - p.X, Y: 60 - p.Y} })
	require.NotEmpty(t, lines)
	for _, line := range lines {
		require.Less(t, float64(len(line))*lineStep, 72.0, "no ray is longer than half the diagonal")
	}
}

func TestClip(t *testing.T) {
	pieces := clip(canvas.Box{Width: 10, Height: 10}, []canvas.Point{
		{X: -5, Y: 5}, {X: 5, Y: 5}, {X: 5, Y: 20}, {X: 7, Y: 20}, {X: 7, Y: 5}, {X: 8, Y: math.NaN()}, {X: 9, Y: 1}, {X: 9, Y: 2},
	})
	want := [][]canvas.Point{{{X: 0, Y: 5}, {X: 5, Y: 5}, {X: 5, Y: 10}}, {{X: 7, Y: 10}, {X: 7, Y: 5}}, {{X: 9, Y: 1}, {X: 9, Y: 2}}}
	require.Len(t, pieces, len(want))
	for i, piece := range pieces {
		require.Len(t, piece, len(want[i]))
		for k, p := range piece {
			require.Less(t, distance(want[i][k], p), 0.02)
		}
	}
}

func TestThinKeepsExtremesGapsAndEnds(t *testing.T) {
	const n = 128000
	x := make([]float64, n)
	for i := range x {
		x[i] = float64(i)
	}
	rapid.Check(t, func(t *rapid.T) {
		y := make([]float64, n)
		spike := rapid.IntRange(0, n-2).Draw(t, "spike")
		y[spike], y[spike+1] = 7, -3
		y[(spike+n/2)%n] = math.NaN()
		thinX, thinY := Thin(x, y)
		require.True(t, slices.ContainsFunc(thinY, math.IsNaN))
		require.Less(t, len(thinX), 4100)
		require.True(t, slices.IsSorted(thinX))
		require.Equal(t, Range{0, n - 1}, Empty().With(thinX...))
		require.Equal(t, Range{-3, 7}, Empty().With(thinY...))
	})
}

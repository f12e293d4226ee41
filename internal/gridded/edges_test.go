package gridded_test

import (
	"math"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mrswpar/internal/boundary"
	"mrswpar/internal/geometry"
	"mrswpar/internal/gridded"
	"mrswpar/internal/results/resultstest"
	"mrswpar/io/netcdf"
)

const (
	turn = 2 * math.Pi
	// past is how many cells beyond the domain are sampled.
	past = 2
)

// layouts are the ways to store one period in about n values.
func layouts(n int) map[string]netcdf.Axis {
	half := turn / float64(2*n)
	return map[string]netcdf.Axis{
		"centres":         {Cells: n, High: turn},
		"nodes":           {Cells: n, Low: -half, High: turn - half},
		"both ends":       {Cells: n + 1, Low: -half, High: turn + half},
		"from -pi":        {Cells: n, Low: -turn / 2, High: turn / 2},
		"with halo cells": {Cells: n + 6, Low: -6 * half, High: turn + 6*half},
	}
}

// ring is periodic along both axes.
func ring(n int) gridded.Grid {
	return gridded.Grid{Grid: geometry.Grid{X: [2]float64{0, turn}, Y: [2]float64{0, turn}, NX: n, NY: n}}
}

func walls() [2]boundary.Kind { return [2]boundary.Kind{boundary.Wall, boundary.Wall} }

// sampled holds a formula, saved on one grid and read on another, with cells past the domain.
type sampled struct {
	grid     gridded.Grid
	points   gridded.Points
	rows     [][]float64
	warnings []string
}

// resample also requires that narrow blocks, as other ranks would read them, have the same bits.
func resample(t *testing.T, file netcdf.Axis, formula func(x, y float64) float64, potential bool, grid gridded.Grid, points gridded.Points) sampled {
	t.Helper()
	run := resultstest.Run{X: file, Y: file, Times: []float64{0}, Fields: resultstest.Fields{"h": func(x, y, _ float64) float64 { return formula(x, y) }}}
	source, err := gridded.Open(gridded.Request{Path: filepath.Join(run.Write(t), "fields.nc"), Variable: "h", Potential: potential}, grid)
	require.NoError(t, err)
	defer func() { _ = source.Close() }()
	s := sampled{grid: grid, points: points, warnings: source.Warnings()}
	for j := -past; j <= grid.NY+past; j++ {
		row := make([]float64, grid.NX+2*past+1)
		require.NoError(t, source.Row(row, -past, j, points))
		s.rows = append(s.rows, row)
	}
	block := make([]float64, 5)
	for _, i := range []int{grid.NX - 2, -past, grid.NX / 2} {
		for j := grid.NY + past; j >= -past; j-- {
			require.NoError(t, source.Row(block, i, j, points))
			require.Equal(t, s.rows[j+past][i+past:][:len(block)], block)
		}
	}
	return s
}

func (s sampled) at(i, j int) float64 { return s.rows[j+past][i+past] }

// worst gives the largest size of a measure over the cells of the domain, which it calls with each one's point.
func (s sampled) worst(measure func(i, j int, x, y float64) float64) float64 {
	largest, shift := 0.0, 0.0
	if s.points == gridded.Centres {
		shift = 0.5
	}
	for j := range s.grid.NY {
		for i := range s.grid.NX {
			x, y := (float64(i)+shift)*turn/float64(s.grid.NX), (float64(j)+shift)*turn/float64(s.grid.NY)
			largest = max(largest, math.Abs(measure(i, j, x, y)))
		}
	}
	return largest
}

func TestPeriodicFilesLeaveNoSeam(t *testing.T) {
	wave := func(x, y float64) float64 { return math.Sin(x+0.3) + math.Sin(y-1) }
	for name, file := range layouts(16) {
		s := resample(t, file, wave, false, ring(64), gridded.Centres)
		// Linear interpolation errs by at most gap²/8 times the curvature, along each axis.
		assert.Less(t, s.worst(func(i, j int, x, y float64) float64 { return s.at(i, j) - wave(x, y) }), 2*(turn/16)*(turn/16)/8, name)
		assert.Empty(t, s.warnings, name)
	}
}

func TestFluxFunctionKeepsItsJumpAcrossThePeriod(t *testing.T) {
	psi := func(x, y float64) float64 { return 0.2*x - 0.7*y + math.Sin(x+1)*(1+math.Sin(y)) }
	const n = 96
	for name, file := range layouts(16) {
		for _, points := range []gridded.Points{gridded.Centres, gridded.Corners} {
			s := resample(t, file, psi, true, ring(n), points)
			jumpX, jumpY := s.at(n, 0)-s.at(0, 0), s.at(0, n)-s.at(0, 0)
			assert.InDeltaSlice(t, []float64{0.2 * turn, -0.7 * turn}, []float64{jumpX, jumpY}, 1e-4, name)
			assert.Less(t, s.worst(func(i, j int, _, _ float64) float64 {
				return math.Abs(s.at(n-1, j-1)-s.at(-1, j-1)-jumpX) + math.Abs(s.at(i-past, n+1)-s.at(i-past, 1)-jumpY)
			}), 1e-13, name)
			assert.Less(t, s.worst(func(i, j int, x, y float64) float64 {
				return (s.at(i+1, j)-s.at(i-1, j))*n/(2*turn) - 0.2 - math.Cos(x+1)*(1+math.Sin(y))
			}), 0.01, "the field, %s", name)
			assert.Less(t, s.worst(func(i, j int, x, y float64) float64 {
				return (s.at(i+1, j)-2*s.at(i, j)+s.at(i-1, j))*n*n/(turn*turn) + math.Sin(x+1)*(1+math.Sin(y))
			}), 0.1, "the current, %s", name)
			assert.Empty(t, s.warnings, name)
		}
	}
}

func TestFluxFunctionWithoutAMeanFieldGainsNone(t *testing.T) {
	s := resample(t, layouts(16)["centres"], func(x, y float64) float64 { return math.Sin(2*x+1) + math.Cos(y) }, true, ring(32), gridded.Corners)
	assert.Equal(t, []float64{s.at(0, 0), s.at(0, 0)}, []float64{s.at(32, 0), s.at(0, 32)})
}

func TestFluxFunctionThatDoesNotRepeatBringsAWarning(t *testing.T) {
	s := resample(t, layouts(16)["centres"], func(x, y float64) float64 { return x * y }, true, ring(32), gridded.Centres)
	require.Len(t, s.warnings, 2)
	assert.Contains(t, s.warnings[0], "x is periodic, but the function gains from")
}

func TestFluxFunctionIsConstantAlongWalls(t *testing.T) {
	const n = 80
	box, channel := ring(n), ring(n)
	box.Edges[0], box.Edges[1], channel.Edges[1] = walls(), walls(), walls()
	inBox := func(x, y float64) float64 { return 3 + math.Sin(x/2)*math.Sin(y)*(1+x/9) }
	inChannel := func(x, y float64) float64 { return 0.3*y + math.Cos(x+1)*math.Sin(y) }
	for _, name := range []string{"centres", "both ends", "with halo cells"} {
		s := resample(t, layouts(20)[name], inBox, true, box, gridded.Corners)
		assert.Zero(t, s.worst(func(i, j int, _, _ float64) float64 {
			wall := s.at(0, 0)
			return max(math.Abs(s.at(0, j)-wall), math.Abs(s.at(n, j)-wall), math.Abs(s.at(i, 0)-wall), math.Abs(s.at(i, n)-wall))
		}), name)
		assert.Less(t, s.worst(func(i, j int, x, y float64) float64 { return s.at(i, j) - inBox(x, y) }), 1e-3, name)

		s = resample(t, layouts(20)[name], inChannel, true, channel, gridded.Centres)
		assert.Less(t, s.worst(func(i, _ int, _, _ float64) float64 {
			return math.Abs(s.at(i, -1)+s.at(i, 0)-s.at(0, -1)-s.at(0, 0)) + math.Abs(s.at(i, n)+s.at(i, n-1)-s.at(0, n)-s.at(0, n-1))
		}), 1e-13, name)
		assert.Less(t, s.worst(func(i, j int, x, y float64) float64 { return s.at(i, j) - inChannel(x, y) }), 1e-3, name)
	}
}

func TestMendingAFluxFunctionAlongAWallBringsAWarning(t *testing.T) {
	channel := ring(20)
	channel.Edges[1] = [2]boundary.Kind{boundary.Wall, boundary.Outflow}
	s := resample(t, layouts(20)["centres"], func(x, y float64) float64 { return y + 0.1*math.Sin(x) }, true, channel, gridded.Centres)
	require.Len(t, s.warnings, 1)
	assert.Contains(t, s.warnings[0], "along the wall at y = 0, and is made constant there")
}

func TestCubicIsExactUpToAndPastOtherEdges(t *testing.T) {
	cubic := func(x, y float64) float64 { return x*x*x - 2*x*y*y + 100*y }
	grid := bounded(ring(21).Grid)
	grid.Edges[0] = walls() // The field crosses these walls, and must be left to.
	s := resample(t, layouts(9)["centres"], cubic, true, grid, gridded.Corners)
	for _, shift := range []int{-past, past + 1} {
		distance := float64(shift) * turn / 21
		assert.Less(t, s.worst(func(i, j int, x, y float64) float64 { return s.at(i+shift, j+shift) - cubic(x+distance, y+distance) }), 1e-10)
	}
}

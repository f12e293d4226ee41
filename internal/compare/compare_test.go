package compare_test

import (
	"encoding/json"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"mrswpar/internal/compare"
	"mrswpar/internal/results"
	"mrswpar/internal/results/resultstest"
	"mrswpar/io/netcdf"
)

func study(t *testing.T, fields []string, time *float64, described ...resultstest.Run) (compare.Study, error) {
	t.Helper()
	var paths []string
	for _, run := range described {
		paths = append(paths, run.Write(t))
	}
	runs, err := results.OpenAll(paths)
	require.NoError(t, err)
	defer results.Close(runs...)
	return compare.Runs(runs, fields, time)
}

// plane is a run on [0, 3] × [0, 2] whose h is linear, so that means over cells are exact.
func plane(nx, ny int, drift float64, times ...float64) resultstest.Run {
	return resultstest.Run{
		X: netcdf.Axis{Cells: nx, High: 3}, Y: netcdf.Axis{Cells: ny, High: 2}, Times: times,
		Fields: resultstest.Fields{"h": func(x, y, t float64) float64 { return x + 7*y + drift*t*(y-1) }},
	}
}

func TestNormsAreIntegralsOnTheCoarserGrid(t *testing.T) {
	// At t = 2 the difference is 2(y − 1): ±0.5 and ±1.5 on four rows, over an area of 6.
	s, err := study(t, nil, nil, plane(6, 4, 0, 0, 1, 2), plane(3, 12, 1, 0, 2, 3))
	require.NoError(t, err)
	require.InDelta(t, 2, *s.Time, 0)
	got := s.Pairs[0].Fields[0]
	require.InDeltaSlice(t, []float64{6, 1, math.Sqrt(7.5), 1.5}, []float64{got.L1, got.Mean, got.L2, got.Max}, 1e-13)
	require.Contains(t, s.String(), "h      6.000e+00  1.000e+00  2.739e+00  1.500e+00\n")

	start := 0.0
	s, err = study(t, nil, &start, plane(6, 4, 0, 0, 2), plane(6, 4, 1, 0, 2))
	require.NoError(t, err)
	require.Zero(t, s.Pairs[0].Fields[0].Norms)
}

// parabola samples y² at the centres of [0, 2]. The mean of k finer cells exceeds a centre's value by dy²(1 − 1/k²)/12.
func parabola(cells int) resultstest.Run {
	return resultstest.Run{Y: netcdf.Axis{Cells: cells, High: 2}, Times: []float64{5}, Fields: resultstest.Fields{
		"h": func(_, y, _ float64) float64 { return y * y },
		"u": func(_, _, _ float64) float64 { return 0 },
	}}
}

func TestConvergenceTable(t *testing.T) {
	s, err := study(t, nil, nil, parabola(40), parabola(10), parabola(20))
	require.NoError(t, err)
	require.Contains(t, s.String(), ""+
		"cells      L1(h)  rate      L1(u)  rate\n"+
		"10     5.000e-03     -  0.000e+00     -\n"+
		"20     1.250e-03  2.00  0.000e+00     -\n")
	encoded, err := json.Marshal(s)
	require.NoError(t, err)
	require.Contains(t, string(encoded), `"cells":[[20],[40]]`)

	s, err = study(t, []string{"h"}, nil, parabola(10), parabola(30), parabola(90))
	require.NoError(t, err)
	require.InDelta(t, 2, s.Pairs[1].Fields[0].Rates.Max, 1e-9)

	s, err = study(t, nil, nil, parabola(10), parabola(20), parabola(80))
	require.NoError(t, err)
	require.Nil(t, s.Pairs[1].Fields[0].Rates)
	require.Contains(t, s.String(), "No rates")
}

func TestPointValuesShowTheirFourthOrder(t *testing.T) {
	for _, edges := range []string{"periodic", "outflow"} {
		// Each run errs by exactly the fourth power of its cell's size.
		run := func(n int) resultstest.Run {
			axis := netcdf.Axis{Cells: n, High: 2 * math.Pi}
			return resultstest.Run{
				X: axis, Y: axis, Times: []float64{1},
				Fields: resultstest.Fields{"h": func(x, y, _ float64) float64 { return math.Sin(x+1)*math.Cos(y) + math.Pow(axis.High/float64(n), 4) }},
				Case: `grid = { x = [0, "2*pi"], y = [0, "2*pi"], nx = 16, ny = 16 }
boundary = { x = "` + edges + `", y = "` + edges + `" }
scheme = { variant = "fine" }
initial = { h = 1 }
time = { end = 1 }`,
			}
		}
		for _, factor := range []int{2, 3} {
			s, err := study(t, nil, nil, run(16), run(16*factor), run(16*factor*factor))
			require.NoError(t, err)
			require.InDelta(t, 4, s.Pairs[1].Fields[0].Rates.Max, 0.01)
			require.Contains(t, s.String(), "is interpolated to the coarser's centres")
		}
	}
}

// tilted is a globe of radius 3 whose h is smooth over the poles, and is out by excess times sin²(latitude).
func tilted(nx int, excess float64) resultstest.Run {
	run := resultstest.Globe(nx, nx/2, resultstest.Fields{"h": func(lon, lat, _ float64) float64 {
		return math.Cos(lat)*math.Sin(lon+1) + excess*math.Pow(math.Sin(lat), 2)
	}})
	run.Radius = 3
	run.Case = "sphere.radius = 3\ngrid = {nx = 16, ny = 8}\ninitial.h = 1\ntime.end = 1"
	return run
}

func TestNormsOnTheSphereWeighByArea(t *testing.T) {
	// Over a sphere, sin² of the latitude has the mean 1/3, and its square 1/5. Over the rows they would be 1/2 and 3/8.
	const area = 4 * math.Pi * 9
	turned := tilted(64, 1)
	turned.X = netcdf.Axis{Cells: 64, High: 360}
	for _, other := range []resultstest.Run{tilted(64, 1), turned} {
		s, err := study(t, nil, nil, tilted(64, 0), other)
		require.NoError(t, err)
		require.Len(t, s.Pairs[0].Fields, 1, "cell_area is no field")
		got := s.Pairs[0].Fields[0]
		require.InEpsilonSlice(t, []float64{area / 3, 1.0 / 3, math.Sqrt(area / 5)}, []float64{got.L1, got.Mean, got.L2}, 1e-4)
	}
}

func TestConvergenceOnTheSphere(t *testing.T) {
	run := func(nx int) resultstest.Run { return tilted(nx, math.Pow(16/float64(nx), 4)) }
	s, err := study(t, nil, nil, run(16), run(32), run(64))
	require.NoError(t, err)
	require.InDelta(t, 4, s.Pairs[1].Fields[0].Rates.Mean, 0.02)
}

func TestBlockMeansOnTheSphereWeighByArea(t *testing.T) {
	// Two rows have their centres at 15° and 45°.
	band := results.Grid{X: results.Axis{Cells: 1, Low: -180, High: 180}, Y: results.Axis{Cells: 2, High: 60}, TwoD: true, HasCoordinates: true, Radius: 1}
	bare := results.Grid{X: results.Axis{Cells: 1, High: 1}, Y: results.Axis{Cells: 1, High: 1}, TwoD: true}
	norms, err := compare.Difference(compare.InMemory(bare, []float64{0}), compare.InMemory(band, []float64{0, 1}))
	require.NoError(t, err)
	require.InDelta(t, math.Sqrt(0.5)/(math.Cos(math.Pi/12)+math.Sqrt(0.5)), norms.Max, 1e-15)
}

func TestGeometriesMustAgree(t *testing.T) {
	flat, small := tilted(16, 0), tilted(16, 0)
	flat.Radius, flat.Case, small.Radius = 0, "", 1
	_, err := study(t, nil, nil, tilted(16, 0), flat)
	require.ErrorContains(t, err, "one is on the plane and the other on the sphere (lon in [-180, 180], lat in [-90, 90] against x in")
	_, err = study(t, nil, nil, tilted(16, 0), small)
	require.ErrorContains(t, err, "radius 3 against 1")

	nodes := tilted(16, 0)
	nodes.X.Low, nodes.X.High = -11.25, 348.75 // as CDO makes them, with a centre at 0°
	_, err = study(t, nil, nil, tilted(16, 0), nodes)
	require.ErrorContains(t, err, "interpolate one file to the cells of the other")
}

func TestRefusals(t *testing.T) {
	shifted, other := plane(6, 4, 0, 5), plane(6, 4, 0, 5)
	shifted.X.High = 3.01
	other.Fields = resultstest.Fields{"current": other.Fields["h"]}
	for message, run := range map[string]resultstest.Run{
		"x in [0, 3], y in [0, 2] against x in [0, 3.01], y in [0, 2]": shifted,
		"6×4 and 9×4 cells do not differ by a whole factor":            plane(9, 4, 0, 5),
		"no time in common":        plane(6, 4, 0, 5.000001),
		"no field in common":       other,
		"1-D and the other 2-D (4": parabola(4),
	} {
		_, err := study(t, nil, nil, plane(6, 4, 0, 5), run)
		require.ErrorContains(t, err, message)
	}
}

func TestFieldsInMemory(t *testing.T) {
	unit := results.Axis{Cells: 1, High: 1}
	placed := compare.InMemory(results.Grid{X: unit, Y: results.Axis{Cells: 2, High: 10}, HasCoordinates: true}, []float64{1, 2})
	bare := results.Grid{X: unit, Y: results.Axis{Cells: 4, High: 1}}
	norms, err := compare.Difference(compare.InMemory(bare, []float64{0, 2, 4, 6}), placed)
	require.NoError(t, err)
	require.InDelta(t, 3*5, norms.L1, 1e-14, "a grid without coordinates takes the other's")
	_, err = compare.Difference(compare.InMemory(bare, []float64{0, math.NaN(), 4, 6}), placed)
	require.ErrorContains(t, err, "no finite difference")
}

package gridded_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mrswpar/internal/geometry"
	"mrswpar/internal/gridded"
	"mrswpar/internal/testkit"
)

// square has its centres at 0.5, 1.5 and 2.5 along both axes, so that lengths tell nothing.
func square() gridded.Grid {
	return bounded(geometry.Grid{X: [2]float64{0, 3}, Y: [2]float64{0, 3}, NX: 3, NY: 3})
}

// The values of h = 1 + x + 4y on the square, and of its coordinates, in several orders.
const (
	southFirst = "3.5, 4.5, 5.5, 7.5, 8.5, 9.5, 11.5, 12.5, 13.5"
	northFirst = "11.5, 12.5, 13.5, 7.5, 8.5, 9.5, 3.5, 4.5, 5.5"
	byColumns  = "3.5, 7.5, 11.5, 4.5, 8.5, 12.5, 5.5, 9.5, 13.5"
	rising     = "0.5, 1.5, 2.5"
	falling    = "2.5, 1.5, 0.5"
	meshX      = rising + ", " + rising + ", " + rising
	meshNorth  = "2.5, 2.5, 2.5, 1.5, 1.5, 1.5, 0.5, 0.5, 0.5"
)

// readSquare requires that h is right, and returns the warnings.
func readSquare(t *testing.T, request gridded.Request) string {
	t.Helper()
	source, err := gridded.Open(request, square())
	require.NoError(t, err)
	defer func() { _ = source.Close() }()
	got := make([]float64, 9)
	for row := range 3 {
		require.NoError(t, source.Row(got[3*row:][:3], 0, row, gridded.Centres))
	}
	assert.Equal(t, southFirst, list(got))
	return strings.Join(source.Warnings(), "\n")
}

func TestAxesAreFoundFromEvidence(t *testing.T) {
	for name, c := range map[string]struct{ dimensions, variables, data, warning string }{
		"transposed": {
			"x_coord = 3; y_coord = 3", "double x_coord(x_coord), y_coord(y_coord), h(x_coord, y_coord)",
			"x_coord = " + rising + "; y_coord = " + rising + "; h = " + byColumns, "",
		},
		"names that differ by x and y": {
			"xdist = 3; ydist = 3", "double xdist(xdist), ydist(ydist), h(xdist, ydist)",
			"xdist = " + rising + "; ydist = " + rising + "; h = " + byColumns, "",
		},
		"units alone": {
			"p = 3; q = 3", `double p(p), q(q), h(p, q); p:units = "degree_E"; q:standard_name = "latitude"`,
			"p = " + rising + "; q = " + rising + "; h = " + byColumns, "",
		},
		"auxiliary coordinates beside indices": {
			"lat = 3; lon = 3", "int lat(lat); double lats(lat), lons(lon), h(lat, lon)",
			"lat = 0, 1, 2; lats = " + falling + "; lons = " + rising + "; h = " + northFirst, "",
		},
		"2-D coordinates": {
			"y = 3; x = 3", "float nav_lat(y, x), nav_lon(y, x), h(y, x)",
			"nav_lat = " + meshNorth + "; nav_lon = " + meshX + "; h = " + northFirst, "",
		},
		"metres beside degrees": {
			"eta_rho = 3; xi_rho = 3", "double lon_rho(xi_rho), x_rho(eta_rho, xi_rho), y_rho(eta_rho, xi_rho), h(eta_rho, xi_rho)",
			"lon_rho = -40, 0, 40; x_rho = " + meshX + "; y_rho = " + meshNorth + "; h = " + northFirst, "",
		},
		"tilted": {
			"j = 3; i = 3", "double lat(j, i), lon(j, i), h(j, i)",
			"lat = 2.5, 2.6, 2.7, 1.5, 1.6, 1.7, 0.5, 0.6, 0.7; lon = " + meshX + "; h = " + northFirst, "curved or tilted in lat",
		},
		"a coordinate of no known name": {
			"y = 3; x = 3", `double s(y), x(x), h(y, x); h:coordinates = "s"`,
			"s = " + falling + "; x = " + rising + "; h = " + northFirst, "that s holds the positions along y is a guess",
		},
		"attributes against names": {
			"x = 3; y = 3", `double x(x), y(y), h(x, y); x:axis = "Y"; y:axis = "X"`,
			"x = " + rising + "; y = " + rising + "; h = " + southFirst, "dimension x is taken for y",
		},
		"no direction": {"y = 3; x = 3", "double h(y, x)", "h = " + southFirst, "no coordinates along x and y, so the direction is a guess"},
		"no order": {
			"p = 3; q = 3", "double p(p), q(q), h(p, q)",
			"p = " + rising + "; q = " + rising + "; h = " + southFirst, "(p, q) stands for, so (y, x) is a guess",
		},
	} {
		t.Run(name, func(t *testing.T) {
			warnings := readSquare(t, gridded.Request{Path: generate(t, "nc3", c.dimensions, c.variables, c.data), Variable: "h"})
			assert.Contains(t, warnings, c.warning)
			assert.Equal(t, c.warning == "", warnings == "", warnings)
		})
	}
}

func TestPlainHDF5(t *testing.T) {
	testkit.Tool(t, "ncgen", "netcdf-bin") // It brings libnetcdf.
	assert.Contains(t, readSquare(t, gridded.Request{Path: "testdata/square.h5", Variable: "h"}), "so (y, x) is a guess")
	assert.Empty(t, readSquare(t, gridded.Request{Path: "testdata/dedalus.h5", Variable: "/tasks/h", Time: new(0.25)}))
}

func TestAGroupUsesTheNearestCoordinates(t *testing.T) {
	path := generateFrom(t, "nc4", `dimensions: x = 3; y = 3; variables: double x(x), y(y); data: x = `+rising+`; y = `+rising+`;
		group: tasks { dimensions: y = 3; variables: double y(y), h(y, x); data: y = `+falling+`; h = `+northFirst+`; }`)
	assert.Empty(t, readSquare(t, gridded.Request{Path: path, Variable: "tasks/h"}))
}

func TestAColumnOfATableIsTheAxis(t *testing.T) {
	path := generate(t, "nc3", "index = 3", "int index(index); double T(index), y(index), h(index)",
		"index = 0, 1, 2; T = 9, 8, 7; y = 0.25, 0.15, 0.05; h = 3, 2, 1")
	got, _, err := sample(path, nil, bounded(geometry.Grid{Y: [2]float64{0, 0.3}, NY: 3, OneD: true}), 3)
	require.NoError(t, err)
	assert.Equal(t, []float64{1, 2, 3}, got)
}

func TestCellNumbersTakenForPositionsBringAWarning(t *testing.T) {
	path := generate(t, "nc3", "x = 4", "int x(x); double h(x)", "x = 0, 1, 2, 3; h = 1, 2, 3, 4")
	source, err := gridded.Open(gridded.Request{Path: path, Variable: "h"}, bounded(geometry.Grid{X: [2]float64{0, 1}, Y: [2]float64{0, 1}, NX: 4, NY: 1}))
	require.NoError(t, err)
	assert.Contains(t, strings.Join(source.Warnings(), ""), "check that they are positions")
	require.NoError(t, source.Close())
}

func TestChoosingADate(t *testing.T) {
	path := generate(t, "nc3", "time = 4", `double time(time), h(time); time:units = "hours since 2020-01-01"`, "time = 0, 6, 24, 60; h = 1, 2, 3, 4")
	read := func(date string) (float64, error) {
		source, err := gridded.Open(gridded.Request{Path: path, Variable: "h", Date: date}, small())
		if err != nil {
			return 0, err
		}
		defer func() { _ = source.Close() }()
		value := []float64{0}
		err = source.Row(value, 0, 0, gridded.Centres)
		return value[0], err
	}
	for date, want := range map[string]float64{"2020-01-01 06:00": 2, "2020-01-02": 3, "2020/1/3": 4, "2020-01-01T07:00:00+01:00": 2} {
		require.True(t, gridded.IsDate(date), date)
		got, err := read(date)
		require.NoError(t, err)
		assert.Equal(t, want, got, date)
	}
	_, err := read("2020-01-04")
	assert.ErrorContains(t, err, "its times are 2020-01-01, 2020-01-01T06:00:00, 2020-01-02, 2020-01-03T12:00:00")
	assert.False(t, gridded.IsDate("2020-1"))
}

func TestALoneAxisCalledYStaysYWhateverCDOSays(t *testing.T) {
	path := generate(t, "nc3", "y = 3", `double y(y), h(y); y:axis = "X"`, "y = "+rising+"; h = 1, 2, 3")
	source, err := gridded.Open(gridded.Request{Path: path, Variable: "h"}, square())
	require.NoError(t, err)
	defer func() { _ = source.Close() }()
	row := make([]float64, 3)
	require.NoError(t, source.Row(row, 0, 1, gridded.Centres))
	assert.Equal(t, []float64{2, 2, 2}, row)
}

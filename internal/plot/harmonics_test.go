package plot

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"

	"mrswpar/internal/results/resultstest"
	"mrswpar/io/netcdf"
)

// tiltedHarmonic is Re (n·r)^l with n·n = 0: a harmonic of degree l about a tilted axis, which so holds every order m.
// It returns the value, and the eastward and northward parts of the gradient.
func tiltedHarmonic(l int, lon, lat float64) (value, east, north float64) {
	dot := func(x, y, z float64) complex128 { return complex((x+2*y+2*z)/3, (2*x+y-2*z)/3) }
	sinLon, cosLon := math.Sincos(lon)
	sinLat, cosLat := math.Sincos(lat)
	w := dot(cosLat*cosLon, cosLat*sinLon, sinLat)
	lower := cmplx.Pow(w, complex(float64(l-1), 0))
	return real(lower * w), float64(l) * real(lower*dot(-sinLon, cosLon, 0)), float64(l) * real(lower*dot(-sinLat*cosLon, -sinLat*sinLon, cosLat))
}

func meanSquareOfHarmonic(l int) float64 {
	mean := 0.5
	for k := 1.0; k <= float64(l); k++ {
		mean *= 2 * k / (2*k + 1)
	}
	return mean
}

func TestSpectraOfSingleHarmonics(t *testing.T) {
	for _, c := range []struct{ nx, ny, l int }{{16, 8, 1}, {16, 8, 2}, {16, 8, 7}, {18, 9, 8}, {12, 20, 5}, {40, 7, 6}} {
		// The flow is the gradient of the harmonic, and the field is 3 times its curl.
		dir := resultstest.Globe(c.nx, c.ny, resultstest.Fields{
			"h":   func(_, _, _ float64) float64 { return 2 },
			"dye": func(lon, lat, _ float64) float64 { value, _, _ := tiltedHarmonic(c.l, lon, lat); return 5 + value },
			"u":   func(lon, lat, _ float64) float64 { _, east, _ := tiltedHarmonic(c.l, lon, lat); return east },
			"v":   func(lon, lat, _ float64) float64 { _, _, north := tiltedHarmonic(c.l, lon, lat); return north },
			"a":   func(lon, lat, _ float64) float64 { _, _, north := tiltedHarmonic(c.l, lon, lat); return -3 * north },
			"b":   func(lon, lat, _ float64) float64 { _, east, _ := tiltedHarmonic(c.l, lon, lat); return 3 * east },
		}).Write(t)
		l, curves := float64(c.l), spectra(t, dir, kinetic, magnetic, "dye")
		energy := l * (l + 1) * meanSquareOfHarmonic(c.l)
		requirePeaks(t, curves[0], 1, map[float64]float64{l: energy})
		requirePeaks(t, curves[1], 1, map[float64]float64{l: 9 * energy})
		requirePeaks(t, curves[2], 1, map[float64]float64{0: 25, l: meanSquareOfHarmonic(c.l)})
	}
}

func TestSpectrumOnAGlobeSumsToTheMeanEnergy(t *testing.T) {
	// The flow turns rigidly about the axis X, so its speed squared is 1 − X². With h = exp X, the mean of h·speed²/2 is 1/e.
	dir := resultstest.Globe(32, 16, resultstest.Fields{
		"h": func(lon, lat, _ float64) float64 { return math.Exp(math.Cos(lat) * math.Cos(lon)) },
		"u": func(lon, lat, _ float64) float64 { return -math.Sin(lat) * math.Cos(lon) },
		"v": func(lon, _, _ float64) float64 { return math.Sin(lon) },
	}).Write(t)
	require.InEpsilon(t, 1/math.E, floats.Sum(spectra(t, dir, kinetic)[0].Y), 1e-12)
	require.Regexp(t, "^l,kinetic\n1,", numbers(t, Request{Runs: list(dir), Spectrum: true, Zoom: list("l=1:2")}))
	require.Contains(t, prepare(t, Request{Runs: list(dir), Spectrum: true, Fields: list("u")}).Remarks[0], "u is one component of a vector")
}

func TestSpectrumOnAGlobeShowsACheckerboard(t *testing.T) {
	dir := resultstest.Globe(32, 16, resultstest.Fields{
		"dye": func(lon, lat, _ float64) float64 { return math.Sin(16*lon) * math.Sin(16*lat) },
	}).Write(t)
	picture := prepare(t, Request{Runs: list(dir), Spectrum: true, Fields: list("dye")})
	panel := picture.figure.Panels[0]
	require.Greater(t, panel.Curves[0].X[floats.MaxIdx(panel.Curves[0].Y)], panel.ShadeFrom)
	require.Contains(t, picture.Remarks[0], "lies beyond l = 23")
}

func TestHarmonicsOfHighOrderDoNotUnderflow(t *testing.T) {
	const order, degree = 800, 2200 // the first function is 1e-351 where the last one peaks
	z, weights := make([]float64, degree+1), make([]float64, degree+1)
	quad.Legendre{}.FixedLocations(z, weights, -1, 1)
	family, meanSquare := newJacobi(order, order, degree-order+1), 0.0
	for q := range z {
		meanSquare += weights[q] / 2 * squared(family.project(z[q:q+1], []complex128{1})[degree-order])
	}
	require.InDelta(t, 1, meanSquare, 1e-9)
}

func TestSpectrumOfABandIsAgainstZonalWavenumber(t *testing.T) {
	band := resultstest.Globe(16, 2, resultstest.Fields{"h": func(lon, lat, _ float64) float64 { return 2 * math.Sin(3*lon) / math.Sqrt(math.Cos(lat)) }})
	band.Y = netcdf.Axis{Cells: 2, High: 60}
	picture := prepare(t, Request{Runs: list(band.Write(t)), Spectrum: true, Fields: list("h"), Out: "a.csv"})
	require.Equal(t, list("m"), picture.table.coordinates)
	require.Contains(t, picture.Remarks[0], "the degree l needs cells that end exactly on both poles")
	// Each row's mean square is 2 over its weight.
	requirePeaks(t, picture.table.blocks[0].curves[0], 1, map[float64]float64{3: 4 / (math.Cos(math.Pi/12) + math.Cos(math.Pi/4))})
}

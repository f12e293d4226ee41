package stir

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"

	"mrswpar/internal/casefile"
)

const (
	channel = `
grid = { x = [-1, "2*pi - 1"], y = [3, "3 + pi"], nx = 40, ny = 24 }
boundary = { x = "periodic", y = "periodic" }
stirring = { wavenumber = 6, width = 3, amplitude = 0.3, memory = 0.5 }
initial = { h = 1 }
time = { end = 1 }`
	width, height = 2 * math.Pi, math.Pi
)

func settings(t testing.TB, sets ...string) casefile.Stirring {
	c, err := casefile.Load(casefile.Source{Text: []byte(channel)}, sets)
	require.NoError(t, err)
	return c.Stirring
}

func centres(length float64, n int) (values []float64) {
	for i := range n {
		values = append(values, length*(float64(i)+0.5)/float64(n))
	}
	return values
}

func acceleration(s casefile.Stirring, x, y []float64, t float64) (along [2][]float64) {
	stirrer := New(s, x, y)
	stirrer.SetTime(t)
	for axis := range along {
		along[axis] = make([]float64, len(x)*len(y))
		stirrer.Set(axis, 0, along[axis])
	}
	return along
}

func eachBox(t *testing.T, test func(t *testing.T, s casefile.Stirring)) {
	for _, x := range []string{"periodic", "wall"} {
		for _, y := range []string{"periodic", "wall"} {
			t.Run(x+" "+y, func(t *testing.T) { test(t, settings(t, "boundary.x="+x, "boundary.y="+y)) })
		}
	}
}

func TestAPatternHasItsStatedSize(t *testing.T) {
	eachBox(t, func(t *testing.T, s casefile.Stirring) {
		along, square := acceleration(s, centres(width, 40), centres(height, 24), 1.5), 0.0
		for i := range along[0] {
			square += (along[0][i]*along[0][i] + along[1][i]*along[1][i]) / (40 * 24)
		}
		require.InEpsilon(t, 0.3, math.Sqrt(square), 1e-13)
	})
}

// A box twice as large each way is periodic for the sines between walls too.
func TestStirringFillsItsRingAndHasNoDivergence(t *testing.T) {
	eachBox(t, func(t *testing.T, s casefile.Stirring) {
		xs, ys := centres(2*width, 36), centres(2*height, 18)
		along := acceleration(s, xs, ys, 0.7)
		for m := range 18 {
			for n := -8; n <= 8; n++ {
				k, l := float64(m)/2, float64(n)
				var x, y complex128
				for cell := range along[0] {
					wave := cmplx.Rect(1/float64(len(along[0])), -k*xs[cell%len(xs)]-l*ys[cell/len(xs)])
					x, y = x+complex(along[0][cell], 0)*wave, y+complex(along[1][cell], 0)*wave
				}
				fits := func(axis casefile.Harmonics, halves int) bool {
					return axis.Walls && halves != 0 || !axis.Walls && halves%2 == 0
				}
				inRing := math.Abs(math.Hypot(k, l)-6) <= 1.5 && fits(s.Axes[0], m) && fits(s.Axes[1], n)
				require.Equal(t, inRing, cmplx.Abs(x)+cmplx.Abs(y) > 1e-13, "k = %g, l = %g", k, l)
				require.Less(t, cmplx.Abs(complex(k, 0)*x+complex(l, 0)*y), 1e-13)
			}
		}
	})
}

func TestNothingPushesAcrossAWall(t *testing.T) {
	eachBox(t, func(t *testing.T, s casefile.Stirring) {
		across := [2][]float64{
			acceleration(s, []float64{0, width}, centres(height, 7), 0.2)[0], acceleration(s, centres(width, 7), []float64{0, height}, 0.2)[1],
		}
		for axis, values := range across {
			require.Equal(t, s.Axes[axis].Walls, math.Max(slices.Max(values), -slices.Min(values)) < 1e-14, axis)
		}
	})
}

func TestPatternsAreMixedByTimeAndIndependent(t *testing.T) {
	s, x, y := settings(t), centres(width, 20), centres(height, 10)
	third, fourth, between := acceleration(s, x, y, 1.5)[0], acceleration(s, x, y, 2)[0], acceleration(s, x, y, 1.6)[0]
	for i := range between {
		require.InDelta(t, math.Cos(0.1*math.Pi)*third[i]+math.Sin(0.1*math.Pi)*fourth[i], between[i], 1e-14)
	}
	require.Equal(t, between, acceleration(settings(t, "grid.nx=400", "grid.ny=77"), x, y, 1.6)[0])

	// Over so many pairs, a correlation that is truly 0 comes to about 0.01.
	const pairs = 200
	var inTime, bySeed, square float64
	other := settings(t, "stirring.seed=2")
	for n := range pairs {
		now := float64(n) / 2
		a, next, seeded := acceleration(s, x, y, now)[1], acceleration(s, x, y, now+0.5)[1], acceleration(other, x, y, now)[1]
		for i := range a {
			inTime, bySeed, square = inTime+a[i]*next[i], bySeed+a[i]*seeded[i], square+a[i]*a[i]
		}
	}
	require.InDeltaSlice(t, []float64{0, 0}, []float64{inTime / square, bySeed / square}, 0.05)
}

const globe = `
sphere = { radius = 3 }
grid = { nx = 64, ny = 32 }
stirring = { wavenumber = 2, width = 1, amplitude = 0.3, memory = 0.5 }
initial = { h = 1 }
time = { end = 1 }`

func globeSettings(t *testing.T, sets ...string) casefile.Stirring {
	c, err := casefile.Load(casefile.Source{Text: []byte(globe)}, sets)
	require.NoError(t, err)
	return c.Stirring
}

// Gauss's rule in the sine of latitude integrates the square of these harmonics exactly.
func TestAPatternOnTheSphereHasItsStatedSize(t *testing.T) {
	for rows, sets := range map[int][]string{9: nil, 2: {"stirring.wavenumber=0.2"}, 130: {"stirring.wavenumber=40", "grid.nx=512", "grid.ny=256"}} {
		y, weights := make([]float64, rows), make([]float64, rows)
		quad.Legendre{}.FixedLocations(y, weights, -1, 1)
		for j, sine := range y {
			y[j] = 3 * math.Acos(-sine)
		}
		along, square := acceleration(globeSettings(t, sets...), centres(6*math.Pi, 2*rows), y, 1.5), 0.0
		for i := range along[0] {
			square += (along[0][i]*along[0][i] + along[1][i]*along[1][i]) * weights[i/(2*rows)] / float64(4*rows)
		}
		require.InEpsilon(t, 0.3, math.Sqrt(square), 1e-12, sets)
	}
}

// For a stream function of one degree l, the vorticity is −l(l + 1)/radius² times it. So the vorticity's
// northward gradient is l(l + 1)/radius² times u.
func TestStirringOnTheSphereHasOneDegreeAndNoDivergence(t *testing.T) {
	const radius, l, d = 3, 6, 1e-3
	s := globeSettings(t, "stirring.wavenumber=sqrt(42)/3", "stirring.width=0.1")
	force := func(lon, colat float64) (u, v float64) {
		along := acceleration(s, []float64{radius * lon}, []float64{radius * colat}, 0.7)
		return along[0][0], along[1][0]
	}
	slopes := func(lon, colat float64) (divergence, curl float64) {
		uEast, vEast := force(lon+d, colat)
		uWest, vWest := force(lon-d, colat)
		uNorth, vNorth := force(lon, colat+d)
		uSouth, vSouth := force(lon, colat-d)
		north, south, across := math.Sin(colat+d), math.Sin(colat-d), 2*d*radius*math.Sin(colat)
		return (uEast - uWest + north*vNorth - south*vSouth) / across, (vEast - vWest - north*uNorth + south*uSouth) / across
	}
	for _, at := range [][2]float64{{0.3, 0.2}, {2, 1.1}, {4, 1.6}, {5.5, 2.9}} {
		divergence, _ := slopes(at[0], at[1])
		require.InDelta(t, 0, divergence, 2e-5)
		_, north := slopes(at[0], at[1]+d)
		_, south := slopes(at[0], at[1]-d)
		u, _ := force(at[0], at[1])
		require.InDelta(t, u*l*(l+1)/(radius*radius), (north-south)/(2*d*radius), 2e-4)
	}
}

// By the addition theorem each component has half the mean square at every latitude.
func TestStirringOnTheSphereFavoursNoLatitude(t *testing.T) {
	const patterns = 400 // which leaves a scatter of about 5% at a pole
	y := []float64{0.01, 1, 3, 1.5 * math.Pi, 9.4}
	stirrer, row := New(globeSettings(t), centres(6*math.Pi, 16), y), make([]float64, 16)
	squares := make([]float64, 2*len(y))
	for n := range patterns {
		stirrer.SetTime(float64(n) / 2)
		for k := range squares {
			stirrer.Set(k%2, k/2*len(row), row)
			squares[k] += floats.Dot(row, row) / float64(patterns*len(row))
		}
	}
	require.InEpsilonSlice(t, slices.Repeat([]float64{0.3 * 0.3 / 2}, len(squares)), squares, 0.15)
}

func BenchmarkStirring(b *testing.B) {
	const n = 512
	for _, stepsPerPattern := range []float64{1, 1e15} {
		b.Run(fmt.Sprint(stepsPerPattern, " steps a pattern"), func(b *testing.B) {
			s := New(settings(b, "grid.nx=512", "grid.ny=512", "stirring.wavenumber=16", "stirring.memory=1"), centres(width, n), centres(height, n))
			dst, t := make([]float64, n), 0.0
			s.SetTime(t)
			for b.Loop() {
				t += 1 / stepsPerPattern
				s.SetTime(t)
				for j := range n {
					s.Set(0, j*n, dst)
					s.Set(1, j*n, dst)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n*n), "ns/cell")
		})
	}
}

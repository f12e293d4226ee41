package stir

import (
	"math"

	"mrswpar/internal/casefile"
	"mrswpar/internal/portable"
)

// A sphere sums a stream function as the real part of
//
//	Σ over m of exp(i·m·lon) · Σ over l of c·P(sin lat)
//
// where P is the associated Legendre function of degree l and order m, scaled to a mean square of 1.
// Longitude counts from the grid's western edge.
type sphere struct {
	settings     casefile.Stirring
	coefficients [][]complex128 // by m, then by l from the first that the ring holds for that m
}

func newSphere(s casefile.Stirring) *sphere {
	b := &sphere{settings: s}
	for m := 0; m <= s.Degrees[1]; m++ {
		b.coefficients = append(b.coefficients, make([]complex128, s.Degrees[1]-max(m, s.Degrees[0])+1))
	}
	return b
}

func (b *sphere) orders() int { return len(b.coefficients) }

// draw gives every real harmonic the same share of the mean square, so the stirring is statistically the
// same everywhere and in every direction. An order above 0 stands for two of them, with a random phase.
func (b *sphere) draw(phase func() complex128) {
	first, last := b.settings.Degrees[0], b.settings.Degrees[1]
	modes := float64((last+1)*(last+1) - first*first)
	for m, coefficients := range b.coefficients {
		for k := range coefficients {
			l, z := float64(max(m, first)+k), scale(2, phase())
			if m == 0 {
				z = complex(math.Copysign(1, real(z)), 0)
			}
			coefficients[k] = scale(b.settings.Amplitude/math.Sqrt(l*(l+1)*modes), z) // in units of the radius
		}
	}
}

// at sums the harmonics of order m, at a distance y from the south pole. It finds P and its slope for
// each degree in turn, from m upwards, by the three-term recurrence.
func (b *sphere) at(m int, y float64) (east, north complex128) {
	cos, minusSin := portable.Sincos(y * b.settings.Axes[0].Least)
	sin, p, below := -minusSin, 1.0, 0.0 // P of the present degree, and ε times P of the one below
	for k := 1.0; k <= float64(m); k++ {
		p *= cos * math.Sqrt((k+0.5)/k)
	}
	first := max(m, b.settings.Degrees[0])
	for l := m; l <= b.settings.Degrees[1]; l++ {
		if l >= first {
			slope := float64(float64(2*l+1)*below) - float64(float64(l)*sin*p) // of P with latitude, times cos
			c := b.coefficients[m][l-first]
			east, north = east-scale(slope, c), north+scale(p, c)
		}
		epsilon := math.Sqrt(float64((l+1)*(l+1)-m*m) / float64(4*(l+1)*(l+1)-1))
		p, below = (float64(sin*p)-below)/epsilon, float64(epsilon*p)
	}
	return scale(1/cos, east), scale(float64(m)/cos, timesI(north))
}

package stir

import (
	"math"
	"math/cmplx"

	"mrswpar/internal/casefile"
	"mrswpar/internal/portable"
)

// A box sums a stream function as the real part of
//
//	Σ over m of exp(i·k·x) · Σ over n of (north·exp(i·l·y) + south·exp(−i·l·y))
//
// where k and l are the m'th and the n'th multiple of each axis's least wavenumber, and x and y count from
// the south-west corner. A sine between walls is a pair of such terms.
type box struct {
	settings casefile.Stirring
	terms    [][]term // by m, then by n from the first that the ring holds for that m
}

type term struct{ north, south complex128 }

func newBox(s casefile.Stirring) *box {
	b := &box{settings: s, terms: make([][]term, s.Highest(0)+1)}
	for m := s.Axes[0].First(); m < len(b.terms); m++ {
		first, last := s.Span(m)
		b.terms[m] = make([]term, max(0, last-first+1))
	}
	return b
}

// draw makes every mode add the same to the mean square of the acceleration.
func (b *box) draw(phase func() complex128) {
	s, count := b.settings, 0
	for m, terms := range b.terms {
		first, _ := s.Span(m)
		for k := range terms {
			var modes int
			terms[k], modes = randomTerm(s, m, first+k, phase)
			count += modes
		}
	}
	for m, terms := range b.terms {
		first, _ := s.Span(m)
		for k, t := range terms {
			alongX, alongY := float64(m)*s.Axes[0].Least, float64(first+k)*s.Axes[1].Least
			size := s.Amplitude / math.Sqrt((float64(alongX*alongX)+float64(alongY*alongY))*float64(count))
			terms[k] = term{scale(size, t.north), scale(size, t.south)}
		}
	}
}

// randomTerm gives the term for m and n, and counts its modes. The stream function of each has a mean
// square of 1. A mode that stands between walls and cannot travel along them has only a sign for a phase.
func randomTerm(s casefile.Stirring, m, n int, phase func() complex128) (t term, modes int) {
	wallsX, wallsY, z := s.Axes[0].Walls, s.Axes[1].Walls, phase()
	sign := math.Copysign(1, real(z))
	switch {
	case wallsX && wallsY: // ±2·sin kx·sin ly
		return term{complex(-sign, 0), complex(sign, 0)}, 1
	case wallsY && m == 0, wallsX && n == 0: // ±√2·sin ly, or ±√2·sin kx
		return term{complex(0, -math.Sqrt2*sign), 0}, 1
	case wallsY: // 2·cos(kx + phase)·sin ly
		return term{-timesI(z), timesI(z)}, 1
	case wallsX: // 2·sin kx·cos(ly + phase)
		return term{-timesI(z), -timesI(cmplx.Conj(z))}, 1
	case m == 0 || n == 0: // √2·cos(kx + ly + phase)
		return term{scale(math.Sqrt2, z), 0}, 1
	}
	return term{scale(math.Sqrt2, z), scale(math.Sqrt2, phase())}, 2
}

func (b *box) orders() int { return len(b.terms) }

func (b *box) at(m int, y float64) (alongX, alongY complex128) {
	first, _ := b.settings.Span(m)
	least := b.settings.Axes[1].Least
	wave, next := turn(float64(first)*least*y), turn(least*y)
	var sum, slope complex128
	for k, t := range b.terms[m] {
		north, south := portable.Product(t.north, wave), portable.Product(t.south, cmplx.Conj(wave))
		sum += north + south
		slope += scale(float64(first+k)*least, timesI(north-south))
		wave = portable.Product(wave, next)
	}
	return -slope, scale(float64(m)*b.settings.Axes[0].Least, timesI(sum))
}

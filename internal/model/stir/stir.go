// Package stir makes the random acceleration of a case's [stirring] on one block of cells. The value in
// a cell depends only on the case, the time and the cell's position, so not on how the grid is split.
package stir

import (
	"math"
	"slices"

	"mrswpar/internal/casefile"
)

// A Stirrer holds the two patterns between which the present time lies.
type Stirrer struct {
	settings  casefile.Stirring
	x, y      []float64 // from the domain's south-west corner
	harmonics []harmonic
	patterns  [2]pattern // pattern n is at n mod 2
	weights   [2]float64
	waves     [batch]wave
}

// A pattern holds both components of the acceleration, row by row.
type pattern struct {
	number int64
	along  [2][]float64
}

// batch is how many harmonics are added to a row while it is in the cache.
const batch = 8

// A wave is cos kx and sin kx along a row.
type wave struct{ cos, sin []float64 }

// New returns a stirrer for the cells at every x and y, which count from the domain's south-west corner.
// A one-dimensional block has the one x 0, and no acceleration along y.
func New(settings casefile.Stirring, x, y []float64) *Stirrer {
	s := &Stirrer{settings: settings, x: x, y: y, harmonics: newHarmonics(settings)}
	for k := range s.patterns {
		s.patterns[k] = pattern{-1, [2][]float64{make([]float64, len(x)*len(y)), make([]float64, len(x)*len(y))}}
	}
	for k := range s.waves {
		s.waves[k] = wave{make([]float64, len(x)), make([]float64, len(x))}
	}
	return s
}

// Bytes is about the memory that a stirrer takes for a block.
func Bytes(settings casefile.Stirring, columns, rows int) int64 {
	return 8*(4*int64(columns)*int64(rows)+2*batch*int64(columns)) + 32*int64(settings.Terms())
}

// SetTime chooses the time of the acceleration.
func (s *Stirrer) SetTime(t float64) {
	whole, fraction := math.Modf(t / s.settings.Memory)
	n := int64(whole)
	s.weights[(n+1)&1], s.weights[n&1] = math.Sincos(math.Pi / 2 * fraction)
	for _, number := range [2]int64{n, n + 1} {
		if p := &s.patterns[number&1]; p.number != number {
			p.number = number
			s.sum(p)
		}
	}
}

// Set sets dst to the acceleration along an axis, in the cells of the block from the given one on.
func (s *Stirrer) Set(axis, first int, dst []float64) {
	even, odd, weights := s.patterns[0].along[axis][first:][:len(dst)], s.patterns[1].along[axis][first:][:len(dst)], s.weights
	for i := range dst {
		dst[i] = float64(weights[0]*even[i]) + float64(weights[1]*odd[i])
	}
}

// Add is Set, but adds to dst.
func (s *Stirrer) Add(axis, first int, dst []float64) {
	even, odd, weights := s.patterns[0].along[axis][first:][:len(dst)], s.patterns[1].along[axis][first:][:len(dst)], s.weights
	for i := range dst {
		dst[i] += float64(weights[0]*even[i]) + float64(weights[1]*odd[i])
	}
}

// sum works out a pattern: −ψ_y and ψ_x. The sum over n is made once for each row, so a cell's cost grows
// with the ring's radius and not with its number of modes.
func (s *Stirrer) sum(p *pattern) {
	draw(s.settings, p.number, s.harmonics)
	clear(p.along[0])
	clear(p.along[1])
	columns, leastX, leastY := len(s.x), s.settings.Axes[0].Least, s.settings.Axes[1].Least
	for harmonics := range slices.Chunk(s.harmonics, batch) {
		for k, h := range harmonics {
			for i, x := range s.x {
				s.waves[k].sin[i], s.waves[k].cos[i] = math.Sincos(float64(h.m) * leastX * x)
			}
		}
		for j, y := range s.y {
			for k, h := range harmonics {
				sum, slope := h.at(leastY, y)
				s.waves[k].add(p.along[0][j*columns:], p.along[1][j*columns:], -slope, complex(0, float64(h.m)*leastX)*sum)
			}
		}
	}
}

// add adds the real parts of a·exp(ikx) and b·exp(ikx) to two rows.
func (w wave) add(first, second []float64, a, b complex128) {
	first, second, sines := first[:len(w.cos)], second[:len(w.cos)], w.sin[:len(w.cos)]
	for i, cos := range w.cos {
		first[i] += real(a)*cos - imag(a)*sines[i]
		second[i] += real(b)*cos - imag(b)*sines[i]
	}
}

// Package stir makes the random acceleration of a case's [stirring] on one block of cells. The value in
// a cell depends only on the case, the time and the cell's position, so not on how the grid is split.
package stir

import (
	"encoding/binary"
	"math"
	"math/rand/v2"

	"mrswpar/internal/casefile"
	"mrswpar/internal/portable"
)

// A basis holds the modes of a stream function ψ whose wavenumbers are stirred: those within width/2
// of stirring.wavenumber, which form a ring. They are grouped by their order m, which is the multiple
// of the least wavenumber along x.
type basis interface {
	// draw gives the modes random phases.
	draw(phase func() complex128)
	// orders is one more than the highest m.
	orders() int
	// at sums the modes of one order at one y. It gives the amplitudes of exp(ikx) in −ψ_y and in ψ_x.
	at(m int, y float64) (alongX, alongY complex128)
}

// A Stirrer blends two random patterns: those of the multiples of stirring.memory before and after the present time.
type Stirrer struct {
	settings casefile.Stirring
	x, y     []float64 // from the domain's south-west corner
	modes    basis
	patterns [2]pattern // pattern n is at n mod 2
	weights  [2]float64
	waves    [batch]wave
}

// A pattern holds both components of the acceleration, row by row.
type pattern struct {
	number int64
	along  [2][]float64
}

// batch is how many orders are added to a row while it is in the cache.
const batch = 8

// A wave is cos kx and sin kx along a row.
type wave struct{ cos, sin []float64 }

// New returns a stirrer for the cells at every x and y, which count from the domain's south-west corner.
// On the sphere they are distances along the equator and along a meridian.
// A one-dimensional block has the one x 0, and no acceleration along y.
func New(settings casefile.Stirring, x, y []float64) *Stirrer {
	s := &Stirrer{settings: settings, x: x, y: y}
	if settings.Spherical() {
		s.modes = newSphere(settings)
	} else {
		s.modes = newBox(settings)
	}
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
	s.weights[(n+1)&1], s.weights[n&1] = portable.Sincos(math.Pi / 2 * fraction)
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

// sum works out a pattern. The modes of each order are summed once for each row, so a cell's cost grows
// with the ring's radius and not with its number of modes.
func (s *Stirrer) sum(p *pattern) {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], uint64(s.settings.Seed))
	binary.LittleEndian.PutUint64(key[8:], uint64(p.number))
	random := rand.NewChaCha8(key)
	s.modes.draw(func() complex128 { return turn(2 * math.Pi * float64(random.Uint64()>>11) / (1 << 53)) })
	clear(p.along[0])
	clear(p.along[1])
	for first := 0; first < s.modes.orders(); first += batch {
		waves := s.waves[:min(batch, s.modes.orders()-first)]
		for k, w := range waves {
			for i, x := range s.x {
				w.sin[i], w.cos[i] = portable.Sincos(float64(first+k) * s.settings.Axes[0].Least * x)
			}
		}
		for j, y := range s.y {
			for k, w := range waves {
				if alongX, alongY := s.modes.at(first+k, y); alongX != 0 || alongY != 0 {
					w.add(p.along[0][j*len(s.x):], p.along[1][j*len(s.x):], alongX, alongY)
				}
			}
		}
	}
}

// add adds the real parts of a·exp(ikx) and b·exp(ikx) to two rows.
func (w wave) add(first, second []float64, a, b complex128) {
	first, second, sines := first[:len(w.cos)], second[:len(w.cos)], w.sin[:len(w.cos)]
	for i, cos := range w.cos {
		first[i] += float64(real(a)*cos) - float64(imag(a)*sines[i])
		second[i] += float64(real(b)*cos) - float64(imag(b)*sines[i])
	}
}

// These three stand in for Go's own complex arithmetic, whose rounding differs between architectures.

func turn(angle float64) complex128 {
	sin, cos := portable.Sincos(angle)
	return complex(cos, sin)
}

func scale(by float64, z complex128) complex128 {
	return complex(float64(by*real(z)), float64(by*imag(z)))
}

func timesI(z complex128) complex128 { return complex(-imag(z), real(z)) }

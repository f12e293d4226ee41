package polar

import (
	"math"

	"mrswpar/internal/portable"
	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/scheme"
)

// gonum's Fourier transform is too slow here. On 512 × 256 cells, on Zen 5, its transforms
// alone took as long as a whole step on the plane, which would halve the sphere's speed. This
// package's whole filter takes about an eighth of that time.

// transform is Stockham's fast Fourier transform, for several sequences side by side.
// Each has a lane of the vectors to itself, so its bits do not depend on the others.
type transform struct {
	scheme *scheme.Scheme
	length int
	roots  []scheme.Complex // exp(−iπk/length), once round the unit circle
	// Term k of the sequence in lane l is at k·lanes + l. Each step of the transform
	// reads data and writes spare, and then the two change places.
	lanes       int
	data, spare sequences
	butterfly   scheme.Radix4
}

type sequences struct{ re, im []float64 }

func (s sequences) from(index int) scheme.ComplexRow {
	return scheme.ComplexRow{Re: (*scheme.Row)(s.re[index:]), Im: (*scheme.Row)(s.im[index:])}
}

// newTransform prepares for at most so many sequences of a length.
func newTransform(s *scheme.Scheme, length, lanes int) *transform {
	t := &transform{scheme: s, length: length}
	for k := range 2 * length {
		sin, cos := portable.Sincos(math.Pi * float64(k) / float64(length))
		t.roots = append(t.roots, scheme.Complex{Re: cos, Im: -sin})
	}
	// Each part is one Row longer than the data. That makes room for the result that applyGains
	// throws away, and starts the four parts in different cache sets.
	size := length*lanes + len(scheme.Row{})
	memory := make([]float64, 4*size)
	t.data = sequences{memory[:size], memory[size:][:size]}
	t.spare = sequences{memory[2*size:][:size], memory[3*size:]}
	return t
}

// forward transforms the data.
func (t *transform) forward() {
	for stride := 1; stride < t.length; {
		radix := nextRadix(t.length / stride)
		if radix <= scheme.LargestRadix {
			t.butterflies(radix, stride)
		} else {
			t.sums(radix, stride)
		}
		t.data, t.spare, stride = t.spare, t.data, stride*radix
	}
}

// backward undoes forward, but for a factor of the length. Exchanging the real and the
// imaginary parts, before and after, turns the one transform into the other.
func (t *transform) backward() {
	t.data.re, t.data.im = t.data.im, t.data.re
	t.forward()
	t.data.re, t.data.im = t.data.im, t.data.re
}

// nextRadix is 4 if that divides n, and else its least prime factor.
func nextRadix(n int) int {
	if n%4 == 0 {
		return 4
	}
	radix := 2
	for n%radix != 0 {
		radix++
	}
	return radix
}

// butterflies is one step of the transform. Earlier steps have split each sequence
// into stride interleaved ones, and this splits each of those into radix more.
// All of them have the same twiddle factors, so one pass serves them together.
func (t *transform) butterflies(radix, stride int) {
	run, groups, b := stride*t.lanes, t.length/(stride*radix), &t.butterfly.Butterfly
	for group := range groups {
		for k := range radix {
			b.Twiddles[k] = t.roots[2*stride*group*k]
		}
		for first := 0; first < run; first += scheme.Width {
			for k := range radix {
				b.In[k], b.Out[k] = t.data.from((group+k*groups)*run+first), t.spare.from((group*radix+k)*run+first)
			}
			switch n := min(scheme.Width, run-first); radix {
			case 2:
				compiled.Radix2((*scheme.Radix2)(&t.butterfly), t.scheme, n)
			case 3:
				compiled.Radix3((*scheme.Radix3)(&t.butterfly), t.scheme, n)
			case 4:
				compiled.Radix4(&t.butterfly, t.scheme, n)
			default:
				compiled.Radix5((*scheme.Radix5)(&t.butterfly), t.scheme, n)
			}
		}
	}
}

// sums is the same step for a larger prime, term by term.
func (t *transform) sums(radix, stride int) {
	run, groups := stride*t.lanes, t.length/(stride*radix)
	clear(t.spare.re)
	clear(t.spare.im)
	for out := range groups * radix {
		for in := out / radix; in < groups*radix; in += groups {
			pass := scheme.AddRotated{Twiddle: t.roots[2*(stride*in*(out%radix)%t.length)]}
			for first := 0; first < run; first += scheme.Width {
				pass.In, pass.Out = t.data.from(in*run+first), t.spare.from(out*run+first)
				compiled.AddRotated(&pass, t.scheme, min(scheme.Width, run-first))
			}
		}
	}
}

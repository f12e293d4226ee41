// Package legendre represents functions of one variable by Legendre polynomials, piece by piece.
package legendre

import (
	"math"
	"slices"
	"sort"

	"mrswpar/internal/quadrature"
)

// Polynomials sets values[n] and slopes[n] to Pₙ(x) and its derivative. Both must hold at least two.
func Polynomials(x float64, values, slopes []float64) {
	values[0], values[1], slopes[0], slopes[1] = 1, x, 0, 1
	for n := 2; n < len(values); n++ {
		odd := float64(2*n - 1)
		values[n] = (odd*x*values[n-1] - float64(n-1)*values[n-2]) / float64(n)
		slopes[n] = slopes[n-2] + odd*values[n-1]
	}
}

// A Rule is Gauss's quadrature on [−1, 1].
type Rule struct{ Nodes, Weights []float64 }

// Gauss returns the rule with n nodes.
func Gauss(n int) Rule {
	nodes, weights := quadrature.Gauss(n)
	return Rule{nodes, weights}
}

// An Interval is a part of the axis, onto which [−1, 1] is mapped.
type Interval struct{ Low, High float64 }

// Width is the distance between the ends.
func (i Interval) Width() float64 { return i.High - i.Low }

// At maps a point of [−1, 1] to the interval.
func (i Interval) At(x float64) float64 { return (i.Low+i.High)/2 + x*i.Width()/2 }

// Local is the inverse of At.
func (i Interval) Local(y float64) float64 { return (2*y - i.Low - i.High) / i.Width() }

// A Mesh lists the ends of adjoining intervals, in rising order.
type Mesh []float64

// Len counts the intervals.
func (m Mesh) Len() int { return len(m) - 1 }

// Interval returns the i'th interval.
func (m Mesh) Interval(i int) Interval { return Interval{m[i], m[i+1]} }

// Find returns the index of the interval that holds y, or of the nearest.
func (m Mesh) Find(y float64) int { return sort.SearchFloat64s(m[1:len(m)-1], y) }

// Halve returns a mesh in which the chosen intervals are cut in two.
func (m Mesh) Halve(chosen func(i int) bool) Mesh {
	finer := slices.Clone(m)
	for i := range m.Len() {
		if chosen(i) {
			finer = append(finer, m.Interval(i).At(0))
		}
	}
	slices.Sort(finer)
	return finer
}

// terms is the length of a Series. On a piece a few cells wide, it gives a smooth function to round-off.
const terms = 16

// A Series holds the coefficients of the Legendre polynomials on [−1, 1].
type Series [terms]float64

// Fit returns the polynomial that meets f at the rule's nodes in an interval. The rule's length sets its degree.
func (r Rule) Fit(in Interval, f func(y float64) float64) (s Series) {
	var values, slopes Series
	offset := f(in.At(r.Nodes[0])) // taken out, so that a constant has a slope of exactly 0
	for q, x := range r.Nodes {
		Polynomials(x, values[:], slopes[:])
		weighted := r.Weights[q] * (f(in.At(x)) - offset)
		for n := range r.Nodes {
			s[n] += (float64(n) + 0.5) * weighted * values[n]
		}
	}
	s[0] += offset
	return s
}

// At returns the series' value and its derivative.
func (s *Series) At(x float64) (value, slope float64) {
	var values, slopes Series
	Polynomials(x, values[:], slopes[:])
	for n, c := range s {
		value += c * values[n]
		slope += c * slopes[n]
	}
	return value, slope
}

// Misfit estimates how far Fit's polynomial is from f. It also looks
// just inside each end, where no node would notice a jump.
func (r Rule) Misfit(in Interval, f func(y float64) float64) float64 {
	const nearEnd = 1 - 1e-6
	s, n := r.Fit(in, f), len(r.Nodes)
	misfit := math.Abs(s[n-1]) + math.Abs(s[n-2])
	for _, x := range []float64{-nearEnd, nearEnd} {
		value, _ := s.At(x)
		misfit = max(misfit, math.Abs(value-f(in.At(x))))
	}
	return misfit
}

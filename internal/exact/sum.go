// Package exact adds floating-point numbers without rounding, so that a sum
// does not depend on the order of its terms or on their split over ranks.
package exact

import (
	"math"
	"math/big"

	"mrswpar/internal/comm"
)

const (
	fractionBits = 52
	exponents    = 1 << 11
	digitBits    = 32
	// A total is a fixed-point number with enough digits for any float64, and room for carries.
	// One more digit, the last, counts the terms that were not finite.
	digits = exponents/digitBits + 3
)

// Sum is a running total. Its zero value is empty. Terms with the same sign and exponent can be added
// as integers, so each such pair has a bin. A bin is moved into the fixed-point total before it overflows.
type Sum struct {
	bins   [2 * exponents]uint64 // sums of significands, by sign and exponent
	digits [digits]int64         // the fixed-point total, least digit first
}

// Add adds the values.
func (s *Sum) Add(values []float64) {
	const longestRun = 1 << (63 - fractionBits - 1) // this many significands add up to less than 2⁶³
	for len(values) > 0 {
		// Neighbouring values mostly share a bin, so each run of them is added up first.
		bin, run, n := math.Float64bits(values[0])>>fractionBits, uint64(0), 0
		for _, value := range values[:min(len(values), longestRun)] {
			fraction := math.Float64bits(value) ^ bin<<fractionBits
			if fraction >= 1<<fractionBits {
				break
			}
			run, n = run+fraction, n+1
		}
		if bin%exponents == 0 { // zero, or subnormal
			run *= 2
		} else {
			run += uint64(n) << fractionBits
		}
		if s.bins[bin] += run; s.bins[bin] >= 1<<63 {
			s.empty(int(bin))
		}
		values = values[n:]
	}
}

func (s *Sum) empty(bin int) {
	value, exponent, sign := s.bins[bin], bin%exponents, int64(1-2*(bin/exponents))
	s.bins[bin] = 0
	if exponent == exponents-1 {
		s.digits[digits-1]++
		return
	}
	first, shift := exponent/digitBits, exponent%digitBits
	s.digits[first] += sign * int64(uint32(value<<shift))
	s.digits[first+1] += sign * int64(uint32(value>>(digitBits-shift)))
	s.digits[first+2] += sign * int64(value>>(2*digitBits-shift))
}

// Totals adds up each sum over the ranks, rounds it once, and empties it. A
// sum with a term that is not finite gives NaN. It is collective.
func Totals(c comm.Comm, sums []Sum) []float64 { return TotalsAndCounts(c, sums, nil) }

// TotalsAndCounts is Totals, and in the same message replaces each count by its sum over the ranks.
func TotalsAndCounts(c comm.Comm, sums []Sum, counts []int64) []float64 {
	all := make([]int64, 0, digits*len(sums)+len(counts))
	for k := range sums {
		s := &sums[k]
		for bin, value := range &s.bins {
			if value != 0 {
				s.empty(bin)
			}
		}
		all = append(all, s.digits[:]...)
		clear(s.digits[:])
	}
	all = append(all, counts...)
	c.Sum(all)
	copy(counts, all[digits*len(sums):])
	totals := make([]float64, len(sums))
	for k := range totals {
		totals[k] = round(all[k*digits:][:digits])
	}
	return totals
}

func round(number []int64) float64 {
	const bias = exponents/2 - 1
	if number[digits-1] != 0 {
		return math.NaN()
	}
	var whole, digit big.Int
	for k := digits - 2; k >= 0; k-- {
		whole.Add(whole.Lsh(&whole, digitBits), digit.SetInt64(number[k]))
	}
	scaled := new(big.Float).SetInt(&whole)
	total, _ := scaled.SetMantExp(scaled, -bias-fractionBits).Float64()
	return total
}

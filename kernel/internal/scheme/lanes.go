package scheme

import "math"

// The generator replaces each function of this file by an instruction.

// smaller and larger return b if either is NaN, as the instructions do. They
// are also twice as fast as Go's min and max.
func smaller(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}

func larger(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

func abs(a float64) float64  { return math.Abs(a) }
func sqrt(a float64) float64 { return math.Sqrt(a) }

// where chooses without a branch: both values are always computed.
func where(test bool, a, b float64) float64 {
	if test {
		return a
	}
	return b
}

// prefetch asks for a cell that a later row will need.
func prefetch(*Row, int) {}

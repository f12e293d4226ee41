package compiled

import "math"

// The scalar kernel's copies of the functions in the scheme's lanes.go.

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

package formula

import "math"

// An interval is the range of some values. It is empty if lo exceeds hi.
type interval struct{ lo, hi float64 }

func emptyInterval() interval { return interval{math.Inf(1), math.Inf(-1)} }

func (r interval) width() float64 { return r.hi - r.lo }

func (r interval) magnitude() float64 { return max(-r.lo, r.hi, 0) }

// with widens the interval to hold a value. It ignores NaN.
func (r interval) with(value float64) interval { return r.join(interval{value, value}) }

func (r interval) join(other interval) interval {
	if other.lo < r.lo {
		r.lo = other.lo
	}
	if other.hi > r.hi {
		r.hi = other.hi
	}
	return r
}

func hull(intervals []interval) interval {
	all := emptyInterval()
	for _, r := range intervals {
		all = all.join(r)
	}
	return all
}

// turningPoints appends the values strictly inside an operand's range at which an operation may have an
// extreme or a jump. Apart from these it is monotonic in that operand. The period is that of mod.
func (r interval) turningPoints(dst []float64, op string, period float64) []float64 {
	if r.lo < 0 && 0 < r.hi {
		dst = append(dst, 0)
	}
	switch op {
	case "sin", "cos", "tan", "j0", "j1": // for the Bessel functions these points are near enough
		const quarter = math.Pi / 2
		for first, n := math.Floor(r.lo/quarter)+1, 0.0; n < 4 && (first+n)*quarter < r.hi; n++ {
			dst = append(dst, (first+n)*quarter)
		}
	case "mod":
		if wrap := (math.Floor(r.lo/period) + 1) * period; wrap <= r.hi {
			dst = append(dst, wrap-1e-9*period, wrap+1e-9*period)
		}
	}
	return dst
}

// finite replaces an overflow by a number that can still be added and subtracted.
func finite(value float64) float64 {
	const huge = 1e300
	if math.Abs(value) > huge {
		return math.Copysign(huge, value)
	}
	return value
}

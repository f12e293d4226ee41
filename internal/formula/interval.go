package formula

import "math"

// An interval is the range of some values. It is empty if lo exceeds hi.
type interval struct{ lo, hi float64 }

func emptyInterval() interval { return interval{math.MaxFloat64, -math.MaxFloat64} }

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

// finite replaces an overflow by a number that can still be added and subtracted.
func finite(value float64) float64 {
	const huge = 1e300
	if value > huge || value < -huge {
		return math.Copysign(huge, value)
	}
	return value
}

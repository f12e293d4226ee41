package formula

import (
	"math"
	"slices"
)

// A track is the course of one of a formula's steps in one cell, over a run of equal slices of time.
// It bounds the values between the slices' ends by interval arithmetic, so that no pulse can hide there.
type track struct {
	step
	apply rowFunc
	from  [3]*track // the operands, of which the first arity count
	ends  [tracked + 1]float64
	course

	ranges     [tracked]interval // of the slices, unless the track is constant
	candidates [3][]float64      // scratch
	result     [1]float64
}

// A course sums up a track. Each set has a bit for each slice. All are empty for a constant.
type course struct {
	moving        uint64 // the value changes
	turning       uint64 // it crosses 0, or leaves the range between the slice's ends
	broken        uint64 // it is discontinuous, and skips the values between the slice's ends
	jumps, rapids uint64 // see [Change]
	breaker       *track // the operation whose discontinuity this track inherits or, if there are several, the track itself
}

// bound finds the ranges, once the ends and the operands' ranges are known. Nearly everywhere an operation
// is monotonic, and the values at the ends bound it. It returns the whole range, and that of the widest slice.
func (t *track) bound() (all interval, widest float64) {
	var turning, oneMoves, twoMove uint64
	for _, operand := range t.from[:t.arity] {
		turning, twoMove, oneMoves = turning|operand.turning, twoMove|oneMoves&operand.moving, oneMoves|operand.moving
		if t.broken |= operand.broken; t.breaker == nil {
			t.breaker = operand.breaker
		} else if operand.breaker != nil && operand.breaker != t.breaker {
			t.breaker = t
		}
	}
	if t.from[0] == t.from[1] { // as in a square
		twoMove = 0
	}
	for k, value := range t.ends {
		t.ends[k] = finite(value)
	}
	periodic, continuous := period(t.op, 1) > 0, slices.Contains([]string{"+", "-", "*", "/", "^", "pow", "hypot", "atan2"}, t.op)
	all = emptyInterval()
	for k := range t.ranges {
		bit, r := uint64(1)<<k, emptyInterval().with(t.ends[k]).with(t.ends[k+1])
		wider := r
		switch {
		case twoMove&bit != 0 && continuous && t.operandsJumpTogether(k):
		case twoMove&bit != 0 && continuous && t.isSmooth(k):
			wider = t.withOvershoot(r, k)
		case (turning|twoMove)&bit != 0 || periodic && len(t.turningPoints(0, k)) > 0:
			wider = r.join(t.search(k))
		}
		if wider != r {
			r, t.turning = wider, t.turning|bit
		}
		if r.lo < r.hi {
			if t.moving |= bit; r.lo < 0 && 0 < r.hi {
				t.turning |= bit
			}
		}
		if t.ranges[k], all = r, all.join(r); r.width() > widest {
			widest = r.width()
		}
	}
	return all, widest
}

// isSmooth reports that the ends of slice k and its neighbours resolve the operands, which a staircase only seems to be.
// Where two operands change at once, interval arithmetic would then overestimate the range by far.
func (t *track) isSmooth(k int) bool {
	for _, o := range t.from[:t.arity] {
		before, start, end, after := o.endsRound(k)
		if o.moving>>k&1 != 0 && (o.op == "floor" || o.op == "ceil" || (o.jumps|o.rapids)>>k&1 != 0 || o.ranges[k].width()/2 > math.Abs(start-before)+math.Abs(after-end)) {
			return false
		}
	}
	return true
}

// operandsJumpTogether reports that both operands do nothing in slice k but make one and the same jump, as
// two functions of a wrapped coordinate do. Then the operation only jumps too.
func (t *track) operandsJumpTogether(k int) bool {
	a, b := t.from[0], t.from[1]
	return a.breaker == b.breaker && (a.broken&b.broken&^a.rapids&^b.rapids)>>k&1 != 0 && a.ranges[k].width() <= 1.5*math.Abs(a.ends[k+1]-a.ends[k]) &&
		b.ranges[k].width() <= 1.5*math.Abs(b.ends[k+1]-b.ends[k])
}

func (t *track) endsRound(k int) (before, start, end, after float64) {
	return t.ends[max(k-1, 0)], t.ends[k], t.ends[k+1], t.ends[min(k+2, tracked)]
}

// withOvershoot widens the range of a smooth slice by its curvature, if it may hold an extreme.
func (t *track) withOvershoot(r interval, k int) interval {
	before, start, end, after := t.endsRound(k)
	if before == start { // as before t = 0, so the trend must come from the other side
		before = float64(3*(start-end)) + after
	}
	bend := min(math.Abs((after-end)-(end-start)), math.Abs((end-start)-(start-before))) // the other may be a jump
	switch {
	case before > start && after > end:
		return r.with(r.lo - bend)
	case before < start && after < end:
		return r.with(r.hi + bend)
	}
	return r
}

// period is the distance between an operation's turning points, if they repeat. For the Bessel functions
// those of a sine are near enough.
func period(op string, divisor float64) float64 {
	switch op {
	case "sin", "cos", "tan", "j0", "j1":
		return math.Pi / 2
	case "mod":
		return math.Abs(divisor)
	}
	return 0
}

// turningPoints lists the values inside an operand's range at which the operation may have an extreme or a jump.
func (t *track) turningPoints(operand, k int) []float64 {
	o := t.from[operand]
	points, r := t.candidates[operand][:0], o.ranges[k]
	if r.lo < 0 && 0 < r.hi {
		points = append(points, 0)
	}
	if gap := period(t.op, t.from[1].ends[k]); gap > 0 && operand == 0 {
		for first, n := math.Floor(r.lo/gap)+1, 0.0; n < 4 && (first+n)*gap <= r.hi; n++ {
			points = append(points, (first+n-1e-9)*gap, (first+n+1e-9)*gap)
		}
	}
	return slices.DeleteFunc(points, func(point float64) bool {
		return o.broken>>k&1 != 0 && (point-o.ends[k])*(point-o.ends[k+1]) < 0
	})
}

// search tries the operation at the ends and the turning points of its operands' ranges in slice k.
func (t *track) search(k int) interval {
	c, found := &t.candidates, emptyInterval()
	for i, operand := range t.from {
		if c[i] = append(c[i][:0], operand.ends[k]); i < t.arity && operand.moving>>k&1 != 0 {
			c[i] = append(t.turningPoints(i, k), operand.ranges[k].lo, operand.ranges[k].hi)
		}
	}
	for first := range c[0] {
		for second := range c[1] {
			a, b := c[0][first:], c[1][second:]
			if t.from[0] == t.from[1] {
				b = a
			}
			for third := range c[2] {
				t.apply(t.result[:], a, b, c[2][third:])
				found = found.with(finite(t.result[0]))
			}
		}
	}
	return found
}

package formula

import (
	"math"
	"slices"
)

// A track holds the values that one operation of a formula takes in one cell, over consecutive time slices of equal
// length. The operation is evaluated at the ends of the slices. Between them its range is bounded by interval
// arithmetic, so that a pulse shorter than a slice is still noticed.
type track struct {
	step
	apply rowFunc
	from  [3]*track // the operands, of which the first arity count
	ends  [tracked + 1]float64
	sliceFlags

	ranges     [tracked]interval // of the slices, unless the track is constant
	candidates [3][]float64      // scratch
	result     [1]float64
}

// sliceFlags classifies the slices of a track. Each uint64 is a set of slices, in which bit k stands for slice k.
// All the sets are empty for a track that is constant.
type sliceFlags struct {
	moving        uint64 // the value changes
	turning       uint64 // it crosses 0, or leaves the range between the slice's ends
	discontinuous uint64 // it jumps, and so does not take the values between those at the slice's ends
	jumps, rapids uint64 // see [Change]
	jumpSource    *track // the operation that causes the discontinuity, or the track itself if several do
}

// bound finds the range of each slice, once the values at the ends and the operands' ranges are known. In most
// slices the operation is monotonic, so the values at the ends bound it. It returns the range over all slices, and
// the greatest width of one slice's range.
func (t *track) bound() (all interval, widest float64) {
	var turning, oneMoves, twoMove uint64
	for _, operand := range t.from[:t.arity] {
		turning, twoMove, oneMoves = turning|operand.turning, twoMove|oneMoves&operand.moving, oneMoves|operand.moving
		if t.discontinuous |= operand.discontinuous; t.jumpSource == nil {
			t.jumpSource = operand.jumpSource
		} else if operand.jumpSource != nil && operand.jumpSource != t.jumpSource {
			t.jumpSource = t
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

// isSmooth reports that the operands change smoothly through slice k: none jumps or changes rapidly, and none
// changes by much more than it does in the neighbouring slices. floor and ceil never count as smooth, since samples
// of a staircase can look like a straight line. The test matters where two operands change at once, because interval
// arithmetic treats them as independent and so greatly overestimates the range.
func (t *track) isSmooth(k int) bool {
	for _, o := range t.from[:t.arity] {
		before, start, end, after := o.endsAround(k)
		if o.moving>>k&1 != 0 && (o.op == "floor" || o.op == "ceil" || (o.jumps|o.rapids)>>k&1 != 0 || o.ranges[k].width()/2 > math.Abs(start-before)+math.Abs(after-end)) {
			return false
		}
	}
	return true
}

// operandsJumpTogether reports that the only change of both operands in slice k is a jump with a common cause, as
// for two functions of mod(t, 1). They then jump at the same instant, so the result takes only the values at the
// slice's ends.
func (t *track) operandsJumpTogether(k int) bool {
	a, b := t.from[0], t.from[1]
	return a.jumpSource == b.jumpSource && (a.discontinuous&b.discontinuous&^a.rapids&^b.rapids)>>k&1 != 0 && a.ranges[k].width() <= 1.5*math.Abs(a.ends[k+1]-a.ends[k]) &&
		b.ranges[k].width() <= 1.5*math.Abs(b.ends[k+1]-b.ends[k])
}

func (t *track) endsAround(k int) (before, start, end, after float64) {
	return t.ends[max(k-1, 0)], t.ends[k], t.ends[k+1], t.ends[min(k+2, tracked)]
}

// withOvershoot widens the range of a smooth slice by its curvature, if it may hold an extreme.
func (t *track) withOvershoot(r interval, k int) interval {
	before, start, end, after := t.endsAround(k)
	if before == start { // time is frozen before t = 0, so extrapolate backwards from the later values
		before = float64(3*(start-end)) + after
	}
	// Take the smaller of the two second differences, since the larger may come from a jump in a neighbouring slice.
	bend := min(math.Abs((after-end)-(end-start)), math.Abs((end-start)-(start-before)))
	switch {
	case before > start && after > end:
		return r.with(r.lo - bend)
	case before < start && after < end:
		return r.with(r.hi + bend)
	}
	return r
}

// period is the spacing of the arguments at which a periodic operation has a zero, an extreme or a jump. It is 0 for
// any other operation. For the Bessel functions, the spacing of a sine is near enough.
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
		return o.discontinuous>>k&1 != 0 && (point-o.ends[k])*(point-o.ends[k+1]) < 0
	})
}

// search bounds the operation in slice k by evaluating it at every combination of its operands' least values,
// greatest values and turning points.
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

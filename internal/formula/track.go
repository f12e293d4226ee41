package formula

// A track is the course of one of a formula's steps in one cell, over a run of equal slices of time.
// It bounds the values between the slices' ends by interval arithmetic, so that no pulse can hide there.
type track struct {
	step
	apply  rowFunc
	from   [3]*track // the operands, of which the first arity count
	ends   [tracked + 1]float64
	ranges [tracked]interval
	// changes grades the middle slices: see [Watcher].
	changes [Slices]Change

	candidates [3][]float64 // scratch
	result     [1]float64
}

func (t *track) betweenEnds(k int) interval { return emptyInterval().with(t.ends[k]).with(t.ends[k+1]) }

// bound finds the ranges, once the ends and the operands' ranges are known.
func (t *track) bound() {
	for k, value := range t.ends {
		t.ends[k] = finite(value)
	}
	for k := range t.ranges {
		if t.ranges[k] = t.betweenEnds(k); !t.isMonotonic(k) {
			t.ranges[k] = t.ranges[k].join(t.search(k))
		}
		if t.op == "floor" || t.op == "ceil" {
			// A little slack keeps later operations from taking a staircase for a slope: t - floor(t) is not flat.
			t.ranges[k].hi += float64(1e-6 * t.ranges[k].width())
		}
	}
}

func (t *track) turningPoints(operand, k int) []float64 {
	return t.from[operand].ranges[k].turningPoints(t.candidates[operand][:0], t.op, max(t.from[1].ends[k], -t.from[1].ends[k]))
}

// isMonotonic reports that the values in slice k lie between those at its ends. Where two operands change at
// once, interval arithmetic would overestimate the range, so the trend of the neighbouring slices decides.
func (t *track) isMonotonic(k int) bool {
	changing := 0
	for i, operand := range t.from[:t.arity] {
		if r := operand.ranges[k]; r.lo < r.hi {
			if changing++; r != operand.betweenEnds(k) || len(t.turningPoints(i, k)) > 0 {
				return false
			}
		}
	}
	if changing < 2 {
		return true
	}
	e := &t.ends
	before, after := e[max(k-1, 0)], e[min(k+2, tracked)]
	return before <= e[k] && e[k] < e[k+1] && e[k+1] < after || before >= e[k] && e[k] > e[k+1] && e[k+1] > after
}

// search tries the operation at the ends and the turning points of its operands' ranges.
func (t *track) search(k int) interval {
	c := &t.candidates
	for i, operand := range t.from {
		if r := operand.ranges[k]; i < t.arity && r.lo <= r.hi {
			c[i] = append(t.turningPoints(i, k), r.lo, r.hi)
		} else {
			c[i] = append(c[i][:0], operand.ends[k])
		}
	}
	found := emptyInterval()
	for first := range c[0] {
		for second := range c[1] {
			a, b := c[0][first:], c[1][second:]
			if t.from[0] == t.from[1] { // as in a square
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

package polar

import (
	"math"

	"mrswpar/internal/portable"
	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/scheme"
)

// batch filters several circles at once, each in its own lane.
type batch struct {
	*transform
	circles   [][]float64
	idle      []float64 // a dummy circle, which pads the batch to whole vectors
	overSines []float64 // 1/sin(kΔλ/2), for k up to one past the shortest wave

	widths  scheme.Row
	weights [operations]scheme.Row
}

// batchSize is the most circles in a batch. More would need fewer calls of the passes,
// but the batch should stay in the second-level cache.
func batchSize(columns int) int {
	const values, most = 1 << 14, 64
	return min(most, max(1, values/columns/scheme.Lanes)*scheme.Lanes)
}

func newBatch(s *scheme.Scheme, columns int) *batch {
	size := batchSize(columns)
	b := &batch{transform: newTransform(s, columns/2, size), circles: make([][]float64, 0, size), idle: make([]float64, columns)}
	for k := range columns/2 + 2 {
		sin, _ := portable.Sincos(math.Pi * float64(min(k, columns-k)) / float64(columns))
		b.overSines = append(b.overSines, 1/sin)
	}
	return b
}

// add gives a circle a lane, and runs the batch if that was the last.
func (b *batch) add(circle []float64, operation Operation, width float64) {
	lane := len(b.circles)
	// The gain of the mean is min(1, width/sin(0)), which must be 1. On a pole the width is zero
	// and the quotient would be NaN, so the width is kept positive.
	b.circles, b.widths[lane] = append(b.circles, circle), max(width, 1e-100)
	for kind := range b.weights {
		b.weights[kind][lane] = 0
	}
	// This weight also normalises the result. The two transforms together multiply it by half the
	// circle's length, and FilterWaves by four.
	b.weights[operation][lane] = 1 / float64(2*len(circle))
	if len(b.circles) == cap(b.circles) {
		b.run()
	}
}

// run does the operations of the circles that have been added, and empties the batch.
func (b *batch) run() {
	count := len(b.circles)
	if count == 0 {
		return
	}
	for len(b.circles)%scheme.Lanes != 0 {
		b.circles = append(b.circles, b.idle)
	}
	b.lanes = len(b.circles)
	for lane := 0; lane < b.lanes; lane += 4 {
		b.load(lane)
	}
	b.forward()
	b.applyGains()
	b.backward()
	for lane, circle := range b.circles[:count] {
		if b.weights[RipplesEven][lane] != 0 || b.weights[RipplesOdd][lane] != 0 {
			clear(circle) // addResults adds to the circle, but ripples must replace it
		}
	}
	for lane := 0; lane < count; lane += 4 {
		b.addResults(lane)
	}
	b.circles = b.circles[:0]
}

// load copies four circles into their lanes, which is quicker than one at a time. It
// subtracts each circle's first value, so that a large mean leaves no round-off in the waves.
func (b *batch) load(lane int) {
	p := b.circles[lane]
	q, r, s := b.circles[lane+1][:len(p)], b.circles[lane+2][:len(p)], b.circles[lane+3][:len(p)]
	p0, q0, r0, s0 := p[0], q[0], r[0], s[0]
	for parity, part := range [2][]float64{b.data.re, b.data.im} {
		for i, at, lanes := uint(parity), lane, b.lanes; i < uint(len(p)); i, at = i+2, at+lanes {
			to := part[at : at+4 : at+4]
			to[0], to[1], to[2], to[3] = p[i]-p0, q[i]-q0, r[i]-r0, s[i]-s0
		}
	}
}

// addResults adds four lanes to their circles.
func (b *batch) addResults(lane int) {
	p := b.circles[lane]
	q, r, s := b.circles[lane+1][:len(p)], b.circles[lane+2][:len(p)], b.circles[lane+3][:len(p)]
	for parity, part := range [2][]float64{b.data.re, b.data.im} {
		for i, at, lanes := uint(parity), lane, b.lanes; i < uint(len(p)); i, at = i+2, at+lanes {
			from := part[at : at+4 : at+4]
			p[i], q[i], r[i], s[i] = p[i]+from[0], q[i]+from[1], r[i]+from[2], s[i]+from[3]
		}
	}
}

func (b *batch) applyGains() {
	pass := scheme.FilterWaves{
		Width: &b.widths, Once: &b.weights[Once], Twice: &b.weights[Twice],
		RipplesEven: &b.weights[RipplesEven], RipplesOdd: &b.weights[RipplesOdd],
	}
	for k := range b.length/2 + 1 {
		partner := b.length - k
		pass.Twiddle = b.roots[k]
		pass.OverSines = [2][3]float64{b.around(k), b.around(partner)}
		pass.In = [2]scheme.ComplexRow{b.data.from(k * b.lanes), b.data.from(partner % b.length * b.lanes)}
		if partner == k {
			partner = b.length // as for k = 0, the second result repeats the first and is thrown away
		}
		pass.Out = [2]scheme.ComplexRow{b.spare.from(k * b.lanes), b.spare.from(partner * b.lanes)}
		compiled.FilterWaves(&pass, b.scheme, b.lanes)
	}
	b.data, b.spare = b.spare, b.data
}

// around gives overSines for a wavenumber and its neighbours. The mean has no ripples, so it is its own neighbour.
func (b *batch) around(k int) [3]float64 {
	if k == 0 {
		return [3]float64{b.overSines[0], b.overSines[0], b.overSines[0]}
	}
	return [3]float64(b.overSines[k-1:])
}

package measure

import (
	"gonum.org/v1/gonum/floats"

	"mrswpar/internal/pages"
)

// A time mean is integrated by the trapezoidal rule over every step. Of a step that crosses an end of
// the window only the part inside counts, so no step has to land on that end. A state's weight depends
// on the steps before and after it, so it is added just before the next step is taken.

// mean is the time integral of a quantity so far.
type mean struct {
	name        string
	sum         []float64
	isPrefixSum bool
}

func (m *Meter) prepareMeans() {
	for _, name := range m.Case.Average.Fields {
		sum := make([]float64, m.Block.NX*m.Block.NY)
		pages.PreferHuge(sum)
		m.means = append(m.means, mean{name, sum, m.NeedsOtherRanks(name)})
	}
}

// TimeIntegralRow is the meter's own memory for row j of the integral behind the k'th mean.
func (m *Meter) TimeIntegralRow(k, j int) []float64 {
	return m.means[k].sum[j*m.Block.NX:][:m.Block.NX]
}

// endWeights gives what a step's two ends add to the integral over the window.
func (m *Meter) endWeights(start, dt float64) (first, last float64) {
	from, to := max(start, m.Case.Average.From), min(start+dt, m.Case.Average.To)
	if to <= from {
		return 0, 0
	}
	last = (to - from) * ((from - start) + (to - start)) / (2 * dt)
	return (to - from) - last, last
}

// Accumulate adds the present state, which is that of time t, to the means. before
// is the length of the step that has reached it, and after that of the next.
func (m *Meter) Accumulate(t, before, after float64) {
	_, behind := m.endWeights(t-before, before)
	ahead, _ := m.endWeights(t, after)
	weight := behind + ahead
	if weight == 0 {
		return
	}
	// Several means are updated in one pass over the rows, so that the state is read from memory once.
	// A prefix sum ends such a group, because the next one would overwrite it.
	m.meanRows = m.meanRows[:0]
	for k := range m.means {
		m.meanRows = append(m.meanRows, meanRows{k, m.Quantity(m.means[k].name)})
		if !m.means[k].isPrefixSum && k < len(m.means)-1 {
			continue
		}
		for j := range m.Block.NY {
			for _, pending := range m.meanRows {
				pending.rows(j, m.row)
				// Scale and add separately: AddScaled would fuse the two on Arm, and so give other bits than on x86.
				floats.Scale(weight, m.row)
				floats.Add(m.TimeIntegralRow(pending.mean, j), m.row)
			}
		}
		m.meanRows = m.meanRows[:0]
	}
}

// meanRows is the present values of one mean's quantity.
type meanRows struct {
	mean int
	rows Rows
}

// Window is the stretch of time that the means cover at time t. It may be empty.
func (m *Meter) Window(t float64) (from, to float64) {
	return m.Case.Average.From, min(t, m.Case.Average.To)
}

// Mean is the k'th time mean up to the present state, with t and before as for
// Accumulate. Like a Quantity, it is valid until the next one or the next step.
func (m *Meter) Mean(k int, t, before float64) Rows {
	_, weight := m.endWeights(t-before, before)
	from, to := m.Window(t)
	present := m.Quantity(m.means[k].name)
	return func(j int, dst []float64) {
		present(j, dst)
		for i, sum := range m.TimeIntegralRow(k, j) {
			dst[i] = (sum + float64(weight*dst[i])) / (to - from)
		}
	}
}

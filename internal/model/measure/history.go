package measure

import (
	"math"
	"slices"

	"mrswpar/internal/exact"
)

// A Measurement holds all that a row of the history and the probes' rows need.
type Measurement struct {
	Totals
	// Further holds the history's columns after rootless_faces, in the order of the case's HistoryColumns.
	Further []float64
	// Probes holds h, u, v, a, b and the tracers at each probe.
	Probes [][]float64
	// NonFinite is what NewlyNonFinite would have returned.
	NonFinite []string
}

// Measure measures the present state. It takes two reductions over the ranks, beside any messages
// that the quantities and the budget's rates need.
func (m *Meter) Measure() Measurement {
	integrals := m.Case.History.Integrals
	if m.sums == nil {
		m.sums = make([]exact.Sum, totalSums+len(integrals)+len(m.budgetTerms()))
	}
	counts := appendBits([]int64{m.state.Rootless()}, m.ownProbes())
	leastDepth, largestDivergence := m.addTotals(m.sums)
	for k, name := range integrals {
		rows := m.Quantity(name)
		for j := range m.Block.NY {
			rows(j, m.row)
			m.addByArea(&m.sums[totalSums+k], j, m.row)
		}
	}
	m.addPowers(m.sums[totalSums+len(integrals):])

	sums := exact.TotalsAndCounts(m.Comm, m.sums, counts)
	largest := append([]float64{-leastDepth, largestDivergence}, m.ownNonFinite()...)
	m.Comm.Max(largest)

	area := m.Case.Grid.DX() * m.Case.Grid.DY()
	result := Measurement{
		Totals: Totals{
			Mass: sums[mass] * area, Kinetic: sums[kinetic] * area, Magnetic: sums[magnetic] * area,
			Potential: m.Case.Physics.G * sums[potential] * area, AngularMomentum: sums[angularMomentum] * area,
			LeastDepth: -largest[0], DivergenceMax: largest[1], DivergenceMean: sums[divergence] / m.divergenceWeight,
			Rootless: counts[0],
		},
		Probes:    slices.Collect(slices.Chunk(fromBits(counts[1:]), m.probeWidth())),
		NonFinite: m.unreported(largest[2:]),
	}
	if m.Case.Grid.Spherical() {
		result.Further = append(result.Further, result.AngularMomentum)
	}
	for _, sum := range sums[totalSums:] {
		result.Further = append(result.Further, sum*area)
	}
	return result
}

// appendBits and fromBits let a sum of integers hand every rank some numbers unchanged. Each number must
// be set on at most one rank, and be 0 on the others.
func appendBits(bits []int64, values []float64) []int64 {
	for _, value := range values {
		bits = append(bits, int64(math.Float64bits(value)))
	}
	return bits
}

func fromBits(bits []int64) []float64 {
	values := make([]float64, len(bits))
	for k, b := range bits {
		values[k] = math.Float64frombits(uint64(b))
	}
	return values
}

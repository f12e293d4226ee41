package measure

import (
	"math"

	"mrswpar/internal/boundary"
	"mrswpar/internal/exact"
	"mrswpar/kernel"
)

// Totals sums up the whole grid. No bit depends on the ranks.
type Totals struct {
	Mass, Kinetic, Magnetic, Potential float64
	LeastDepth                         float64
	// The largest and the mean size of div_hb, but for the cells beside an
	// outflow or open edge, whose ghosts merely repeat the field.
	DivergenceMax, DivergenceMean float64
	// Rootless counts the face depths without a root in the last stage.
	Rootless int64
}

// Energy is the total energy.
func (t Totals) Energy() float64 { return t.Kinetic + t.Magnetic + t.Potential }

// The sums behind Totals.
const (
	mass = iota
	kinetic
	magnetic
	potential
	divergence
	sumCount
)

// tally is kept from one use of Totals to the next, so that they allocate little.
type tally struct {
	sums [sumCount]exact.Sum
	row  []float64
}

// Totals measures the present state.
func (m *Meter) Totals() Totals {
	if m.tally == nil {
		m.tally = &tally{row: make([]float64, m.Block.NX)}
	}
	w, least, largest := m.tally, math.Inf(1), 0.0
	flow, field, divergences := m.state.Quantity("kinetic"), m.state.Quantity("magnetic"), m.state.Quantity("div_hb")
	first, last := m.CellsAwayFrom(boundary.Outflow, boundary.Open)
	for j := range m.Block.NY {
		flow(j, w.row)
		w.sums[kinetic].Add(w.row)
		field(j, w.row)
		w.sums[magnetic].Add(w.row)
		least = min(least, w.addDepths(m.state.Row(kernel.H, j), m.bottom(j)))
		if j >= first[1] && j < last[1] {
			divergences(j, w.row)
			largest = max(largest, w.addDivergences(w.row[first[0]:last[0]]))
		}
	}
	sums, bounds := exact.Totals(m.Comm, w.sums[:]), []float64{-least, largest}
	counts := []int64{m.state.Rootless(), int64(last[0]-first[0]) * int64(last[1]-first[1])}
	m.Comm.Max(bounds)
	m.Comm.Sum(counts)
	area := m.Case.Grid.DX() * m.Case.Grid.DY()
	return Totals{
		Mass: sums[mass] * area, Kinetic: sums[kinetic] * area, Magnetic: sums[magnetic] * area,
		Potential:  m.Case.Physics.G * sums[potential] * area,
		LeastDepth: -bounds[0], DivergenceMax: bounds[1], DivergenceMean: sums[divergence] / float64(counts[1]),
		Rootless: counts[0],
	}
}

func (w *tally) addDepths(depths, bottom []float64) (least float64) {
	least = math.Inf(1)
	for i, h := range depths {
		w.row[i] = h * (h/2 + bottom[i])
		if h < least {
			least = h
		}
	}
	w.sums[mass].Add(depths)
	w.sums[potential].Add(w.row)
	return least
}

func (w *tally) addDivergences(values []float64) (largest float64) {
	for i, value := range values {
		if values[i] = math.Abs(value); values[i] > largest {
			largest = values[i]
		}
	}
	w.sums[divergence].Add(values)
	return largest
}

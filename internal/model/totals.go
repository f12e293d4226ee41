package model

import (
	"math"

	"mrswpar/internal/exact"
)

// Totals sums up the whole grid. No bit depends on the ranks.
type Totals struct {
	Mass, Kinetic, Magnetic, Potential float64
	LeastDepth                         float64
	// The largest and the mean size of (ha)_x + (hb)_y.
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

// tally gathers a block's totals. It is kept from one use to the next, so that
// they allocate little.
type tally struct {
	sums           [sumCount]exact.Sum
	terms          [sumCount][tallyWidth]float64
	least, largest float64 // depth, and size of the divergence
}

const tallyWidth = 256

// add takes in n cells of a row, from the given one on.
func (w *tally) add(c *cells, first, n int) {
	own := func(s *stencil) []float64 { return s.here[first:][:n] }
	depth, hu, hv, ha, hb, z := own(&c.h), own(&c.hu), own(&c.hv), own(&c.ha), own(&c.hb), own(&c.z)
	sizes := w.terms[divergence][:n]
	for i, h := range depth {
		half := 0.5 / h
		w.terms[kinetic][i], w.terms[magnetic][i] = (hu[i]*hu[i]+hv[i]*hv[i])*half, (ha[i]*ha[i]+hb[i]*hb[i])*half
		w.terms[potential][i], sizes[i] = h*(h/2+z[i]), math.Abs(c.fieldDivergence(first+i))
		if h < w.least {
			w.least = h
		}
		if sizes[i] > w.largest {
			w.largest = sizes[i]
		}
	}
	copy(w.terms[mass][:], depth)
	for k := range w.sums {
		w.sums[k].Add(w.terms[k][:n])
	}
}

// Totals measures the present state.
func (m *Model) Totals() Totals {
	if m.tally == nil {
		m.tally = new(tally)
	}
	w := m.tally
	w.least, w.largest = math.Inf(1), 0
	for j := range m.Block.NY {
		c := m.cells(j)
		for first := 0; first < m.Block.NX; first += tallyWidth {
			w.add(&c, first, min(tallyWidth, m.Block.NX-first))
		}
	}
	sums, bounds, rootless := exact.Totals(m.Comm, w.sums[:]), []float64{-w.least, w.largest}, []int64{m.state.Rootless()}
	m.Comm.Max(bounds)
	m.Comm.Sum(rootless)
	g := m.Case.Grid
	area := g.DX() * g.DY()
	return Totals{
		Mass: sums[mass] * area, Kinetic: sums[kinetic] * area, Magnetic: sums[magnetic] * area,
		Potential:  m.Case.Physics.G * sums[potential] * area,
		LeastDepth: -bounds[0], DivergenceMax: bounds[1], DivergenceMean: sums[divergence] / float64(g.NX*g.NY),
		Rootless: rootless[0],
	}
}

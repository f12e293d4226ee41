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

// totalsWork is kept from one call to the next, so that they allocate little.
type totalsWork struct {
	sums  [sumCount]exact.Sum
	terms [sumCount][256]float64
}

// Totals measures the present state.
func (m *Model) Totals() Totals {
	if m.totals == nil {
		m.totals = new(totalsWork)
	}
	w, least, largest := m.totals, math.Inf(1), 0.0
	for j := range m.Block.NY {
		c := m.cells(j)
		for first := 0; first < m.Block.NX; first += len(w.terms[0]) {
			n := min(len(w.terms[0]), m.Block.NX-first)
			for k := range n {
				i := first + k
				h, hu, hv, ha, hb := c.h.at(i), c.hu.at(i), c.hv.at(i), c.ha.at(i), c.hb.at(i)
				half, size := 0.5/h, math.Abs(c.fieldDivergence(i))
				w.terms[mass][k], w.terms[divergence][k] = h, size
				w.terms[kinetic][k], w.terms[magnetic][k] = (hu*hu+hv*hv)*half, (ha*ha+hb*hb)*half
				w.terms[potential][k] = h * (h/2 + c.z.at(i))
				if h < least {
					least = h
				}
				if size > largest {
					largest = size
				}
			}
			for s := range w.sums {
				w.sums[s].Add(w.terms[s][:n])
			}
		}
	}
	sums, bounds, rootless := exact.Totals(m.Comm, w.sums[:]), []float64{-least, largest}, []int64{m.state.Rootless()}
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

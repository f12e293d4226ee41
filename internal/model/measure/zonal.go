package measure

import (
	"math"

	"mrswpar/internal/comm"
	"mrswpar/internal/exact"
)

// zonal is what a block needs for means along x. It is made when they are first asked for.
type zonal struct {
	ranks comm.Comm // the blocks that share this one's rows
	sums  exact.Compact
	row   []float64
}

// ZonalMean gives every rank a quantity's mean along x at each y of the whole grid, from the south. In one
// dimension that is the quantity itself. No bit depends on the ranks.
func (m *Meter) ZonalMean(name string) []float64 {
	b, rows, means := m.Block, m.Quantity(name), make([]float64, m.Case.Grid.NY)
	if m.Case.Grid.OneD {
		rows(0, means[b.X0:][:b.NX])
		return m.gather(means)
	}
	if m.zonal == nil {
		m.zonal = &zonal{m.Comm.Split(b.Row, b.Column), exact.NewCompact(b.NY), make([]float64, b.NX)}
	}
	z, own := m.zonal, means[b.Y0:][:b.NY]
	for j := range own {
		rows(j, z.row)
		z.sums.Add(j, z.row)
	}
	z.sums.Totals(z.ranks, own)
	for j := range own {
		own[j] /= float64(m.Case.Grid.NX)
	}
	if b.Column > 0 {
		clear(own)
	}
	return m.gather(means)
}

// gather gives all ranks the values, of which each is set on at most one rank and is 0 on the others.
// A sum of their bits as integers leaves them unchanged.
func (m *Meter) gather(values []float64) []float64 {
	bits := make([]int64, len(values))
	for k, value := range values {
		bits[k] = int64(math.Float64bits(value))
	}
	m.Comm.Sum(bits)
	for k := range values {
		values[k] = math.Float64frombits(uint64(bits[k]))
	}
	return values
}

// Integrals gives the integral over the domain of each of the case's History.Integrals. No bit depends
// on the ranks.
func (m *Meter) Integrals() []float64 {
	names := m.Case.History.Integrals
	if len(names) == 0 {
		return nil
	}
	sums, row := make([]exact.Sum, len(names)), make([]float64, m.Block.NX)
	for k, name := range names {
		rows := m.Quantity(name)
		for j := range m.Block.NY {
			rows(j, row)
			sums[k].Add(row)
		}
	}
	integrals := exact.Totals(m.Comm, sums)
	for k := range integrals {
		integrals[k] *= m.Case.Grid.DX() * m.Case.Grid.DY()
	}
	return integrals
}

package measure

import (
	"mrswpar/internal/comm"
	"mrswpar/internal/exact"
)

// zonal is what a block needs for means along x. It is made when they are first asked for.
type zonal struct {
	ranks comm.Comm // the blocks that share this one's rows
	sums  exact.Compact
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
		m.zonal = &zonal{m.Comm.Split(b.Row, b.Column), exact.NewCompact(b.NY)}
	}
	z, own := m.zonal, means[b.Y0:][:b.NY]
	for j := range own {
		rows(j, m.row)
		z.sums.Add(j, m.row)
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
func (m *Meter) gather(values []float64) []float64 {
	bits := appendBits(nil, values)
	m.Comm.Sum(bits)
	return fromBits(bits)
}

package measure

import (
	"math"

	"mrswpar/internal/geometry"
	"mrswpar/kernel"
)

// stateFields counts h, hu, hv, ha and hb.
const stateFields = int(kernel.HB) + 1

// probeWidth counts the values that a probe records.
func (m *Meter) probeWidth() int { return stateFields + len(m.Case.Tracers) }

// ownProbes interpolates the state, linearly between cell centres, to each probe that lies in this block.
// The values of the other probes are 0.
func (m *Meter) ownProbes() []float64 {
	g, width := m.Case.Grid, m.probeWidth()
	values := make([]float64, width*len(m.Case.Probes))
	for k, probe := range m.Case.Probes {
		along, across := locate(probe.X, g.X, g.NX), locate(probe.Y, g.Y, g.NY)
		if g.OneD {
			along, across = across, location{}
		}
		along.cell, across.cell = along.cell-m.Block.X0, across.cell-m.Block.Y0
		if along.cell < 0 || along.cell >= m.Block.NX || across.cell < 0 || across.cell >= m.Block.NY {
			continue
		}
		for column := range width {
			values[k*width+column] = across.interpolate(func(j int) float64 {
				return along.interpolate(func(i int) float64 { return m.primitive(column, i, j) })
			})
		}
	}
	return values
}

// primitive is the value behind a column of the probes, in a cell of the block or a ghost next to it.
func (m *Meter) primitive(column, i, j int) float64 {
	h := m.state.Padded(kernel.H, j)[i+1]
	switch {
	case column == 0:
		return h
	case column >= stateFields:
		return m.state.TracerPadded(column-stateFields, j)[i+1] / h
	}
	return m.state.Padded(kernel.Field(column), j)[i+1] / h
}

// A location places a point along one axis.
type location struct {
	cell   int     // that holds the point
	offset float64 // from that cell's centre, in cells
}

func locate(position float64, ends [2]float64, cells int) location {
	distance := (position - ends[0]) / geometry.Spacing(ends, cells)
	cell := min(max(int(distance), 0), cells-1)
	offset := distance - (float64(cell) + 0.5)
	if math.Abs(offset) < 1e-9 { // a centre whose position was rounded when it was typed
		offset = 0
	}
	return location{cell, offset}
}

func (l location) interpolate(value func(cell int) float64) float64 {
	own, other := value(l.cell), value(l.cell+int(math.Copysign(1, l.offset)))
	return own + float64(math.Abs(l.offset)*(other-own))
}

package measure

import (
	"math"

	"mrswpar/kernel"
)

// Reading is h, u, v, a and b at a probe.
type Reading [5]float64

// Probes interpolates the state to each probe, linearly between cell centres.
func (m *Meter) Probes() []Reading {
	const width = len(Reading{})
	values := make([]float64, width*len(m.Case.Probes))
	g := m.Case.Grid
	for k, probe := range m.Case.Probes {
		along, across := locate(probe.X, g.X[0], g.DX(), g.NX), locate(probe.Y, g.Y[0], g.DY(), g.NY)
		if g.OneD {
			along, across = across, bracket{}
		}
		along, across = along.from(m.Block.X0), across.from(m.Block.Y0)
		if along.owner < 0 || along.owner >= m.Block.NX || across.owner < 0 || across.owner >= m.Block.NY {
			continue
		}
		for field := range kernel.Field(width) {
			values[k*width+int(field)] = across.mix(func(j int) float64 {
				return along.mix(func(i int) float64 { return m.primitive(field, i, j) })
			})
		}
	}
	readings := make([]Reading, len(m.Case.Probes))
	for k, value := range m.gather(values) {
		readings[k/width][k%width] = value
	}
	return readings
}

func (m *Meter) primitive(field kernel.Field, i, j int) float64 {
	h := m.state.Padded(kernel.H, j)[i+1]
	if field == kernel.H {
		return h
	}
	return m.state.Padded(field, j)[i+1] / h
}

// bracket places a point along one axis: owner is the cell that holds it, and
// offset its distance from that cell's centre, in cells.
type bracket struct {
	owner  int
	offset float64
}

func locate(position, low, size float64, cells int) bracket {
	distance := (position - low) / size
	owner := min(max(int(distance), 0), cells-1)
	offset := distance - (float64(owner) + 0.5)
	if math.Abs(offset) < 1e-9 { // a centre whose position was rounded when it was typed
		offset = 0
	}
	return bracket{owner, offset}
}

func (b bracket) from(first int) bracket { return bracket{b.owner - first, b.offset} }

func (b bracket) mix(value func(cell int) float64) float64 {
	own, other := value(b.owner), value(b.owner+int(math.Copysign(1, b.offset)))
	return own + math.Abs(b.offset)*(other-own)
}

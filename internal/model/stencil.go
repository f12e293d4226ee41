package model

import "mrswpar/kernel"

// stencil is one row of a field, with each cell's four neighbours.
type stencil struct {
	here, west, east, south, north []float64
	overTwoDX, overTwoDY           float64
}

func (m *Model) stencilOf(padded func(j int) []float64, j int) stencil {
	g, row := m.Case.Grid, padded(j)
	s := stencil{row[1:], row, row[2:], padded(j - 1)[1:], padded(j + 1)[1:], 0.5 / g.DX(), 0.5 / g.DY()}
	if g.OneD {
		s.west, s.east, s.south, s.north = s.south, s.north, s.west, s.east
	}
	return s
}

func (m *Model) stencil(field kernel.Field, j int) stencil {
	return m.stencilOf(func(j int) []float64 { return m.state.Padded(field, j) }, j)
}

func (s *stencil) at(i int) float64  { return s.here[i] }
func (s *stencil) ddx(i int) float64 { return (s.east[i] - s.west[i]) * s.overTwoDX }
func (s *stencil) ddy(i int) float64 { return (s.north[i] - s.south[i]) * s.overTwoDY }

// cells is one row of the state with its neighbours.
type cells struct {
	h, hu, hv, ha, hb, z stencil
}

func (m *Model) cells(j int) cells {
	return cells{
		m.stencil(kernel.H, j), m.stencil(kernel.HU, j), m.stencil(kernel.HV, j),
		m.stencil(kernel.HA, j), m.stencil(kernel.HB, j), m.stencilOf(m.bottom, j),
	}
}

// ratio turns hu into u, and so on; ddx and ddy differentiate that.
func (c *cells) ratio(s *stencil, i int) float64 { return s.at(i) / c.h.at(i) }

func (c *cells) ddx(s *stencil, i int) float64 {
	return (s.east[i]/c.h.east[i] - s.west[i]/c.h.west[i]) * s.overTwoDX
}

func (c *cells) ddy(s *stencil, i int) float64 {
	return (s.north[i]/c.h.north[i] - s.south[i]/c.h.south[i]) * s.overTwoDY
}

func (c *cells) vorticity(i int) float64 { return c.ddx(&c.hv, i) - c.ddy(&c.hu, i) }

func (c *cells) fieldDivergence(i int) float64 { return c.ha.ddx(i) + c.hb.ddy(i) }

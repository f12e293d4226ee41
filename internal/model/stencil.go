package model

import "mrswpar/kernel"

// stencil takes central differences of a field in one row of the block.
type stencil struct {
	south, here, north []float64 // padded rows
	overTwoDX          float64
	overTwoDY          float64
	line               bool
}

func (m *Model) stencilOf(rows func(j int) []float64, j int) stencil {
	g := m.Case.Grid
	return stencil{rows(j - 1), rows(j), rows(j + 1), 0.5 / g.DX(), 0.5 / g.DY(), g.OneD}
}

func (m *Model) stencil(field kernel.Field, j int) stencil {
	return m.stencilOf(func(j int) []float64 { return m.state.Padded(field, j) }, j)
}

func (s *stencil) at(i int) float64 { return s.here[i+1] }

// alongX and alongY give a cell's two neighbours.
func (s *stencil) alongX(i int) (before, after float64) {
	if s.line {
		return s.here[i+1], s.here[i+1]
	}
	return s.here[i], s.here[i+2]
}

func (s *stencil) alongY(i int) (before, after float64) {
	if s.line {
		return s.here[i], s.here[i+2]
	}
	return s.south[i+1], s.north[i+1]
}

func (s *stencil) ddx(i int) float64 {
	before, after := s.alongX(i)
	return (after - before) * s.overTwoDX
}

func (s *stencil) ddy(i int) float64 {
	before, after := s.alongY(i)
	return (after - before) * s.overTwoDY
}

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
	before, after := s.alongX(i)
	hBefore, hAfter := c.h.alongX(i)
	return (after/hAfter - before/hBefore) * s.overTwoDX
}

func (c *cells) ddy(s *stencil, i int) float64 {
	before, after := s.alongY(i)
	hBefore, hAfter := c.h.alongY(i)
	return (after/hAfter - before/hBefore) * s.overTwoDY
}

func (c *cells) vorticity(i int) float64 { return c.ddx(&c.hv, i) - c.ddy(&c.hu, i) }

func (c *cells) fieldDivergence(i int) float64 { return c.ha.ddx(i) + c.hb.ddy(i) }

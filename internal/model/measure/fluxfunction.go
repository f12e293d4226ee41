package measure

import "mrswpar/kernel"

// fluxFunction sums ψ, with ha = −ψ_y and hb = ψ_x: hb along the southernmost row, and from there ha up
// each column. ψ is 0 in the south-west cell. The sums run in the order of the cells, so no bit depends on
// the ranks.
func (m *Meter) fluxFunction() Rows {
	nx, grid := m.Block.NX, m.Case.Grid
	if m.psi == nil {
		m.psi = make([]float64, nx*m.Block.NY)
	}
	row := func(j int) []float64 { return m.psi[j*nx:][:nx] }
	field, spacing := kernel.HB, grid.Width(0)
	if grid.OneD {
		field, spacing = kernel.HA, -grid.DY()
	}
	sums := make([]float64, nx)
	m.Links.Relay(0, sums[:1], func() {
		if m.Block.Y0 == 0 {
			values := m.state.Padded(field, 0)
			m.integrate(0, spacing, sums[:1], func(i int) []float64 { return values[i+1:] }, func(i int) []float64 { return m.psi[i:] })
		}
	})
	if !grid.OneD {
		m.Links.Relay(1, sums, func() {
			if m.Block.Y0 == 0 {
				copy(sums, row(0))
			}
			m.integrate(1, -grid.DY(), sums, func(j int) []float64 { return m.state.Padded(kernel.HA, j)[1:] }, row)
		})
	}
	return func(j int, dst []float64) { copy(dst, row(j)) }
}

// integrate continues len(sums) integrals through the block along an axis. values(k) gives their
// integrands in the k'th cell, and result(k) is where their values there go. sums comes from the block
// before and goes on to the next. In the first block it starts as the values in cell 0.
//
// The rule is that of Euler and Maclaurin, which is of fourth order: the trapezoidal rule, less
// spacing²/12 times the change in the integrand's slope.
func (m *Meter) integrate(axis int, spacing float64, sums []float64, values, result func(k int) []float64) {
	cells, edges := [2]int{m.Block.NX, m.Block.NY}[axis], m.Config.Edges[axis]
	for k := range cells {
		before, here, after := values(k-1), values(k), values(k+1)
		// The slope comes from three cells. At an edge they lie to one side, since the ghosts there are not smooth.
		near, weights := [3][]float64{before, here, after}, [3]float64{-0.5, 0, 0.5}
		switch {
		case k == 0 && edges[0].Ends():
			near, weights = [3][]float64{here, after, values(2)}, [3]float64{-1.5, 2, -0.5}
		case k == cells-1 && edges[1].Ends():
			near, weights = [3][]float64{values(k - 2), before, here}, [3]float64{0.5, -2, 1.5}
		}
		dst, isFirst := result(k), k == 0 && m.AtEdge(axis, 0)
		for i := range sums {
			correction := spacing * (float64(weights[0]*near[0][i]) + float64(weights[1]*near[1][i]) + float64(weights[2]*near[2][i])) / 12
			if isFirst {
				dst[i], sums[i] = sums[i], sums[i]+correction
				continue
			}
			sums[i] += float64(spacing * (before[i] + here[i]) / 2)
			dst[i] = sums[i] - correction
		}
	}
}

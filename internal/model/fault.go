package model

import (
	"math"

	"mrswpar/kernel"
)

// Fault says where a state is worst.
type Fault struct {
	Where string
	// Finite is true if the fault is the least Depth, and false for an overflow or a NaN.
	Finite bool
	Depth  float64
}

// Fault finds the least depth if that is not positive or if nothing is worse,
// and otherwise the first cell whose values are not finite.
func (m *Model) Fault() Fault {
	columns, _ := m.Shape()
	firstWhere := func(test func(i, j int) bool) (where string, found bool) {
		best := []float64{math.Inf(-1)}
		for k := m.Block.NX*m.Block.NY - 1; k >= 0; k-- {
			if i, j := k%m.Block.NX, k/m.Block.NX; test(i, j) {
				best[0] = -float64((m.Block.Y0+j)*columns + m.Block.X0 + i)
			}
		}
		if m.Comm.Max(best); math.IsInf(best[0], -1) {
			return "", false
		}
		return m.whereInGrid(int(-best[0])%columns, int(-best[0])/columns), true
	}
	least, _ := m.extent(kernel.H)
	where, broken := firstWhere(func(i, j int) bool {
		h, size := m.state.Row(kernel.H, j)[i], 0.0
		for field := range kernel.A {
			size += math.Abs(m.state.Row(field, j)[i])
		}
		return !finite.allows(size/h*size/h + size*size)
	})
	if broken && !(least <= 0 && finite.allows(least)) {
		return Fault{Where: where}
	}
	where, _ = firstWhere(func(i, j int) bool { return m.state.Row(kernel.H, j)[i] == least })
	return Fault{Where: where, Depth: least, Finite: true}
}

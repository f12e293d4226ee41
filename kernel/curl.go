package kernel

import (
	"fmt"

	"mrswpar/kernel/internal/scheme"
)

// Curl sets a row of cells to the field ha = −ψ_y, hb = ψ_x. It uses the difference operators
// of Fine, so the discrete divergence that Fine conserves is zero. corners holds ψ on the four
// rows of corners nearest the cells, from the south. Each reaches one corner further to both
// sides than the cells do, and so is three longer than ha and hb.
func Curl(corners [4][]float64, cellSize [2]float64, ha, hb []float64) {
	for _, row := range corners {
		if len(row) != len(ha)+3 || len(hb) != len(ha) {
			panic(fmt.Errorf("kernel: Curl of %d corners into %d and %d cells: the corners must be three more", len(row), len(ha), len(hb)))
		}
	}
	var psi [4]scheme.Row
	var outA, outB scheme.Row
	rows := [4]*scheme.Row{&psi[0], &psi[1], &psi[2], &psi[3]}
	alongY := scheme.StaggerAlongY{ToInterpolate: rows, ToDifferentiate: rows, Out: new(scheme.Staggered)}
	pass := scheme.Curl{Potential: alongY.Out, Spacing: scheme.Spacing{OverDX: 1 / cellSize[0], OverDY: 1 / cellSize[1]}, HA: &outA, HB: &outB}
	for first := 0; first < len(ha); first += scheme.Width {
		n := min(scheme.Width, len(ha)-first)
		for k := range psi {
			copy(psi[k][:], corners[k][first:])
		}
		for i := range n + 3 {
			alongY.At(nil, i)
		}
		for i := range n {
			pass.At(nil, i)
		}
		copy(ha[first:], outA[:n])
		copy(hb[first:], outB[:n])
	}
}

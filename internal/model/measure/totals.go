package measure

import (
	"image"
	"math"

	"gonum.org/v1/gonum/floats"

	"mrswpar/internal/boundary"
	"mrswpar/internal/exact"
	"mrswpar/kernel"
)

// Totals describes the whole grid.
type Totals struct {
	Mass, Kinetic, Magnetic, Potential float64
	LeastDepth                         float64
	// The largest and the mean size of div_hb. They leave out the cells beside an outflow or open
	// edge, whose ghosts only repeat the field, and the rows that touch a pole.
	DivergenceMax, DivergenceMean float64
	// Rootless counts the faces on which, in the last stage, the cubic for the depth had no root.
	Rootless int64
	// AngularMomentum is about the sphere's axis, and includes that of its rotation. It is 0 on the plane.
	AngularMomentum float64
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
	angularMomentum
	totalSums
)

// addByArea adds values from row j to a sum, each times its cell's area over DX·DY. It may change them.
func (m *Meter) addByArea(sum *exact.Sum, j int, values []float64) {
	if weight := m.weights[j]; weight != 1 {
		floats.Scale(weight, values)
	}
	sum.Add(values)
}

// addTotals adds the block's cells to the sums behind Totals. It returns the block's own least depth and
// largest divergence.
func (m *Meter) addTotals(sums []exact.Sum) (leastDepth, largestDivergence float64) {
	flow, field, divergences := m.state.Quantity("kinetic"), m.state.Quantity("magnetic"), m.state.Quantity("div_hb")
	row, counted := m.row, m.Own(m.divergenceCells())
	leastDepth = math.Inf(1)
	for j := range m.Block.NY {
		flow(j, row)
		m.addByArea(&sums[kinetic], j, row)
		field(j, row)
		m.addByArea(&sums[magnetic], j, row)
		depths, bottom := m.state.Row(kernel.H, j), m.bottom(j)
		for i, h := range depths {
			row[i] = h * (float64(h/2) + bottom[i])
			if h < leastDepth {
				leastDepth = h
			}
		}
		m.addByArea(&sums[potential], j, row)
		copy(row, depths)
		m.addByArea(&sums[mass], j, row)
		if m.Case.Grid.Spherical() {
			m.angularMomentum(j, row)
			m.addByArea(&sums[angularMomentum], j, row)
		}
		if j >= counted.Min.Y && j < counted.Max.Y {
			divergences(j, row)
			sizes := row[counted.Min.X:counted.Max.X]
			for i, value := range sizes {
				if sizes[i] = math.Abs(value); sizes[i] > largestDivergence {
					largestDivergence = sizes[i]
				}
			}
			m.addByArea(&sums[divergence], j, sizes)
		}
	}
	return leastDepth, largestDivergence
}

// angularMomentum is h·(u + ω·d)·d, where d is the distance from the sphere's axis.
func (m *Meter) angularMomentum(j int, dst []float64) {
	grid, hu := m.Case.Grid, m.state.Row(kernel.HU, j)
	d := grid.Radius * grid.Centres(m.Block.Y0+j).Scale
	for i, h := range m.state.Row(kernel.H, j) {
		dst[i] = (hu[i] + float64(h*m.Case.Physics.Omega*d)) * d
	}
}

// divergenceCells are those of the whole grid that count towards the divergence in Totals.
func (m *Meter) divergenceCells() image.Rectangle {
	return m.CellsAwayFrom(boundary.Outflow, boundary.Open, boundary.Pole)
}

// weightOf is the area of some cells of the whole grid, over DX·DY.
func (m *Meter) weightOf(cells image.Rectangle) float64 {
	column := 0.0
	for j := cells.Min.Y; j < cells.Max.Y; j++ {
		column += m.Case.Grid.Weight(j)
	}
	return column * float64(cells.Dx())
}

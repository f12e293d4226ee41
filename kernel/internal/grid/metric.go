package grid

import (
	"mrswpar/internal/boundary"
	"mrswpar/internal/geometry"
	"mrswpar/kernel/internal/scheme"
)

// Metric tabulates the geometry of a block's rows, ghost rows included.
type Metric struct {
	geometry.Patch
	// Equator holds the cell's sides on the plane, or on the sphere's equator.
	Equator        scheme.Spacing
	centres, faces []Circle
}

// Circle is the geometry of a row of centres or of faces. Past a wall it is the
// mirror image of that inside, as the state is.
type Circle struct {
	geometry.Circle
	scheme.Spacing // of this row; not finite at a pole
	// Stretch is the true Scale over the mirrored one. It is 1 except past a wall on the sphere.
	Stretch float64
	// OverWeight, in a row of centres, is 1 over its geometry.Grid.Weight.
	OverWeight float64
}

// NewMetric describes a block of so many rows. Off the sphere it needs only the cell's sides.
func NewMetric(patch geometry.Patch, rows int, sides [2]float64, edges [2]boundary.Kind) *Metric {
	m := &Metric{Patch: patch, Equator: scheme.Spacing{OverDX: 1 / sides[X], OverDY: 1 / sides[Y]}}
	circle := func(of func(int) geometry.Circle, j, lastRow, offset int) Circle {
		c := Circle{Circle: of(patch.Row + j), Stretch: 1, OverWeight: 1 / patch.Weight(patch.Row+j)}
		image := j
		if j < 0 && edges[Low] == boundary.Wall {
			image = -j - offset
		} else if j > lastRow && edges[High] == boundary.Wall {
			image = 2*rows - j - offset
		}
		if image != j && patch.Spherical() {
			c.Circle = of(patch.Row + image)
			c.Stretch = of(patch.Row+j).Scale / c.Scale
		}
		c.Spacing = scheme.Spacing{OverDX: 1 / (c.Scale * sides[X]), OverDY: m.Equator.OverDY}
		return c
	}
	for j := -scheme.Margin; j <= rows+scheme.Margin; j++ {
		m.centres, m.faces = append(m.centres, circle(patch.Centres, j, rows-1, 1)), append(m.faces, circle(patch.Faces, j, rows, 0))
	}
	return m
}

// Centres describes row j of the block.
func (m *Metric) Centres(j int) *Circle { return &m.centres[scheme.Margin+j] }

// Faces describes the southern faces and corners of row j.
func (m *Metric) Faces(j int) *Circle { return &m.faces[scheme.Margin+j] }

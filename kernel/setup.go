package kernel

import (
	"slices"

	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
	"mrswpar/kernel/internal/sweep"
)

// setup describes the block to package sweep.
func (b *Block) setup() sweep.Setup {
	c := &b.config
	setup := sweep.Setup{Shape: c.shape(), G: c.G, Inputs: &b.inputs, Coriolis: c.coriolis(), Circles: b.circles}
	rotating := slices.ContainsFunc(setup.Coriolis, func(f float64) bool { return f != 0 })
	for axis := range setup.Axes {
		a := sweep.Axis{Scheme: c.scheme(axis), Size: c.CellSize[min(axis, c.axes()-1)]}
		a.Scheme.Rotating = rotating
		for end, edge := range c.Edges[axis] {
			if axis >= c.axes() { // a line is its own neighbour across the row
				edge = Joined
			}
			if a.Edges[end] = edge; edge.Permeable() && c.GhostOffsets != nil {
				a.Offsets[end] = c.offsets(axis, end)
			}
		}
		setup.Axes[axis] = a
	}
	x, y := &setup.Axes[0], &setup.Axes[1]
	setup.Metric = grid.NewMetric(c.Geometry, c.Rows, [2]float64{x.Size, y.Size}, y.Edges)
	return setup
}

// coriolis tabulates f as sweep.Setup wants it.
func (c *Config) coriolis() []float64 {
	alongY := c.Rows
	if c.Line {
		alongY = c.Columns
	}
	table := make([]float64, scheme.Margin+alongY+2*len(scheme.Row{}))
	for k := -c.Halo(); k < alongY+c.Halo() && c.Coriolis != nil; k++ {
		table[scheme.Margin+k] = c.Coriolis(k)
	}
	return table
}

func (c *Config) offsets(axis, end int) *sweep.Offsets {
	o := &sweep.Offsets{Margin: 1}
	if c.Variant == Fine {
		o.Margin = c.Halo()
	}
	length := [2]int{c.Columns, c.Rows}[1-axis]
	for layer := range o.Layers {
		for position := -o.Margin; position < length+o.Margin; position++ {
			flow, field := c.GhostOffsets(axis, end, layer+1, position)
			o.Layers[layer] = append(o.Layers[layer], [2]float64{flow, field})
		}
	}
	return o
}

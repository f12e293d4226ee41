// Package plan holds what follows from a case before anything is allocated: how the grid is split
// into blocks, how the kernel is configured, and which arrays a checkpoint holds.
package plan

import (
	"image"
	"slices"

	"mrswpar/decomp"
	"mrswpar/internal/boundary"
	"mrswpar/internal/casefile"
	"mrswpar/internal/geometry"
	"mrswpar/kernel"
)

// Plan says how a case is spread over ranks, before anything is allocated.
type Plan struct {
	Case   *casefile.Case
	Layout decomp.Layout
	Kernel kernel.Kernel
}

// New splits a case into px by py blocks or, if those are zero, into the
// best layout for so many ranks.
func New(c *casefile.Case, ranks, px, py int, k kernel.Kernel) (Plan, error) {
	p := Plan{Case: c, Kernel: k}
	columns, rows := p.Shape()
	var err error
	switch {
	case px == 0:
		p.Layout, err = p.poles().Choose(columns, rows, ranks, p.halo())
	case c.Grid.OneD && px == 1:
		p.Layout, err = decomp.New(columns, rows, py, px, p.halo())
	default:
		p.Layout, err = p.poles().New(columns, rows, px, py, p.halo())
	}
	return p, err
}

// poles counts the rows at each end of the grid that have the polar filter.
func (p Plan) poles() (poles decomp.Poles) {
	grid := p.Case.Grid
	for poles.South < grid.NY && grid.Filtered(grid.Centres(poles.South)) {
		poles.South++
	}
	for poles.South+poles.North < grid.NY && grid.Filtered(grid.Centres(grid.NY-1-poles.North)) {
		poles.North++
	}
	return poles
}

// UsefulRanks is how many ranks, up to limit, a case has work for.
func UsefulRanks(c *casefile.Case, limit int) int {
	const leastCells = 1024 // a smaller block mostly waits for its neighbours
	p := Plan{Case: c}
	columns, rows := p.Shape()
	return decomp.Most(columns, rows, min(limit, max(1, columns*rows/leastCells)), p.halo())
}

// Shape is the size of the whole grid in columns and rows.
func (p Plan) Shape() (columns, rows int) {
	if p.Case.Grid.OneD {
		return p.Case.Grid.NY, 1
	}
	return p.Case.Grid.NX, p.Case.Grid.NY
}

// Blocks counts the blocks along x and along y.
func (p Plan) Blocks() (px, py int) {
	px, py = p.Layout.Shape()
	if p.Case.Grid.OneD {
		return py, px
	}
	return px, py
}

// Stages counts the Runge-Kutta stages of a step.
func (p Plan) Stages() int {
	if p.Case.Time.RK2 {
		return 2
	}
	return 3
}

func (p Plan) halo() int {
	config := p.KernelConfig()
	return config.Halo()
}

// KernelConfig is the part of the kernel's configuration that all blocks share.
func (p Plan) KernelConfig() kernel.Config {
	c := p.Case
	config := kernel.Config{
		Line: c.Grid.OneD, CellSize: [2]float64{c.Grid.DX(), c.Grid.DY()}, G: c.Physics.G,
		Theta: c.Scheme.Theta, Variant: kernel.Variant(c.Scheme.Variant), Unbalanced: !c.Scheme.Balanced, Global: c.Scheme.Global,
		WENO: c.Scheme.WENO, TwoStages: c.Time.RK2, FixedStep: c.Time.DT > 0, Kernel: p.Kernel,
	}
	if c.Grid.OneD {
		config.CellSize[0] = c.Grid.DY()
	}
	if height, flat := c.Physics.Topography.Constant(); flat {
		config.FlatBottom = height
	}
	for _, given := range p.Coefficients() {
		config.Uses = append(config.Uses, given.Field)
		if _, constant := given.Given.Constant(); constant && !p.Changes(given) {
			config.Uniform = append(config.Uniform, given.Field)
		}
	}
	config.Hold, config.Tracers, config.TracerBackground = c.Forcing.Hold, p.tracers(), p.hasTracerBackground()
	config.FlatBottom, _ = c.Physics.Topography.Constant()
	departs := slices.ContainsFunc(p.BuiltIns(p.Written()...), isDeparture)
	if departs || config.Hold || p.HasEdge(boundary.Open) || slices.Contains(config.Uses, kernel.Sponge) {
		config.Uses = append(config.Uses, kernel.RestH, kernel.RestHU, kernel.RestHV, kernel.RestHA, kernel.RestHB)
	}
	return config
}

// BlockConfig adds to KernelConfig the size, place and edges of one block.
func (p Plan) BlockConfig(block decomp.Block) kernel.Config {
	config := p.KernelConfig()
	config.Columns, config.Rows = block.NX, block.NY
	config.Geometry = geometry.Patch{Grid: p.Case.Grid, Column: block.X0, Row: block.Y0}
	for axis, edges := range p.Edges() {
		for end, edge := range edges {
			if p.Touches(block, axis, end) {
				config.Edges[axis][end] = edge
			}
		}
	}
	return config
}

// Touches reports whether a block is the first (end 0) or the last (end 1) along an axis.
func (p Plan) Touches(block decomp.Block, axis, end int) bool {
	px, py := p.Layout.Shape()
	return [2]int{block.Column, block.Row}[axis] == end*([2]int{px, py}[axis]-1)
}

// Edges gives the domain's boundaries by axis and end.
func (p Plan) Edges() [2][2]boundary.Kind {
	b := p.Case.Boundary
	if p.Case.Grid.OneD {
		return [2][2]boundary.Kind{{b.South, b.North}}
	}
	return [2][2]boundary.Kind{{b.West, b.East}, {b.South, b.North}}
}

// HasEdge reports whether any edge of the domain is of a kind.
func (p Plan) HasEdge(kind boundary.Kind) bool {
	edges := p.Edges()
	return slices.Contains(edges[0][:], kind) || !p.Case.Grid.OneD && slices.Contains(edges[1][:], kind)
}

// AxisY is the axis of a block that runs along y.
func (p Plan) AxisY() int {
	if p.Case.Grid.OneD {
		return 0
	}
	return 1
}

// CellsAwayFrom gives the cells of the whole grid whose div_hb is not affected by an edge of the given kinds.
func (p Plan) CellsAwayFrom(kinds ...boundary.Kind) image.Rectangle {
	var margins [2][2]int
	edges := p.Edges()
	for axis := range p.AxisY() + 1 {
		for end, edge := range edges[axis] {
			switch {
			case !slices.Contains(kinds, edge):
			case edge.Ends() && p.Case.Scheme.Variant.Traits().Corners:
				margins[axis][end] = 2
			default:
				margins[axis][end] = 1
			}
		}
	}
	columns, rows := p.Shape()
	return image.Rectangle{Min: image.Pt(margins[0][0], margins[1][0]), Max: image.Pt(columns-margins[0][1], rows-margins[1][1])}
}

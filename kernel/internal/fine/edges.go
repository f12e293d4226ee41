package fine

import (
	"mrswpar/internal/boundary"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
	"mrswpar/kernel/internal/sweep"
)

// The state has ghost cells past an edge of the domain, but the fluxes and the other
// values that are worked out from it do not. This file extrapolates those.

// rule says how a variable is extrapolated past an edge.
type rule int

const (
	computed rule = iota // not extrapolated: the passes compute it, as they do inside the domain
	mirrored
	negated // mirrored, with the other sign
	zero
	repeated
	linear    // along the line through the last two values
	quadratic // along the parabola through the last three
)

// rules holds a variable's rule for each kind of edge.
type rules struct{ wall, outflow, pole rule }

func (r rules) at(edge boundary.Kind) rule {
	switch edge {
	case boundary.Wall:
		return r.wall
	case boundary.Outflow, boundary.Open:
		return r.outflow
	case boundary.Pole:
		return r.pole
	case boundary.Joined:
	}
	return computed
}

// boundaryCondition is a variable with its rules along one axis.
type boundaryCondition struct {
	ringVariable
	onFaces bool // the variable lies on the faces along that axis, and not in the cells
	layers  int
	rules
}

// edgeRules lists the variables that are extrapolated together, by axis.
type edgeRules struct {
	averages, fluxes, differences, emf [2][]boundaryCondition
	corners                            []boundaryCondition
}

func (w *Sweeper) describeEdges() (e edgeRules) {
	itself := func(row *scheme.Row) *scheme.Row { return row }
	for axis, d := range [2]*direction{&w.x, &w.y} {
		e.averages[axis] = []boundaryCondition{
			{d.averages.variable(func(g *scheme.FaceAverages) *scheme.Row { return &g.HeadJump }), true, 1, rules{wall: negated, outflow: zero}},
			{d.averages.variable(func(g *scheme.FaceAverages) *scheme.Row { return &g.DepthBound }), true, 1, rules{wall: mirrored, outflow: zero}},
		}
		// The flux differences must be mirrored at a wall, with that of q negated, and
		// must go on linearly at other edges. These rules for the fluxes bring that about.
		e.fluxes[axis] = []boundaryCondition{
			{d.fluxes.variable(func(f *scheme.Fluxes) *scheme.Row { return &f.H }), true, 1, rules{wall: linear, outflow: quadratic}},
			{d.fluxes.variable(func(f *scheme.Fluxes) *scheme.Row { return &f.Q }), true, 1, rules{wall: mirrored, outflow: quadratic}},
			{d.fluxes.variable(func(f *scheme.Fluxes) *scheme.Row { return &f.T }), true, 1, rules{wall: linear, outflow: quadratic}},
			{d.sources.variable(itself), false, 1, rules{wall: negated, outflow: linear}},
		}
		// The cross filter reads the flux differences at right angles to their own sweep, so they are
		// extrapolated along the other axis. The momentum normal to a wall on that axis is ht, so that
		// is the one negated.
		for term, wall := range [...]rule{scheme.H: mirrored, scheme.HU: mirrored, scheme.HV: negated} {
			differences := d.differences.variable(func(t *scheme.Terms) *scheme.Row { return &t[term] })
			e.differences[1-axis] = append(e.differences[1-axis], boundaryCondition{differences, false, 2, rules{wall: wall, outflow: linear}})
		}
	}
	emf, corners := rules{wall: negated, outflow: repeated}, ringOf(w.CornerRing(), -1)
	e.emf[grid.X] = []boundaryCondition{{w.y.fluxes.variable(func(f *scheme.Fluxes) *scheme.Row { return &f.S }), false, 2, emf}}
	e.emf[grid.Y] = []boundaryCondition{{w.corrections.variable(itself), false, 2, rules{emf.wall, emf.outflow, repeated}}}
	e.corners = []boundaryCondition{{corners.variable(itself), true, 1, emf}}
	return e
}

// beyond extrapolates to so many layers past the edge. inner holds the last three values
// inside, from the edge inwards.
func (c *boundaryCondition) beyond(r rule, layer int, inner [3]float64) float64 {
	image := layer - 1
	if c.onFaces { // the last face lies on the edge itself, and so is its own mirror image
		image++
	}
	switch r {
	case mirrored:
		return inner[image]
	case negated:
		return -inner[image]
	case repeated:
		return inner[0]
	case linear:
		return inner[0] + float64(float64(layer)*(inner[0]-inner[1]))
	case quadratic:
		return inner[0] + 2*(inner[0]-inner[1]) + (inner[2] - inner[1])
	case zero, computed:
	}
	return 0
}

// last gives the index of the variable's last value at one end of so many cells, and the step,
// +1 or −1, that leads out of the domain.
func (c *boundaryCondition) last(end, cells int) (position, outwards int) {
	switch {
	case end == grid.Low:
		return 0, -1
	case c.onFaces:
		return cells, 1
	default:
		return cells - 1, 1
	}
}

// extendX extrapolates variables of row j past those western and eastern edges that the strip
// touches.
func (w *Sweeper) extendX(variables []boundaryCondition, j int) {
	for end, edge := range w.Axes[grid.X].Edges {
		for k := 0; k < len(variables) && w.Touches(grid.X, end); k++ {
			c := &variables[k]
			last, outwards := c.last(end, w.Count)
			row, i := c.from(c.first, j), last-c.first
			for layer := 1; layer <= c.layers; layer++ {
				row[i+layer*outwards] = c.beyond(c.at(edge), layer, [3]float64{row[i], row[i-outwards], row[i-2*outwards]})
			}
		}
	}
}

// extendY fills the variables' ghost rows: the lower ones when j is 0, and the
// upper ones when j is upperRow, the first row that reads them. They cannot be
// filled sooner, since other rows still occupy their places in the ring.
func (w *Sweeper) extendY(variables []boundaryCondition, j, upperRow int) {
	for end, edge := range w.Axes[grid.Y].Edges {
		for k := 0; k < len(variables) && j == end*upperRow; k++ {
			c := &variables[k]
			if c.at(edge) == computed {
				continue
			}
			last, outwards := c.last(end, w.In.NY)
			first, second, third := c.from(c.first, last), c.from(c.first, last-outwards), c.from(c.first, last-2*outwards)
			for layer := 1; layer <= c.layers; layer++ {
				out := c.from(c.first, last+layer*outwards)[:w.Count+3-c.first]
				for i := range out {
					out[i] = c.beyond(c.at(edge), layer, [3]float64{first[i], second[i], third[i]})
				}
			}
		}
	}
}

// closeAverages sets HeadJump and DepthBound to zero on those faces of row j that lie on an
// edge of the domain. The boundary condition is that E and the bottom do not change across
// such a face.
func (w *Sweeper) closeAverages(axis, j int) {
	for end := range 2 {
		for k := 0; k < len(w.edges.averages[axis]) && w.Touches(axis, end); k++ {
			if c := &w.edges.averages[axis][k]; axis == grid.X {
				c.from(end*w.Count, j)[0] = 0
			} else if j == end*w.In.NY {
				clear(c.from(-halo, j)[:w.widthY()])
			}
		}
	}
}

// offsetGhosts adds the sweep.Offsets of the open and outflow edges to t and s in the ghost
// cells of row j, and updates those cells' Coriolis increments to match.
func (w *Sweeper) offsetGhosts(j int) {
	add := func(axis int, along *scheme.PointsAlong, offsets *sweep.Offsets, layer, i int) {
		t, s := offsets.At(layer, [2]int{j, w.First + i}[axis])
		along.T[0], along.S[0] = along.T[0]+t, along.S[0]+s
		along.CoriolisIncrement[0] = w.RotationAt(axis, w.First+i, j) * along.T[0]
	}
	for end := range 2 {
		for layer := 1; layer <= sweep.OffsetLayers; layer++ {
			if offsets := w.Axes[grid.X].Offsets[end]; offsets != nil {
				if i := w.In.Ghost(grid.X, end, layer) - w.First; w.Touches(grid.X, end) {
					add(grid.X, w.x.cells.at(i, j), offsets, layer, i)
				}
			}
			if offsets := w.Axes[grid.Y].Offsets[end]; offsets != nil && j == w.In.Ghost(grid.Y, end, layer) {
				for i := -halo; i < w.Count+halo; i++ {
					add(grid.Y, w.y.cells.at(i, j), offsets, layer, i)
				}
			}
		}
	}
}

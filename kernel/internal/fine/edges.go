package fine

import (
	"mrswpar/internal/boundary"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
	"mrswpar/kernel/internal/sweep"
)

// Past an edge of the domain the state has ghosts, but what is worked out from
// it goes on by the rules of this file.

// rule says how a variable goes on past an edge.
type rule int

const (
	mirrored rule = iota
	negated       // mirrored, with the other sign
	zero
	repeated
	straight // along the line through the last two values
	curved   // along the parabola through the last three
)

// boundaryCondition is a variable with its rules.
type boundaryCondition struct {
	sheet
	onFaces       bool // and not in cells, along the axis that it goes on along
	layers        int
	wall, outflow rule
}

// edgeRules lists the variables that go on together, by the axis that they go on along.
type edgeRules struct {
	averages, fluxes, differences, emf [2][]boundaryCondition
	corners                            []boundaryCondition
}

func (w *Sweeper) describeEdges() (e edgeRules) {
	itself := func(row *scheme.Row) *scheme.Row { return row }
	for axis, d := range [2]*direction{&w.x, &w.y} {
		e.averages[axis] = []boundaryCondition{
			{d.averages.sheet(func(g *scheme.FaceAverages) *scheme.Row { return &g.HeadJump }), true, 1, negated, zero},
			{d.averages.sheet(func(g *scheme.FaceAverages) *scheme.Row { return &g.DepthBound }), true, 1, mirrored, zero},
		}
		// The differences are mirrored at a wall, that of q negated, and elsewhere go on
		// straight. They are differences of the fluxes, which therefore go on so.
		e.fluxes[axis] = []boundaryCondition{
			{d.fluxes.sheet(func(f *scheme.Fluxes) *scheme.Row { return &f.H }), true, 1, straight, curved},
			{d.fluxes.sheet(func(f *scheme.Fluxes) *scheme.Row { return &f.Q }), true, 1, mirrored, curved},
			{d.fluxes.sheet(func(f *scheme.Fluxes) *scheme.Row { return &f.T }), true, 1, straight, curved},
			{d.sources.sheet(itself), false, 1, negated, straight},
		}
		// Across its own sweep, it is the loss of ht that points at the wall.
		for term, wall := range [...]rule{scheme.H: mirrored, scheme.HU: mirrored, scheme.HV: negated} {
			differences := d.differences.sheet(func(t *scheme.Terms) *scheme.Row { return &t[term] })
			e.differences[1-axis] = append(e.differences[1-axis], boundaryCondition{differences, false, 2, wall, straight})
		}
	}
	e.emf[grid.X] = []boundaryCondition{{w.y.fluxes.sheet(func(f *scheme.Fluxes) *scheme.Row { return &f.S }), false, 2, negated, repeated}}
	e.emf[grid.Y] = []boundaryCondition{{w.corrections.sheet(itself), false, 2, negated, repeated}}
	e.corners = []boundaryCondition{{w.corners.sheet(itself), true, 1, negated, repeated}}
	return e
}

// beyond is the value so many layers past the edge, from the last three inside it.
func (c *boundaryCondition) beyond(edge boundary.Kind, layer int, inner [3]float64) float64 {
	r, image := c.outflow, layer-1
	if edge == boundary.Wall {
		r = c.wall
	}
	if c.onFaces { // the last face lies in the mirror
		image++
	}
	switch r {
	case mirrored:
		return inner[image]
	case negated:
		return -inner[image]
	case repeated:
		return inner[0]
	case straight:
		return inner[0] + float64(layer)*(inner[0]-inner[1])
	case curved:
		return inner[0] + 2*(inner[0]-inner[1]) + (inner[2] - inner[1])
	default:
		return 0
	}
}

// last gives the variable's last position at one end of so many cells, and the way out from there.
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

// extendX takes variables of row j past the edges that the strip touches.
func (w *Sweeper) extendX(variables []boundaryCondition, j int) {
	for end, edge := range w.Axes[grid.X].Edges {
		for k := 0; k < len(variables) && w.Touches(grid.X, end); k++ {
			c := &variables[k]
			last, outwards := c.last(end, w.Count)
			row, i := c.from(c.first, j), last-c.first
			for layer := 1; layer <= c.layers; layer++ {
				row[i+layer*outwards] = c.beyond(edge, layer, [3]float64{row[i], row[i-outwards], row[i-2*outwards]})
			}
		}
	}
}

// extendY fills the variables' ghost rows: the lower ones when j is 0, and the
// upper ones when j is upperRow, the first row that reads them. They cannot be
// filled sooner, since other rows still occupy their places in the ring.
func (w *Sweeper) extendY(variables []boundaryCondition, j, upperRow int) {
	for end, edge := range w.Axes[grid.Y].Edges {
		for k := 0; k < len(variables) && j == end*upperRow && edge != boundary.Joined; k++ {
			c := &variables[k]
			last, outwards := c.last(end, w.In.NY)
			first, second, third := c.from(c.first, last), c.from(c.first, last-outwards), c.from(c.first, last-2*outwards)
			for layer := 1; layer <= c.layers; layer++ {
				out := c.from(c.first, last+layer*outwards)[:w.Count+3-c.first]
				for i := range out {
					out[i] = c.beyond(edge, layer, [3]float64{first[i], second[i], third[i]})
				}
			}
		}
	}
}

// closeAverages levels E and the bottom across the edges' faces, among those of row j.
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

// offsetGhosts adds their offsets to the ghosts among the Points of row j.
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
					add(grid.X, &w.points.at(i, j).X, offsets, layer, i)
				}
			}
			if offsets := w.Axes[grid.Y].Offsets[end]; offsets != nil && j == w.In.Ghost(grid.Y, end, layer) {
				for i := -halo; i < w.Count+halo; i++ {
					add(grid.Y, &w.points.at(i, j).Y, offsets, layer, i)
				}
			}
		}
	}
}

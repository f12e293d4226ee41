package kernel

import (
	"fmt"

	"mrswpar/internal/boundary"
	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
)

// Quantity returns a function that works out a field of the output on row j of
// the present state, or nil if the name is not one of these: u, v, a, b, speed,
// field_strength, vorticity, potential_vorticity, divergence, current, div_hb,
// coriolis_y and pressure_y, as docs/output.md defines them, and kinetic and
// magnetic, the energies for each unit of area.
func (b *Block) Quantity(name string) func(j int, dst []float64) {
	if b.output == nil {
		b.output = &outputRow{Block: b, rows: new(outputScratch), passes: quantityPasses()}
	}
	g, pass := b.output, b.output.passes[name]
	if pass == nil {
		return nil
	}
	return func(j int, dst []float64) {
		if len(dst) != b.state.NX || j < 0 || j >= b.state.NY {
			panic(fmt.Errorf("kernel: %s of row %d into %d cells: the block has %d rows of %d", name, j, len(dst), b.state.NY, b.state.NX))
		}
		defer compiled.FlushSubnormals(b.sweep.X).Restore()
		for g.i, g.j = 0, j; g.i < len(dst); {
			// A cell beside an edge has a one-sided stencil of its own, so it gets a call of the pass to itself.
			n := 1
			if b.stencilShift(grid.X, g.i) == 0 {
				n = min(scheme.Width, len(dst)-g.i)
				for b.stencilShift(grid.X, g.i+n-1) != 0 {
					n--
				}
			}
			pass(g, b.sweep.X, n)
			g.i += copy(dst[g.i:], g.rows.out[:n])
		}
	}
}

// quantityPass fills in n cells of an outputRow.
type quantityPass func(g *outputRow, s *scheme.Scheme, n int)

func quantityPasses() map[string]quantityPass {
	perDepth := func(field Field) quantityPass {
		return func(g *outputRow, s *scheme.Scheme, n int) {
			compiled.PerDepth(&scheme.PerDepth{Field: g.row(field, 0, 0), Depth: g.row(H, 0, 0), Out: &g.rows.out}, s, n)
		}
	}
	magnitude := func(x, y Field) quantityPass {
		return func(g *outputRow, s *scheme.Scheme, n int) {
			compiled.Magnitude(&scheme.Magnitude{Vector: g.vector(x, y)}, s, n)
		}
	}
	energy := func(x, y Field) quantityPass {
		return func(g *outputRow, s *scheme.Scheme, n int) {
			compiled.Energy(&scheme.Energy{Vector: g.vector(x, y)}, s, n)
		}
	}
	return map[string]quantityPass{
		"u": perDepth(HU), "v": perDepth(HV), "a": perDepth(HA), "b": perDepth(HB),
		"speed": magnitude(HU, HV), "field_strength": magnitude(HA, HB),
		"kinetic": energy(HU, HV), "magnetic": energy(HA, HB),

		"vorticity":           withStencil(compiled.Vorticity),
		"potential_vorticity": withStencil(compiled.PotentialVorticity),
		"divergence":          withStencil(compiled.Divergence),
		"current":             withStencil(compiled.CurrentDensity),
		"coriolis_y":          withStencil(compiled.CoriolisY),
		"pressure_y":          withStencil(compiled.PressureY),
		"div_hb":              fieldDivergence(withStencil(compiled.FieldDivergence)),
	}
}

// withStencil adapts a pass that holds nothing but a scheme.Stencil.
func withStencil[Pass ~struct{ scheme.Stencil }](run func(*Pass, *scheme.Scheme, int)) quantityPass {
	pass, typed := new(struct{ scheme.Stencil }), new(Pass)
	return func(g *outputRow, s *scheme.Scheme, n int) {
		g.stencil(&pass.Stencil, n)
		*typed = Pass(*pass)
		run(typed, s, n)
	}
}

// fieldDivergence gives the divergence at the corners, which Fine conserves in two dimensions,
// averaged over each cell's four. Otherwise it takes central differences.
func fieldDivergence(central quantityPass) quantityPass {
	return func(g *outputRow, s *scheme.Scheme, n int) {
		if !s.Fine || s.Line {
			central(g, s, n)
			return
		}
		for side := range g.rows.corners {
			j := g.j + side
			if g.sweep.IsOnEdge(boundary.Pole, j) { // a pole's corners have no area, so the other two stand in
				j = g.j + 1 - side
			}
			circle := g.sweep.Metric.Faces(j)
			pass := scheme.CornerDivergence{Spacing: circle.Spacing, Out: &g.rows.corners[side]}
			for k := range pass.HA {
				pass.HA[k], pass.HB[k] = g.row(HA, -2, j-g.j+k-2), g.row(HB, -2, j-g.j+k-2)
				pass.Scales[k] = g.sweep.Metric.Centres(j+k-2).Scale / circle.Scale
			}
			compiled.CornerDivergence(&pass, s, n+1)
		}
		compiled.CornerMean(&scheme.CornerMean{South: &g.rows.corners[0], North: &g.rows.corners[1], Out: &g.rows.out}, s, n)
	}
}

// outputRow points passes at the cells from column i of row j on.
type outputRow struct {
	*Block
	i, j   int
	rows   *outputScratch
	passes map[string]quantityPass
}

type outputScratch struct {
	out, coriolis scheme.Row
	corners       [2]scheme.Row
	_             scheme.Row // passes may read a little past a row
}

// row is a field so many cells to the east and to the north.
func (g *outputRow) row(field Field, east, north int) *scheme.Row {
	if g.state.Line {
		east, north = north, east
	}
	f := &g.fields[field]
	return f.array.Row(f.index, g.i+east, g.j+north)
}

func (g *outputRow) vector(x, y Field) scheme.Vector {
	return scheme.Vector{X: g.row(x, 0, 0), Y: g.row(y, 0, 0), Depth: g.row(H, 0, 0), Out: &g.rows.out}
}

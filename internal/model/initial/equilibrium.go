package initial

import (
	"fmt"
	"slices"

	"mrswpar/internal/boundary"
	"mrswpar/internal/casefile"
	"mrswpar/internal/model/plan"
	"mrswpar/internal/model/subdomain"
	"mrswpar/kernel"
)

// solveDepth finds h from the head along an axis, where q and m are the momentum
// and the field along that axis. The state's depth must still be 1, so that its
// momentum across the axis is the velocity that the Coriolis potential P integrates.
func (b *builder) solveDepth(head casefile.Field, axis int, q, m kernel.Field) {
	if !head.Given() || b.err != nil {
		return
	}
	g, potential := b.Case.Physics.G, b.state.Integral(axis, kernel.H)
	mismatch := b.seamMismatch(axis, q)
	deepest := 0.0
	b.eachRow(head, plan.Finite, func(j int, e []float64) error {
		h, p, z := b.state.Row(kernel.H, j), potential(j), b.bottom(j)
		flow, field := b.state.Row(q, j), b.state.Row(m, j)
		for i := range h {
			var found bool
			if h[i], found = kernel.Depth(g, flow[i], field[i], e[i]-p[i]-g*z[i], b.Case.Initial.Shallow); !found {
				return fmt.Errorf("%s is %.6g at %s, and no positive depth has so low a head there: raise it, or slow the flow",
					b.Case.Place(head.Key()), e[i], b.Where(i, j))
			}
			deepest = max(deepest, h[i])
		}
		return b.checkDepth(head, j)
	})
	largest := []float64{mismatch, deepest}
	b.Comm.Max(largest)
	if _, constant := head.Constant(); constant && largest[0] > 1e-10*g*largest[1] {
		b.note("%s: the Coriolis force does not sum to zero across the periodic domain (the head misses itself by %.3g), so the state is not steady",
			head.Key(), largest[0])
	}
}

// seamMismatch is the largest gain of P over the whole of a periodic axis. Only
// the last block along it has the sum.
func (b *builder) seamMismatch(axis int, q kernel.Field) (mismatch float64) {
	if b.Edges()[axis][1] != boundary.Joined {
		return 0
	}
	along := kernel.HU + kernel.HV - q
	sums := make([]float64, [2]int{b.Block.NY, b.Block.NX}[axis])
	b.Links.Relay(axis, sums, func() {
		for j := range b.Block.NY {
			for i, flow := range b.state.Row(along, j) {
				sums[[2]int{j, i}[axis]] += b.CoriolisAt(i, j) * flow * b.Config.CellSize[axis]
			}
		}
	})
	if !b.AtEdge(axis, 1) {
		return 0
	}
	return max(slices.Max(sums), -slices.Min(sums))
}

// eachEdgeCell visits the block's first or last cells along an axis.
func (b *builder) eachEdgeCell(axis, end int, visit func(i, j int)) {
	size := [2]int{b.Block.NX, b.Block.NY}
	var cell [2]int
	cell[axis] = end * (size[axis] - 1)
	for cell[1-axis] = range size[1-axis] {
		visit(cell[0], cell[1])
	}
}

// GhostOffsets keeps a state that was built from a head steady at outflow
// edges. It gives how much the case's formulas for the flow and the field along
// an edge change from the edge cell to each ghost, which the kernel adds to the ghost.
func GhostOffsets(own subdomain.Subdomain) func(axis, end, layer, position int) (flow, field float64) {
	in := own.Case.Initial
	headAxis, given := own.AxisY(), [2]casefile.Field{in.U, in.A}
	if in.HeadX.Given() {
		headAxis, given = 0, [2]casefile.Field{in.V, in.B}
	} else if !in.HeadY.Given() {
		return nil
	}
	columns, rows := own.Shape()
	var formulas [2]*sampler
	for k, field := range given {
		formulas[k] = &sampler{Subdomain: &own, field: field, evaluate: field.Evaluator()}
	}
	offset := func(s *sampler, axis, end, layer, position int) float64 {
		if axis != headAxis || s.evaluate == nil {
			return 0
		}
		var cell [2]int
		cell[1-axis] = s.inside(1-axis, [2]int{own.Block.X0, own.Block.Y0}[1-axis]+position)
		var edge, ghost [1]float64
		cell[axis] = end * ([2]int{columns, rows}[axis] - 1)
		s.formulaRow(edge[:], cell[0], cell[1])
		cell[axis] += (2*end - 1) * layer
		s.formulaRow(ghost[:], cell[0], cell[1])
		if !plan.Finite.Allows(ghost[0] - edge[0]) { // the formula ends at the edge
			return 0
		}
		return ghost[0] - edge[0]
	}
	return func(axis, end, layer, position int) (flow, field float64) {
		return offset(formulas[0], axis, end, layer, position), offset(formulas[1], axis, end, layer, position)
	}
}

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

// solveDepth finds h from the Bernoulli head along an axis, where q and m are the momentum and the
// field along that axis. The head includes the Coriolis potential P, which the kernel integrates from the
// velocity across the axis. The depth is still 1 here, so the row of that momentum holds that velocity.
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
			if h[i], found = kernel.Depth(g, flow[i], field[i], e[i]-p[i]-float64(g*z[i]), b.Case.Initial.Shallow); !found {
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

// seamMismatch is the largest change of P over one period of an axis. A steady state needs 0. Only the
// last block along the axis knows the sum, and the others return 0.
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

// GhostOffsets gives the kernel a correction for the ghost cells past an outflow or open edge. Such a ghost
// repeats the edge cell, which would upset a jet that was balanced with head_x or head_y. So its flow and
// field along the edge also get the change of the case's formulas between the edge cell and the ghost.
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
		if !plan.Finite.Allows(ghost[0] - edge[0]) { // the formula has no value past the edge
			return 0
		}
		return ghost[0] - edge[0]
	}
	return func(axis, end, layer, position int) (flow, field float64) {
		return offset(formulas[0], axis, end, layer, position), offset(formulas[1], axis, end, layer, position)
	}
}

package initial

import (
	"math"

	"mrswpar/internal/boundary"
	"mrswpar/internal/casefile"
	"mrswpar/internal/model/plan"
)

// seamTolerance is the jump in the curl of ψ across a periodic edge, relative to the largest curl,
// that brings a warning. It lets through the far tail of a vortex.
const seamTolerance = 1e-3

// checkSeams warns if the formula for a stream or flux function ψ does not repeat along a periodic
// axis. ψ may gain a constant over a period, since that only adds a uniform flow or field. largest
// is the size of its curl in this block. A file gets its own warning when it is opened.
func (b *builder) checkSeams(psi casefile.Field, largest float64) {
	if !psi.Given() || plan.IsFile(psi) || b.err != nil {
		return
	}
	s := b.formulaSampler(psi)
	for axis, name := range b.AxisNames() {
		if b.Edges()[axis][0] != boundary.Joined {
			continue
		}
		sizes := []float64{largest, 0}
		if b.Comm.Rank() == 0 {
			sizes[1] = s.seamJump(axis)
		}
		if b.Comm.Max(sizes); sizes[1] > seamTolerance*sizes[0] && sizes[0] > 0 {
			what := "flow"
			if isFluxFunction(psi) {
				what, b.fieldHasSeam = "field", true
			}
			remedy := "make it periodic, apart from a constant times " + name
			if b.Case.Grid.Spherical() {
				remedy = closeLongitudes
			}
			b.note("%s does not repeat along %s, which is periodic, so the %s jumps by %.1f%% of its largest value where the ends meet: %s",
				psi.Key(), name, what, 100*sizes[1]/sizes[0], remedy)
		}
	}
}

// seamJump is the largest jump in the gradient of ψ between the two ends of a periodic axis.
func (s *sampler) seamJump(axis int) (jump float64) {
	grid := s.Case.Grid
	cells := [2]int{grid.NX, grid.NY}
	// gain is the change of ψ over one period, from the k'th cell along the axis.
	gain := func(k, position int) float64 {
		var cell [2]int
		var here, there [1]float64
		cell[axis], cell[1-axis] = k, position
		s.formulaRow(here[:], cell[0], cell[1])
		cell[axis] += cells[axis]
		s.formulaRow(there[:], cell[0], cell[1])
		return there[0] - here[0]
	}
	var previous [2]float64
	for position := range cells[1-axis] {
		spacing := [2]float64{grid.Width(position), grid.DY()}
		if axis == 1 {
			spacing[0] = grid.DX()
		}
		gains := [2]float64{gain(-1, position), gain(0, position)}
		// The slope across the seam may jump where ψ itself repeats, as that of abs(y) does.
		// That is a sheet of vorticity or current, which has no divergence.
		jumps := [3]float64{min(math.Abs(gains[1]-gains[0]), math.Abs(gains[1]+gains[0])) / spacing[axis]}
		for k := 0; k < len(gains) && position > 0; k++ {
			jumps[1+k] = math.Abs(gains[k]-previous[k]) / spacing[1-axis]
		}
		for _, value := range jumps {
			if plan.Finite.Allows(value) {
				jump = max(jump, value)
			}
		}
		previous = gains
	}
	return jump
}

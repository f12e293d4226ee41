package subdomain

import (
	"fmt"
	"slices"

	"mrswpar/internal/boundary"
	"mrswpar/internal/model/plan"
)

// coriolis gives f at the k'th cell of the block along y, which may be a ghost cell. A ghost cell past a periodic
// edge has the f of the cell that it copies. Any other has the formula's value at its own centre. If the formula is
// not finite there, it takes the value of the nearest cell inside the domain.
func (s *Subdomain) coriolis() func(k int) float64 {
	f, grid := s.Case.Physics.Coriolis(), s.Case.Grid
	first := [2]int{s.Block.X0, s.Block.Y0}[s.AxisY()]
	return func(k int) float64 {
		row := first + k
		if s.Case.Boundary.South == boundary.Joined {
			row = (row%grid.NY + grid.NY) % grid.NY
		}
		if value := f(grid.CentreY(row)); plan.Finite.Allows(value) {
			return value
		}
		return f(grid.CentreY(min(max(row, 0), grid.NY-1)))
	}
}

// CoriolisAt is f in a cell of the block.
func (s *Subdomain) CoriolisAt(i, j int) float64 {
	if s.Case.Grid.OneD {
		return s.coriolisAlongY[i]
	}
	return s.coriolisAlongY[j]
}

// CheckCoriolis looks for a cell of the block in which f is not finite.
func (s *Subdomain) CheckCoriolis() error {
	for k, f := range s.coriolisAlongY {
		if _, y := s.Centre(k, k); !plan.Finite.Allows(f) {
			return fmt.Errorf("%s is %.6g at %s: it must be %s", s.Case.Place("physics.f"), f, s.whereAlongY(y), plan.Finite)
		}
	}
	return nil
}

// ExtentOfCoriolis gives the least and the largest f of the whole grid.
func (s *Subdomain) ExtentOfCoriolis() (least, largest float64) {
	bounds := []float64{-slices.Min(s.coriolisAlongY), slices.Max(s.coriolisAlongY)}
	s.Comm.Max(bounds)
	return -bounds[0], bounds[1]
}

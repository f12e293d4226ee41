package mrswpar

import (
	"errors"
	"fmt"
	"image"
	"slices"
	"sync"
)

// A State is a run at one time. In one process it covers the whole grid. Under a launcher
// it covers the process's own block, which [State.Offset] places in the grid.
// Several goroutines may use it at once.
type State struct {
	time  float64
	cells image.Rectangle // as the models store them: a 1-D grid is one row
	oneD  bool

	mutex  sync.Mutex
	blocks []block // nil once the run has moved on
}

func newState(blocks []block, time float64) *State {
	s := &State{time: time, oneD: blocks[0].model.Case.Grid.OneD, blocks: slices.Clone(blocks)}
	for _, b := range blocks {
		s.cells = s.cells.Union(b.cells())
	}
	return s
}

// Time is the time of the state.
func (s *State) Time() float64 { return s.time }

// Shape counts the state's cells along x and along y. In one dimension nx is 1.
// On the sphere x is the longitude, from 180° west, and y is the latitude.
func (s *State) Shape() (nx, ny int) {
	if s.oneD {
		return 1, s.cells.Dx()
	}
	return s.cells.Dx(), s.cells.Dy()
}

// Offset counts the grid's cells to the west and to the south of the state's. In one process both are 0.
func (s *State) Offset() (i, j int) {
	if s.oneD {
		return 0, s.cells.Min.X
	}
	return s.cells.Min.X, s.cells.Min.Y
}

// Field returns a new slice with an output field, a tracer or a derived field, row by row from the
// south-west: cell (i, j) is at j*nx + i. It is never coarsened or rounded, whatever the case's [output]
// says. For the cells' positions, derive a field such as latitude = "lat/deg".
//
// The departures dh to db are there only if the case writes one of them. Under a launcher, the
// fields that are sums across blocks (flux_function, Px, Py, Rx2 to Ry5 and those derived from
// them) must be in output.fields. So Field never waits for another process.
func (s *State) Field(name string) ([]float64, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.cells.Empty() {
		return nil, errors.New("the state is empty: get one from Run or OnFrame")
	}
	if s.blocks == nil {
		return nil, fmt.Errorf("the state at t = %.6g is gone, since OnFrame has returned: call Field within OnFrame, and keep the slice", s.time)
	}
	first := s.blocks[0]
	if err := first.model.CheckQuantity(name); err != nil {
		return nil, err
	}
	values := make([]float64, s.cells.Dx()*s.cells.Dy())
	if !first.has(name) {
		if err := s.sumAcrossBlocks(name, values); err != nil {
			return nil, err
		}
		return values, nil
	}
	for _, b := range s.blocks {
		b.place(b.rows(name), values, s.cells)
	}
	return values, nil
}

// lendTo calls callback with the state, and then makes the state invalid, since the run goes
// on to overwrite its memory.
func (s *State) lendTo(callback func(*State) error) error {
	defer func() {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		s.blocks = nil
	}()
	return callback(s)
}

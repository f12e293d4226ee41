package gridded

import (
	"fmt"
	"math"

	"mrswpar/internal/boundary"
	"mrswpar/io/netcdf"
)

// mapping says how to interpolate from one axis of a file to the same axis of a run.
//
// The points that it interpolates between are called nodes. Node k is the file's value k, with three
// additions: nodes repeat for ever along a periodic axis, they continue over a pole, and a potential
// may have a node on a wall.
type mapping struct {
	role                role
	run                 netcdf.Axis
	periodic, spherical bool
	// file is nil if the variable is constant along the axis.
	file      *Axis
	positions *positions
	// copied says that the file has the run's own cells. Its first value is then that of
	// cell firstCell, which is 0 unless its longitudes start elsewhere than the run's.
	copied    bool
	firstCell int
	// cycle is the number of nodes in a period, or 0 if they do not wrap.
	cycle int
	// nodes are those that exist, if they do not wrap.
	nodes span
	// A point within snap of a node takes that node's value, without interpolation.
	snap float64
	// reachesPole says that the nodes continue over a pole, and rowOnPole that the file has a row on it.
	reachesPole bool
	rowOnPole   [2]bool

	// smooth marks a potential, and jump is how much that grows over one period. pinned says, for the low and the
	// high end, that the outermost node has been placed on a wall, where it has the value in walls.
	smooth bool
	jump   float64
	pinned [2]bool
	walls  [2]float64
}

func (m *mapping) period() float64 { return m.run.High - m.run.Low }

// name is what the case file calls the axis.
func (m *mapping) name() string {
	if m.spherical {
		return [2]string{"lon", "lat"}[m.role.axis()]
	}
	return string(m.role)
}

// newMapping matches an axis of a field, which may be nil, to the run's.
func newMapping(f *Field, file *Axis, r role, grid Grid, smooth bool) (*mapping, error) {
	run := grid.axis(r)
	m := &mapping{role: r, run: run, periodic: grid.Edges[r.axis()][0] == boundary.Joined, spherical: grid.Spherical(), smooth: smooth}
	if file.Length() == 1 {
		return m, nil
	}
	m.file, m.nodes = file, span{0, file.length}
	m.snap = 0x1p-48 * max(math.Abs(run.Low), math.Abs(run.High))
	tolerance := 0.0
	var err error
	if file.Coordinate() != "" {
		tolerance, err = m.readPositions()
	} else {
		err = m.matchByIndex()
	}
	if err != nil {
		return nil, err
	}
	m.copied = m.positions.even != nil && *m.positions.even == run
	if m.spherical {
		return m, m.fitSphere(f, tolerance)
	}
	if m.wrap(tolerance) {
		return m, nil
	}
	return m, m.checkCover(f, tolerance)
}

// matchByIndex takes the values of an axis that has no positions for those of the run's cells.
func (m *mapping) matchByIndex() error {
	if m.file.length != m.run.Cells {
		curved := ""
		if c := m.file.coordinate; c != nil {
			curved = fmt.Sprintf(" (%s is curved or tilted)", c.name)
		}
		return fmt.Errorf("it has %d values along %s and no coordinates for them%s, but grid.n%s = %d: add the coordinates, or match the grid",
			m.file.length, m.file.name, curved, m.role, m.run.Cells)
	}
	m.positions = &positions{length: m.file.length, even: &m.run}
	return nil
}

// readPositions returns the distance within which positions count as the same.
func (m *mapping) readPositions() (tolerance float64, err error) {
	c, n := m.file.coordinate, m.file.length
	// Positions that have been rounded to float32, or printed and read back, still mean the same grid.
	single := 0x1p-21 * max(math.Abs(m.run.Low), math.Abs(m.run.High))
	width := m.period() / float64(max(n, m.run.Cells))
	tolerance = min(single, width/1000)
	if c.storageError() > 0 {
		tolerance = max(min(single, width/4), c.storageError())
		m.snap = max(m.snap, min(single, width/100))
	}
	// Rounded positions would make a derivative noisy, so those of equal cells that fill the domain are
	// replaced by exact ones. The values may lie at the centres, on the lower faces, or on all the faces.
	half, halfOfFewer := m.period()/float64(2*n), m.period()/float64(2*n-2)
	guesses := []netcdf.Axis{
		{Cells: n, Low: m.run.Low, High: m.run.High},
		{Cells: n, Low: m.run.Low - half, High: m.run.High - half},
		{Cells: n, Low: m.run.Low - halfOfFewer, High: m.run.High + halfOfFewer},
	}
	if m.spherical && m.role == roleX {
		guesses = append(guesses, m.evenLongitudes()...)
	}
	m.positions, err = scan(c, tolerance, guesses...)
	return tolerance, err
}

// wrap makes the file's nodes periodic, and reports whether it did. It does so if the run's axis is periodic and the
// file holds exactly one period, which overlaps the domain.
func (m *mapping) wrap(tolerance float64) bool {
	low, high := m.positions.borders()
	if !m.periodic || high.centre+high.gap < m.run.Low || low.centre-low.gap > m.run.High {
		return false
	}
	switch seam := m.period() - (high.centre - low.centre); {
	case seam > 2*max(low.reach, high.reach)+2*tolerance, seam < -min(low.gap, high.gap)/100-2*tolerance:
		return false
	case seam > min(low.gap, high.gap)/100+2*tolerance || m.copied:
		m.cycle = m.file.length
	case m.smooth || low.centre > m.run.Low+low.reach || high.centre < m.run.High-high.reach:
		m.cycle = m.file.length - 1 // The last value repeats the first.
	}
	return m.cycle > 0
}

// checkCover refuses a file that stops short of the domain, and warns of one that is probably in other units.
func (m *mapping) checkCover(f *Field, tolerance float64) error {
	low, high := m.positions.borders()
	name := m.file.Coordinate()
	if low.centre-m.run.Low > low.reach+tolerance || m.run.High-high.centre > high.reach+tolerance {
		return fmt.Errorf("its cells cover %s from %.7g to %.7g, but grid.%s = [%g, %g]: shrink the domain, or use a file that covers it",
			name, low.centre-low.gap/2, high.centre+high.gap/2, m.role, m.run.Low, m.run.High)
	}
	if m.copied {
		return nil
	}
	used := m.positions.below(m.run.High) - m.positions.below(m.run.Low)
	isIndex := m.file.coordinate.isIndex() && m.file.coordinate.Text("units") == ""
	if 2*used <= m.file.length && (isIndex || used < 2 && m.file.length > 3) {
		f.warn("%s runs from %.7g to %.7g, so grid.%s = [%g, %g] holds only %d of its %d values: check that they are positions, in the case's units",
			name, low.centre, high.centre, m.role, m.run.Low, m.run.High, used, m.file.length)
	}
	return nil
}

// node gives the file's index for a node, and how many periods lie between them.
func (m *mapping) node(k int) (index, periods int) {
	if m.cycle == 0 {
		return k, 0
	}
	periods = floorDiv(k, m.cycle)
	return k - periods*m.cycle, periods
}

// wallAt says which wall a node lies on, or gives -1.
func (m *mapping) wallAt(k int) int {
	switch {
	case m.pinned[0] && k == m.nodes.first:
		return 0
	case m.pinned[1] && k == m.nodes.end-1:
		return 1
	}
	return -1
}

func (m *mapping) edge(end int) float64 { return [2]float64{m.run.Low, m.run.High}[end] }

func (m *mapping) position(k int) float64 {
	if end := m.wallAt(k); end >= 0 {
		return m.edge(end)
	}
	if row, pole, past := m.overPole(k); past {
		return 2*pole - m.positions.at(row)
	}
	index, periods := m.node(k)
	return m.positions.at(index) + float64(float64(periods)*m.period())
}

// below finds the node k for which x lies between nodes k and k + 1. Beyond the outermost nodes it gives the nearest
// such pair.
func (m *mapping) below(x float64) int {
	if m.cycle == 0 {
		return min(max(m.positions.below(x), m.nodes.first), m.nodes.end-2)
	}
	periods := math.Floor((x - m.positions.at(0)) / m.period())
	return int(periods)*m.cycle + min(m.positions.below(x-float64(periods*m.period())), m.cycle-1)
}

package gridded

import (
	"fmt"
	"slices"
)

const (
	// maxPiece is the most points of a 1-D run that are sampled at once.
	maxPiece = 1 << 12
	// maxSpan is the most nodes of a row that are read at once.
	maxSpan = 1 << 15
)

// rowCache holds the last few rows of nodes, interpolated along the row to one range of the run's columns.
type rowCache struct {
	columns span
	points  Points
	// stencils are those of the columns, and opposite those of the columns half way round the sphere.
	stencils, opposite []stencil
	// Row k of nodes is kept in slot k modulo maxNodes.
	slots [maxNodes]struct {
		held   bool
		row    int
		values []float64
	}
	// nodes is room for a piece of one row.
	nodes []float64
}

// Row fills dst with points of the cells of a row, from a column on. A 1-D run is one row whose
// columns run along y. Cells may lie a little past the domain, or past a pole. Rows are quickest
// in ascending order, over the same columns.
func (s *Source) Row(dst []float64, column, row int, points Points) error {
	piece := max(len(dst), 1)
	if s.along.role == roleY {
		piece = maxPiece
	}
	row, pastPole := s.grid.insidePoles(row, points)
	if pastPole {
		column += s.grid.NX / 2
	}
	for part := range slices.Chunk(dst, piece) {
		if err := s.sample(part, column, row, points); err != nil {
			return err
		}
		if i := slices.IndexFunc(part, func(value float64) bool { return !finite(value) }); i >= 0 {
			return s.missing(column+i, row, points)
		}
		column += len(part)
	}
	if pastPole && s.component {
		negate(dst)
	}
	return nil
}

func (s *Source) sample(dst []float64, column, row int, points Points) error {
	c := &s.rows
	if columns := (span{column, column + len(dst)}); columns != c.columns || points != c.points {
		c.columns, c.points, c.stencils, c.opposite = columns, points, c.stencils[:0], c.opposite[:0]
		for i := range dst {
			c.stencils = append(c.stencils, s.along.stencil(column+i, points))
			if s.across.reachesPole {
				c.opposite = append(c.opposite, s.along.stencil(column+i+s.grid.NX/2, points))
			}
		}
		for i := range c.slots {
			c.slots[i].held = false
		}
	}
	across := s.across.stencil(row, points)
	for _, m := range []*mapping{s.along, s.across} {
		if m.positions != nil && m.positions.err != nil {
			return fmt.Errorf("%s: %w", s.name, m.positions.err)
		}
	}
	rows := make([][]float64, across.nodes.length(), maxNodes)
	for k := range rows {
		var err error
		if rows[k], err = s.nodeRow(across.nodes.first + k); err != nil {
			return err
		}
	}
	var values [maxNodes]float64
	for i := range dst {
		for k, row := range rows {
			values[k] = row[i]
		}
		dst[i] = across.apply(values[:])
	}
	return nil
}

// nodeRow gives row k of the nodes, interpolated to the cache's columns.
func (s *Source) nodeRow(k int) ([]float64, error) {
	c := &s.rows
	slot := &c.slots[k-maxNodes*floorDiv(k, maxNodes)]
	if slot.held && slot.row == k {
		return slot.values, nil
	}
	slot.held, slot.values = false, slices.Grow(slot.values[:0], len(c.stencils))[:len(c.stencils)]
	if end := s.across.wallAt(k); end >= 0 {
		fill(slot.values, s.across.walls[end])
	} else if row, _, past := s.across.overPole(k); past {
		if err := s.interpolateRow(slot.values, c.opposite, row); err != nil {
			return nil, err
		}
		if s.component {
			negate(slot.values)
		}
	} else {
		row, periods := s.across.node(k)
		if err := s.interpolateRow(slot.values, c.stencils, row); err != nil {
			return nil, err
		}
		s.across.addJumps(slot.values, periods)
	}
	slot.held, slot.row = true, k
	return slot.values, nil
}

// interpolateRow applies stencils to a row of the file.
func (s *Source) interpolateRow(dst []float64, stencils []stencil, row int) error {
	c := &s.rows
	for len(stencils) > 0 {
		n, nodes := group(stencils)
		c.nodes = slices.Grow(c.nodes[:0], nodes.length())[:nodes.length()]
		if err := s.readNodes(c.nodes, nodes.first, row); err != nil {
			return err
		}
		for i := range n {
			dst[i] = stencils[i].apply(c.nodes[stencils[i].nodes.first-nodes.first:])
		}
		dst, stencils = dst[n:], stencils[n:]
	}
	return nil
}

// group counts the leading stencils whose nodes can be read at once, and gives those nodes. It stops where the
// stencils wrap round a periodic edge, so that a rank does not read the whole width of the file.
func group(stencils []stencil) (n int, nodes span) {
	const leap = 64
	for nodes = stencils[0].nodes; n < len(stencils); n++ {
		next := stencils[n].nodes
		wider := span{min(nodes.first, next.first), max(nodes.end, next.end)}
		if wider.length() > maxSpan || n > 0 && next.first < stencils[n-1].nodes.first-leap {
			break
		}
		nodes = wider
	}
	return n, nodes
}

// readNodes fills dst with the nodes along a row of the file, from node k on.
func (s *Source) readNodes(dst []float64, k, row int) error {
	m := s.along
	for len(dst) > 0 {
		n := 1
		if end := m.wallAt(k); end >= 0 {
			dst[0] = m.walls[end]
		} else {
			index, periods := m.node(k)
			if n = len(dst); m.cycle > 0 {
				n = min(n, m.cycle-index)
			} else if m.wallAt(k+n-1) >= 0 {
				n--
			}
			if err := s.frame.read(row, index, dst[:n]); err != nil {
				return err
			}
			m.addJumps(dst[:n], periods)
		}
		dst, k = dst[n:], k+n
	}
	return nil
}

func (m *mapping) addJumps(values []float64, periods int) {
	if periods != 0 && m.jump != 0 {
		for i := range values {
			values[i] += float64(float64(periods) * m.jump)
		}
	}
}

func fill(values []float64, value float64) {
	for i := range values {
		values[i] = value
	}
}

func (s *Source) missing(column, row int, points Points) error {
	if s.grid.Spherical() {
		column -= s.grid.NX * floorDiv(column, s.grid.NX)
	}
	place := fmt.Sprintf("%s = %.6g", s.along.name(), s.along.point(column, points))
	if s.across.role == roleY {
		place += fmt.Sprintf(", %s = %.6g", s.across.name(), s.across.point(row, points))
	}
	kinds := "a fill value, NaN or infinity"
	if e := s.field.encoding; e.validStored != everything() || e.validUnpacked != everything() {
		kinds = "outside its valid range, " + kinds
	}
	return fmt.Errorf("%s has a missing value (%s) where the run needs one, at %s: fill the gaps, or shrink the domain", s.name, kinds, place)
}

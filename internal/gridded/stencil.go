package gridded

import "mrswpar/internal/geometry"

// Points says which point of each cell is sampled.
type Points int

const (
	// Centres are the middles of the cells.
	Centres Points = iota
	// Corners are their south-west corners.
	Corners
)

// mirrorSum is the sum of the indices of two points that mirror each other in the domain's lower edge. The mirror
// image of point i is point mirrorSum − i.
func (p Points) mirrorSum() int { return [...]int{Centres: -1, Corners: 0}[p] }

// maxNodes is the most nodes that a point draws on along one axis.
const maxNodes = 6

// stencil says how a point draws on the nodes along one axis.
type stencil struct {
	nodes span
	// weights has one for each node. They add up to 1.
	weights [maxNodes]float64
	// Outside the domain, a potential is found from its value at a point inside: negated if that point is a mirror
	// image in a wall, and with offset added.
	negated bool
	offset  float64
}

func single(k int) stencil { return stencil{nodes: span{k, k + 1}} }

// apply interpolates between the values of the stencil's nodes. It sums their differences from the first, so
// that a constant stays exact. The conversion forbids a fused multiply-add, whose bits depend on the processor.
func (s *stencil) apply(values []float64) float64 {
	result := values[0]
	if n := s.nodes.length(); n > 1 {
		change := 0.0
		for k := 1; k < n; k++ {
			change += float64(s.weights[k] * (values[k] - values[0]))
		}
		result += change
	}
	if s.negated {
		result = -result
	}
	if s.offset != 0 {
		result += s.offset
	}
	return result
}

func (m *mapping) point(cell int, points Points) float64 {
	switch {
	case points == Centres:
		return m.run.Centre(cell)
	case cell == m.run.Cells:
		return m.run.High
	}
	return geometry.Coordinate([2]float64{m.run.Low, m.run.High}, m.run.Cells, float64(cell))
}

// stencil gives the stencil for a point of any cell, in the domain or past it.
func (m *mapping) stencil(cell int, points Points) stencil {
	if m.file == nil {
		return single(0)
	}
	n := m.run.Cells
	if periods := floorDiv(cell, n); m.periodic && periods != 0 {
		s := m.stencil(cell-periods*n, points)
		s.offset = float64(periods) * m.jump
		return s
	}
	// Past a pinned wall, a potential is twice its value on the wall less that at the mirrored point.
	mirror := points.mirrorSum()
	for end, past := range [2]bool{cell < 0, cell > n+mirror} {
		if past && m.pinned[end] {
			s := m.stencil(2*n*end+mirror-cell, points)
			s.negated, s.offset = !s.negated, 2*m.walls[end]-s.offset
			return s
		}
	}
	if m.copied && points == Centres && cell >= 0 && cell < n {
		return single(cell - m.firstCell)
	}
	return m.stencilAt(m.point(cell, points))
}

func (m *mapping) stencilAt(x float64) stencil {
	k := m.below(x)
	left, right := m.position(k), m.position(k+1)
	// Beyond the outermost node a potential is extrapolated, and any other field keeps that node's value.
	switch {
	case x-left <= min(m.snap, right-x) && (!m.smooth || left-x <= m.snap):
		return single(k)
	case right-x <= m.snap && (!m.smooth || x-right <= m.snap):
		return single(k + 1)
	case m.smooth:
		return m.hermite(k, (x-left)/(right-left))
	}
	weight := (x - left) / (right - left)
	return stencil{nodes: span{k, k + 2}, weights: [maxNodes]float64{1 - weight, weight}}
}

// around gives the nodes from which the slope at node k is found: five, centred on k where there is room.
func (m *mapping) around(k int) span {
	if m.cycle > 0 {
		return span{k - 2, k + 3}
	}
	first := max(min(k-2, m.nodes.end-5), m.nodes.first)
	return span{first, min(first+5, m.nodes.end)}
}

// hermite is the cubic that has the values and slopes of nodes k and k + 1, at a fraction t of
// the way between them. Neighbouring intervals share a slope, so the derivative has no jumps.
func (m *mapping) hermite(k int, t float64) stencil {
	s := stencil{nodes: span{m.around(k).first, m.around(k + 1).end}}
	gap, rest := m.position(k+1)-m.position(k), 1-t
	rise := t * t * (3 - float64(2*t))
	s.weights[k-s.nodes.first], s.weights[k+1-s.nodes.first] = 1-float64(rise), rise
	for side, share := range [2]float64{t * rest * rest, -t * t * rest} {
		at := k + side
		near := m.around(at)
		for j := near.first; j < near.end; j++ {
			if j != at {
				weight := float64(share * gap * m.slopeWeight(near, at, j))
				s.weights[j-s.nodes.first] += weight
				s.weights[at-s.nodes.first] -= weight
			}
		}
	}
	return s
}

// slopeWeight is the slope, at one node, of the polynomial that is 1 at another node j and 0 at the rest.
func (m *mapping) slopeWeight(nodes span, at, j int) float64 {
	x, xj := m.position(at), m.position(j)
	weight := 1 / (xj - x)
	for i := nodes.first; i < nodes.end; i++ {
		if i != j && i != at {
			weight *= (x - m.position(i)) / (xj - m.position(i))
		}
	}
	return weight
}

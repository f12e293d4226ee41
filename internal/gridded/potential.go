package gridded

import (
	"math"
	"slices"

	"mrswpar/internal/boundary"
)

// maxLines is the most lines of the file that are read to find a jump or the value on a wall.
const maxLines = 256

// fitPotential finds by how much a potential jumps over each period, and its value on each wall. One number is used
// for each, because the flow or field that is derived from the potential is periodic only if every grid line has the
// same jump, and is parallel to a wall only if the potential is constant along that wall.
func (s *Source) fitPotential(slopes [2][]Product) error {
	pair := [2]*mapping{s.along, s.across}
	var sum, count float64
	for i, m := range pair {
		if m.file == nil {
			continue
		}
		lines := newLines(s.frame, m, pair[1-i])
		stored, known := s.storedGain(m, slopes[m.role.axis()])
		switch {
		// There is no jump without a period, nor round a pole, where a circle of latitude shrinks to a point.
		case !m.periodic, pair[1-i].reachesPole:
		case known:
			m.jump = stored
		default:
			lines.findJump(storeSlopes(slopes))
		}
		for end, edge := range s.grid.Edges[m.role.axis()] {
			if edge == boundary.Wall && lines.pin(end) {
				sum, count = sum+m.walls[end], count+1
			}
		}
		if middle := (m.walls[0] + m.walls[1]) / 2; known && m.pinned[0] && m.pinned[1] {
			m.walls = [2]float64{middle - stored/2, middle + stored/2}
		}
		if lines.err != nil {
			return lines.err
		}
	}
	for i, m := range pair {
		if other := pair[1-i]; other.pinned[0] || other.pinned[1] {
			// It is constant along the other axis's wall, so it has no jump, and walls that meet have one value.
			m.jump, m.walls = 0, [2]float64{sum / count, sum / count}
		}
	}
	return nil
}

// lines reads short pieces of the file's lines along one axis, spread evenly across the other.
type lines struct {
	*mapping
	frame   *frame
	indices []int
	err     error
}

func newLines(f *frame, m, other *mapping) *lines {
	l := &lines{mapping: m, frame: f.frame(f.number, m.file, other.file)}
	used := span{0, 1}
	switch {
	case other.cycle > 0:
		used.end = other.cycle
	case other.file != nil: // only the lines within the domain
		used.first = min(other.positions.below(other.run.Low-other.snap)+1, other.file.length-1)
		used.end = max(other.positions.below(other.run.High+other.snap)+1, used.first+1)
	}
	n := min(used.length(), maxLines)
	for i := range n {
		l.indices = append(l.indices, used.first+(2*i+1)*used.length()/(2*n))
	}
	return l
}

// read gives a piece of one line.
func (l *lines) read(line int, piece span) []float64 {
	var w window
	values := make([]float64, piece.length())
	if l.err == nil {
		l.err = l.frame.load(&w, piece, span{line, line + 1})
	}
	if l.err == nil {
		w.copyRow(values, piece.first, line)
	}
	return values
}

// at gives the value of each line at a position, and the most that any of them changes between two nodes near it.
func (l *lines) at(x float64) (values []float64, step float64) {
	unwrapped := *l.mapping
	unwrapped.cycle, unwrapped.pinned, unwrapped.nodes = 0, [2]bool{}, span{0, l.file.length}
	s, near := unwrapped.stencilAt(x), unwrapped.around(unwrapped.below(x))
	for _, line := range l.indices {
		values = append(values, s.apply(l.read(line, s.nodes)))
		nodes := l.read(line, near)
		for i := 1; i < len(nodes); i++ {
			step = max(step, math.Abs(nodes[i]-nodes[i-1]))
		}
	}
	return values, step
}

func mean(values []float64) float64 {
	sum := 0.0
	for _, value := range values {
		sum += value - values[0]
	}
	return values[0] + sum/float64(len(values))
}

// spread is the furthest that a value lies from the mean.
func spread(values []float64) float64 {
	middle := mean(values)
	return max(slices.Max(values)-middle, middle-slices.Min(values))
}

// findJump finds by how much the potential grows over one period. If the result is uncertain it warns, and appends
// advice to the warning.
func (l *lines) findJump(advice string) {
	first, last := l.run.Low, l.run.High
	if l.cycle > 0 {
		first, last = l.positions.at(0), l.positions.at(min(l.cycle, l.file.length-1))
	}
	before, stepBefore := l.at(first)
	jumps, stepAfter := l.at(last)
	uncertainty := 0.0
	if l.cycle == l.file.length {
		jumps, uncertainty = l.smoothestJumps()
	} else {
		for i := range jumps {
			jumps[i] -= before[i]
		}
	}
	// A missing value leaves the jump as NaN, which is reported where a cell needs it.
	step := max(stepBefore, stepAfter)
	if l.jump = mean(jumps); math.Abs(l.jump) <= uncertainty+1e-12*step {
		l.jump = 0
	} else if uncertainty > 1e-3*math.Abs(l.jump) && spread(jumps) <= 2*step {
		l.frame.warn("its gain over a period of %s, which sets its mean slope, is estimated as %.4g ± %.1g: store both ends of the period to be sure%s",
			l.name(), l.jump, uncertainty, advice)
	}
	if spread(jumps) > 2*step {
		l.frame.warn("%s is periodic, but the function gains from %.3g to %.3g over a period, where a periodic field needs one amount: expect a seam",
			l.name(), slices.Min(jumps), slices.Max(jumps))
	}
}

// smoothestJumps is for a file that does not hold both ends of the period. For each line it finds the jump with
// which one polynomial passes through the nodes on both sides of the periodic edge. uncertainty estimates the error
// of the jumps' mean: it is twice the standard error, plus the change when the polynomial has two nodes fewer.
func (l *lines) smoothestJumps() (jumps []float64, uncertainty float64) {
	side := min(5, l.cycle)
	var rougher []float64
	for _, line := range l.indices {
		values := append(l.read(line, span{l.cycle - side, l.cycle}), l.read(line, span{0, side})...)
		jumps = append(jumps, l.smoothestJump(values))
		rougher = append(rougher, l.smoothestJump(values[1:2*side-1]))
	}
	middle, squares := mean(jumps), 0.0
	for _, jump := range jumps {
		squares += float64((jump - middle) * (jump - middle))
	}
	return jumps, math.Abs(middle-mean(rougher)) + float64(2*math.Sqrt(squares))/float64(len(jumps))
}

// smoothestJump is given equally many values from before the periodic edge and from after it. It finds the constant
// that must be added to those after it so that the highest divided difference of them all vanishes.
func (l *lines) smoothestJump(values []float64) float64 {
	side := len(values) / 2
	gap := l.position(0) - l.position(-1)
	var difference, ofStep float64
	for j, value := range values {
		weight := 1.0
		for i := range values {
			if i != j {
				weight *= gap / (l.position(j-side) - l.position(i-side))
			}
		}
		difference += float64(weight * (value - values[0]))
		if j >= side {
			ofStep += float64(weight)
		}
	}
	return -difference / ofStep
}

// pin makes the potential exactly constant along a wall, if it is nearly so, by placing a node there with the same
// value on every line. It reports whether it did. Otherwise the flow or field really crosses the wall, and the
// potential is left as it is for the caller to judge.
func (l *lines) pin(end int) bool {
	values, step := l.at(l.edge(end))
	// The variation along the wall is judged against the change between neighbouring nodes. That may be nearly zero
	// at the wall, so the change in the middle of the domain counts too.
	_, stepInside := l.at((l.run.Low + l.run.High) / 2)
	step = max(step, stepInside)
	if nearlyConstant := spread(values) <= step/2; !nearlyConstant {
		return false
	}
	// The wall's node replaces those beyond it, and any so close to it that a slope between them would be mostly error.
	k := min(max(l.positions.below(l.edge(end)), 0), l.file.length-2)
	margin := (l.positions.at(k+1) - l.positions.at(k)) / 20
	nodes := l.nodes
	if end == 0 {
		nodes.first = l.positions.below(l.run.Low + margin)
	} else {
		nodes.end = l.positions.below(l.run.High-margin) + 2
	}
	if nodes.length() < 3 {
		return false
	}
	if spread(values) > step/10 {
		l.frame.warn("it runs from %.6g to %.6g along the wall at %s = %g, and is made constant there, which changes its slope beside the wall",
			slices.Min(values), slices.Max(values), l.name(), l.edge(end))
	}
	l.nodes, l.pinned[end], l.walls[end] = nodes, true, mean(values)
	return true
}

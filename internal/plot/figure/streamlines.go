package figure

import (
	"cmp"
	"math"
	"slices"

	"mrswpar/internal/plot/canvas"
)

// Lengths on the page, in points.
const (
	lineSpacing  = 8.0 // between lines where the field has its typical strength
	lineStep     = 0.75
	shortestLine = 14.0
)

// Strengths, as shares of the typical one.
const (
	stillness = 1e-3 // a line ends where the field is weaker than this, so that no lines follow round-off
	faintness = 0.02 // no line starts where the field is weaker than this
)

// streamliner traces streamlines of a vector field while keeping them apart.
type streamliner struct {
	surface
	typical float64         // the mean strength, weighted by strength so that still regions do not count
	drawn   map[cube][]vec3 // the finished lines' points, by the cube that they lie in
}

// newStreamliner also returns the points from which lines may start, strongest first.
func newStreamliner(box canvas.Box, on surface) (streamliner, []vec3) {
	type seed struct {
		at    vec3
		speed float64
	}
	var seeds []seed
	for y := lineSpacing / 2.5; y < box.Height; y += lineSpacing / 4 {
		for x := lineSpacing / 2.5; x < box.Width; x += lineSpacing / 4 {
			at, onMap := on.lift(canvas.Point{X: box.X + x, Y: box.Y + y})
			if speed := on.vector(at).length(); onMap && speed > 0 && finite(speed) {
				seeds = append(seeds, seed{at, speed})
			}
		}
	}
	t := streamliner{surface: on, drawn: map[cube][]vec3{}}
	total := 0.0
	for _, s := range seeds {
		total += s.speed
		t.typical = Blend(t.typical, s.speed, s.speed/total)
	}
	// The seeds are sorted by strength only in coarse bands. Within a band they stay in the order of their rows,
	// which spaces their lines evenly.
	band := func(s seed) float64 { return math.Round(2 * math.Log2(s.speed/t.typical)) }
	slices.SortStableFunc(seeds, func(a, b seed) int { return cmp.Compare(band(b), band(a)) })
	var starts []vec3
	for _, s := range seeds {
		if s.speed > faintness*t.typical {
			starts = append(starts, s.at)
		}
	}
	return t, starts
}

// strength is the field's magnitude at a point, over its typical magnitude.
func (t streamliner) strength(p vec3) float64 {
	return t.vector(p).length() / t.typical
}

// spacing is the distance wanted between lines. Within limits it is inversely
// proportional to the strength, as between the lines of a field without divergence.
func (t streamliner) spacing(p vec3) float64 {
	const least, most = 0.7, 3.5
	return lineSpacing * min(max(1/t.strength(p), least), most)
}

// trace fills the map with lines that run with the field.
func (t streamliner) trace(starts []vec3) [][]vec3 {
	var lines [][]vec3
	for _, start := range starts {
		if t.crowded(start, 0.9*t.spacing(start)) {
			continue
		}
		line, closed := t.follow([]vec3{start}, -lineStep)
		slices.Reverse(line)
		if !closed {
			line, _ = t.follow(line, lineStep)
		}
		if float64(len(line))*lineStep < shortestLine {
			continue
		}
		for _, p := range line {
			t.drawn[cubeOf(p)] = append(t.drawn[cubeOf(p)], p)
		}
		lines = append(lines, line)
	}
	return lines
}

// follow extends a line by the midpoint rule until it leaves, stalls, closes or comes near a line.
func (t streamliner) follow(line []vec3, step float64) (longer []vec3, closed bool) {
	const recent = 12 // the line's own last points, which are always near the next
	for {
		here := line[len(line)-1]
		half, moving := t.advance(here, here, step/2)
		if !moving {
			return line, false
		}
		next, moving := t.advance(here, half, step)
		if !moving || !t.shows(next) || t.crowded(next, 0.4*t.spacing(half)) || reverses(line, half, next) {
			return line, false
		}
		if len(line) > 3 && apart(next, line[0]) < lineStep {
			return append(line, line[0]), true
		}
		if len(line) > recent {
			// A spiral ends near its own earlier turn. The first points do not count, or no loop could close.
			if older := line[:len(line)-recent]; near(next, older[min(recent, len(older)):], lineSpacing/2) {
				return line, false
			}
		}
		line = append(line, next)
	}
}

// advance moves a point by a length, in the direction that the flow has at another.
func (t streamliner) advance(p, at vec3, length float64) (moved vec3, moving bool) {
	v := t.vector(at)
	speed := v.length()
	return p.plus(v.times(length / speed)), speed > stillness*t.typical && finite(speed)
}

// reverses tells whether the line would double back, as it does on crossing a point into which the field converges.
func reverses(line []vec3, half, next vec3) bool {
	return apart(half, next) > 0.6*lineStep || len(line) > 1 && apart(line[len(line)-2], next) < lineStep
}

// crowded tells whether a finished line passes within reach of a point.
func (t streamliner) crowded(p vec3, reach float64) bool {
	diagonal := vec3{X: reach, Y: reach, Z: reach}
	first, last := cubeOf(p.minus(diagonal)), cubeOf(p.plus(diagonal))
	for z := first.z; z <= last.z; z++ {
		for y := first.y; y <= last.y; y++ {
			for x := first.x; x <= last.x; x++ {
				if near(p, t.drawn[cube{x, y, z}], reach) {
					return true
				}
			}
		}
	}
	return false
}

func near(p vec3, others []vec3, reach float64) bool {
	return slices.ContainsFunc(others, func(q vec3) bool { return p.minus(q).squared() < reach*reach })
}

// cube numbers the cubes of side lineSpacing that fill space.
type cube struct{ x, y, z int }

func cubeOf(p vec3) cube {
	return cube{int(p.X / lineSpacing), int(p.Y / lineSpacing), int(p.Z / lineSpacing)}
}

func apart(a, b vec3) float64 { return a.minus(b).length() }

func distance(a, b canvas.Point) float64 { return math.Hypot(a.X-b.X, a.Y-b.Y) }

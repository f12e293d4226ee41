package figure

import (
	"cmp"
	"image"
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
	stillness = 1e-3 // a line ends where the field is weaker, so that round-off draws nothing
	faintness = 0.02 // none starts where it is weaker
)

// streamliner draws lines along a vector field while keeping them apart.
type streamliner struct {
	box      canvas.Box
	velocity func(canvas.Point) canvas.Point
	typical  float64                        // the mean strength, weighted by strength so that still regions do not count
	drawn    map[image.Point][]canvas.Point // the finished lines' points, filed by squares with sides of lineSpacing
}

// newStreamliner also returns the points from which lines may start, strongest first.
func newStreamliner(box canvas.Box, velocity func(canvas.Point) canvas.Point) (streamliner, []canvas.Point) {
	type seed struct {
		at    canvas.Point
		speed float64
	}
	var seeds []seed
	for y := lineSpacing / 2.5; y < box.Height; y += lineSpacing / 4 {
		for x := lineSpacing / 2.5; x < box.Width; x += lineSpacing / 4 {
			at := canvas.Point{X: box.X + x, Y: box.Y + y}
			if speed := distance(velocity(at), canvas.Point{}); speed > 0 && finite(speed) {
				seeds = append(seeds, seed{at, speed})
			}
		}
	}
	t := streamliner{box: box, velocity: velocity, drawn: map[image.Point][]canvas.Point{}}
	total := 0.0
	for _, s := range seeds {
		total += s.speed
		t.typical = Blend(t.typical, s.speed, s.speed/total)
	}
	// Points of much the same strength stay in the order of their rows, which packs their lines evenly.
	band := func(s seed) float64 { return math.Round(2 * math.Log2(s.speed/t.typical)) }
	slices.SortStableFunc(seeds, func(a, b seed) int { return cmp.Compare(band(b), band(a)) })
	var starts []canvas.Point
	for _, s := range seeds {
		if s.speed > faintness*t.typical {
			starts = append(starts, s.at)
		}
	}
	return t, starts
}

// strength is the field's magnitude at a point, over its typical magnitude.
func (t streamliner) strength(p canvas.Point) float64 {
	return distance(t.velocity(p), canvas.Point{}) / t.typical
}

// spacing is the distance wanted between lines. Within limits it is inversely
// proportional to the strength, as between the lines of a field without divergence.
func (t streamliner) spacing(p canvas.Point) float64 {
	const least, most = 0.7, 3.5
	return lineSpacing * min(max(1/t.strength(p), least), most)
}

// trace fills the box with lines that run with the field.
func (t streamliner) trace(starts []canvas.Point) [][]canvas.Point {
	var lines [][]canvas.Point
	for _, start := range starts {
		if t.crowded(start, 0.9*t.spacing(start)) {
			continue
		}
		line, closed := t.follow([]canvas.Point{start}, -lineStep)
		slices.Reverse(line)
		if !closed {
			line, _ = t.follow(line, lineStep)
		}
		if float64(len(line))*lineStep < shortestLine {
			continue
		}
		for _, p := range line {
			t.drawn[square(p)] = append(t.drawn[square(p)], p)
		}
		lines = append(lines, line)
	}
	return lines
}

// follow extends a line by the midpoint rule until it leaves, stalls, closes or comes near a line.
func (t streamliner) follow(line []canvas.Point, step float64) (longer []canvas.Point, closed bool) {
	const recent = 12 // the line's own last points, which are always near the next
	for {
		here := line[len(line)-1]
		half, moving := t.advance(here, here, step/2)
		if !moving {
			return line, false
		}
		next, moving := t.advance(here, half, step)
		if !moving || !inside(t.box, next) || t.crowded(next, 0.4*t.spacing(half)) || reverses(line, half, next) {
			return line, false
		}
		if len(line) > 3 && distance(next, line[0]) < lineStep {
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
func (t streamliner) advance(p, at canvas.Point, length float64) (moved canvas.Point, moving bool) {
	v := t.velocity(at)
	speed := distance(v, canvas.Point{})
	return canvas.Point{X: p.X + length*v.X/speed, Y: p.Y + length*v.Y/speed}, speed > stillness*t.typical && finite(speed)
}

// reverses tells whether the line would double back, as it does on crossing a point into which the field converges.
func reverses(line []canvas.Point, half, next canvas.Point) bool {
	return distance(half, next) > 0.6*lineStep || len(line) > 1 && distance(line[len(line)-2], next) < lineStep
}

// crowded tells whether a finished line passes within reach of a point.
func (t streamliner) crowded(p canvas.Point, reach float64) bool {
	first, last := square(canvas.Point{X: p.X - reach, Y: p.Y - reach}), square(canvas.Point{X: p.X + reach, Y: p.Y + reach})
	for y := first.Y; y <= last.Y; y++ {
		for x := first.X; x <= last.X; x++ {
			if near(p, t.drawn[image.Pt(x, y)], reach) {
				return true
			}
		}
	}
	return false
}

func near(p canvas.Point, others []canvas.Point, reach float64) bool {
	return slices.ContainsFunc(others, func(q canvas.Point) bool { return distance(p, q) < reach })
}

func square(p canvas.Point) image.Point { return image.Pt(int(p.X/lineSpacing), int(p.Y/lineSpacing)) }

func distance(a, b canvas.Point) float64 { return math.Hypot(a.X-b.X, a.Y-b.Y) }

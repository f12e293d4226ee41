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
	lineSpacing  = 9.0 // a line starts no nearer to another, and ends at half of this
	lineStep     = 0.75
	shortestLine = 14.0
)

// stillness is the share of the top speed below which a flow counts as none, so that round-off draws no lines.
const stillness = 1e-3

// tracer draws lines along a vector field while keeping them apart.
type tracer struct {
	box      canvas.Box
	velocity func(canvas.Point) canvas.Point
	still    float64
	drawn    map[image.Point][]canvas.Point // by squares of lineSpacing
}

// streamlines fills a box with evenly spaced lines that run with a flow, beginning where it is fastest.
func streamlines(box canvas.Box, velocity func(canvas.Point) canvas.Point) [][]canvas.Point {
	type seed struct {
		at    canvas.Point
		speed float64
	}
	var seeds []seed
	for y := 1.0; y < box.Height; y += lineSpacing / 4 {
		for x := 1.0; x < box.Width; x += lineSpacing / 4 {
			at := canvas.Point{X: box.X + x, Y: box.Y + y}
			if speed := distance(velocity(at), canvas.Point{}); finite(speed) {
				seeds = append(seeds, seed{at, speed})
			}
		}
	}
	if len(seeds) == 0 {
		return nil
	}
	slices.SortStableFunc(seeds, func(a, b seed) int { return cmp.Compare(b.speed, a.speed) })

	t := tracer{box, velocity, stillness * seeds[0].speed, map[image.Point][]canvas.Point{}}
	var lines [][]canvas.Point
	for _, s := range seeds {
		if t.crowded(s.at, lineSpacing) {
			continue
		}
		line, closed := t.follow([]canvas.Point{s.at}, -lineStep)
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
func (t tracer) follow(line []canvas.Point, step float64) (longer []canvas.Point, closed bool) {
	const recent = int(lineSpacing / lineStep) // its own last points are always near
	for {
		here := line[len(line)-1]
		half, moving := t.advance(here, here, step/2)
		if !moving {
			return line, false
		}
		next, moving := t.advance(here, half, step)
		if !moving || !inside(t.box, next) || t.crowded(next, lineSpacing/2) || reverses(line, half, next) {
			return line, false
		}
		if len(line) > recent {
			if distance(next, line[0]) < lineStep {
				return append(line, line[0]), true
			}
			// The first points are spared, or no loop could close.
			if older := line[:len(line)-recent]; near(next, older[min(recent, len(older)):], lineSpacing/2) {
				return line, false
			}
		}
		line = append(line, next)
	}
}

// advance moves a point by a length, in the direction that the flow has at another.
func (t tracer) advance(p, at canvas.Point, length float64) (moved canvas.Point, moving bool) {
	v := t.velocity(at)
	speed := distance(v, canvas.Point{})
	return canvas.Point{X: p.X + length*v.X/speed, Y: p.Y + length*v.Y/speed}, speed > t.still && finite(speed)
}

// reverses tells whether a step turns sharply within itself, as it does on crossing a sink.
func reverses(line []canvas.Point, half, next canvas.Point) bool {
	return distance(half, next) > 0.6*lineStep || len(line) > 1 && distance(line[len(line)-2], next) < lineStep
}

func (t tracer) crowded(p canvas.Point, reach float64) bool {
	for k := range 9 {
		if near(p, t.drawn[square(p).Add(image.Pt(k%3-1, k/3-1))], reach) {
			return true
		}
	}
	return false
}

func near(p canvas.Point, others []canvas.Point, reach float64) bool {
	return slices.ContainsFunc(others, func(q canvas.Point) bool { return distance(p, q) < reach })
}

func square(p canvas.Point) image.Point { return image.Pt(int(p.X/lineSpacing), int(p.Y/lineSpacing)) }

func distance(a, b canvas.Point) float64 { return math.Hypot(a.X-b.X, a.Y-b.Y) }

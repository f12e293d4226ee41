package figure

import (
	"image/color"
	"math"
	"slices"

	"mrswpar/internal/plot/canvas"
)

// A surface carries the vector field of a map. Lines are traced on it, and then projected onto the page,
// so that on a sphere they run on across the seam and the poles. Its lengths are about those on the page.
type surface interface {
	// lift finds the point of the surface at a place on the page, and says whether the map has data there.
	lift(at canvas.Point) (p vec3, onMap bool)
	shows(p vec3) bool
	vector(p vec3) vec3
	// project returns the pieces of a line on the page.
	project(line []vec3) [][]canvas.Point
}

// flatSurface is a box of the page itself.
type flatSurface struct {
	box      canvas.Box
	velocity func(canvas.Point) canvas.Point
}

func newFlatSurface(f frame) flatSurface {
	// The page's y points down, and a very long map is stretched.
	return flatSurface{f.box, func(p canvas.Point) canvas.Point {
		x, y := f.x.span.at((p.X-f.box.X)/f.box.Width), f.y.span.at(1-(p.Y-f.box.Y)/f.box.Height)
		return canvas.Point{
			X: f.Map.Flow.U.interpolate(x, y) * f.box.Width / f.x.span.Length(),
			Y: -f.Map.Flow.V.interpolate(x, y) * f.box.Height / f.y.span.Length(),
		}
	}}
}

func (s flatSurface) lift(at canvas.Point) (vec3, bool) {
	return vec3{X: at.X, Y: at.Y}, inside(s.box, at)
}

func (s flatSurface) shows(p vec3) bool { return inside(s.box, canvas.Point{X: p.X, Y: p.Y}) }

func (s flatSurface) vector(p vec3) vec3 {
	v := s.velocity(canvas.Point{X: p.X, Y: p.Y})
	return vec3{X: v.X, Y: v.Y}
}

func (flatSurface) project(line []vec3) [][]canvas.Point {
	points := make([]canvas.Point, len(line))
	for i, p := range line {
		points[i] = canvas.Point{X: p.X, Y: p.Y}
	}
	return [][]canvas.Point{points}
}

// drawFlow draws lines along a map's vector field, with an arrowhead on each. Lines and arrowheads are edged in
// the opposite of their colour, so that they show on both ends of a colour map.
func drawFlow(c canvas.Canvas, f frame, on surface) {
	t, starts := newStreamliner(f.box, on)
	lines := t.trace(starts)
	ink, edge := rgb(white), rgb(black)
	if f.Map.diverges() {
		ink, edge = edge, ink
	}
	var pieces [flowWidths][][]canvas.Point
	for k, some := range byWidth(lines, t.strength) {
		for _, piece := range some {
			pieces[k] = append(pieces[k], on.project(piece)...)
		}
	}
	for k, some := range pieces {
		c.Stroke(canvas.Pen{Colour: faded(edge, 0.55), Width: flowWidth(k) + 0.6}, some...)
	}
	for k, some := range pieces {
		c.Stroke(canvas.Pen{Colour: ink, Width: flowWidth(k)}, some...)
	}
	var whole [][]canvas.Point // a line that crosses the map's seam gets an arrowhead on each side
	for _, line := range lines {
		whole = append(whole, on.project(line)...)
	}
	for _, line := range whole {
		if float64(len(line))*lineStep < shortestLine {
			continue
		}
		middle := len(line) / 2
		head := arrowhead(line[middle-1], line[middle])
		if slices.ContainsFunc(head, func(corner canvas.Point) bool { _, onMap := on.lift(corner); return !onMap }) {
			continue
		}
		c.Stroke(canvas.Pen{Colour: edge, Width: 0.8}, append(head, head[0], head[1]))
		c.Fill(ink, head)
	}
}

func faded(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(255 * opacity)
	return c
}

// flowWidths is the number of pens for lines along a vector field: the weaker the field, the thinner the pen.
const flowWidths = 6

func flowWidth(pen int) float64 { return 0.2 + 0.08*float64(pen) }

// byWidth cuts lines into the pieces that each pen draws. A strength of 1 or more takes the widest.
func byWidth(lines [][]vec3, strength func(vec3) float64) (pieces [flowWidths][][]vec3) {
	pen := func(p vec3) int {
		if s := strength(p); s < 1 {
			return int(s * (flowWidths - 1))
		}
		return flowWidths - 1
	}
	for _, line := range lines {
		start := 0
		for i := 1; i < len(line); i++ {
			if k := pen(line[start]); i == len(line)-1 || pen(line[i]) != k {
				pieces[k], start = append(pieces[k], line[start:i+1]), i
			}
		}
	}
	return pieces
}

// arrowhead is centred on b and points away from a.
func arrowhead(a, b canvas.Point) []canvas.Point {
	const length, width = 2.2, 1.5
	sin, cos := math.Sincos(math.Atan2(b.Y-a.Y, b.X-a.X))
	corner := func(along, across float64) canvas.Point {
		return canvas.Point{X: b.X + along*cos - across*sin, Y: b.Y + along*sin + across*cos}
	}
	return []canvas.Point{corner(length, 0), corner(-length, width), corner(-length, -width)}
}

package figure

import (
	"image/color"
	"math"
	"slices"

	"mrswpar/internal/plot/canvas"
)

// drawFlow draws lines along a map's vector field, with an arrowhead on each. Lines and arrowheads are edged in
// the opposite of their colour, so that they show on both ends of a colour map.
func drawFlow(c canvas.Canvas, f frame) {
	flow := f.Map.Flow
	// The page's y points down, and a very long map is stretched.
	t, starts := newStreamliner(f.box, func(p canvas.Point) canvas.Point {
		x, y := f.x.span.at((p.X-f.box.X)/f.box.Width), f.y.span.at(1-(p.Y-f.box.Y)/f.box.Height)
		return canvas.Point{
			X: flow.U.interpolate(x, y) * f.box.Width / f.x.span.Length(),
			Y: -flow.V.interpolate(x, y) * f.box.Height / f.y.span.Length(),
		}
	})
	lines := t.trace(starts)
	ink, edge := rgb(white), rgb(black)
	if f.Map.diverges() {
		ink, edge = edge, ink
	}
	pieces := byWidth(lines, t.strength)
	for k, some := range pieces {
		c.Stroke(canvas.Pen{Colour: faded(edge, 0.55), Width: flowWidth(k) + 0.6}, some...)
	}
	for k, some := range pieces {
		c.Stroke(canvas.Pen{Colour: ink, Width: flowWidth(k)}, some...)
	}
	for _, line := range lines {
		middle := len(line) / 2
		head := arrowhead(line[middle-1], line[middle])
		if slices.ContainsFunc(head, func(corner canvas.Point) bool { return !inside(f.box, corner) }) {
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
func byWidth(lines [][]canvas.Point, strength func(canvas.Point) float64) (pieces [flowWidths][][]canvas.Point) {
	pen := func(p canvas.Point) int {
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

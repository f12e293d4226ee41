package figure

import (
	"image"
	"image/color"
	"math"

	"mrswpar/internal/plot/canvas"
)

func (s style) drawMap(c canvas.Canvas, f frame) {
	colours := s.maps.shading(f.Map, f.bar.span)
	c.Paint(f.box, func(width, height int) *image.Paletted { return paintField(f, colours, width, height) })
	drawContours(c, f, colours)
	if f.Map.Flow != nil {
		drawFlow(c, f)
	}

	bar := f.barBox()
	c.Paint(bar, func(width, height int) *image.Paletted {
		picture := image.NewPaletted(image.Rect(0, 0, width, height), colours.palette)
		for i := range picture.Pix {
			picture.Pix[i] = colours.index(f.bar.span.at(1 - middleOf(i/width, height)))
		}
		return picture
	})
	c.Stroke(framePen(), outline(bar))
	s.drawVerticalAxis(c, f.bar, bar, 1)
}

// paintField gives each pixel the colour of the cell under it: smoothing would hide a coarse grid.
func paintField(f frame, colours shading, width, height int) *image.Paletted {
	field := f.Map.Field
	cell := func(share float64, n int) int { return int(math.Floor(share * float64(n))) }
	picture := image.NewPaletted(image.Rect(0, 0, width, height), colours.palette)
	for row := range height {
		j := cell(field.Y.share(f.y.span.at(1-middleOf(row, height))), field.Ny)
		for column := range width {
			i := cell(field.X.share(f.x.span.at(middleOf(column, width))), field.Nx)
			value := math.NaN()
			if 0 <= i && i < field.Nx && 0 <= j && j < field.Ny {
				value = field.Values[j*field.Nx+i]
			}
			picture.SetColorIndex(column, row, colours.index(value))
		}
	}
	return picture
}

// drawContours spaces its levels equally within the range of the values.
func drawContours(c canvas.Canvas, f frame, colours shading) {
	values := f.Map.Colours.Range
	if values.Length() <= 0 {
		return
	}
	for k := range f.Map.Contours {
		level := values.at(float64(k+1) / float64(f.Map.Contours+1))
		var lines [][]canvas.Point
		for _, line := range contour(f.Map.Field, level) {
			for i, p := range line {
				line[i] = f.place(p.X, p.Y)
			}
			lines = append(lines, clip(f.box, line)...)
		}
		c.Stroke(canvas.Pen{Colour: colours.contourColour(level), Width: 0.3}, lines...)
	}
}

func drawFlow(c canvas.Canvas, f frame) {
	flow := f.Map.Flow
	// The page's y points down, and a very long map is stretched.
	velocity := func(p canvas.Point) canvas.Point {
		x, y := f.x.span.at((p.X-f.box.X)/f.box.Width), f.y.span.at(1-(p.Y-f.box.Y)/f.box.Height)
		return canvas.Point{
			X: flow.U.interpolate(x, y) * f.box.Width / f.x.span.Length(),
			Y: -flow.V.interpolate(x, y) * f.box.Height / f.y.span.Length(),
		}
	}
	lines := streamlines(f.box, velocity)
	pen := canvas.Pen{Colour: color.NRGBA{A: 190}, Width: 0.5}
	if !f.Map.diverges() {
		pen.Colour = color.NRGBA{R: 255, G: 255, B: 255, A: 220}
		// Without a dark edge, white is lost on the yellow of the peaks.
		c.Stroke(canvas.Pen{Colour: color.NRGBA{A: 70}, Width: 1.2}, lines...)
	}
	c.Stroke(pen, lines...)
	for _, line := range lines {
		middle := len(line) / 2
		c.Fill(pen.Colour, arrowhead(line[middle-1], line[middle]))
	}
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

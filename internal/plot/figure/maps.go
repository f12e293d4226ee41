package figure

import (
	"image"
	"math"

	"mrswpar/internal/plot/canvas"
)

func (s style) drawMap(c canvas.Canvas, f frame) {
	colours := s.maps.shading(f.Map, f.bar)
	if f.Map.Projection.Kind == NoProjection {
		drawPlane(c, f, colours)
	} else {
		drawSphere(c, f, colours)
	}

	bar := f.barBox()
	c.Paint(bar, func(width, height int) *image.Paletted {
		picture := image.NewPaletted(image.Rect(0, 0, width, height), colours.palette)
		for i := range picture.Pix {
			picture.Pix[i] = colours.indexOnBar(1 - middleOf(i/width, height))
		}
		return picture
	})
	c.Stroke(framePen(), outline(bar))
	s.drawVerticalAxis(c, f.bar, bar, 1)
}

func drawPlane(c canvas.Canvas, f frame, colours shading) {
	c.Paint(f.box, func(width, height int) *image.Paletted { return paintField(f, colours, width, height) })
	drawContours(c, f, f.Map.Field, colours, func(line []canvas.Point) [][]canvas.Point {
		for i, p := range line {
			line[i] = f.place(p.X, p.Y)
		}
		return clip(f.box, line)
	})
	if f.Map.Flow != nil {
		drawFlow(c, f, newFlatSurface(f))
	}
}

func drawSphere(c canvas.Canvas, f frame, colours shading) {
	v, field := f.view(), f.Map.Field.closed()
	if v.Rounded() {
		// Gauss's latitudes stop just short of the poles, which would leave a grey dot on each.
		reached := field.Y.With(field.Ys...)
		if v.lat.Low == field.Y.Low {
			v.lat.Low = reached.Low
		}
		if v.lat.High == field.Y.High {
			v.lat.High = reached.High
		}
		c.Paint(v.box, func(width, height int) *image.Paletted { return paintRounded(v, field, colours, width, height) })
		v.maskCorners(c)
		v.drawGraticule(c, graticulePen(f.Map))
	} else {
		c.Paint(f.box, func(width, height int) *image.Paletted { return paintField(f, colours, width, height) })
		drawGridLines(c, f, graticulePen(f.Map))
	}
	drawContours(c, f, field, colours, func(line []canvas.Point) [][]canvas.Point {
		points := make([]vec3, len(line))
		for i, p := range line {
			points[i] = direction(p.X, p.Y)
		}
		return v.project(points)
	})
	if f.Map.Flow != nil {
		drawFlow(c, f, newSphereSurface(v, f.Map.Flow))
	}
	if v.Rounded() {
		c.Stroke(framePen(), v.rimLine())
	}
}

// paintField gives each pixel the colour of the cell under it: smoothing would hide a coarse grid.
func paintField(f frame, colours shading, width, height int) *image.Paletted {
	field := f.Map.Field
	columns := make([]int, width)
	for column := range columns {
		columns[column] = field.columns().nearest(f.x.span.at(middleOf(column, width)))
	}
	picture := image.NewPaletted(image.Rect(0, 0, width, height), colours.palette)
	for row := range height {
		j := field.rows().nearest(f.y.span.at(1 - middleOf(row, height)))
		for column, i := range columns {
			value := math.NaN()
			if i >= 0 && j >= 0 {
				value = field.Values[j*field.Nx+i]
			}
			picture.SetColorIndex(column, row, colours.index(value))
		}
	}
	return picture
}

// drawContours spaces its levels equally on the colour bar, within the range of the values.
// The function project turns a line in the field's coordinates into its visible pieces on the page.
func drawContours(c canvas.Canvas, f frame, field Grid, colours shading, project func([]canvas.Point) [][]canvas.Point) {
	values := f.Map.Colours.Range
	if values.Length() <= 0 {
		return
	}
	for k := range f.Map.Contours {
		share := float64(k+1) / float64(f.Map.Contours+1)
		level := values.at(share)
		if f.bar.log {
			level = math.Pow(values.Low, 1-share) * math.Pow(values.High, share)
		}
		var lines [][]canvas.Point
		for _, line := range contour(field, level) {
			lines = append(lines, project(line)...)
		}
		c.Stroke(canvas.Pen{Colour: colours.contourColour(level), Width: 0.3}, lines...)
	}
}

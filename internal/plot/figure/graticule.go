package figure

import (
	"fmt"
	"math"

	"mrswpar/internal/plot/canvas"
)

const (
	graticuleSize = 8.5 // of the labels round a rim, in points
	rimLabelRoom  = 31
	meridianStep  = 30 // in degrees
)

// Angle says that an axis is in degrees on a sphere.
type Angle int

// The angles.
const (
	NoAngle Angle = iota
	Longitude
	Latitude
)

// Format writes a number of degrees as a map does, such as 60°W.
func (a Angle) Format(degrees float64) string {
	sides := "NS"
	if a == Longitude {
		degrees, sides = math.Remainder(degrees, 360), "EW"
	}
	switch size := Number(math.Abs(degrees), 6) + "°"; {
	case degrees == 0, math.Abs(degrees) == 180:
		return size
	case degrees > 0:
		return size + sides[:1]
	default:
		return size + sides[1:]
	}
}

// markDegrees puts ticks at steps that divide the circle, or at decimal steps if the range is short.
func (r *ruler) markDegrees(angle Angle, wanted float64) {
	first, last, step := roundSteps(r.span, wanted)
	if step >= 20 {
		const slack = 1e-6
		for _, step = range map[Angle][]float64{Longitude: {90, 60, 30, 15}, Latitude: {30, 15}}[angle] {
			first, last = int(math.Ceil(r.span.Low/step-slack)), int(math.Floor(r.span.High/step+slack))
			if last > first && r.span.Length()/step*1.65 >= wanted {
				break
			}
		}
	}
	for k := first; k <= last; k++ {
		r.ticks = append(r.ticks, tick{r.span.share(float64(k) * step), angle.Format(float64(k) * step)})
	}
}

// graticulePen is faint, and dark or light to suit the colours under it.
func graticulePen(m *Map) canvas.Pen {
	if m.diverges() {
		return canvas.Pen{Colour: faded(rgb(black), 0.22), Width: 0.4}
	}
	return canvas.Pen{Colour: faded(rgb(white), 0.4), Width: 0.4}
}

// polar reports that the globe is seen from near a pole. Then the meridians cross the rim and the parallels mostly
// do not, so the meridians get the labels.
func (p Projection) polar() bool { return p.Kind == Orthographic && math.Abs(p.Lat) >= 60 }

func (v view) parallelStep() int {
	if v.rim < 0.8 {
		return 10
	}
	return 30
}

// caption stands under a rounded map, in place of the axes' labels.
func (v view) caption() string {
	centre, steps := "0°", fmt.Sprintf("grid of %d°", meridianStep)
	if v.Kind == Orthographic {
		centre = Longitude.Format(v.Lon) + ", " + Latitude.Format(v.Lat)
	}
	if v.parallelStep() != meridianStep {
		steps += fmt.Sprintf(" by %d°", v.parallelStep())
	}
	return "centred on " + centre + "; " + steps
}

// drawGraticule draws a rounded map's parallels and meridians. It labels the parallels
// where they meet the rim on the left, or in a polar view the meridians all round.
func (v view) drawGraticule(c canvas.Canvas, pen canvas.Pen) {
	v.lon, v.lat = Range{-180, 180}, Range{-90, 90} // the lines go on where the data end
	var lines [][]canvas.Point
	add := func(label string, from, to int, point func(degrees float64) vec3) {
		var line []vec3
		for degrees := from; degrees <= to; degrees++ {
			line = append(line, point(float64(degrees)))
		}
		pieces := v.project(line)
		lines = append(lines, pieces...)
		if label != "" {
			v.labelAtRim(c, label, pieces)
		}
	}
	for lat := v.parallelStep() - 90; lat < 90; lat += v.parallelStep() {
		label := Latitude.Format(float64(lat))
		if v.polar() {
			label = ""
		}
		add(label, -180, 180, func(lon float64) vec3 { return direction(lon, float64(lat)) })
	}
	for lon := -180; lon < 180; lon += meridianStep {
		label := ""
		if v.polar() {
			label = Longitude.Format(float64(lon))
		}
		if lon > -180 || v.Kind != Mollweide { // that one is the rim
			add(label, -90, 90, func(lat float64) vec3 { return direction(float64(lon), lat) })
		}
	}
	c.Stroke(pen, lines...)
}

// labelAtRim writes a label just outside the leftmost end of a line that lies on the rim, if one does.
func (v view) labelAtRim(c canvas.Canvas, label string, pieces [][]canvas.Point) {
	x, y := math.Inf(1), 0.0
	for _, piece := range pieces {
		for _, end := range []canvas.Point{piece[0], piece[len(piece)-1]} {
			if endX, endY := v.fromCentre(end); math.Hypot(endX, endY) > 1-1e-5 && endX < x {
				x, y = endX, endY
			}
		}
	}
	if math.IsInf(x, 1) || !v.polar() && x > -0.3 {
		return
	}
	// The label moves out along the rim's normal, and its anchor is the side that faces the rim.
	sin, cos := math.Sincos(math.Atan2(y/v.box.Height, x/v.box.Width))
	text := canvas.Text{Words: label, At: v.onPage(x, y), Size: graticuleSize, Anchor: canvas.Middle}
	text.At.X += gap * cos
	text.At.Y += -gap*sin + (1-sin)*capHeight*graticuleSize/2
	if cos > 0.25 {
		text.Anchor = canvas.Start
	} else if cos < -0.25 || !v.polar() {
		text.Anchor = canvas.End
	}
	c.Write(text)
}

package figure

import (
	"image/color"
	"math"
	"slices"

	"mrswpar/internal/plot/canvas"
)

// pens gives each curve a colour of its own. When those run out, the curves run through the sequential map.
func (s style) pens(curves []Curve) []canvas.Pen {
	references := 0
	for _, curve := range curves {
		if curve.Reference {
			references++
		}
	}
	colours := lineColours()
	if n := len(curves) - references; n > len(colours) {
		colours = make([]color.NRGBA, n)
		for i := range colours {
			const darkShades = shades * 7 / 8 // the rest are too pale for lines
			colours[i] = color.NRGBAModel.Convert(s.maps.sequential[i*darkShades/(n-1)]).(color.NRGBA)
		}
	}
	pens := make([]canvas.Pen, len(curves))
	solid, dashed := 0, 0
	for i, curve := range curves {
		if !curve.Reference {
			pens[i] = canvas.Pen{Colour: colours[solid], Width: solidWidth(solid, len(curves)-references)}
			solid++
			continue
		}
		pens[i] = canvas.Pen{Colour: rgb(0), Width: 0.9, Dashes: []float64{4, 2.5}}
		if references > 1 {
			pens[i].Colour = colours[dashed%len(colours)]
		}
		dashed++
	}
	return pens
}

// solidWidth makes each of a few curves thinner than the one under it, so that both show where they agree.
func solidWidth(k, curves int) float64 {
	if curves == 2 || curves == 3 {
		return 0.8 + 0.9*float64(curves-1-k)
	}
	return 1.2
}

func drawCurves(c canvas.Canvas, f frame) {
	rule := canvas.Pen{Colour: rgb(0xe6e6e6), Width: 0.5}
	for _, t := range f.x.ticks {
		if x := f.box.X + t.share*f.box.Width; t.label != "" {
			c.Stroke(rule, []canvas.Point{{X: x, Y: f.box.Y}, {X: x, Y: f.box.Y + f.box.Height}})
		}
	}
	for _, t := range f.y.ticks {
		if y := f.box.Y + (1-t.share)*f.box.Height; t.label != "" {
			c.Stroke(rule, []canvas.Point{{X: f.box.X, Y: y}, {X: f.box.X + f.box.Width, Y: y}})
		}
	}
	for i, curve := range f.Curves {
		points := make([]canvas.Point, len(curve.X))
		for k := range points {
			points[k] = f.place(curve.X[k], curve.Y[k])
			if (curve.Markers || len(points) == 1) && inside(f.box, points[k]) {
				c.Fill(f.pens[i].Colour, marker(points[k]))
			}
		}
		c.Stroke(f.pens[i], clip(f.box, points)...)
	}
}

func marker(centre canvas.Point) []canvas.Point {
	const radius, corners = 2.5, 16
	points := make([]canvas.Point, corners)
	for i := range points {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / corners)
		points[i] = canvas.Point{X: centre.X + radius*cos, Y: centre.Y + radius*sin}
	}
	return points
}

// Thin returns a curve that looks the same in print and has a bounded number of points:
// of each run of neighbours it keeps the lowest and the highest, so that no spike is lost.
func Thin(x, y []float64) (thinX, thinY []float64) {
	const runs = 2000
	if len(x) <= 2*runs {
		return slices.Clone(x), slices.Clone(y)
	}
	kept := []int{0}
	for run := range runs {
		first, end := run*len(x)/runs, (run+1)*len(x)/runs
		low, high := first, first
		for i := first; i < end; i++ {
			if y[i] < y[low] || math.IsNaN(y[low]) {
				low = i
			}
			if y[i] > y[high] || math.IsNaN(y[high]) {
				high = i
			}
		}
		kept = append(kept, min(low, high), max(low, high))
	}
	for _, i := range slices.Compact(append(kept, len(x)-1)) {
		thinX, thinY = append(thinX, x[i]), append(thinY, y[i])
	}
	return thinX, thinY
}

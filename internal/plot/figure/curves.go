package figure

import (
	"image/color"
	"math"
	"slices"

	"mrswpar/internal/plot/canvas"
)

// pens gives each curve a colour of its own. If there are too many, they take theirs in order from the sequential map.
func (s style) pens(curves []Curve) []canvas.Pen {
	references, solids := 0, 0
	for _, curve := range curves {
		if curve.Reference {
			references++
		} else if !curve.Fit {
			solids++
		}
	}
	colours := lineColours()
	if n := solids; n > len(colours) {
		colours = make([]color.NRGBA, n)
		for i := range colours {
			const darkShades = shades * 7 / 8 // the rest are too pale for lines
			colours[i] = color.NRGBAModel.Convert(s.maps.sequential[i*darkShades/(n-1)]).(color.NRGBA)
		}
	}
	pens := make([]canvas.Pen, len(curves))
	solid, dashed := 0, 0
	for i, curve := range curves {
		if !curve.Reference && !curve.Fit {
			pens[i] = canvas.Pen{Colour: colours[solid], Width: solidWidth(solid, solids)}
			solid++
			continue
		}
		pens[i] = canvas.Pen{Colour: rgb(black), Width: 0.9, Dashes: []float64{4, 2.5}}
		if curve.Reference && references > 1 {
			pens[i].Colour = colours[dashed%len(colours)]
			dashed++
		}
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
	if share := max(f.x.share(f.ShadeFrom), 0); f.ShadeFrom > 0 && share < 1 {
		shaded := f.box
		shaded.X, shaded.Width = f.box.X+share*f.box.Width, (1-share)*f.box.Width
		c.Fill(rgb(0xf2f2f2), outline(shaded))
	}
	drawGridLines(c, f, canvas.Pen{Colour: rgb(0xe6e6e6), Width: 0.5})
	for i, curve := range f.Curves {
		points := make([]canvas.Point, len(curve.X))
		for k := range points {
			points[k] = f.place(curve.X[k], curve.Y[k])
		}
		drawn := func(k int) bool { return 0 <= k && k < len(points) && finite(points[k].Y) }
		for k, p := range points {
			switch {
			case !inside(f.box, p):
			case curve.Markers || len(points) == 1:
				c.Fill(f.pens[i].Colour, disc(p, markerRadius))
			case !drawn(k-1) && !drawn(k+1): // no line would show a point between two gaps
				c.Fill(f.pens[i].Colour, disc(p, f.pens[i].Width))
			}
		}
		c.Stroke(f.pens[i], clip(f.box, points)...)
	}
}

const markerRadius = 2.5

func disc(centre canvas.Point, radius float64) []canvas.Point {
	const corners = 16
	points := make([]canvas.Point, corners)
	for i := range points {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / corners)
		points[i] = canvas.Point{X: centre.X + radius*cos, Y: centre.Y + radius*sin}
	}
	return points
}

// Thin returns a curve that looks the same in print and has a bounded number of points. It divides the points into
// groups of neighbours. From each group it keeps the lowest and the highest, so that spikes still show, and a
// missing value if there is one, so that gaps still show.
func Thin(x, y []float64) (thinX, thinY []float64) {
	const runs = 2000
	if len(x) <= 2*runs {
		return slices.Clone(x), slices.Clone(y)
	}
	kept := []int{0}
	for run := range runs {
		first, end := run*len(x)/runs, (run+1)*len(x)/runs
		low, high := first, first
		if gap := slices.IndexFunc(y[first:end], math.IsNaN); gap >= 0 {
			kept = append(kept, first+gap)
		}
		for i := first; i < end; i++ {
			if y[i] < y[low] || math.IsNaN(y[low]) {
				low = i
			}
			if y[i] > y[high] || math.IsNaN(y[high]) {
				high = i
			}
		}
		kept = append(kept, low, high)
	}
	slices.Sort(kept)
	for _, i := range slices.Compact(append(kept, len(x)-1)) {
		thinX, thinY = append(thinX, x[i]), append(thinY, y[i])
	}
	return thinX, thinY
}

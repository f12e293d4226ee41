package figure

import (
	"image"
	"math"
	"slices"
	"sort"

	"mrswpar/internal/plot/canvas"
)

// closed adds cells to a grid of longitude and latitude, so that contours and interpolation leave no gap on the sphere.
// If the grid goes right round, it gains a copy of its first column after its last, and a row on each pole that it reaches.
func (g Grid) closed() Grid {
	c := Grid{X: g.X, Y: g.Y}
	goesRound := g.X.Length() > 360-1e-6
	for i := range g.Nx {
		c.Xs = append(c.Xs, g.columns().centre(i))
	}
	if goesRound && g.X.Length() < 360+1e-6 { // a zoom may have repeated it already
		c.Xs = append(c.Xs, c.Xs[0]+360)
	}
	addPole := func(lat float64, row []float64, centre float64) {
		if gap := math.Abs(lat - centre); goesRound && gap > 1e-3 && gap < g.Y.Length()/float64(g.Ny) {
			mean := 0.0
			for i, v := range row {
				mean = Blend(mean, v, 1/float64(i+1))
			}
			c.Ys, c.Values = append(c.Ys, lat), append(c.Values, slices.Repeat([]float64{mean}, len(c.Xs))...)
		}
	}
	for j := range g.Ny {
		row, centre := g.Values[j*g.Nx:(j+1)*g.Nx], g.rows().centre(j)
		if j == 0 {
			addPole(-90, row, centre)
		}
		c.Ys, c.Values = append(c.Ys, centre), append(append(c.Values, row...), row[:len(c.Xs)-g.Nx]...)
		if j == g.Ny-1 {
			addPole(90, row, centre)
		}
	}
	c.Nx, c.Ny = len(c.Xs), len(c.Ys)
	return c
}

// stencil holds the four values of a closed grid that surround a point, and the point's place among them.
type stencil struct {
	southWest, southEast, northWest, northEast int
	east, north                                float64 // the weights
}

func (g Grid) stencilAt(p vec3) stencil {
	bracket := func(centres []float64, x float64) (before, after int, weight float64) {
		after = min(sort.SearchFloat64s(centres, x), len(centres)-1)
		if before = max(after-1, 0); before < after {
			weight = min(Range{centres[before], centres[after]}.share(x), 1)
		}
		return before, after, weight
	}
	// Longitudes are taken within 180° of the middle of the grid.
	lon, lat := lonLat(p, (g.Xs[0]+g.Xs[g.Nx-1])/2-180)
	west, east, s := bracket(g.Xs, lon)
	south, north, t := bracket(g.Ys, lat)
	return stencil{south*g.Nx + west, south*g.Nx + east, north*g.Nx + west, north*g.Nx + east, s, t}
}

// of interpolates bilinearly.
func (s stencil) of(values []float64) float64 {
	return Blend(Blend(values[s.southWest], values[s.southEast], s.east), Blend(values[s.northWest], values[s.northEast], s.east), s.north)
}

// paintRounded interpolates between the cells, since their curved edges would be drawn as jagged steps.
func paintRounded(v view, field Grid, colours shading, width, height int) *image.Paletted {
	picture := image.NewPaletted(image.Rect(0, 0, width, height), colours.palette)
	beyond := 1 + 4/float64(min(width, height)) // two pixels past the rim, so that its smoothed edge has colour under it
	for row := range height {
		for column := range width {
			x, y, value := 2*middleOf(column, width)-1, 1-2*middleOf(row, height), math.NaN()
			if x*x+y*y < beyond*beyond {
				if p, _ := v.locate(v.onPage(x, y)); v.covers(p) {
					value = field.stencilAt(p).of(field.Values)
				}
			}
			picture.SetColorIndex(column, row, colours.index(value))
		}
	}
	return picture
}

// rimLine runs anticlockwise from the top of a rounded map.
func (v view) rimLine() []canvas.Point {
	const corners = 240
	points := make([]canvas.Point, corners+1)
	for i := range points {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / corners)
		points[i] = v.onPage(-sin, cos)
	}
	return points
}

// maskCorners paints white over the part of the box that lies outside the rim. The outline of the box
// runs clockwise and the rim the other way, so the rim is a hole in the polygon.
func (v view) maskCorners(c canvas.Canvas) {
	const spill = 3 // a raster rounds the box to whole pixels
	wider := canvas.Box{X: v.box.X - spill, Y: v.box.Y - spill, Width: v.box.Width + 2*spill, Height: v.box.Height + 2*spill}
	c.Fill(rgb(white), append(outline(wider), v.rimLine()...))
}

// sphereSurface is a vector field on a sphere. It is interpolated in Cartesian components,
// since the eastward and northward ones jump at a pole.
type sphereSurface struct {
	view
	radius     float64 // in points
	components [3]Grid
}

// newSphereSurface chooses the sphere's radius so that its visible part has the same area as the map on the page.
// Streamlines then come out as far apart as on a map of the plane.
func newSphereSurface(v view, flow *Flow) sphereSurface {
	s := sphereSurface{view: v}
	page, seen := math.Pi/4*v.box.Width*v.box.Height, 4*math.Pi
	switch v.Kind {
	case NoProjection, Plain:
		page, seen = v.box.Width*v.box.Height, v.lon.Length()*degree*(math.Sin(v.lat.High*degree)-math.Sin(v.lat.Low*degree))
	case Orthographic:
		seen = 2 * math.Pi * (1 - math.Sqrt(1-v.rim*v.rim))
	case Mollweide:
	}
	s.radius = math.Sqrt(page / seen)
	for k := range s.components {
		s.components[k] = flow.U
		s.components[k].Values = make([]float64, len(flow.U.Values))
	}
	for i, u := range flow.U.Values {
		east, north := eastAndNorth(flow.U.centre(i%flow.U.Nx, i/flow.U.Nx))
		w := east.times(u).plus(north.times(flow.V.Values[i]))
		s.components[0].Values[i], s.components[1].Values[i], s.components[2].Values[i] = w.X, w.Y, w.Z
	}
	for k, component := range s.components {
		s.components[k] = component.closed()
	}
	return s
}

func (s sphereSurface) lift(at canvas.Point) (vec3, bool) {
	p, onMap := s.locate(at)
	return p.times(s.radius), onMap && s.covers(p)
}

func (s sphereSurface) vector(p vec3) vec3 {
	around := s.components[0].stencilAt(p)
	w := vec3{X: around.of(s.components[0].Values), Y: around.of(s.components[1].Values), Z: around.of(s.components[2].Values)}
	return w.minus(p.times(w.dot(p) / p.squared())) // without the part that points off the sphere
}

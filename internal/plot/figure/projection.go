package figure

import (
	"math"

	"mrswpar/internal/plot/canvas"
)

// Projection says how a map of longitude and latitude is laid on the page.
type Projection struct {
	Kind     ProjectionKind
	Lon, Lat float64 // the point in the middle of an Orthographic view, in degrees
}

// ProjectionKind is a way to flatten the sphere.
type ProjectionKind int

// The kinds of projection.
const (
	NoProjection ProjectionKind = iota // the map is not of a sphere
	Plain                              // longitude and latitude are the axes
	Mollweide                          // an ellipse that keeps areas
	Orthographic                       // a globe, seen from far away
)

// Rounded reports that the map has an ellipse or a circle for its rim, in place of axes.
func (p Projection) Rounded() bool { return p.Kind == Mollweide || p.Kind == Orthographic }

// Hides reports whether all of a range of longitudes and latitudes lies on the far side of a globe.
func (p Projection) Hides(lon, lat Range) bool {
	// The meridian nearest the centre of the view shows the most. If any of it shows, one of its ends or its middle does.
	turn := max(0, math.Abs(math.Remainder(p.Lon-(lon.Low+lon.High)/2, 360))-(lon.High-lon.Low)/2)
	shows := func(latitude float64) bool { return direction(0, p.Lat).dot(direction(turn, latitude)) > 1e-9 }
	return p.Kind == Orthographic && !shows(lat.Low) && !shows(lat.High) && !shows((lat.Low+lat.High)/2)
}

const degree = math.Pi / 180

// direction is the point of the unit sphere at a longitude and latitude in degrees.
func direction(lon, lat float64) vec3 {
	sinLon, cosLon := math.Sincos(lon * degree)
	sinLat, cosLat := math.Sincos(lat * degree)
	return vec3{X: cosLat * cosLon, Y: cosLat * sinLon, Z: sinLat}
}

// eastAndNorth gives the unit vectors along the sphere at a longitude and latitude.
func eastAndNorth(lon, lat float64) (east, north vec3) {
	return direction(lon+90, 0), direction(lon, lat+90)
}

// lonLat is the inverse of direction, for a vector of any length. The longitude lies in the 360° that start at west.
func lonLat(p vec3, west float64) (lon, lat float64) {
	lon = math.Atan2(p.Y, p.X) / degree
	return lon - 360*math.Floor((lon-west)/360), math.Atan2(p.Z, math.Hypot(p.X, p.Y)) / degree
}

// view is a projection fitted to a box on the page.
type view struct {
	Projection
	box      canvas.Box
	lon, lat Range // the part of the sphere that has data to show
	// The rest is for a globe: the unit vectors to the right, up and out of the page,
	// and the radius of the rim over that of the globe. It is below 1 if the view is magnified.
	right, up, out vec3
	rim            float64
}

// newView magnifies a globe until the data reach its rim, so that a polar cap fills the picture.
func newView(p Projection, box canvas.Box, lon, lat Range) view {
	v := view{Projection: p, box: box, lon: lon, lat: lat, out: direction(p.Lon, p.Lat), rim: 1}
	v.right, v.up = eastAndNorth(p.Lon, p.Lat)
	if p.Kind == Orthographic {
		const samples = 180 // along each side of the data
		nearest := 1.0
		for i := range samples + 1 {
			s := float64(i) / samples
			for _, edge := range [][2]float64{{s, 0}, {s, 1}, {0, s}, {1, s}} {
				nearest = min(nearest, direction(lon.at(edge[0]), lat.at(edge[1])).dot(v.out))
			}
		}
		v.rim = math.Sin(math.Acos(max(nearest, 0)))
	}
	return v
}

// covers reports whether a point lies in the part of the sphere that has data.
func (v view) covers(p vec3) bool {
	lon, lat := lonLat(p, v.lon.Low)
	return lon <= v.lon.High && v.lat.Low <= lat && lat <= v.lat.High
}

// shows reports whether a point has data and faces the viewer.
func (v view) shows(p vec3) bool {
	if v.Kind == Orthographic {
		if depth := p.unit().dot(v.out); depth < 0 || 1-depth*depth > v.rim*v.rim {
			return false
		}
	}
	return v.covers(p)
}

// place finds a point of the sphere on the page.
func (v view) place(p vec3) canvas.Point {
	var x, y float64 // from -1 to 1 across the box, and up it
	switch v.Kind {
	case NoProjection, Plain:
		lon, lat := lonLat(p, v.lon.Low)
		x, y = 2*v.lon.share(lon)-1, 2*v.lat.share(lat)-1
	case Mollweide:
		lon, lat := lonLat(p, -180)
		sin, cos := math.Sincos(mollweideAngle(lat * degree))
		x, y = lon/180*cos, sin
	case Orthographic:
		p = p.unit()
		x, y = p.dot(v.right)/v.rim, p.dot(v.up)/v.rim
	}
	return v.onPage(x, y)
}

func (v view) onPage(x, y float64) canvas.Point {
	return canvas.Point{X: v.box.X + (1+x)/2*v.box.Width, Y: v.box.Y + (1-y)/2*v.box.Height}
}

// fromCentre is the inverse of onPage.
func (v view) fromCentre(p canvas.Point) (x, y float64) {
	return 2*(p.X-v.box.X)/v.box.Width - 1, 1 - 2*(p.Y-v.box.Y)/v.box.Height
}

// locate is the inverse of place. For a place outside a rounded map, it gives a point on the rim.
func (v view) locate(at canvas.Point) (p vec3, onMap bool) {
	x, y := v.fromCentre(at)
	if !v.Rounded() {
		return direction(v.lon.at((1+x)/2), v.lat.at((1+y)/2)), inside(v.box, at)
	}
	const almostOne = 1 - 1e-9 // keeps the point on this side of the rim
	radius := math.Hypot(x, y)
	if radius > almostOne {
		x, y = x*almostOne/radius, y*almostOne/radius
	}
	if v.Kind == Mollweide {
		angle := math.Asin(y)
		return direction(180*x/math.Cos(angle), math.Asin(min(max((2*angle+math.Sin(2*angle))/math.Pi, -1), 1))/degree), radius <= 1
	}
	x, y = x*v.rim, y*v.rim
	return v.right.times(x).plus(v.up.times(y)).plus(v.out.times(math.Sqrt(1 - x*x - y*y))), radius <= 1
}

// mollweideAngle solves 2θ + sin 2θ = π sin(latitude) for θ by Newton's method.
func mollweideAngle(latitude float64) float64 {
	twice, target := latitude, math.Pi*math.Sin(latitude)
	for {
		residual := target - twice - math.Sin(twice)
		if converged := !(math.Abs(residual) > 1e-13); converged {
			return twice / 2
		}
		twice += residual / (1 + math.Cos(twice))
	}
}

// project returns the visible pieces of a line on the sphere. Each segment is halved until it is short on the page.
// That bends it with the projection, takes it right up to the rim, and breaks it where it crosses the map's seam.
func (v view) project(line []vec3) (pieces [][]canvas.Point) {
	const longest, mostHalvings = 3.0, 12
	type vertex struct {
		p     vec3
		at    canvas.Point
		shown bool
	}
	vertexAt := func(p vec3) vertex { return vertex{p.unit(), v.place(p), v.shows(p)} }
	joined := false
	var add func(a, b vertex, halvings int)
	add = func(a, b vertex, halvings int) {
		switch {
		case a.shown && b.shown && distance(a.at, b.at) <= longest:
			if !joined {
				pieces = append(pieces, []canvas.Point{a.at})
			}
			pieces[len(pieces)-1], joined = append(pieces[len(pieces)-1], b.at), true
		case !a.shown && !b.shown, halvings == mostHalvings:
			joined = false
		default:
			middle := vertexAt(a.p.plus(b.p))
			add(a, middle, halvings+1)
			add(middle, b, halvings+1)
		}
	}
	var last vertex
	for i, p := range line {
		next := vertexAt(p)
		if i > 0 {
			add(last, next, 0)
		}
		last = next
	}
	return pieces
}

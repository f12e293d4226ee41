// Package geometry gives the positions, lengths and areas of a grid's cells, on
// the plane and on the sphere. All cells of one row are alike in both. The plane
// is the case in which every row is like every other.
package geometry

import (
	"math"

	"mrswpar/internal/portable"
)

// Degree is one degree in radians.
const Degree = math.Pi / 180

// A Grid is a rectangle of cells that are equal in its coordinates. On the
// sphere X and Y are longitude and latitude in degrees. A 1-D grid is one cell
// wide: NX is 1 and X is {0, 1}.
type Grid struct {
	X, Y   [2]float64
	NX, NY int
	OneD   bool
	Radius float64 // of the sphere; 0 on the plane
}

// Spherical reports that the grid lies on a sphere.
func (g Grid) Spherical() bool { return g.Radius > 0 }

// Spacing is the distance between neighbouring coordinates of n cells.
func Spacing(ends [2]float64, n int) float64 { return (ends[1] - ends[0]) / float64(n) }

// Coordinate is the position so many cells from the lower end of n cells. The
// product is rounded by itself, so that every processor gives the same bits.
func Coordinate(ends [2]float64, n int, cells float64) float64 {
	return ends[0] + float64(cells*Spacing(ends, n))
}

// CentreX is the coordinate of the centres of column i, which may lie outside the grid.
func (g Grid) CentreX(i int) float64 { return Coordinate(g.X, g.NX, float64(i)+0.5) }

// CentreY is the coordinate of the centres of row j, which may lie outside the grid.
func (g Grid) CentreY(j int) float64 { return Coordinate(g.Y, g.NY, float64(j)+0.5) }

// FaceX is the coordinate of the western faces of column i.
func (g Grid) FaceX(i int) float64 { return Coordinate(g.X, g.NX, float64(i)) }

// FaceY is the coordinate of the southern faces of row j.
func (g Grid) FaceY(j int) float64 { return Coordinate(g.Y, g.NY, float64(j)) }

// length turns a difference of coordinates into a length.
func (g Grid) length(difference float64) float64 {
	if g.Spherical() {
		return g.Radius * (difference * Degree)
	}
	return difference
}

// DX is the width of a cell on the plane, or of one on the equator.
func (g Grid) DX() float64 { return g.length(Spacing(g.X, g.NX)) }

// DY is the height of every cell.
func (g Grid) DY() float64 { return g.length(Spacing(g.Y, g.NY)) }

// Pole reports that the southern end (0) or the northern end (1) is a pole.
func (g Grid) Pole(end int) bool { return g.Spherical() && math.Abs(g.Y[end]) == 90 }

// A Circle is the line along x through a row of centres or of faces.
type Circle struct {
	// Scale is the ratio of lengths along it to those on the equator: the cosine of
	// its latitude. It is 1 on the plane, exactly 0 at a pole, and negative past one.
	Scale float64
	// Sine is that of its latitude, and 0 on the plane.
	Sine float64
	// Curvature is tan(latitude)/radius. It is 0 on the plane and at a pole.
	Curvature float64
}

// Centres is the circle through the centres of row j, which may lie outside the grid.
func (g Grid) Centres(j int) Circle { return g.circle(g.CentreY(j)) }

// Faces is the circle through the southern faces of row j.
func (g Grid) Faces(j int) Circle {
	if j == 0 && g.Pole(0) || j == g.NY && g.Pole(1) {
		return Circle{Sine: math.Copysign(1, g.FaceY(j))}
	}
	return g.circle(g.FaceY(j))
}

func (g Grid) circle(latitude float64) Circle {
	if !g.Spherical() {
		return Circle{Scale: 1}
	}
	sine, cosine := portable.Sincos(latitude * Degree)
	return Circle{Scale: cosine, Sine: sine, Curvature: sine / (cosine * g.Radius)}
}

// Width is the length along x of a cell of row j.
func (g Grid) Width(j int) float64 { return g.Centres(j).Scale * g.DX() }

// Weight is the area of a cell of row j over DX·DY, so it is 1 on the plane. A row
// beside a pole counts 11/12 of its size. That makes integrals over the globe of
// fourth order, and is the weight with which the scheme conserves mass.
func (g Grid) Weight(j int) float64 {
	if j == 0 && g.Pole(0) || j == g.NY-1 && g.Pole(1) {
		return 11.0 / 12 * g.Centres(j).Scale
	}
	return g.Centres(j).Scale
}

// Area is that of a cell of row j.
func (g Grid) Area(j int) float64 { return g.Weight(j) * (g.DX() * g.DY()) }

// ShortestSide is the least length of a cell that the time step has to respect.
// Near a pole, the polar filter slows every wave that is too short for this length.
func (g Grid) ShortestSide() float64 {
	switch {
	case g.OneD:
		return g.DY()
	case g.Spherical():
		return min(g.DX(), g.DY()) / 2
	}
	return min(g.DX(), g.DY())
}

// Filtered reports that the polar filter acts on a circle, since its cells are
// narrower than ShortestSide.
func (g Grid) Filtered(c Circle) bool {
	return g.Spherical() && math.Abs(c.Scale)*g.DX() < g.ShortestSide()
}

// A Patch is a grid as one of its blocks sees it.
type Patch struct {
	Grid
	Column, Row int // of the block's south-west cell
}

package results

import (
	"fmt"
	"math"

	"mrswpar/internal/geometry"
	"mrswpar/internal/gridded"
	"mrswpar/io/netcdf"
)

// Axis is an interval in equal cells.
type Axis netcdf.Axis

// Length is the length of the whole interval.
func (a Axis) Length() float64 { return a.High - a.Low }

// Edge returns the low edge of cell i.
func (a Axis) Edge(i int) float64 { return a.Low + a.Length()*float64(i)/float64(a.Cells) }

// Centre returns the middle of cell i.
func (a Axis) Centre(i int) float64 { return netcdf.Axis(a).Centre(i) }

// Grid is a run's cells. In 1-D, X is one cell: of unit length, or on the sphere right round.
type Grid struct {
	X, Y Axis
	TwoD bool
	// HasCoordinates is false for a file without coordinates. Its axes run from 0 to 1.
	HasCoordinates bool
	// RoundingX and RoundingY bound the error of the edges' positions, for coordinates that were stored with few digits.
	RoundingX, RoundingY float64
	// Radius is that of the sphere, and 0 on the plane. If a file does not state it, it is 1 and RadiusUnknown is set.
	Radius        float64
	RadiusUnknown bool
}

// Geometry gives the lengths and areas of the cells.
func (g Grid) Geometry() geometry.Grid {
	return geometry.Grid{
		X: [2]float64{g.X.Low, g.X.High}, Y: [2]float64{g.Y.Low, g.Y.High}, NX: g.X.Cells, NY: g.Y.Cells, OneD: !g.TwoD, Radius: g.Radius,
	}
}

// Size gives the numbers of cells, as "200" or "200×100".
func (g Grid) Size() string {
	if g.TwoD {
		return fmt.Sprintf("%d×%d", g.X.Cells, g.Y.Cells)
	}
	return fmt.Sprint(g.Y.Cells)
}

// Domain gives the intervals, as "y in [0, 1]".
func (g Grid) Domain() string {
	// An edge at 0, worked out from the centres, may come to 1e-17. Adding a large number and taking it off rounds that away.
	interval := func(a Axis) string {
		tidy := func(v float64) float64 { return (v + 1e4*a.Length()) - 1e4*a.Length() }
		return fmt.Sprintf("[%.8g, %.8g]", tidy(a.Low), tidy(a.High))
	}
	along := g.Name("y") + " in " + interval(g.Y)
	if g.TwoD {
		return g.Name("x") + " in " + interval(g.X) + ", " + along
	}
	return along
}

func (r *Run) readGrid(field *gridded.Field) (err error) {
	g := &r.Grid
	*g = Grid{X: Axis{Cells: field.X.Length(), High: 1}, Y: Axis{Cells: field.Y.Length(), High: 1}, TwoD: field.X != nil}
	if g.HasCoordinates = hasCoordinates(field); !g.HasCoordinates {
		r.Warnings = append(r.Warnings, fmt.Sprintf("%s: %s has no straight coordinates, so where its cells lie is a guess", r.Name, field))
		return nil
	}
	if g.Y, g.RoundingY, err = r.readAxis(field.Y, "y"); g.TwoD && err == nil {
		g.X, g.RoundingX, err = r.readAxis(field.X, "x")
	}
	if err == nil {
		r.findSphere()
	}
	return err
}

func hasCoordinates(field *gridded.Field) bool {
	return field.Y.Coordinate() != "" && (field.X == nil || field.X.Coordinate() != "")
}

func (r *Run) readAxis(stored *gridded.Axis, name string) (axis Axis, rounding float64, err error) {
	r.coordinates[name] = stored.Coordinate()
	first, last, rounding := stored.Extent()
	cells := stored.Length()
	width := (last - first) / float64(cells-1)
	if cells == 1 {
		width = r.singleCellWidth(name)
	}
	axis = Axis{Cells: cells, Low: first - width/2, High: last + width/2}
	return axis, 2 * rounding, stored.EachPosition(func(i int, centre float64) error {
		if even := width > 0 && math.Abs(centre-axis.Centre(i)) < 0.05*width+2*rounding; !even {
			return fmt.Errorf("the coordinate %s must go in equal steps, but has %g where %g is due: interpolate the file to equal cells",
				stored.Coordinate(), centre, axis.Centre(i))
		}
		return nil
	})
}

// singleCellWidth is the width of an axis's only cell. The coordinates cannot give it, so it is taken from the file's case.
func (r *Run) singleCellWidth(axis string) float64 {
	switch c := r.Case(); {
	case c == nil:
		return 1
	case axis == "x":
		return geometry.Spacing(c.Grid.X, c.Grid.NX) * float64(c.Output.Coarsen)
	default:
		return geometry.Spacing(c.Grid.Y, c.Grid.NY) * float64(c.Output.Coarsen)
	}
}

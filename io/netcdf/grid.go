package netcdf

import (
	"fmt"

	"mrswpar/internal/geometry"
	"mrswpar/io/netcdf/internal/dataset"
)

const (
	cellArea = "cell_area"
	// boundsDimension has length 2, for the ends of a cell or of a window of time.
	boundsDimension = "nv"
)

func (s Schema) spherical() bool { return s.Radius > 0 }

// namedAxis is a spatial dimension of the file, with the attributes of its coordinate variable.
type namedAxis struct {
	Axis
	name       string
	attributes []string
}

// axes lists the spatial dimensions, the slowest first.
func (s Schema) axes() []namedAxis {
	// On the plane there is no "axis" attribute, since ParaView would then draw a sphere.
	y := namedAxis{s.Y, "y", []string{"long_name", "y", "units", s.units("y")}}
	x := namedAxis{s.X, "x", []string{"long_name", "x", "units", s.units("x")}}
	if s.spherical() {
		y = namedAxis{s.Y, "lat", []string{
			"standard_name", "latitude", "long_name", "latitude", "units", "degrees_north", "axis", "Y", "bounds", "lat_bnds"}}
		x = namedAxis{s.X, "lon", []string{
			"standard_name", "longitude", "long_name", "longitude", "units", "degrees_east", "axis", "X", "bounds", "lon_bnds"}}
	}
	if s.X.Cells == 0 {
		return []namedAxis{y}
	}
	return []namedAxis{y, x}
}

// place names the centre of cell i in a message.
func (a namedAxis) place(i int) string { return fmt.Sprintf("%s = %.6g", a.name, a.Centre(i)) }

// face is the lower end of cell i. The last is exactly High, since CDO refuses a latitude past 90°.
func (a Axis) face(i int) float64 {
	if i == a.Cells {
		return a.High
	}
	return geometry.Coordinate([2]float64{a.Low, a.High}, a.Cells, float64(i))
}

// gridVariable is a variable of doubles that does not change with time.
type gridVariable struct {
	dataset.Variable
	// value gives the values in the order in which they are stored.
	value func(i int) float64
}

// gridVariables lists the coordinates and, on the sphere, the cells' bounds and areas.
func (s Schema) gridVariables() (list []gridVariable) {
	var names []string
	for _, a := range s.axes() {
		names = append(names, a.name)
		list = append(list, gridVariable{describe(a.name, dataset.Double, []string{a.name}, a.attributes...), a.Centre})
		if s.spherical() {
			// With bounds ParaView draws cells, so its globe has no gap at the seam or the poles.
			bounds := describe(a.name+"_bnds", dataset.Double, []string{a.name, boundsDimension})
			list = append(list, gridVariable{bounds, func(i int) float64 { return a.face(i/2 + i%2) }})
		}
	}
	if s.spherical() {
		areas, columns := s.areas(), max(s.X.Cells, 1)
		area := describe(cellArea, dataset.Double, names, "standard_name", cellArea, "long_name", "area of the cell", "units", s.units(cellArea))
		list = append(list, gridVariable{area, func(i int) float64 { return areas[i/columns] }})
	}
	return list
}

// areas gives the area of a cell in each row of a sphere. Without an X axis, a cell is a whole ring of latitude.
func (s Schema) areas() []float64 {
	n := max(s.Coarsen, 1)
	run := geometry.Grid{X: [2]float64{-180, 180}, Y: [2]float64{s.Y.Low, s.Y.High}, NX: n, NY: n * s.Y.Cells, Radius: s.Radius}
	if s.X.Cells > 0 {
		run.X, run.NX = [2]float64{s.X.Low, s.X.High}, n*s.X.Cells
	}
	areas := make([]float64, s.Y.Cells)
	for j := range run.NY {
		areas[j/n] += float64(float64(n) * run.Area(j))
	}
	return areas
}

// Package gridded reads fields on rectangular grids from NetCDF, for case files and for
// the commands that draw and compare output.
//
// A Field is a variable whose dimensions have been identified as x, y and time,
// with its values unpacked and its axes made to rise. A Source samples one
// time of a Field on a run's grid.
package gridded

import (
	"path"
	"slices"
	"strings"

	"mrswpar/io/netcdf"
)

// File is a NetCDF file that is open for reading.
type File struct {
	*netcdf.File
	// coordinates are the variables that may give positions or times.
	coordinates []*variable
}

// variable is a variable of the file, with what its name and attributes say of it as a coordinate.
type variable struct {
	*netcdf.Variable
	// name is a path, if the variable is in a group.
	name       string
	dimensions []string
	shape      []int
	role       role
	// declared says that the file calls it a coordinate: it has its dimension's
	// name, or a "coordinates" attribute lists it.
	declared bool
}

// OpenFile opens a file and finds its coordinates.
func OpenFile(name string) (*File, error) {
	file, err := netcdf.Open(name)
	if err != nil {
		return nil, err
	}
	f := &File{File: file}
	var all []*variable
	listed := map[string]bool{}
	declare := func(names string) {
		for name := range strings.FieldsSeq(names) {
			listed[path.Base(name)] = true
		}
	}
	declare(file.Text("coordinates"))
	for _, name := range file.Variables() {
		if v, err := f.variable(name); err == nil && v.numeric() {
			all = append(all, v)
			declare(v.Text("coordinates"))
		}
	}
	for _, v := range all {
		v.declared = v.namesDimension() || listed[path.Base(v.name)]
		if v.role = v.findRole(); v.declared || v.role != roleUnknown || speaksOfPosition(path.Base(v.name)) {
			f.coordinates = append(f.coordinates, v)
		}
	}
	f.mendLoneAxis()
	return f, nil
}

// mendLoneAxis undoes a habit of CDO, which marks the only axis of a file as X even if it is called y.
func (f *File) mendLoneAxis() {
	spatial := slices.DeleteFunc(slices.Clone(f.coordinates), func(v *variable) bool { return !v.role.spatial() })
	if len(spatial) == 1 && spatial[0].Text("axis") != "" && roleOfAxisName(path.Base(spatial[0].name)) == roleY {
		spatial[0].role = roleY
	}
}

func (f *File) variable(name string) (*variable, error) {
	v, err := f.Variable(name)
	if err != nil {
		return nil, err
	}
	return &variable{Variable: v, name: strings.TrimPrefix(name, "/"), dimensions: v.Dimensions(), shape: v.Shape()}, nil
}

// Declares reports whether the file calls a variable a coordinate.
func (f *File) Declares(name string) bool {
	return slices.ContainsFunc(f.coordinates, func(v *variable) bool { return v.name == name && v.declared })
}

func (v *variable) numeric() bool {
	_, _, numeric := numberType(v.Type())
	return numeric
}

func (v *variable) namesDimension() bool {
	return len(v.dimensions) == 1 && v.dimensions[0] == path.Base(v.name)
}

func (v *variable) findRole() role {
	if r := roleOfAttributes(v); r != roleUnknown {
		return r
	}
	name := path.Base(v.name)
	if len(words(name)) == 0 {
		name = path.Base(path.Dir(v.name)) // Dedalus 2 keeps x in scales/x/1.0.
	}
	if !v.declared {
		return roleOfVariableName(name)
	}
	r := roleOfAxisName(name)
	if _, isDuration := secondsIn(v.Text("units")); isDuration && v.namesDimension() && !r.spatial() {
		return roleTime
	}
	if r == roleUnknown && isVerticalOrEnsemble(v) {
		return roleOther
	}
	if r == roleUnknown {
		return roleOfVariableName(v.Text("long_name"))
	}
	return r
}

// distance counts the groups that lie between a variable and a coordinate. One
// that is in neither the variable's group nor a group around it is far.
func (v *variable) distance(coordinate *variable) int {
	group, steps := path.Dir(v.name), 0
	for ; group != path.Dir(coordinate.name); steps++ {
		if group == "." {
			return far
		}
		group = path.Dir(group)
	}
	return steps
}

// far is the distance of a coordinate in an unrelated group. It exceeds any real depth of nesting.
const far = 1 << 20

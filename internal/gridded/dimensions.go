package gridded

import (
	"fmt"
	"slices"
	"strings"

	"mrswpar/io/netcdf"
)

// role is what a dimension stands for.
type role string

const (
	roleUnknown role = ""
	roleX       role = "x"
	roleY       role = "y"
	roleTime    role = "time"
	roleHeight  role = "height"
)

// dimension is one dimension of the variable.
type dimension struct {
	name   string
	length int
	role   role
	// coordinate holds its positions. It may be nil.
	coordinate *netcdf.Variable
}

// identify finds out what each of a variable's dimensions stands for. A role
// other than time is left only on one that is longer than 1.
func identify(file *netcdf.File, v *netcdf.Variable, grid Grid) ([]dimension, error) {
	shape := v.Shape()
	dimensions := make([]dimension, len(shape))
	var unknown []*dimension
	free := []role{roleY, roleX, roleTime}
	for i, name := range v.Dimensions() {
		d := &dimensions[i]
		*d = dimension{name: name, length: shape[i]}
		d.recognise(file)
		switch {
		case d.length == 0:
			return nil, fmt.Errorf("it holds no values: its dimension %s is empty", name)
		case d.length == 1 && d.role != roleTime:
			d.role = roleUnknown
		case d.role == roleUnknown:
			unknown = append(unknown, d)
		case d.role == roleX && grid.OneD:
			return nil, fmt.Errorf("it varies along %s, but a 1-D run has only y: rename that dimension, or save one column", name)
		case !slices.Contains(free, d.role):
			return nil, fmt.Errorf("it has %d values along %s, and the run can use only one: save a single slice", d.length, name)
		default:
			free = slices.DeleteFunc(free, func(r role) bool { return r == d.role })
		}
	}
	if len(unknown) == 0 {
		return dimensions, nil
	}

	// Dimensions with other names take the places left, in the usual order.
	free = slices.DeleteFunc(free, func(r role) bool { return r == roleTime || r == roleX && grid.OneD })
	if len(unknown) != len(free) {
		return nil, fmt.Errorf("cannot tell what its dimension %s of (%s) stands for: name it x, y or time, or save a single slice",
			unknown[0].name, strings.Join(v.Dimensions(), ", "))
	}
	if len(unknown) == 2 && unknown[0].coordinate == nil && unknown[1].coordinate == nil &&
		unknown[0].length == grid.NX && unknown[0].length != grid.NY {
		slices.Reverse(free)
	}
	for i, d := range unknown {
		d.role = free[i]
	}
	return dimensions, nil
}

// recognise finds the dimension's coordinate and role. The coordinate has the
// dimension's name, or else is the first variable along it that is plainly an
// axis, as x is in x(nx).
func (d *dimension) recognise(file *netcdf.File) {
	d.role = roleOfName(d.name)
	if slices.Contains([]string{"z", "nz", "lev", "level", "depth", "height"}, strings.ToLower(d.name)) {
		d.role = roleHeight // As variables, these names are more often fields than axes.
		return
	}
	for _, name := range append([]string{d.name}, file.Variables()...) {
		v, err := file.Variable(name)
		if err != nil || !slices.Equal(v.Dimensions(), []string{d.name}) {
			continue
		}
		found := roleOfVariable(name, v)
		if name == d.name || found != roleUnknown && (d.role == roleUnknown || d.role == found) {
			d.coordinate, d.role = v, found
			return
		}
	}
}

func roleOfVariable(name string, v *netcdf.Variable) role {
	units := strings.ToLower(v.Text("units"))
	for _, hint := range []string{v.Text("axis"), name, v.Text("standard_name"), units} {
		if r := roleOfName(hint); r != roleUnknown {
			return r
		}
	}
	if strings.Contains(units, " since ") {
		return roleTime
	}
	return roleUnknown
}

func roleOfName(name string) role {
	switch strings.ToLower(name) {
	case "x", "nx", "xc", "x_c", "xt", "lon", "nlon", "longitude", "west_east", "projection_x_coordinate", "degrees_east":
		return roleX
	case "y", "ny", "yc", "y_c", "yt", "lat", "nlat", "latitude", "south_north", "projection_y_coordinate", "degrees_north":
		return roleY
	case "t", "nt", "time", "times":
		return roleTime
	}
	return roleUnknown
}

func indexOf(dimensions []dimension, r role) int {
	return slices.IndexFunc(dimensions, func(d dimension) bool { return d.role == r })
}

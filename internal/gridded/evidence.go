package gridded

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// dimension is one dimension of a variable, with the evidence of what it stands for.
type dimension struct {
	name   string
	length int
	role   role
	// coordinate holds its positions or times. It may be nil.
	coordinate *coordinate

	// unbound says that the dimension's name does not identify its coordinate. That is so in plain HDF5, where
	// libnetcdf makes up the names from the lengths. Coordinates are then matched by length.
	unbound bool
	// own is the coordinate that has the dimension's name, or nil.
	own *coordinate
	// candidates are other coordinates that certainly run along the dimension. Those in possible have its length,
	// but might run along another dimension of the same length.
	candidates, possible []*coordinate
}

// gather collects the evidence on each dimension of a variable.
func (f *File) gather(v *variable) []dimension {
	dimensions := make([]dimension, len(v.shape))
	labels := strings.Fields(v.Text("DIMENSION_LABELS")) // HDF5's own names for dimensions
	nearest := slices.Clone(f.coordinates)
	slices.SortStableFunc(nearest, func(a, b *variable) int { return cmp.Compare(v.distance(a), v.distance(b)) })
	for i, name := range v.dimensions {
		d := &dimensions[i]
		repeated := slices.Contains(v.dimensions[:i], name) || slices.Contains(v.dimensions[i+1:], name)
		*d = dimension{name: name, length: v.shape[i], unbound: repeated || strings.HasPrefix(name, "phony_dim_")}
		if len(labels) == len(dimensions) {
			d.name, d.unbound = labels[i], true
		}
		d.role = roleOfAxisName(d.name)
		k := slices.IndexFunc(nearest, func(c *variable) bool {
			return c.namesDimension() && c.dimensions[0] == name && c.shape[0] == d.length
		})
		if k >= 0 && !repeated && d.length > 0 {
			d.own = newCoordinate(nearest[k], 0)
			if d.own.role != roleUnknown && (!d.unbound || d.own.role != roleOther) {
				d.role = d.own.role
			}
		}
	}
	for _, c := range nearest {
		if c.name != v.name && c.role != roleOther && !slices.Contains(c.shape, 0) {
			addCandidate(c, v.distance(c) < far, dimensions)
		}
	}
	return dimensions
}

// settled reports whether the dimension's own coordinate gives its role and positions, so that no other is needed.
func (d *dimension) settled() bool {
	if d.own == nil || d.own.role != d.role || d.role == roleUnknown || d.role == roleOther {
		return false
	}
	return d.role == roleTime || !d.own.isIndex() || !d.numbersCells() && d.own.Text("units") != ""
}

// numbersCells reports whether the dimension's own coordinate calls itself an index.
func (d *dimension) numbersCells() bool { return counts(d.name) || counts(d.own.Text("standard_name")) }

// addCandidate records a coordinate as a candidate for the dimensions that it runs along. The names of dimensions
// are compared only if the coordinate is in scope: in the variable's group, or in one that contains that group.
func addCandidate(c *variable, inScope bool, dimensions []dimension) {
	// along lists the dimensions over which c varies. For each, matches lists the variable's dimensions that it may be.
	var along []int
	var matches [][]*dimension
	for k, length := range c.shape {
		var found []*dimension
		for i := range dimensions {
			if d := &dimensions[i]; d.length == length && (d.unbound || inScope && d.name == c.dimensions[k]) {
				found = append(found, d)
			}
		}
		// The WRF model stores its positions again at every time, so a dimension of time is ignored here.
		repeats := len(found) == 1 && found[0].role == roleTime && c.role != roleTime
		if len(c.shape) > 1 && (length == 1 || repeats) {
			continue
		}
		if len(found) == 0 {
			return
		}
		along, matches = append(along, k), append(matches, found)
	}
	switch {
	case len(along) == 1:
		addLineCandidate(c, along[0], matches[0])
	case len(along) == 2 && c.role.spatial():
		// If several dimensions have the same length, a 2-D coordinate is taken to follow the last two.
		last := func(list []*dimension, back int) *dimension { return list[max(len(list)-back, 0)] }
		if pair := [2]*dimension{last(matches[0], 2), last(matches[1], 1)}; pair[0] != pair[1] {
			addMeshCandidate(c, [2]int(along), pair)
		}
	}
}

// addLineCandidate records a 1-D coordinate as a candidate for the dimensions that it may run along.
func addLineCandidate(c *variable, along int, matches []*dimension) {
	for _, d := range matches {
		if d.settled() || d.own != nil && d.own.name == c.name {
			continue
		}
		switch line := newCoordinate(c, along); {
		case line.length > 1 && line.first == line.last && !c.declared: // a constant column of a table
		case len(matches) == 1:
			d.candidates = append(d.candidates, line)
		default:
			d.possible = append(d.possible, line)
		}
	}
}

// addMeshCandidate records a 2-D coordinate as a candidate for the dimension along which it varies most.
func addMeshCandidate(c *variable, along [2]int, pair [2]*dimension) {
	if pair[0].settled() && pair[1].settled() {
		return
	}
	lines := [2]*coordinate{newCoordinate(c, along[0]), newCoordinate(c, along[1])}
	k := 0
	if math.Abs(lines[1].last-lines[1].first) > math.Abs(lines[0].last-lines[0].first) {
		k = 1
	}
	if line := lines[k]; line.meanGap() > 0 {
		line.curved = !line.sameAcross(along[1-k])
		pair[k].candidates = append(pair[k].candidates, line)
	}
}

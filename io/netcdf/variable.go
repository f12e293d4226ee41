package netcdf

import (
	"fmt"
	"slices"

	"mrswpar/internal/disk"
	"mrswpar/io/netcdf/internal/dataset"
)

// Variable is an array in an open File.
type Variable struct {
	file  *File
	index int
	about dataset.Variable
}

// Dimensions names the dimensions, the slowest first.
func (v *Variable) Dimensions() []string { return slices.Clone(v.about.Dimensions) }

// Shape gives the length of each dimension.
func (v *Variable) Shape() []int { return slices.Clone(v.about.Shape) }

// Type names the stored type as ncdump does: "double", "float", "short" and so on.
func (v *Variable) Type() string { return v.about.Type.Name() }

// Text returns a text attribute, or "" if there is none.
func (v *Variable) Text(attribute string) string { return v.about.Attributes.Find(attribute).Trimmed() }

// Numbers returns a numeric attribute, or nil if there is none.
func (v *Variable) Numbers(attribute string) []float64 {
	return slices.Clone(v.about.Attributes.Find(attribute).Numbers)
}

// AttributeType names an attribute's stored type as Type does, or is "" if there is none.
func (v *Variable) AttributeType(attribute string) string {
	if t := v.about.Attributes.Find(attribute).Type; t != 0 {
		return t.Name()
	}
	return ""
}

// Read copies to the front of dst the box that spans count[d] values from
// start[d] along each dimension d, the last varying fastest. Values come as
// they are stored: neither unpacked nor masked.
func (v *Variable) Read(start, count []int, dst []float64) error {
	size, err := v.boxSize(start, count, len(dst))
	if err == nil && size > 0 {
		err = v.file.reader.Read(v.index, start, count, dst[:size])
	}
	if err != nil {
		return disk.Failure("read", v.about.Name+" in "+v.file.path, err)
	}
	return nil
}

func (v *Variable) boxSize(start, count []int, room int) (int, error) {
	if !v.about.Type.Numeric() {
		return 0, fmt.Errorf("its type is %s, which is not a number", v.Type())
	}
	shape := v.about.Shape
	inside := len(start) == len(shape) && len(count) == len(shape)
	for d := 0; inside && d < len(shape); d++ {
		inside = start[d] >= 0 && count[d] >= 0 && count[d] <= shape[d]-start[d]
	}
	if !inside {
		return 0, fmt.Errorf("%v values from %v do not lie within its shape %v", count, start, shape)
	}
	size := 1.0 // A product of ints could overflow.
	for _, n := range count {
		size *= float64(n)
	}
	if slices.Contains(count, 0) {
		return 0, nil
	}
	if size > float64(room) {
		return 0, fmt.Errorf("%v values do not fit in a buffer of %d", count, room)
	}
	return int(size), nil
}

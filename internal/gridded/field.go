package gridded

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"mrswpar/io/netcdf"
)

// ErrEmpty means that a variable has a dimension of length 0, as before a run's first frame.
var ErrEmpty = errors.New("empty")

// Field is a variable whose dimensions have been identified.
type Field struct {
	// X and Y are nil if the variable lacks that dimension.
	X, Y *Axis
	// Warnings list what had to be guessed.
	Warnings []string

	file       *File
	variable   *variable
	encoding   encoding
	dimensions []dimension
	// time is the index of the dimension of time, or -1.
	time int
}

// Axis is a Field's dimension along x or y. Its indices count from the least position, however it is stored.
type Axis struct {
	*dimension
	// index is its place among the variable's dimensions.
	index int
}

// Field identifies the dimensions of a variable. An error calls the variable "it", so the caller must name it.
func (f *File) Field(name string) (*Field, error) {
	v, err := f.variable(name)
	if err != nil {
		return nil, err
	}
	return f.field(v, nil)
}

func (f *File) field(v *variable, grid *Grid) (*Field, error) {
	encoding, err := encodingOf(v.Variable)
	if err != nil {
		return nil, err
	}
	field := &Field{file: f, variable: v, encoding: encoding, dimensions: f.gather(v)}
	if err := field.identify(grid); err != nil {
		return nil, err
	}
	field.X, field.Y, field.time = field.axis(roleX), field.axis(roleY), field.indexOf(roleTime)
	return field, nil
}

// indexOf finds the longest dimension that has a role, or gives -1.
func (f *Field) indexOf(r role) int {
	found := -1
	for i, d := range f.dimensions {
		if d.role == r && (found < 0 || d.length > f.dimensions[found].length) {
			found = i
		}
	}
	return found
}

func (f *Field) axis(r role) *Axis {
	if i := f.indexOf(r); i >= 0 {
		return &Axis{&f.dimensions[i], i}
	}
	return nil
}

func (f *Field) warn(format string, args ...any) {
	f.Warnings = append(f.Warnings, fmt.Sprintf(format, args...))
}

// warnOfDirections warns of axes without usable positions, whose direction must be guessed.
func (f *Field) warnOfDirections() {
	var bare, curved []string
	for _, a := range []*Axis{f.X, f.Y} {
		switch {
		case a.Length() == 1:
		case a.coordinate == nil:
			bare = append(bare, a.name)
		case a.coordinate.curved:
			curved = append(curved, a.coordinate.name)
		}
	}
	if len(bare) > 0 {
		f.warn("it has no coordinates along %s, so the direction is a guess, from west or south: add coordinates to be sure", strings.Join(bare, " and "))
	}
	if len(curved) > 0 {
		f.warn("its grid is curved or tilted in %s, and is taken cell for cell as if it were straight", strings.Join(curved, " and "))
	}
}

// Variable gives the variable itself, for its attributes.
func (f *Field) Variable() *netcdf.Variable { return f.variable.Variable }

// MarksGaps reports whether the variable has an attribute that marks missing values.
func (f *Field) MarksGaps() bool { return f.encoding.marksGaps }

// Frames is the length of the dimension of time, or 0 if there is none.
func (f *Field) Frames() int {
	if f.time < 0 {
		return 0
	}
	return f.dimensions[f.time].length
}

// String gives the variable as ncdump does, such as "h(time, y, x)".
func (f *Field) String() string {
	var names []string
	for _, d := range f.dimensions {
		names = append(names, d.name)
	}
	return fmt.Sprintf("%s(%s)", f.variable.name, strings.Join(names, ", "))
}

// Rows returns the reader of a frame. It fills dst from a column of a row on, with NaN for
// a missing value. Rows run along x, and are quickest in order, over the same columns.
func (f *Field) Rows(frame int) func(row, column int, dst []float64) error {
	return f.frame(frame, f.X, f.Y).read
}

// Length is the number of values along the axis. An axis that is absent has one.
func (a *Axis) Length() int {
	if a == nil {
		return 1
	}
	return a.length
}

// Name is the name of the dimension.
func (a *Axis) Name() string { return a.name }

// Coordinate names the variable that holds the positions, or is "" if there is none.
func (a *Axis) Coordinate() string {
	if a == nil || a.coordinate == nil || a.coordinate.curved {
		return ""
	}
	return a.coordinate.name
}

// Extent gives the least and the greatest position, and how far storage may have rounded each.
// The axis must have a coordinate.
func (a *Axis) Extent() (least, greatest, storageError float64) {
	extent := a.coordinate.extent()
	return extent.low, extent.high, a.coordinate.storageError()
}

// EachPosition calls visit with each position, in rising order, until it fails. The axis must have a coordinate.
func (a *Axis) EachPosition(visit func(i int, position float64) error) error {
	return a.coordinate.each(visit)
}

func (a *Axis) falling() bool { return a != nil && a.coordinate != nil && a.coordinate.falling() }

// Uses reports whether a variable serves, or might have served, as one of the field's coordinates.
func (f *Field) Uses(name string) bool {
	return slices.ContainsFunc(f.dimensions, func(d dimension) bool {
		return slices.ContainsFunc(slices.Concat(d.candidates, d.possible), func(c *coordinate) bool { return c.name == name })
	})
}

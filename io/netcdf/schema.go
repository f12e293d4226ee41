package netcdf

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"mrswpar/internal/geometry"
	"mrswpar/io/netcdf/internal/classic"
	"mrswpar/io/netcdf/internal/dataset"
)

// Schema describes a file of frames. Its variables are (time, y, x), or
// (time, y) if X is the zero Axis.
type Schema struct {
	X, Y   Axis
	Fields []Field
	// Float32 stores the fields in single precision. Coordinates stay double.
	Float32 bool
	// Title, Case and Source become global attributes.
	Title, Case, Source string
	// Averaged makes each frame a mean over a window of time: see AppendMean.
	Averaged bool
	// Units gives the units of "x", "y", "time" and the fields, by name. A name
	// that is left out gets "1", and one that is given "" gets no such attribute.
	Units map[string]string
	// CellMethods, such as "x: mean", says how the fields were reduced in space.
	CellMethods string
	// Gaps names the fields that may hold NaN or infinity. In any other, such a value is an error.
	Gaps []string

	// Radius, if positive, puts the grid on a sphere. X and Y are then longitude and latitude
	// in degrees, and their dimensions are named lon and lat. The file gains the cells' bounds,
	// the variable cell_area, whose unit Units may give, and the attribute sphere_radius.
	Radius float64
	// Coarsen, if above 1, says that each cell merges Coarsen × Coarsen cells of the run.
	// Its cell_area is then the sum of theirs.
	Coarsen int
}

// Axis is an interval divided into equal cells.
type Axis struct {
	Cells     int
	Low, High float64
}

// Centre is the coordinate of cell i, with the same bits on every processor.
func (a Axis) Centre(i int) float64 {
	return geometry.Coordinate([2]float64{a.Low, a.High}, a.Cells, float64(i)+0.5)
}

// Field names a variable.
type Field struct{ Name, LongName string }

const (
	caseAttribute = "case"
	// caseRoom is the least spare room for a resume to lengthen the case.
	caseRoom = 8 << 10
)

// storage gives the shape of a frame. A 1-D frame is one row.
func (s Schema) storage() (columns, rows int) {
	if s.X.Cells == 0 {
		return s.Y.Cells, 1
	}
	return s.X.Cells, s.Y.Cells
}

func (s Schema) check() error {
	if s.X.Cells < 0 || s.Y.Cells < 1 {
		return fmt.Errorf("a grid of %d by %d cells is empty", s.X.Cells, s.Y.Cells)
	}
	taken := []string{"time", "time_bnds"}
	for _, v := range s.gridVariables() {
		taken = append(taken, v.Name)
	}
	for _, field := range s.Fields {
		if field.Name == "" {
			return errors.New("a field has no name")
		}
		if slices.Contains(taken, field.Name) {
			return fmt.Errorf("two variables are named %q", field.Name)
		}
		taken = append(taken, field.Name)
	}
	return nil
}

// header lays the file out: the grid, then time and its bounds, then the fields.
func (s Schema) header() *classic.Header {
	dimensions := []classic.Dimension{{Name: "time"}}
	frame := []string{"time"}
	for _, axis := range s.axes() {
		dimensions = append(dimensions, classic.Dimension{Name: axis.name, Length: axis.Cells})
		frame = append(frame, axis.name)
	}
	if s.Averaged || s.spherical() {
		dimensions = append(dimensions, classic.Dimension{Name: boundsDimension, Length: 2})
	}

	var variables []dataset.Variable
	for _, v := range s.gridVariables() {
		variables = append(variables, v.Variable)
	}
	bounds, methods, measures := "", s.CellMethods, ""
	if s.Averaged {
		bounds, methods = "time_bnds", strings.TrimSpace(methods+" time: mean")
	}
	if s.spherical() {
		measures = "area: " + cellArea
	}
	variables = append(variables,
		describe("time", dataset.Double, []string{"time"}, "long_name", "time", "units", s.units("time"), "axis", "T", "bounds", bounds))
	if s.Averaged {
		variables = append(variables, describe(bounds, dataset.Double, []string{"time", boundsDimension}))
	}
	for _, field := range s.Fields {
		variables = append(variables, describe(field.Name, s.fieldType(), frame,
			"long_name", field.LongName, "units", s.units(field.Name), "cell_methods", methods, "cell_measures", measures))
	}

	// The case is padded with NULs, which readers drop. A resume can then write a longer
	// case over it without moving anything else, so a kill cannot leave a broken header.
	room := (len(s.Case)/caseRoom + 2) * caseRoom
	global := texts("title", s.Title, "source", s.Source, caseAttribute, s.paddedCase(room))
	if s.spherical() {
		global = append(global, dataset.Attribute{Name: "sphere_radius", Numbers: []float64{s.Radius}})
	}
	return classic.NewHeader(dimensions, dataset.Contents{Attributes: global, Variables: variables})
}

// describe takes the variable's attributes as names and values in turn.
func describe(name string, t dataset.Type, dimensions []string, attributes ...string) dataset.Variable {
	return dataset.Variable{Name: name, Type: t, Dimensions: dimensions, Attributes: texts(attributes...)}
}

func (s Schema) units(variable string) string {
	if text, given := s.Units[variable]; given {
		return text
	}
	return "1"
}

func (s Schema) paddedCase(room int) string { return s.Case + strings.Repeat("\x00", room-len(s.Case)) }

func (s Schema) fieldType() dataset.Type {
	if s.Float32 {
		return dataset.Float
	}
	return dataset.Double
}

// texts makes attributes of names and values in turn, leaving out empty ones.
func texts(pairs ...string) dataset.Attributes {
	var list dataset.Attributes
	for pair := range slices.Chunk(pairs, 2) {
		if pair[1] != "" {
			list = append(list, dataset.Attribute{Name: pair[0], Text: pair[1]})
		}
	}
	return list
}

// writeFront writes all that comes before the records.
func (s Schema) writeFront(file io.Writer, h *classic.Header) error {
	if _, err := file.Write(h.Encode()); err != nil {
		return err
	}
	values, data := make([]float64, 1<<14), []byte(nil)
	for i, v := range s.gridVariables() {
		count := int(h.Places[i].Size) / dataset.Double.Size()
		for first := 0; first < count; first += len(values) {
			chunk := values[:min(len(values), count-first)]
			for k := range chunk {
				chunk[k] = v.value(first + k)
			}
			data = classic.AppendDoubles(data[:0], chunk)
			if _, err := file.Write(data); err != nil {
				return err
			}
		}
	}
	return nil
}

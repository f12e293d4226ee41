package gridded

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"mrswpar/io/netcdf"
)

// encoding turns a variable's stored values into the numbers they stand for.
type encoding struct {
	// wrap is added to a negative value of a signed type that is meant as unsigned.
	wrap          float64
	missing       []float64
	packed        bool
	scale, offset float64
}

// numberType gives what NetCDF leaves in cells of a type that were never
// written, and the count of a signed integer's values. A byte has no such fill.
func numberType(name string) (fill, wrap float64, numeric bool) {
	switch name {
	case "byte":
		return math.NaN(), 1 << 8, true
	case "ubyte":
		return math.NaN(), 0, true
	case "short":
		return -(1<<15 - 1), 1 << 16, true
	case "ushort":
		return 1<<16 - 1, 0, true
	case "int":
		return -(1<<31 - 1), 1 << 32, true
	case "uint":
		return 1<<32 - 1, 0, true
	case "int64":
		return -(1<<63 - 2), 1 << 64, true
	case "uint64":
		return 1<<64 - 2, 0, true
	case "float", "double":
		return 15 << 119, 0, true
	}
	return 0, 0, false
}

func encodingOf(v *netcdf.Variable) (encoding, error) {
	e := encoding{}
	fill, wrap, numeric := numberType(v.Type())
	if !numeric {
		return e, fmt.Errorf("its type is %s, which is not a number", v.Type())
	}
	if strings.EqualFold(v.Text("_Unsigned"), "true") {
		e.wrap = wrap
	}
	e.missing = numbers(v, "_FillValue")
	// Read as unsigned, the default fill lies in the middle of the data's range.
	if len(e.missing) == 0 && e.wrap == 0 {
		e.missing = []float64{fill}
	}
	e.missing = append(e.missing, numbers(v, "missing_value")...)
	for i, value := range e.missing {
		if v.Type() == "float" {
			value = float64(float32(value))
		}
		e.missing[i] = e.unsigned(value)
	}

	var err error
	if e.scale, err = packing(v, "scale_factor", 1); err != nil {
		return e, err
	}
	e.offset, err = packing(v, "add_offset", 0)
	e.packed = e.scale != 1 || e.offset != 0
	return e, err
}

// numbers reads a numeric attribute, even one that was saved as text.
func numbers(v *netcdf.Variable, attribute string) []float64 {
	if value, err := strconv.ParseFloat(strings.TrimSpace(v.Text(attribute)), 64); err == nil {
		return []float64{value}
	}
	return v.Numbers(attribute)
}

func packing(v *netcdf.Variable, attribute string, otherwise float64) (float64, error) {
	switch values := numbers(v, attribute); {
	case len(values) == 1 && finite(values[0]):
		return values[0], nil
	case len(values) == 0 && v.Text(attribute) == "":
		return otherwise, nil
	}
	return 0, fmt.Errorf("its %s must be one finite number", attribute)
}

func finite(value float64) bool { return math.Abs(value) <= math.MaxFloat64 }

func (e *encoding) unsigned(stored float64) float64 {
	if stored < 0 {
		return stored + e.wrap
	}
	return stored
}

// decode gives the number that a stored value stands for, and false if it is missing.
func (e *encoding) decode(stored float64) (float64, bool) {
	value := e.unsigned(stored)
	if slices.Contains(e.missing, value) {
		return 0, false
	}
	if e.packed {
		value = float64(value*e.scale) + e.offset
	}
	return value, finite(value)
}

// readSeries fills dst with the numbers of a 1-D variable, from first on.
func readSeries(dst []float64, v *netcdf.Variable, first int) error {
	e, err := encodingOf(v)
	if err != nil {
		return err
	}
	start, count := []int{first}, []int{len(dst)}
	if len(v.Shape()) == 0 {
		start, count = nil, nil
	}
	if err := v.Read(start, count, dst); err != nil {
		return err
	}
	for i, stored := range dst {
		var present bool
		if dst[i], present = e.decode(stored); !present {
			return fmt.Errorf("value %d is missing", first+i)
		}
	}
	return nil
}

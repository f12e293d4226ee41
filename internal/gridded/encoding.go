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
	// The attribute _Unsigned says that a signed type is meant as unsigned, or the reverse. Stored values within
	// kept mean the same either way. Any other is corrected by adding wrap, which is ±2ⁿ for a type of n bits.
	kept interval
	wrap float64
	// missing lists the stored values that mark a gap.
	missing []float64
	// A value is also missing outside validStored or, once unpacked, outside validUnpacked.
	validStored, validUnpacked interval
	// marksGaps says that the variable has an attribute for missing values or a valid range.
	marksGaps     bool
	packed        bool
	scale, offset float64
}

type interval struct{ low, high float64 }

func everything() interval { return interval{math.Inf(-1), math.Inf(1)} }

func (i interval) excludes(value float64) bool { return value < i.low || value > i.high }

// numberType gives a type's default fill, which NetCDF leaves in cells that were never written,
// and the number of distinct values of an integer type. Bytes have no default fill.
func numberType(name string) (fill, values float64, numeric bool) {
	switch name {
	case "byte", "ubyte":
		return math.NaN(), 1 << 8, true
	case "short":
		return -(1<<15 - 1), 1 << 16, true
	case "ushort":
		return 1<<16 - 1, 1 << 16, true
	case "int":
		return -(1<<31 - 1), 1 << 32, true
	case "uint":
		return 1<<32 - 1, 1 << 32, true
	case "int64":
		return -(1<<63 - 2), 1 << 64, true
	case "uint64":
		return 1<<64 - 2, 1 << 64, true
	case "float", "double":
		return 15 << 119, 0, true
	}
	return 0, 0, false
}

func encodingOf(v *netcdf.Variable) (e encoding, err error) {
	e = encoding{kept: everything(), validStored: everything(), validUnpacked: everything()}
	fill, values, numeric := numberType(v.Type())
	if !numeric {
		return e, fmt.Errorf("its type is %s, which is not a number", v.Type())
	}
	if e.scale, err = packing(v, "scale_factor", 1); err != nil {
		return e, err
	}
	if e.offset, err = packing(v, "add_offset", 0); err != nil {
		return e, err
	}
	e.packed = e.scale != 1 || e.offset != 0
	switch unsigned, native := strings.ToLower(v.Text("_Unsigned")), strings.HasPrefix(v.Type(), "u"); {
	case unsigned == "true" && !native:
		e.kept.low, e.wrap = 0, values
	case unsigned == "false" && native:
		e.kept.high, e.wrap = values/2-1, -values
	}

	fills := numbers(v, "_FillValue")
	for _, value := range append(fills, numbers(v, "missing_value")...) {
		e.missing, e.marksGaps = append(e.missing, e.asStored(v, value)), true
	}
	// NetCDF's default fill marks cells that were never written. For integers it is a plausible value, so it
	// counts as data if the file names another fill or changes the sign. For floats it is about 1e37, and
	// always counts as missing, since tools that copy a file may name NaN as the fill and leave such cells as they are.
	if values == 0 || len(fills) == 0 && e.wrap == 0 {
		e.missing = append(e.missing, fill)
	}
	e.readLimits(v)
	return e, nil
}

// asStored gives an attribute's number as decode will see it among the stored values.
func (e *encoding) asStored(v *netcdf.Variable, value float64) float64 {
	if v.Type() == "float" {
		return float64(float32(value))
	}
	return e.signed(value)
}

// readLimits reads the valid range. CF gives it in stored values. But xarray packs a variable into
// integers without changing its limits, so floating-point limits on packed integers apply after unpacking.
func (e *encoding) readLimits(v *netcdf.Variable) {
	floating := func(kind string) bool { return kind == "float" || kind == "double" }
	limit := func(attribute string, count, index int, stored, unpacked *float64, outwards float64) {
		switch values := numbers(v, attribute); {
		case len(values) != count:
			return
		case e.packed && !floating(v.Type()) && floating(v.AttributeType(attribute)):
			*unpacked = values[index] + outwards*math.Abs(e.scale)/2
		default:
			*stored = e.asStored(v, values[index])
		}
		e.marksGaps = true
	}
	limit("valid_min", 1, 0, &e.validStored.low, &e.validUnpacked.low, -1)
	limit("valid_max", 1, 0, &e.validStored.high, &e.validUnpacked.high, 1)
	limit("valid_range", 2, 0, &e.validStored.low, &e.validUnpacked.low, -1)
	limit("valid_range", 2, 1, &e.validStored.high, &e.validUnpacked.high, 1)
}

// numbers reads a numeric attribute, even one that was saved as text.
func numbers(v *netcdf.Variable, attribute string) []float64 {
	values := v.Numbers(attribute)
	for word := range strings.FieldsFuncSeq(v.Text(attribute), func(r rune) bool { return strings.ContainsRune(" ,[]", r) }) {
		value, err := strconv.ParseFloat(word, 64)
		if err != nil {
			return nil
		}
		values = append(values, value)
	}
	return values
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

func (e *encoding) signed(stored float64) float64 {
	if e.kept.excludes(stored) {
		return stored + e.wrap
	}
	return stored
}

// decode replaces stored values by the numbers that they stand for, and missing ones by NaN.
func (e *encoding) decode(values []float64) {
	for i, stored := range values {
		stored = e.signed(stored)
		values[i] = stored
		if e.packed {
			values[i] = float64(stored*e.scale) + e.offset // The conversion forbids a fused multiply-add.
		}
		if slices.Contains(e.missing, stored) || e.validStored.excludes(stored) || e.validUnpacked.excludes(values[i]) {
			values[i] = math.NaN()
		}
	}
}

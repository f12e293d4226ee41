package results

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"mrswpar/internal/casefile"
)

// Rows reads one frame of a field: it fills dst with the cells of a row, from a first column on.
// A missing value reads as NaN.
type Rows func(row, column int, dst []float64) error

// recipe makes a field from two others, cell by cell.
type recipe struct {
	name, first, second string
	combine             func(first, second float64) float64
}

// recipes lists each recipe after those whose results it may need.
func recipes() []recipe {
	var list []recipe
	for _, name := range []string{"u", "v", "a", "b"} {
		list = append(list,
			recipe{name, "h" + name, "h", func(flux, h float64) float64 { return flux / h }},
			recipe{"h" + name, "h", name, func(h, value float64) float64 { return h * value }})
	}
	return append(list,
		recipe{"level", "h", "topography", func(h, z float64) float64 { return h + z }},
		recipe{"speed", "u", "v", math.Hypot},
		recipe{"field_strength", "a", "b", math.Hypot})
}

// Stored lists the fields in the file.
func (r *Run) Stored() []string { return slices.Clone(r.stored) }

// Fields lists the fields in the file, and then those that follow from them.
func (r *Run) Fields() []string {
	fields := r.Stored()
	if len(r.Window) > 0 || r.Zonal {
		return fields // the mean of a product is not the product of the means
	}
	for _, rule := range recipes() {
		if !slices.Contains(fields, rule.name) && slices.Contains(fields, rule.first) && slices.Contains(fields, rule.second) {
			fields = append(fields, rule.name)
		}
	}
	return fields
}

// howToStore gives the remedy for a field that the run could have written, and nothing for any other name.
func (r *Run) howToStore(name string) string {
	if r.Case() == nil || !slices.ContainsFunc(casefile.Quantities(), func(q casefile.Quantity) bool { return q.Name == name }) {
		return ""
	}
	key := "output.fields"
	if r.Zonal {
		key = "zonal.fields"
	} else if len(r.Window) > 0 {
		key = "average.fields"
	}
	return fmt.Sprintf("; add %s to %s, and run the case again", name, key)
}

// Field returns the reader of a field in a frame. The error lists the fields present.
func (r *Run) Field(name string, frame int) (Rows, error) {
	if field := r.fields[name]; field != nil {
		return field.Rows(frame), nil
	}
	if fields := r.Fields(); !slices.Contains(fields, name) {
		if reason := r.refused[name]; reason != nil {
			return nil, fmt.Errorf("%s in %s: %w", name, r.Name, reason)
		}
		return nil, fmt.Errorf("%s has no field %q: it has %s%s", r.Name, name, strings.Join(fields, ", "), r.howToStore(name))
	}
	rules := recipes()
	rule := rules[slices.IndexFunc(rules, func(rule recipe) bool { return rule.name == name })]
	first, err := r.Field(rule.first, frame)
	if err != nil {
		return nil, err
	}
	second, err := r.Field(rule.second, frame)
	if err != nil {
		return nil, err
	}
	var other []float64
	return func(row, column int, dst []float64) error {
		other = slices.Grow(other[:0], len(dst))[:len(dst)]
		if err := first(row, column, dst); err != nil {
			return err
		}
		if err := second(row, column, other); err != nil {
			return err
		}
		for i := range dst {
			dst[i] = rule.combine(dst[i], other[i])
		}
		return nil
	}, nil
}

// MarksGaps reports whether a field of the file has an attribute that marks missing values.
// A run's own output has none, so a NaN there is a fault.
func (r *Run) MarksGaps() bool {
	return slices.ContainsFunc(r.stored, func(name string) bool { return r.fields[name].MarksGaps() })
}

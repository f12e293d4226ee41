package results

import (
	"slices"

	"mrswpar/internal/boundary"
	"mrswpar/internal/casefile"
	"mrswpar/internal/variant"
)

// parseCase reads the case that a run left with its output. It gives nil for anything else.
func parseCase(text []byte) *casefile.Case {
	c, err := casefile.Load(casefile.Source{Text: text}, nil)
	if err != nil {
		return nil
	}
	return c
}

// Periodic says which axes wrap round. On the plane that is known only if the file holds its case.
func (r *Run) Periodic() (x, y, known bool) {
	if r.Grid.Spherical() {
		return r.Grid.GoesRound(), false, true
	}
	c := r.Case()
	if c == nil {
		return false, false, false
	}
	return c.Boundary.West == boundary.Joined, c.Boundary.South == boundary.Joined, true
}

// IsTracer reports whether a field is the concentration of one of the case's tracers.
func (r *Run) IsTracer(field string) bool {
	return r.Case() != nil && slices.ContainsFunc(r.Case().Tracers, func(t casefile.Tracer) bool { return t.Name == field })
}

// HoldsBlockMeans reports whether output.coarsen has averaged blocks of the run's cells into each cell of the file.
func (r *Run) HoldsBlockMeans() bool { return r.Case() != nil && r.Case().Output.Coarsen > 1 }

// HoldsPoints reports whether the file's values are known to be those at the cells' centres, and not means over them.
func (r *Run) HoldsPoints() bool {
	return r.Case() != nil && r.Case().Scheme.Variant == variant.Fine && !r.HoldsBlockMeans()
}

// Units gives the units of a field, or of "x", "y" or "time". It is "" for a pure number.
func (r *Run) Units(name string) string {
	units := r.attribute(name, "units")
	if r.fields[name] == nil && r.coordinates[name] == "" {
		units = unitsOf(r.Case(), name)
	}
	if units == "1" {
		return ""
	}
	return units
}

// unitsOf gives the units that a case, which may be nil, implies for a built-in field.
func unitsOf(c *casefile.Case, name string) string {
	for _, q := range casefile.Quantities() {
		if c != nil && q.Name == name {
			return c.Units.Of(q)
		}
	}
	return ""
}

// Units gives the units of "time" or of a column, or "" if they are not known.
func (t *Table) Units(column string) string {
	switch {
	case t.runCase == nil:
		return ""
	case column == "time", column == "dt":
		return t.runCase.Units.Time
	case column == "min_h":
		return unitsOf(t.runCase, "h")
	case column == "div_max", column == "div_mean":
		return unitsOf(t.runCase, "div_hb")
	case slices.Contains(t.data.Columns(), "probe"):
		return unitsOf(t.runCase, column)
	}
	return "" // A history's other columns are integrals, even those that have a field's name.
}

// LongName gives the file's own description of a field, or "".
func (r *Run) LongName(name string) string { return r.attribute(name, "long_name") }

func (r *Run) attribute(name, attribute string) string {
	if field := r.fields[name]; field != nil {
		return field.Variable().Text(attribute)
	}
	if v, err := r.file.Variable(r.coordinates[name]); err == nil {
		return v.Text(attribute)
	}
	return ""
}

// Case gives the case in the table's folder, or nil if there is none.
func (t *Table) Case() *casefile.Case { return t.runCase }

// Title gives the title of the table's case, or "".
func (t *Table) Title() string {
	if t.runCase == nil {
		return ""
	}
	return t.runCase.Title
}

package solver

import (
	"slices"
	"strings"
	"unicode"

	"mrswpar/internal/casefile"
	"mrswpar/io/netcdf"
)

// schemaOf describes a file of the named fields, all but its axes.
func schemaOf(c *casefile.Case, names []string) netcdf.Schema {
	s := netcdf.Schema{Float32: c.Output.Float32, Title: c.Title, Case: c.TOML(), Radius: c.Grid.Radius}
	units := map[string]string{"x": c.Units.Length, "y": c.Units.Length, "time": plainTimeUnit(c.Units.Time)}
	if c.Grid.Spherical() {
		units["cell_area"] = squared(c.Units.Length)
	}
	quantities := map[string]casefile.Quantity{}
	for _, q := range c.Quantities() {
		quantities[q.Name] = q
	}
	for _, name := range names {
		s.Fields = append(s.Fields, netcdf.Field{Name: name, LongName: quantities[name].LongName})
		if _, derived := c.FindDerived(name); derived {
			s.Gaps = append(s.Gaps, name)
		}
		units[name] = c.Units.Of(quantities[name])
	}
	if c.Units != (casefile.Units{}) {
		s.Units = units
	}
	return s
}

// squared writes the square of a unit as the CF conventions do: "m2", or "(10 km)2".
func squared(unit string) string {
	switch {
	case unit == "":
		return ""
	case strings.TrimFunc(unit, unicode.IsLetter) == "":
		return unit + "2"
	}
	return "(" + unit + ")2"
}

// plainTimeUnit gives the singular of the words that would make xarray turn times into durations.
func plainTimeUnit(unit string) string {
	if slices.Contains([]string{"days", "hours", "minutes", "seconds", "milliseconds", "microseconds", "nanoseconds"}, unit) {
		return strings.TrimSuffix(unit, "s")
	}
	return unit
}

// gridSchema describes a file of the named fields on the case's grid, coarsened as it asks.
func gridSchema(c *casefile.Case, names []string) netcdf.Schema {
	s := schemaOf(c, names)
	s.Coarsen = c.Output.Coarsen
	s.Y = netcdf.Axis{Cells: c.Grid.NY / c.Output.Coarsen, Low: c.Grid.Y[0], High: c.Grid.Y[1]}
	if !c.Grid.OneD {
		s.X = netcdf.Axis{Cells: c.Grid.NX / c.Output.Coarsen, Low: c.Grid.X[0], High: c.Grid.X[1]}
	}
	return s
}

// fileBytes is the size of a file with so many frames, without its header and coordinates.
func fileBytes(s netcdf.Schema, frames int) float64 {
	perCell := 8 * float64(frames) * float64(len(s.Fields))
	if s.Float32 {
		perCell /= 2
	}
	if s.Radius > 0 {
		perCell += 8 // cell_area
	}
	return perCell * float64(max(1, s.X.Cells)) * float64(s.Y.Cells)
}

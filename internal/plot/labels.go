package plot

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"mrswpar/internal/casefile"
	"mrswpar/internal/folder"
	"mrswpar/internal/plot/figure"
	"mrswpar/internal/results"
)

// panelTitle names what a panel's items share: field, probe, slice and time, and if asked the run and the grid.
func panelTitle(members []item, withRun, withGrid bool) string {
	const longest = 44 // letters that fit over a panel
	var parts []string
	for _, f := range []facet{byRun, byGrid, byProbe, bySlice, byTime} {
		text := members[0].tags[f].text
		wanted := (f != byRun || withRun) && (f != byGrid || withGrid)
		if text != "" && wanted && !varies(members, f) {
			parts = append(parts, text)
		}
	}
	if varies(members, byField) {
		// The legend names the fields. The title describes them only if one description fits all.
		if about := members[0].about; about != "" && !slices.ContainsFunc(members, func(it item) bool { return it.about != about }) {
			parts = slices.Insert(parts, 0, about)
		}
		return strings.Join(parts, ", ")
	}
	name := members[0].about
	if name == "" || utf8.RuneCountInString(name+strings.Join(parts, ", ")) > longest {
		name = members[0].tags[byField].text
	}
	return strings.Join(slices.Insert(parts, 0, name), ", ")
}

// legend names each of a panel's items by what tells it from the others.
func legend(members []item) []string {
	labels := make([]string, len(members))
	for _, f := range []facet{byField, byRun, byProbe, bySlice, byTime} {
		if !varies(members, f) {
			continue
		}
		for i, it := range members {
			if text := it.tags[f].text; labels[i] == "" {
				labels[i] = text
			} else if text != "" {
				labels[i] += ", " + text
			}
		}
	}
	return labels
}

// quantity describes a built-in field. For any other it is empty.
func quantity(field string) casefile.Quantity {
	for _, q := range casefile.Quantities() {
		if q.Name == field {
			return q
		}
	}
	return casefile.Quantity{}
}

func signOf(run *results.Run, field string) figure.Sign {
	switch q := quantity(field); {
	case run.IsTracer(field):
		return figure.Concentration
	case q.Name == "":
		return figure.Unknown
	case slices.Contains([]string{"dh", "du", "dv", "da", "db"}, field):
		return figure.Departure
	case q.Signed:
		return figure.Signed
	}
	return figure.Unsigned
}

// describeColumn puts a column of the history in words. Those that a case adds are integrals of fields.
func describeColumn(column string) string {
	return cmp.Or(map[string]string{
		"step": "steps taken", "dt": "time step", "mass": "mass", "energy": "total energy",
		"kinetic": "kinetic energy", "magnetic": "magnetic energy", "potential": "potential energy", "min_h": "least depth",
		"div_max": "largest divergence of the magnetic flux", "div_mean": "mean divergence of the magnetic flux",
		"rootless_faces": "faces whose depth had no root", "angular_momentum": "angular momentum",
		"power_forcing": "power of the forcing", "power_drag": "power of the drag", "power_viscosity": "power of the viscosity",
		"power_resistivity": "power of the resistivity", "power_scheme": "power of the scheme and the edges",
	}[column], "integral of "+column)
}

// runTags labels the runs as the request asks, or by their paths without the folders that all share.
func (r Request) runTags() []tag {
	if len(r.Labels) == 0 && len(r.Runs) == 2 && filepath.Clean(r.Runs[1]) == filepath.Join(r.Runs[0], folder.Averages) {
		return []tag{{value: r.Runs[0]}, {value: r.Runs[1], index: 1}} // a run beside its own averages needs no name
	}
	parts := make([][]string, len(r.Runs))
	for i, path := range r.Runs {
		parts[i] = strings.Split(filepath.Clean(path), string(filepath.Separator))
	}
	common := 0
	for !slices.ContainsFunc(parts, func(p []string) bool { return len(p) <= common+1 || p[common] != parts[0][common] }) {
		common++
	}
	tags := make([]tag, len(parts))
	for i, p := range parts {
		label := strings.Join(p[common:], string(filepath.Separator))
		if len(r.Labels) > 0 {
			label = r.Labels[i]
		}
		tags[i] = tag{label, label, i}
	}
	return tags
}

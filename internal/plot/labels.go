package plot

import (
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"mrswpar/internal/casefile"
	"mrswpar/internal/folder"
)

// panelTitle names what a panel's items share: always field, probe, slice and time, and the rest where it
// tells this panel from others.
func panelTitle(members, all []item, facets []facet) string {
	const longest = 44 // letters that fit over a panel
	var parts []string
	for _, f := range []facet{byRun, byGrid, byProbe, bySlice, byTime} {
		text := members[0].tags[f].text
		dull := f == byRun && !varies(all, f) || f == byGrid && !slices.Contains(facets, f)
		if text != "" && !dull && !varies(members, f) {
			parts = append(parts, text)
		}
	}
	// The axis names the field too, so its long name can give way.
	name := quantity(members[0].tags[byField].text).LongName
	if name != "" && !varies(members, byField) && utf8.RuneCountInString(name+strings.Join(parts, ", ")) <= longest {
		parts = slices.Insert(parts, 0, name)
	}
	return strings.Join(parts, ", ")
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

// quantity describes a field. One that the program does not know has no long name and is not signed.
func quantity(name string) casefile.Quantity {
	for _, q := range casefile.Quantities() {
		if q.Name == name {
			return q
		}
	}
	return casefile.Quantity{Name: name}
}

// runTags labels the runs as the request asks, or by their paths without the folders that all share.
func (r Request) runTags() []tag {
	if len(r.Labels) == 0 && len(r.Runs) == 2 && filepath.Clean(r.Runs[1]) == filepath.Join(r.Runs[0], folder.Averages) {
		return []tag{{index: 0}, {index: 1}} // one run, whose times tell its files apart
	}
	parts := make([][]string, len(r.Runs))
	for i, path := range r.Runs {
		parts[i] = strings.Split(filepath.Clean(path), string(filepath.Separator))
	}
	shared := 0
	for !slices.ContainsFunc(parts, func(p []string) bool { return len(p) <= shared+1 || p[shared] != parts[0][shared] }) {
		shared++
	}
	tags := make([]tag, len(parts))
	for i, p := range parts {
		tags[i] = tag{strings.Join(p[shared:], string(filepath.Separator)), i}
		if len(r.Labels) > 0 {
			tags[i].text = r.Labels[i]
		}
	}
	return tags
}

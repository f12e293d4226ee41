package plot

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"mrswpar/internal/plot/figure"
)

// facet is one way in which the items of a figure can differ.
type facet string

const (
	byField facet = "field"
	bySlice facet = "slice"
	byTime  facet = "time"
	byRun   facet = "run"
	byGrid  facet = "grid"
	byProbe facet = "probe"
	// byAxis keeps curves along x apart from those along y.
	byAxis facet = "axis"
)

// tag is an item's value of a facet. Two runs may have one label, so an index tells them apart.
type tag struct {
	text  string
	index int
}

// item is one curve or one map, as a panel that holds nothing else. It is read only when it is to be drawn.
type item struct {
	tags map[facet]tag
	read func() (figure.Panel, error)
}

const mostPanels = 64

// group sorts items into panels: one for each combination of the facets, of which the first varies slowest.
func group(items []item, facets []facet) ([][]item, error) {
	ranks := map[facet][]tag{}
	for _, f := range facets {
		ranks[f] = distinct(items, f)
	}
	order := func(a, b item) int {
		for _, f := range facets {
			if a.tags[f] != b.tags[f] {
				return cmp.Compare(slices.Index(ranks[f], a.tags[f]), slices.Index(ranks[f], b.tags[f]))
			}
		}
		return 0
	}
	var groups [][]item
	for _, next := range slices.SortedStableFunc(slices.Values(items), order) {
		if last := len(groups) - 1; last >= 0 && order(groups[last][0], next) == 0 {
			groups[last] = append(groups[last], next)
		} else {
			groups = append(groups, []item{next})
		}
	}
	if len(groups) > mostPanels {
		return nil, fmt.Errorf("the picture would have %d panels, and can have %d: choose fewer with --field and --time, or animate with --out FILE.gif",
			len(groups), mostPanels)
	}
	return groups, nil
}

// distinct lists a facet's values in the order of their first appearance.
func distinct(items []item, f facet) []tag {
	var tags []tag
	seen := map[tag]bool{}
	for _, it := range items {
		if t := it.tags[f]; !seen[t] {
			tags, seen[t] = append(tags, t), true
		}
	}
	return tags
}

func varies(items []item, f facet) bool { return len(distinct(items, f)) > 1 }

// facets returns those that the request gives a panel each, or else the defaults.
func (r Request) facets(defaults ...facet) []facet {
	if len(r.Panels) == 0 {
		return defaults
	}
	var facets []facet
	for _, word := range r.Panels {
		facets = append(facets, facet(word))
	}
	return facets
}

// compose reads the items and makes a figure of them.
func (r Request) compose(items []item, facets []facet, title string) (figure.Figure, error) {
	groups, err := group(items, append(facets, byAxis))
	if err != nil {
		return figure.Figure{}, err
	}
	f := figure.Figure{Title: cmp.Or(r.Title, title)}
	for _, members := range groups {
		panel, err := r.merge(members)
		if err != nil {
			return f, err
		}
		panel.Title = panelTitle(members, items, facets)
		f.Panels = append(f.Panels, panel)
	}
	f.Columns = cmp.Or(r.Columns, columns(groups, facets, f.Panels[0]))
	return f, r.setRanges(f.Panels)
}

// merge overlays the items of one panel.
func (r Request) merge(members []item) (figure.Panel, error) {
	var merged figure.Panel
	labels := legend(members)
	for i, it := range members {
		panel, err := it.read()
		if err != nil || panel.Map != nil {
			return panel, err
		}
		panel.Curves[0].Label = labels[i]
		if i == 0 {
			merged = panel
			continue
		}
		merged.Curves = append(merged.Curves, panel.Curves...)
		merged.X.Range, merged.Y.Range = merged.X.Range.Union(panel.X.Range), merged.Y.Range.Union(panel.Y.Range)
	}
	// The initial state is a reference only beside later ones.
	if !varies(members, byTime) {
		for i := range merged.Curves {
			merged.Curves[i].Reference = false
		}
	}
	var names []string
	for _, field := range distinct(members, byField) {
		if r.Relative {
			field.text += "(t)/" + field.text + "(0)"
		}
		names = append(names, field.text)
	}
	merged.Y.Label = strings.Join(names, ", ")
	return merged, nil
}

// columns gives the last facet that varies a column for each value, if that makes a table. Otherwise the panels wrap.
func columns(groups [][]item, facets []facet, first figure.Panel) int {
	const widest = 6
	n := len(groups)
	var leaders []item
	for _, members := range groups {
		leaders = append(leaders, members[0])
	}
	if first.Map != nil && first.X.Range.Length() > 2.5*first.Y.Range.Length() {
		return 1 + (n-1)/12
	}
	for _, f := range slices.Backward(facets) {
		if values := len(distinct(leaders, f)); 1 < values && values < n && values <= widest && n%values == 0 {
			return values
		}
	}
	switch {
	case n == 4:
		return 2
	case n <= 6 || n == 9:
		return 3
	case n <= 20:
		return 4
	}
	return widest
}

// setRanges applies the request's Range.
func (r Request) setRanges(panels []figure.Panel) error {
	switch r.Range {
	case "":
	case "common":
		shared := map[string]figure.Range{}
		for i := range panels {
			axis := panels[i].Values()
			if sofar, seen := shared[axis.Label]; seen {
				axis.Range = axis.Range.Union(sofar)
			}
			shared[axis.Label] = axis.Range
		}
		for i := range panels {
			panels[i].Values().Range = shared[panels[i].Values().Label]
		}
	default:
		span, ok := parseRange(r.Range)
		if !ok {
			return fmt.Errorf("--range %s: give a rising range, as in -1:1, or the word common", r.Range)
		}
		for i := range panels {
			panels[i].Values().Range, panels[i].Values().Tight = span, true
		}
	}
	return nil
}

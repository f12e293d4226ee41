package plot

import (
	"cmp"
	"fmt"
	"slices"

	"mrswpar/internal/plot/figure"
)

// compose reads the request's scene at some times, and makes a figure of it.
func (p *Picture) compose(times []string) (figure.Figure, error) {
	const mostPanels = 64
	r := p.request
	sc, err := p.scene(times)
	if err != nil {
		return figure.Figure{}, err
	}
	groups := group(sc.items, append(sc.facets, byAxis))
	if len(groups) > mostPanels {
		return figure.Figure{}, fmt.Errorf("the picture would have %d panels, and can have %d: choose fewer with --field and --time, or animate with --out FILE.gif",
			len(groups), mostPanels)
	}
	f := figure.Figure{Title: cmp.Or(r.Title, sc.title)}
	held := memoryGuard{items: len(sc.items)}
	severalRuns := varies(sc.items, byRun)
	for _, members := range groups {
		panel, err := p.overlay(members, &held)
		if err != nil {
			return f, err
		}
		panel.Title = panelTitle(members, severalRuns, slices.Contains(sc.facets, byGrid))
		f.Panels = append(f.Panels, panel)
	}
	f.Columns = cmp.Or(r.Columns, columns(groups, sc.facets, f.Panels[0]))
	return f, r.setRanges(f.Panels, groups)
}

// columns chooses how many panels stand in a row. Wide maps are stacked. Otherwise, if the panels make a table,
// each value of the last facet that varies gets a column.
func columns(groups [][]item, facets []facet, first figure.Panel) int {
	const widest = 6
	n := len(groups)
	var leaders []item
	for _, members := range groups {
		leaders = append(leaders, members[0])
	}
	if first.Map != nil && !first.Map.FreeAspect && !first.Map.Projection.Rounded() && first.X.Range.Length() > 2.5*first.Y.Range.Length() {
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

// setRanges applies the request's Range. By default the maps of a field share a colour scale, so that they can be
// compared by eye. Hovmöller diagrams along different lines do not, since a zonal mean may be far weaker than the field.
func (r Request) setRanges(panels []figure.Panel, groups [][]item) error {
	switch r.Range {
	case "each":
	case "common":
		shareRanges(panels, func(i int) string { return panels[i].Values().Label })
	case "":
		if panels[0].Map != nil {
			shareRanges(panels, func(i int) string {
				return fmt.Sprint(panels[i].Values().Label, "\n", panels[i].Values().Units, "\n", groups[i][0].tags[bySlice].value)
			})
		}
	default:
		span, ok := parseRange(r.Range)
		if !ok {
			return fmt.Errorf("--range %s: give a rising range, as in -1:1, or the word common or each", r.Range)
		}
		if span.Low <= 0 && panels[0].Values().Log {
			return fmt.Errorf("--range %s: a log axis needs a positive range, as in 1e-8:1", r.Range)
		}
		for i := range panels {
			panels[i].Values().Range, panels[i].Values().Tight = span, true
		}
	}
	return nil
}

// shareRanges gives one range of values to all panels that have the same key.
func shareRanges(panels []figure.Panel, key func(panel int) string) {
	shared := map[string]figure.Range{}
	for i := range panels {
		span := panels[i].Values().Range
		if sofar, seen := shared[key(i)]; seen {
			span = span.Union(sofar)
		}
		shared[key(i)] = span
	}
	for i := range panels {
		panels[i].Values().Range = shared[key(i)]
	}
}

// finishLogAxes refuses a figure in which no panel has a positive value for its log axis. It also limits a
// spectrum's axis to 16 decades, since values at round-off would otherwise squeeze the rest of the curve.
func (p *Picture) finishLogAxes() error {
	const spectrumDepth = 1e-16
	var empty []string
	for i := range p.figure.Panels {
		switch axis := p.figure.Panels[i].Values(); {
		case !axis.Log:
		case axis.Range.Length() < 0:
			empty = append(empty, p.figure.Panels[i].Title)
			p.remark("note: the panel of " + p.figure.Panels[i].Title + " has no positive value for its log axis")
		case p.request.Spectrum && !axis.Tight:
			axis.Range.Low = max(axis.Range.Low, spectrumDepth*axis.Range.High)
		}
	}
	switch {
	case len(empty) < len(p.figure.Panels):
		return nil
	case p.request.Spectrum:
		return fmt.Errorf("--spectrum: nothing varies in %s (%s), so there are no waves to draw: choose another --time or --field", p.request.Runs[0], empty[0])
	}
	return fmt.Errorf("--log: %s has no positive value: choose another --field, or leave out --log", empty[0])
}

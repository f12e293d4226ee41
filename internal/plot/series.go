package plot

import (
	"fmt"

	"mrswpar/internal/plot/figure"
	"mrswpar/internal/results"
)

// seriesFigure draws histories or probes against time.
func (r Request) seriesFigure() (figure.Figure, error) {
	z, err := r.zoom("t")
	if err != nil {
		return figure.Figure{}, err
	}
	read := results.History
	if r.Probes {
		read = results.Probes
	}
	tables := make([]*results.Table, len(r.Runs))
	for i, path := range r.Runs {
		if tables[i], err = read(path); err != nil {
			return figure.Figure{}, err
		}
	}
	switch {
	case len(r.Fields) > 0:
	case r.History && r.Relative:
		r.Fields = []string{"mass", "energy"} // the others may start at 0
	case r.Relative:
		r.Fields = []string{"h"}
	default:
		r.Fields = tables[0].Columns()
	}
	var items []item
	for _, column := range r.Fields {
		for i, run := range r.runTags() {
			for _, probe := range tables[i].Probes() {
				tags := map[facet]tag{byField: {text: column}, byRun: run, byProbe: {text: probe}}
				items = append(items, item{tags, func() (figure.Panel, error) { return r.seriesPanel(r.Runs[i], tables[i], column, probe, z) }})
			}
		}
	}
	return r.compose(items, r.facets(byField), "")
}

func (r Request) seriesPanel(run string, table *results.Table, column, probe string, z zoom) (figure.Panel, error) {
	times, values, err := table.Series(column, probe)
	if err != nil {
		return figure.Panel{}, err
	}
	if first := values[0]; r.Relative {
		if first == 0 {
			return figure.Panel{}, fmt.Errorf("--relative: %s starts at 0 in %s: choose another --field, or draw it as it is", column, run)
		}
		for i := range values {
			values[i] /= first
		}
	}
	shown, err := z.of("t", figure.Empty().With(times...), run)
	if err != nil {
		return figure.Panel{}, err
	}
	return curvePanel(figure.Axis{Label: "t", Range: shown, Tight: true}, times, values), nil
}

package plot

import (
	"fmt"
	"slices"

	"mrswpar/internal/plot/figure"
	"mrswpar/internal/results"
)

// seriesScene draws histories, budgets or probes against time.
func (p *Picture) seriesScene() (scene, error) {
	r := p.request
	z, err := p.zoom("t")
	if err != nil {
		return scene{}, err
	}
	read := results.History
	if r.Probes {
		read = results.Probes
	}
	tables, titles := make([]*results.Table, len(r.Runs)), make([]string, len(r.Runs))
	for i, path := range r.Runs {
		if tables[i], err = read(path); err != nil {
			return scene{}, err
		}
		titles[i] = tables[i].Title()
	}
	sc := scene{facets: r.facets(byField), title: shared(titles)}
	if r.Budget {
		sc.facets = r.facets(byRun)
		sc.items, err = p.budgetItems(tables, z)
		return sc, err
	}
	for _, column := range r.tableColumns(tables) {
		about := quantity(column).LongName
		if r.History {
			about = describeColumn(column)
		}
		for i, run := range r.runTags() {
			probes := tables[i].Probes()
			if err := checkRoomForItems(len(probes)); err != nil {
				return scene{}, err
			}
			for _, probe := range probes {
				s := series{r.Runs[i], tables[i], column, probe}
				tags := map[facet]tag{byField: named(column), byRun: run, byProbe: named(probe), byAxis: named("time")}
				sc.items = append(sc.items, item{tags, about, func() (figure.Panel, error) { return p.seriesPanel(s, z) }})
			}
		}
	}
	return sc, nil
}

// tableColumns returns the columns that the request names. If it names none, they are those that all runs have and
// that can be drawn.
func (r Request) tableColumns(tables []*results.Table) []string {
	switch {
	case len(r.Fields) > 0:
		return r.Fields
	case r.History && r.Relative:
		return []string{"mass", "energy"} // the others may start at 0
	case r.Relative:
		return []string{"h"}
	}
	all := tables[0].Columns()
	drawable := slices.DeleteFunc(slices.Clone(all), func(column string) bool {
		lacks := func(t *results.Table) bool { return !slices.Contains(t.Columns(), column) }
		return slices.ContainsFunc(tables, lacks) || r.Log && !slices.ContainsFunc(tables, func(t *results.Table) bool { return everPositive(t, column) })
	})
	if len(drawable) == 0 {
		return all // reading them will say what is wrong
	}
	return drawable
}

func everPositive(table *results.Table, column string) bool {
	return slices.ContainsFunc(table.Probes(), func(probe string) bool {
		_, values, err := table.Series(column, probe)
		return err != nil || slices.ContainsFunc(values, func(v float64) bool { return v > 0 })
	})
}

// series is one column of a run's history, or of one of its probes.
type series struct {
	run           string
	table         *results.Table
	column, probe string
}

func (s series) String() string {
	if s.probe != "" {
		return fmt.Sprintf("%s at %s in %s", s.column, s.probe, s.run)
	}
	return s.column + " in " + s.run
}

func (p *Picture) seriesPanel(s series, z zoom) (figure.Panel, error) {
	r := p.request
	times, values, err := s.table.Series(s.column, s.probe)
	if err != nil {
		return figure.Panel{}, err
	}
	panel := figure.Panel{
		X: figure.Axis{Label: "t", Units: s.table.Units("time"), Tight: true},
		Y: figure.Axis{Label: s.column, Units: s.units()},
	}
	if panel.X.Range, err = z.of("t", figure.Empty().With(times...), s.run); err != nil {
		return panel, err
	}
	if r.History && s.column == "dt" {
		if times, values, err = p.timeSteps(s, times, values); err != nil {
			return panel, err
		}
	}
	if first := values[0]; r.Relative {
		if first == 0 {
			return panel, fmt.Errorf("--relative: %s starts at 0 in %s: choose another --field, or draw it as it is", s.column, s.run)
		}
		for i := range values {
			values[i] /= first
		}
		panel.Y = figure.Axis{Label: s.column + "(t)/" + s.column + "(0)"}
	}
	panel.Curves = []figure.Curve{{X: times, Y: values}}
	if window, wanted := parseRange(r.Growth); wanted {
		fit, err := fitExponential(times, values, window)
		if err != nil {
			return panel, fmt.Errorf("--growth %s: %v %w", r.Growth, s, err)
		}
		if fit.misfit > poorFit {
			p.remark(fmt.Sprintf("note: %v is far from an exponential in that window, so its rate means little", s))
		}
		p.Findings = append(p.Findings, fit.report(s, panel.X.Units))
		panel.Curves = append(panel.Curves, fit.curve(s.column, panel.X.Units))
	}
	return panel, nil
}

// units gives the units of the series. Those of an integral in the history are its integrand's times an area, or in
// 1-D times a length.
func (s series) units() string {
	c := s.table.Case()
	if units := s.table.Units(s.column); units != "" || c == nil || s.probe != "" {
		return units
	}
	factors := []string{c.Units.Length, c.Units.Length}
	if c.Grid.OneD {
		factors = factors[:1]
	}
	var integrand []string
	switch column := s.column; {
	case slices.Contains(c.History.Integrals, column):
		integrand = []string{column}
	case column == "mass":
		integrand = []string{"h"}
	case slices.Contains([]string{"energy", kinetic, magnetic, "potential"}, column):
		integrand = []string{"h", "u", "u"}
	case slices.Contains(powerColumns(), column):
		integrand, factors = []string{"h", "u", "u"}, append(factors, inverse(c.Units.Time))
	case column == "angular_momentum":
		integrand, factors = []string{"hu"}, append(factors, c.Units.Length)
	default:
		integrand = []string{column}
	}
	for _, field := range integrand {
		factors = append(factors, c.Units.Of(quantity(field)))
	}
	if slices.Contains(factors, "") {
		return ""
	}
	return multiplyUnits(factors...)
}

package plot

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate"

	"mrswpar/internal/plot/figure"
	"mrswpar/internal/results"
)

const powerPrefix = "power_"

// powerColumns lists the history's columns that sum to the rate of change of the energy.
func powerColumns() []string {
	return []string{"power_forcing", "power_drag", "power_viscosity", "power_resistivity", "power_scheme"}
}

// budget is the energy budget of one run.
type budget struct {
	series
	times, energy, sum []float64
	powers             map[string][]float64 // by column
}

func readBudget(run string, table *results.Table) (b budget, err error) {
	b = budget{series: series{run: run, table: table, column: powerColumns()[0]}, powers: map[string][]float64{}}
	if !slices.Contains(table.Columns(), b.column) {
		return b, fmt.Errorf("--budget: the history of %s has no powers: run it with history.budget = true", run)
	}
	if b.times, b.energy, err = table.Series("energy", ""); err != nil {
		return b, err
	}
	b.sum = make([]float64, len(b.times))
	for _, column := range powerColumns() {
		if _, b.powers[column], err = table.Series(column, ""); err != nil {
			return b, err
		}
		floats.Add(b.sum, b.powers[column])
	}
	return b, nil
}

// budgetItems lists the curves of each run's powers, and of their sum.
func (p *Picture) budgetItems(tables []*results.Table, z zoom) (items []item, err error) {
	budgets := make([]budget, len(tables))
	for i, table := range tables {
		if budgets[i], err = readBudget(p.request.Runs[i], table); err != nil {
			return nil, err
		}
	}
	columns := p.budgetColumns(budgets)
	for i, run := range p.request.runTags() {
		b := budgets[i]
		time := figure.Axis{Label: "t", Units: b.table.Units("time"), Tight: true}
		if time.Range, err = z.of("t", figure.Empty().With(b.times...), b.run); err != nil {
			return nil, err
		}
		add := func(name tag, curve figure.Curve) {
			panel := figure.Panel{X: time, Y: figure.Axis{Label: "power", Units: b.units()}, Curves: []figure.Curve{curve}}
			tags := map[facet]tag{byField: name, byRun: run, byAxis: named("time")}
			items = append(items, item{tags, "energy budget", func() (figure.Panel, error) { return panel, nil }})
		}
		p.checkBudget(b, time.Range)
		for _, column := range columns {
			add(tag{text: strings.TrimPrefix(column, powerPrefix), value: column}, figure.Curve{X: b.times, Y: b.powers[column]})
		}
		if len(p.request.Fields) == 0 {
			add(named("sum"), figure.Curve{X: b.times, Y: b.sum, Fit: true})
		}
	}
	return items, nil
}

// budgetColumns returns the powers that the request names. Otherwise a CSV file gets all, and a picture those that are
// not zero throughout. Every run gets the same, so that a colour means one term in all panels.
func (p *Picture) budgetColumns(budgets []budget) []string {
	if len(p.request.Fields) > 0 {
		return p.request.Fields
	}
	return slices.DeleteFunc(powerColumns(), func(column string) bool {
		acts := func(b budget) bool { return floats.Norm(b.powers[column], 1) != 0 }
		return p.format != "" && !slices.ContainsFunc(budgets, acts)
	})
}

// checkBudget integrates the powers over the times that are shown, and reports them beside the change of the energy.
func (p *Picture) checkBudget(b budget, shown figure.Range) {
	first, end := within(b.times, shown)
	if end-first < 2 || !slices.IsSorted(b.times) {
		return
	}
	work := func(power []float64) float64 { return integrate.Trapezoidal(b.times[first:end], power[first:end]) }
	change, total, largest := b.energy[end-1]-b.energy[first], work(b.sum), 0.0
	var terms []string
	for _, column := range powerColumns() {
		term := work(b.powers[column])
		terms, largest = append(terms, fmt.Sprintf("%s %.4g", strings.TrimPrefix(column, powerPrefix), term)), max(largest, math.Abs(term))
	}
	p.Findings = append(p.Findings, fmt.Sprintf("from t = %s to %s the energy of %s changes by %.4g, and the powers integrate to %.4g: %s",
		results.FormatTime(b.times[first]), results.FormatTime(b.times[end-1]), b.run, change, total, strings.Join(terms, ", ")))
	const tolerated, roundOff = 0.05, 1e-12
	if math.Abs(change-total) > tolerated*largest+roundOff*math.Abs(b.energy[first]) {
		p.remark("note: the budget of " + b.run + " does not close. If the powers vary between rows, lower history.steps. " +
			"What remains is the error of the time steps, which falls with time.cfl")
	}
}

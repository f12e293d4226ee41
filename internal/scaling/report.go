package scaling

import (
	"cmp"
	"fmt"
	"strings"

	"mrswpar/internal/plot"
	"mrswpar/io/history"
)

// Heading goes above the Rows of a table.
const Heading = "study   ranks  layout           grid  Mupdates/s  speed-up  efficiency"

// Row is a line of the table.
func (p Point) Row() string {
	return fmt.Sprintf("%-6s %6d %7s %14s %11.1f %9.2f %10.0f%%",
		p.Kind, p.Ranks, p.Layout, fmt.Sprintf("%dx%d", p.NX, p.NY), p.Speed/1e6, p.SpeedUp, 100*p.Efficiency)
}

// WriteCSV saves the points, with the highest time over the ranks in each part of a run.
func WriteCSV(path string, points []Point) error {
	columns := strings.Split("study,ranks,layout,nx,ny,steps,seconds,updates_per_second,speedup,efficiency", ",")
	for _, part := range (Point{}).Parts() {
		columns = append(columns, strings.ReplaceAll(part.Name, " ", "_"))
	}
	table, err := history.Create(path, columns)
	if err != nil {
		return err
	}
	for _, p := range points {
		table.Text(p.Kind)
		table.Int(int64(p.Ranks))
		table.Text(p.Layout)
		for _, count := range []int64{int64(p.NX), int64(p.NY), p.Steps} {
			table.Int(count)
		}
		for _, value := range []float64{p.Seconds, p.Speed, p.SpeedUp, p.Efficiency} {
			table.Float(value)
		}
		for _, part := range p.Parts() {
			table.Float(part.Highest)
		}
		err = cmp.Or(err, table.EndRow())
	}
	return cmp.Or(err, table.Close())
}

// Draw plots the speed-up and the efficiency of each kind of study against the ideal.
func Draw(path string, points []Point) error {
	speedUp := plot.Chart{Title: "Speed-up", XLabel: "ranks", YLabel: "speed over the first run's", LogX: true, LogY: true}
	efficiency := plot.Chart{Title: "Efficiency", XLabel: "ranks", YLabel: "per cent", LogX: true}
	var ranks []float64
	for _, kind := range []string{Strong, Weak} {
		var x, gains, shares []float64
		for _, p := range points {
			if p.Kind == kind {
				x, gains, shares = append(x, float64(p.Ranks)), append(gains, p.SpeedUp), append(shares, 100*p.Efficiency)
			}
		}
		if x != nil {
			ranks = []float64{x[0], x[len(x)-1]}
			speedUp.Series = append(speedUp.Series, plot.Series{Name: kind, X: x, Y: gains})
			efficiency.Series = append(efficiency.Series, plot.Series{Name: kind, X: x, Y: shares})
		}
	}
	speedUp.Series = append(speedUp.Series, plot.Series{Name: "ideal", X: ranks, Y: []float64{1, ranks[1] / ranks[0]}, Reference: true})
	efficiency.Series = append(efficiency.Series, plot.Series{Name: "ideal", X: ranks, Y: []float64{100, 100}, Reference: true})
	return plot.SaveCharts(path, speedUp, efficiency)
}

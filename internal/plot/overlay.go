package plot

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"mrswpar/internal/plot/figure"
)

// overlay reads the items of one panel: a map, or any number of curves.
func (p *Picture) overlay(members []item, held *memoryGuard) (figure.Panel, error) {
	var (
		merged           figure.Panel
		names            []string
		xUnits, yUnits   []string
		labels           = legend(members)
		timesAreOverlaid = varies(members, byTime)
	)
	for i, it := range members {
		panel, err := it.read()
		if err != nil {
			return panel, err
		}
		if panel.Map != nil {
			return panel, held.add(panel)
		}
		if i == 0 {
			merged = figure.Panel{X: panel.X, ShadeFrom: panel.ShadeFrom, Y: figure.Axis{Range: figure.Empty(), Log: p.request.Log || p.request.Spectrum}}
		}
		merged.X.Range = merged.X.Range.Union(panel.X.Range)
		if panel.ShadeFrom != merged.ShadeFrom {
			merged.ShadeFrom = 0 // the runs' grids differ
		}
		if !slices.Contains(names, panel.Y.Label) {
			names = append(names, panel.Y.Label)
		}
		xUnits, yUnits = append(xUnits, panel.X.Units), append(yUnits, panel.Y.Units)

		curve := &panel.Curves[0]
		curve.Label = labels[i]
		curve.Reference = curve.Reference && timesAreOverlaid // the initial state is dashed only beside later ones
		p.prune(curve, panel.X.Range, merged.Y.Log, it.tags[byField].text)
		merged.Y.Cover(curve.Y...)
		if len(panel.Curves) > 1 {
			nameFit(curve, &panel.Curves[1], it.tags[byField].text, i == len(members)-1)
		}
		merged.Curves = append(merged.Curves, panel.Curves...)
		if err := held.add(panel); err != nil {
			return merged, err
		}
	}
	merged.X.Units, merged.Y.Units, merged.Y.Label = shared(xUnits), shared(yUnits), strings.Join(names, ", ")
	if merged.X.Units != cmp.Or(xUnits...) || !varies(members, byField) && merged.Y.Units != cmp.Or(yUnits...) {
		p.remark(fmt.Sprintf("warning: the runs do not give %s against %s in the same units, and nothing is converted", merged.Y.Label, merged.X.Label))
	}
	return merged, nil
}

// nameFit labels a curve and its fit. All fits are drawn alike, so if a panel has several, each rate goes in its curve's label.
func nameFit(curve, fit *figure.Curve, field string, last bool) {
	if curve.Label == "" {
		curve.Label = field
		return
	}
	curve.Label, fit.Label = curve.Label+": "+fit.Label, ""
	if last {
		fit.Label = "fits"
	}
}

// prune reduces a curve to what a panel can show of it.
func (p *Picture) prune(curve *figure.Curve, shown figure.Range, log bool, field string) {
	first, end := within(curve.X, shown)
	// One point beyond each end takes the line up to the frame.
	if first > 0 && (first == len(curve.X) || curve.X[first] > shown.Low) {
		first--
	}
	if end < len(curve.X) && (end == 0 || curve.X[end-1] < shown.High) {
		end++
	}
	x, y := curve.X[first:end], curve.Y[first:end]
	if log {
		if slices.ContainsFunc(y, func(v float64) bool { return v < 0 }) {
			p.remark("note: " + field + " has negative values, which a log axis leaves out")
		}
		for i, v := range y {
			if v <= 0 {
				y[i] = math.NaN()
			}
		}
		if !p.animated() && !slices.ContainsFunc(y, func(v float64) bool { return v > 0 }) && curve.Label != "" {
			p.remark(fmt.Sprintf("note: the curve of %s for %s has no positive value, and is left out", field, curve.Label))
			curve.Label = ""
		}
	}
	curve.X, curve.Y = figure.Thin(x, y)
}

// within returns the part of some rising values that lies in a range.
func within(x []float64, r figure.Range) (first, end int) {
	first, _ = slices.BinarySearch(x, r.Low)
	end, _ = slices.BinarySearch(x, math.Nextafter(r.High, math.Inf(1)))
	return first, end
}

package plot

import (
	"fmt"
	"slices"

	"mrswpar/internal/plot/figure"
	"mrswpar/internal/results"
)

// along names the coordinate that varies on the cut.
func (c cut) along() string {
	if c.fixed == "y" {
		return "x"
	}
	return "y"
}

func (r Request) profileItems(shots []shot) ([]item, error) {
	cuts, err := r.cuts()
	if err != nil {
		return nil, err
	}
	if len(cuts) == 0 {
		cuts = []cut{{}} // 1-D runs, whole
	}
	var coordinates []string
	for _, c := range cuts {
		if !slices.Contains(coordinates, c.along()) {
			coordinates = append(coordinates, c.along())
		}
	}
	z, err := r.zoom(coordinates...)
	if err != nil {
		return nil, err
	}
	var items []item
	for _, field := range r.Fields {
		for _, s := range shots {
			for _, c := range cuts {
				tags := s.tags(field)
				tags[byAxis] = tag{text: c.along()}
				if c.fixed != "" {
					tags[bySlice] = tag{text: fmt.Sprintf("%s = %g", c.fixed, c.at)}
				}
				items = append(items, item{tags, func() (figure.Panel, error) { return s.profile(field, c, z) }})
			}
		}
	}
	return items, nil
}

func (s shot) profile(field string, c cut, z zoom) (figure.Panel, error) {
	rows, err := s.run.Field(field, s.frame)
	if err != nil {
		return figure.Panel{}, err
	}
	values, err := s.line(rows, c)
	if err != nil {
		return figure.Panel{}, err
	}
	w, err := s.window(c.along(), z)
	if err != nil {
		return figure.Panel{}, err
	}
	centres := make([]float64, len(values))
	for i := range centres {
		centres[i] = w.axis.Centre(i)
	}
	panel := curvePanel(w.shown, centres, values)
	panel.Curves[0].Reference = len(s.run.Window) == 0 && len(s.run.Times) > 0 && s.run.Times[s.frame] == 0
	return panel, nil
}

// line reads a field along a cut, interpolating between the two nearest rows or columns.
// A 1-D run is the same at every x.
func (s shot) line(rows results.Rows, c cut) ([]float64, error) {
	before, after, weight := 0, 0, 0.0
	switch across := s.axis(c.fixed); {
	case !s.run.Grid.Planar && c.fixed == "y":
		return nil, fmt.Errorf("--slice y=%g: %s is 1-D along y, so it can join only slices of fixed x", c.at, s.run.Name)
	case s.run.Grid.Planar:
		const slack = 1e-6 // the edges are known only from the centres
		share := (c.at - across.Low) / across.Length()
		if share < -slack || share > 1+slack {
			return nil, fmt.Errorf("--slice %s=%g lies outside %s, which has %s", c.fixed, c.at, s.run.Name, s.run.Grid.Domain())
		}
		before, after, weight = figure.Bracket(share, across.Cells)
	}

	values := make([]float64, s.axis(c.along()).Cells)
	if c.fixed == "y" {
		north := make([]float64, len(values))
		if err := rows(before, 0, values); err != nil {
			return nil, err
		}
		if err := rows(after, 0, north); err != nil {
			return nil, err
		}
		for i := range values {
			values[i] = figure.Blend(values[i], north[i], weight)
		}
		return values, nil
	}
	pair := make([]float64, after-before+1)
	for j := range values {
		if err := rows(j, before, pair); err != nil {
			return nil, err
		}
		values[j] = figure.Blend(pair[0], pair[after-before], weight)
	}
	return values, nil
}

// curvePanel holds the part of a curve, whose x rises, that an axis shows.
func curvePanel(shown figure.Axis, x, y []float64) figure.Panel {
	first, _ := slices.BinarySearch(x, shown.Range.Low)
	last, _ := slices.BinarySearch(x, shown.Range.High)
	// One point beyond each end takes the line up to the frame.
	first, end := max(first-1, 0), min(last+1, len(x))
	var curve figure.Curve
	curve.X, curve.Y = figure.Thin(x[first:end], y[first:end])
	return figure.Panel{X: shown, Y: figure.Axis{Range: figure.Empty().With(curve.Y...)}, Curves: []figure.Curve{curve}}
}

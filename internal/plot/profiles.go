package plot

import (
	"errors"
	"fmt"
	"slices"

	"mrswpar/internal/plot/figure"
)

// profileScene draws curves along cuts through 2-D runs, and along 1-D runs.
func (p *Picture) profileScene(times []string) (scene, error) {
	r := p.request
	cuts, err := r.cuts()
	switch {
	case err != nil:
		return scene{}, err
	case r.decorated():
		return scene{}, errors.New("--contours and --lines need a map: a 2-D run, and no --slice")
	case r.Projection != "":
		return scene{}, fmt.Errorf("--projection needs a map, and %s has only latitudes: leave it out", r.Runs[0])
	case len(cuts) == 0:
		cuts = []cut{{}}
	case !slices.ContainsFunc(p.sources, source.twoD) && !onlyZonalMeans(cuts):
		return scene{}, fmt.Errorf("--slice needs a 2-D run, and %s is 1-D", r.Runs[0])
	}
	z, err := p.zoom(coordinatesAlong(cuts)...)
	if err != nil {
		return scene{}, err
	}
	sc := scene{facets: r.facets(byField, bySlice), title: p.title()}
	if slices.Equal(slices.Sorted(slices.Values(r.Fields)), []string{"coriolis_y", "pressure_y"}) {
		sc.facets = r.facets(byRun, byTime, bySlice) // the two sides of one balance share a panel
	}
	for _, field := range r.Fields {
		for _, source := range p.sources {
			for _, c := range cuts {
				items, err := p.profileItems(source, field, c, times, z)
				if err != nil {
					return scene{}, err
				}
				sc.items = append(sc.items, items...)
			}
		}
	}
	return sc, nil
}

func (p *Picture) profileItems(source source, field string, c cut, times []string, z zoom) ([]item, error) {
	run, err := source.fileWith(field, c)
	if err != nil {
		return nil, err
	}
	if err := p.request.checkCut(snapshot{run: run}, c); err != nil {
		return nil, err
	}
	snapshots, err := p.snapshots(run, source.tag, times)
	items := make([]item, len(snapshots))
	for i, s := range snapshots {
		items[i] = s.item(field, func() (figure.Panel, error) { return s.profile(field, c, z) })
		items[i].tags[byAxis], items[i].tags[bySlice] = named(run.Grid.Name(c.along())), c.tag(run)
	}
	return items, err
}

func (s snapshot) profile(field string, c cut, z zoom) (figure.Panel, error) {
	w, err := s.window(c.along(), z)
	if err != nil {
		return figure.Panel{}, err
	}
	// The curve has one more cell at each end than the window, to take it up to the frame.
	first, end := w.first-1, w.first+w.cells+1
	if !w.wraps {
		first, end = max(first, 0), min(end, w.axis.Cells)
	}
	curve := figure.Curve{X: make([]float64, end-first), Y: make([]float64, end-first)}
	if err := w.over(lineByFrame(s.run, field, c))(s.frame, first, curve.Y); err != nil {
		return figure.Panel{}, err
	}
	for i := range curve.X {
		curve.X[i] = w.axis.Centre(first + i)
	}
	curve.Reference = len(s.run.Window) == 0 && len(s.run.Times) > 0 && s.run.Times[s.frame] == 0
	return figure.Panel{X: w.shown, Y: figure.Axis{Label: field, Units: s.run.Units(field)}, Curves: []figure.Curve{curve}}, nil
}

package plot

import (
	"errors"
	"fmt"
	"slices"

	"mrswpar/internal/plot/figure"
	"mrswpar/internal/results"
)

// hovmollerScene draws maps of a field along a cut against time.
func (p *Picture) hovmollerScene() (scene, error) {
	r := p.request
	cuts, err := r.cuts()
	if err != nil {
		return scene{}, err
	}
	z, err := p.zoom(append(coordinatesAlong(cuts), "t")...)
	if err != nil {
		return scene{}, err
	}
	limit := r.mapCells(len(r.Fields) * len(p.sources) * len(cuts))
	if len(cuts) > 1 && slices.ContainsFunc(p.sources, func(s source) bool { return !s.twoD() }) {
		return scene{}, errors.New("--hovmoller: a 1-D run has only one line, along y: give x=mean alone")
	}
	sc := scene{facets: append(r.facets(), byField, bySlice, byRun), title: p.title(), maps: true}
	for _, field := range r.Fields {
		for _, source := range p.sources {
			for _, c := range cuts {
				run, err := source.fileWith(field, c)
				if err != nil {
					return scene{}, err
				}
				if len(run.Times) < 2 {
					return scene{}, fmt.Errorf("--hovmoller needs two times or more, and %s has one: set output.every, or zonal.every for x=mean", run.Name)
				}
				s := snapshot{run: run, tag: source.tag}
				if err := r.checkCut(s, c); err != nil {
					return scene{}, err
				}
				it := s.item(field, func() (figure.Panel, error) { return r.hovmollerPanel(run, field, c, z, limit) })
				delete(it.tags, byTime)
				if run.Grid.TwoD || run.Zonal {
					it.tags[bySlice] = c.tag(run)
				}
				sc.items = append(sc.items, it)
			}
		}
	}
	return sc, nil
}

// hovmollerPanel keeps x horizontal and y vertical, as on a map. Time takes the other axis.
func (r Request) hovmollerPanel(run *results.Run, field string, c cut, z zoom, limit int) (figure.Panel, error) {
	space, err := snapshot{run: run}.window(c.along(), z)
	if err != nil {
		return figure.Panel{}, err
	}
	time := figure.Axis{Label: "t", Units: run.Units("time"), Tight: true}
	if time.Range, err = z.of("t", figure.Empty().With(run.Times...), run.Name); err != nil {
		return figure.Panel{}, err
	}
	first := run.Nearest(time.Range.Low)
	frames := window{axis: results.Axis{Cells: len(run.Times), High: 1}, first: first, cells: run.Nearest(time.Range.High) - first + 1}

	m := r.newMap(run, field)
	m.FreeAspect = true
	m.Field, err = sample(space.over(lineByFrame(run, field, c)), space, frames, limit, &m.Colours)
	if err != nil {
		return figure.Panel{}, err
	}
	// Frames need not be equally spaced. Where they were averaged into rows, their times are averaged alike.
	times, err := sample(func(frame, _ int, dst []float64) error {
		dst[0] = run.Times[frame]
		return nil
	}, window{axis: results.Axis{Cells: 1, High: 1}, cells: 1}, frames, limit, new(figure.Axis))
	m.Field.Y, m.Field.Ys = time.Range, times.Values
	if c.along() == "x" {
		return figure.Panel{X: space.shown, Y: time, Map: m}, err
	}
	m.Field = m.Field.Transposed()
	return figure.Panel{X: time, Y: space.shown, Map: m}, err
}

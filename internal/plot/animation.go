package plot

import (
	"fmt"
	"slices"
	"strconv"

	"mrswpar/internal/plot/figure"
	"mrswpar/internal/results"
)

// prepareAnimation reads every frame once, to find the ranges that hold them all.
func (p *Picture) prepareAnimation() (err error) {
	if len(p.request.Fields) == 0 {
		p.request.Fields = p.runs[0].Stored()[:1]
	}
	if len(p.request.Times) == 0 || p.request.allTimes() {
		p.times, err = results.CommonTimes(slices.DeleteFunc(slices.Clone(p.runs), func(r *results.Run) bool { return len(r.Window) > 0 }))
	} else {
		p.times, err = p.request.times()
	}
	if err != nil {
		return err
	}
	if len(p.times) == 0 {
		return fmt.Errorf("%s has no times to animate: draw it as .png, .svg or .pdf", p.runs[0].Name)
	}
	for i, t := range p.times {
		f, err := p.figureAt(t)
		if err != nil {
			return err
		}
		if i == 0 {
			p.figure = f
		}
		for k := range f.Panels {
			all := p.figure.Panels[k].Values()
			all.Range = all.Range.Union(f.Panels[k].Values().Range)
		}
	}
	return nil
}

func (p *Picture) figureAt(t float64) (figure.Figure, error) {
	r := p.request
	r.Times = []string{strconv.FormatFloat(t, 'g', -1, 64)}
	return r.fieldFigure(p.runs)
}

// frames yields the animation's figures, each with the ranges of all.
func (p *Picture) frames(yield func(figure.Figure, error) bool) {
	for _, t := range p.times {
		f, err := p.figureAt(t)
		for k := range f.Panels {
			f.Panels[k].Values().Range = p.figure.Panels[k].Values().Range
		}
		if !yield(f, err) {
			return
		}
	}
}

package plot

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"mrswpar/internal/plot/figure"
	"mrswpar/internal/results"
)

// prepareAnimation reads every frame once, to find the ranges that hold them all.
func (p *Picture) prepareAnimation() (err error) {
	if p.times, err = p.animationTimes(); err != nil {
		return err
	}
	if len(p.times) == 0 {
		return fmt.Errorf("%s has no times to animate: draw it as .png, .svg or .pdf", p.request.Runs[0])
	}
	if len(p.times) <= 2 && len(p.request.Times) == 0 {
		p.remark("note: the film has no frames between its first and last; for more, run the case with a short output.every")
	}
	for i, t := range p.times {
		f, err := p.figureAt(t)
		if err != nil {
			return err
		}
		if i == 0 {
			p.figure = f
		}
		if len(f.Panels) != len(p.figure.Panels) {
			return errors.New("--panels time cannot be animated for files whose frames differ in time: leave it out")
		}
		for k := range f.Panels {
			all := p.figure.Panels[k].Values()
			all.Range = all.Range.Union(f.Panels[k].Values().Range)
		}
	}
	return nil
}

// animationTimes returns the times that the request lists, or else those at which every file that it reads has a frame.
func (p *Picture) animationTimes() ([]float64, error) {
	r := p.request
	if len(r.Times) > 0 && !meansAll(r.Times) {
		return parseTimes(r.Times)
	}
	cuts, err := r.cuts()
	if err != nil {
		return nil, err
	}
	if len(cuts) == 0 {
		cuts = []cut{{}}
	}
	var runs []*results.Run
	for _, source := range p.sources {
		for _, field := range r.Fields {
			for _, c := range cuts {
				run, err := source.fileWith(field, c)
				if err != nil {
					return nil, err
				}
				if len(run.Window) == 0 && !slices.Contains(runs, run) {
					runs = append(runs, run)
				}
			}
		}
	}
	return results.CommonTimes(runs)
}

func (p *Picture) figureAt(t float64) (figure.Figure, error) {
	return p.compose([]string{strconv.FormatFloat(t, 'g', -1, 64)})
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

package plot

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"mrswpar/internal/folder"
	"mrswpar/internal/results"
)

// source is the open files of one run.
type source struct {
	tag    tag
	frames *results.Run // nil if the run has only zonal means
	zonal  *results.Run // nil unless the request asks for zonal means and the run has stored some
}

// overviewFields is the most fields that are drawn unasked.
const overviewFields = 12

// open opens the runs' files, and chooses the fields if the request names none.
func (p *Picture) open() error {
	cuts, err := p.request.cuts()
	if err != nil {
		return err
	}
	if err := p.openFiles(cuts); err != nil {
		return err
	}
	if slices.ContainsFunc(p.sources, func(s source) bool { return !s.main().Grid.Spherical() }) {
		for _, s := range p.sources {
			s.main().PreferPlane()
		}
	}
	if err := p.checkGeometry(cuts); err != nil {
		return err
	}
	switch first := p.sources[0]; {
	case len(p.request.Fields) > 0:
	case p.request.Spectrum:
		p.request.Fields, err = p.defaultEnergies()
	default:
		stored := first.main().Stored()
		if onlyZonalMeans(cuts) && first.zonal != nil {
			stored = first.zonal.Stored()
		}
		if p.animated() {
			stored = stored[:1]
		}
		p.request.Fields = stored[:min(len(stored), overviewFields)]
	}
	return err
}

func (p *Picture) openFiles(cuts []cut) (err error) {
	var paths []string
	var withFrames []*source
	p.sources = make([]source, len(p.request.Runs))
	for i, tag := range p.request.runTags() {
		path, s := p.request.Runs[i], &p.sources[i]
		s.tag = tag
		if slices.ContainsFunc(cuts, cut.isZonalMean) && holds(path, folder.Zonal) {
			if s.zonal, err = results.OpenZonal(path); err != nil {
				return err
			}
		}
		if s.zonal == nil || !onlyZonalMeans(cuts) || holds(path, folder.Fields) {
			paths, withFrames = append(paths, path), append(withFrames, s)
		}
	}
	runs, err := results.OpenAll(paths) // together, so that their times count from one date
	for i, run := range runs {
		withFrames[i].frames = run
		for _, warning := range run.Warnings {
			p.remark("warning: " + warning)
		}
	}
	return err
}

func holds(dir, file string) bool {
	_, err := os.Stat(filepath.Join(dir, file))
	return err == nil
}

// Close releases the runs' files.
func (p *Picture) Close() {
	for _, s := range p.sources {
		results.Close(s.files()...)
	}
}

func (s source) files() []*results.Run {
	return slices.DeleteFunc([]*results.Run{s.frames, s.zonal}, func(run *results.Run) bool { return run == nil })
}

// main is the file that gives the run's title and grid: its frames, or else its zonal means.
func (s source) main() *results.Run { return s.files()[0] }

func (s source) twoD() bool { return s.main().Grid.TwoD }

// fileWith returns the file from which a field is read along a cut. Stored zonal means go before the frames,
// since they are usually taken more often, and never coarsened.
func (s source) fileWith(field string, c cut) (*results.Run, error) {
	switch {
	case !c.isZonalMean() || s.zonal == nil:
		return s.frames, nil
	case slices.Contains(s.zonal.Stored(), field) || s.frames == nil:
		return s.zonal, nil
	case slices.Contains(s.frames.Fields(), field):
		return s.frames, nil
	}
	return nil, fmt.Errorf("%s has no field %q: its zonal means have %s, and its frames have %s",
		s.frames.Name, field, strings.Join(s.zonal.Stored(), ", "), strings.Join(s.frames.Fields(), ", "))
}

// title is that of the runs' cases, if they all have the same.
func (p *Picture) title() string {
	var titles []string
	for _, s := range p.sources {
		titles = append(titles, s.main().Title)
	}
	return shared(titles)
}

// shared returns the first of some texts if all are equal, and otherwise "".
func shared(texts []string) string {
	if slices.ContainsFunc(texts, func(text string) bool { return text != texts[0] }) {
		return ""
	}
	return texts[0]
}

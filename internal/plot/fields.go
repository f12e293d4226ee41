package plot

import (
	"errors"
	"fmt"
	"slices"

	"mrswpar/internal/plot/figure"
	"mrswpar/internal/results"
)

// overviewFields is the most fields that are drawn unasked.
const overviewFields = 12

// shot is one frame of one run.
type shot struct {
	run   *results.Run
	tag   tag
	frame int
}

// fieldFigure draws maps of 2-D runs, and curves of their slices or of 1-D runs.
func (r Request) fieldFigure(runs []*results.Run) (figure.Figure, error) {
	if len(r.Fields) == 0 {
		stored := runs[0].Stored()
		r.Fields = stored[:min(len(stored), overviewFields)]
	}
	planar := func(run *results.Run) bool { return run.Grid.Planar }
	mapped := len(r.Slices) == 0 && slices.ContainsFunc(runs, planar)
	switch {
	case mapped && slices.ContainsFunc(runs, func(run *results.Run) bool { return !planar(run) }):
		return figure.Figure{}, errors.New("1-D and 2-D runs can share a picture only as curves: add --slice x=POSITION")
	case !mapped && r.decorated():
		return figure.Figure{}, errors.New("--contours and --lines need a map: a 2-D run, and no --slice")
	case len(r.Slices) > 0 && !slices.ContainsFunc(runs, planar):
		return figure.Figure{}, fmt.Errorf("--slice needs a 2-D run, and %s is 1-D", runs[0].Name)
	}
	shots, err := r.shots(runs)
	if err != nil {
		return figure.Figure{}, err
	}
	makeItems, facets := r.profileItems, r.facets(byField, bySlice)
	if mapped {
		// Maps cannot overlap, so the request only orders them.
		makeItems, facets = r.mapItems, append(r.facets(), byField, byRun, byTime)
	} else if slices.Equal(slices.Sorted(slices.Values(r.Fields)), []string{"coriolis_y", "pressure_y"}) {
		facets = r.facets(byRun, byTime, bySlice) // the two sides of one balance
	}
	items, err := makeItems(shots)
	if err != nil {
		return figure.Figure{}, err
	}
	return r.compose(items, facets, sharedTitle(runs))
}

func sharedTitle(runs []*results.Run) string {
	if slices.ContainsFunc(runs, func(run *results.Run) bool { return run.Title != runs[0].Title }) {
		return ""
	}
	return runs[0].Title
}

func (r Request) shots(runs []*results.Run) ([]shot, error) {
	var shots []shot
	for i, tag := range r.runTags() {
		frames, err := r.frames(runs[i])
		if err != nil {
			return nil, err
		}
		for _, frame := range frames {
			shots = append(shots, shot{runs[i], tag, frame})
		}
	}
	return shots, nil
}

// frames picks a run's frames. Unasked it takes the last, and of a lone 1-D run the first as well.
func (r Request) frames(run *results.Run) ([]int, error) {
	last := max(len(run.Times)-1, 0)
	switch {
	case r.allTimes():
		frames := make([]int, last+1)
		for i := range frames {
			frames[i] = i
		}
		return frames, nil
	case len(r.Times) == 0 && len(r.Runs) == 1 && !run.Grid.Planar:
		return slices.Compact([]int{0, last}), nil
	case len(r.Times) == 0, len(run.Window) > 0:
		return []int{last}, nil
	}
	times, err := r.times()
	if err != nil {
		return nil, err
	}
	var frames []int
	for _, t := range times {
		frame, err := run.Frame(t)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(frames, frame) {
			frames = append(frames, frame)
		}
	}
	return frames, nil
}

// tags returns the facets of a field in a shot.
func (s shot) tags(field string) map[facet]tag {
	when := ""
	switch {
	case len(s.run.Window) > 0:
		when = fmt.Sprintf("mean over t = %s to %s", results.FormatTime(s.run.Window[0]), results.FormatTime(s.run.Window[1]))
	case len(s.run.Times) > 0:
		when = "t = " + results.FormatTime(s.run.Times[s.frame])
	}
	return map[facet]tag{byField: {text: field}, byRun: s.tag, byGrid: {text: s.run.Grid.Size() + " cells"}, byTime: {text: when}}
}

// window is the part of an axis that is shown, and the cells that cover it.
type window struct {
	shown        figure.Axis
	axis         results.Axis
	first, cells int
}

func (s shot) window(coordinate string, z zoom) (window, error) {
	axis := s.axis(coordinate)
	shown, err := z.of(coordinate, extent(axis), s.run.Name)
	if err != nil {
		return window{}, err
	}
	cell := func(position float64) int {
		return min(int((position-axis.Low)/axis.Length()*float64(axis.Cells)), axis.Cells-1)
	}
	w := window{figure.Axis{Label: coordinate, Range: shown, Tight: true}, axis, cell(shown.Low), cell(shown.High) - cell(shown.Low) + 1}
	if !s.run.Grid.Placed {
		w.shown.Label += ", in cells"
	}
	return w, nil
}

// axis counts cells where the file has no coordinates.
func (s shot) axis(coordinate string) results.Axis {
	axis := s.run.Grid.Y
	if coordinate == "x" {
		axis = s.run.Grid.X
	}
	if !s.run.Grid.Placed {
		axis.High = float64(axis.Cells)
	}
	return axis
}

func extent(a results.Axis) figure.Range { return figure.Range{Low: a.Low, High: a.High} }

package plot

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"mrswpar/internal/plot/figure"
	"mrswpar/internal/results"
)

// snapshot is one frame of one run.
type snapshot struct {
	run   *results.Run
	tag   tag // of the run
	frame int
}

// snapshots takes a file's frames at the times of a request.
func (p *Picture) snapshots(run *results.Run, label tag, times []string) ([]snapshot, error) {
	frames, err := p.pickFrames(run, times)
	if err != nil {
		return nil, err
	}
	snapshots := make([]snapshot, len(frames))
	for i, frame := range frames {
		snapshots[i] = snapshot{run, label, frame}
	}
	return snapshots, checkRoomForItems(len(snapshots))
}

// pickFrames takes the frame nearest each time. Given none it takes the last, and for the profiles of a lone 1-D run
// the first as well.
func (p *Picture) pickFrames(run *results.Run, times []string) ([]int, error) {
	last := max(len(run.Times)-1, 0)
	switch {
	case meansAll(times):
		frames := make([]int, last+1)
		for i := range frames {
			frames[i] = i
		}
		return frames, nil
	case len(times) == 0 && len(p.sources) == 1 && !run.Grid.TwoD && len(p.request.Slices) == 0 && !p.request.Spectrum:
		return slices.Compact([]int{0, last}), nil
	case len(times) == 0, len(run.Window) > 0:
		return []int{last}, nil
	}
	wanted, err := parseTimes(times)
	if err != nil {
		return nil, err
	}
	kind := "frame"
	if run.Zonal {
		kind = "zonal mean"
	}
	var frames []int
	for _, t := range wanted {
		frame := run.Nearest(t)
		const typed = 1e-5 // the error of a time typed with six digits
		if len(run.Times) > 0 && math.Abs(run.Times[frame]-t) > typed*math.Abs(t) {
			p.remark(fmt.Sprintf("note: the %s of %s nearest t = %g is at t = %s", kind, run.Name, t, results.FormatTime(run.Times[frame])))
		}
		if !slices.Contains(frames, frame) {
			frames = append(frames, frame)
		}
	}
	return frames, nil
}

// item returns the item of a field in this snapshot, with the tags that the snapshot gives it.
func (s snapshot) item(field string, read func() (figure.Panel, error)) item {
	tags := map[facet]tag{byField: named(field), byRun: s.tag, byGrid: {text: s.run.Grid.Size() + " cells"}, byTime: s.when()}
	return item{tags, quantity(field).LongName, read}
}

func (s snapshot) when() tag {
	times, units := s.run.Times, s.run.Units("time")
	if len(times) == 0 {
		return tag{}
	}
	t := times[s.frame]
	// With twelve digits, two runs whose times differ only by round-off get the same tag.
	value := strconv.FormatFloat(t, 'g', 12, 64)
	if window := s.run.Window; len(window) > 0 {
		return tag{text: "mean over t = " + measure(window[0], 0, "") + " to " + measure(window[1], 0, units), value: value}
	}
	gap := math.Inf(1)
	for _, other := range []int{s.frame - 1, s.frame + 1} {
		if 0 <= other && other < len(times) {
			gap = min(gap, math.Abs(times[other]-t))
		}
	}
	return tag{text: "t = " + measure(t, gap, units), value: value}
}

// axis returns the axis of "x" or "y". It is measured in cells if the file has no coordinates.
func (s snapshot) axis(coordinate string) results.Axis {
	axis := s.run.Grid.Y
	if coordinate == "x" {
		axis = s.run.Grid.X
	}
	if !s.run.Grid.HasCoordinates {
		axis.High = float64(axis.Cells)
	}
	return axis
}

package results

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"mrswpar/internal/gridded"
)

func (r *Run) readTimes(field *gridded.Field) (err error) {
	if r.times, err = field.Times(); err != nil {
		return err
	}
	r.Times, r.Window, r.coordinates["time"] = r.times.Values, r.file.Bounds(r.times), r.times.Name
	if len(r.Times) == 0 && field.Frames() > 1 {
		return fmt.Errorf("%s has %d frames but no times for them: add the coordinate, or save one frame", field, field.Frames())
	}
	r.byTime = make([]int, len(r.Times))
	for frame := range r.byTime {
		r.byTime[frame] = frame
	}
	slices.SortStableFunc(r.byTime, func(a, b int) int { return cmp.Compare(r.Times[a], r.Times[b]) })
	return nil
}

// Tolerances on times, relative to their size.
const (
	typedTime = 1e-5  // a time as people type it, with the six digits that messages give
	sameTime  = 1e-12 // one time reached by different sums
)

// Frame finds the frame at a time that a user has typed. A file with no time fits any time.
func (r *Run) Frame(t float64) (int, error) {
	frame, found := r.nearest(t, typedTime*math.Abs(t))
	if !found {
		return 0, fmt.Errorf("%s has no frame at t = %g: its times are %s", r.Name, t, ListTimes(r.Times))
	}
	return frame, nil
}

// Nearest finds the frame whose time is nearest t, however far that is.
func (r *Run) Nearest(t float64) int {
	frame, _ := r.nearest(t, 0)
	return frame
}

// nearest finds the frame nearest t, and says whether its time is within a tolerance of t.
// The rounding of the stored time is added to the tolerance.
func (r *Run) nearest(t, tolerance float64) (frame int, found bool) {
	if len(r.Times) == 0 {
		return 0, true
	}
	later, _ := slices.BinarySearchFunc(r.byTime, t, func(frame int, t float64) int { return cmp.Compare(r.Times[frame], t) })
	frame = r.byTime[min(later, len(r.byTime)-1)]
	if earlier := r.byTime[max(later-1, 0)]; t-r.Times[earlier] <= math.Abs(r.Times[frame]-t) {
		frame = earlier
	}
	return frame, math.Abs(r.Times[frame]-t) <= tolerance+r.times.Rounding(t)
}

// CommonTimes returns, in order, the times at which every run has a frame, and an error if there is none.
// The list is empty only if no run has a time.
func CommonTimes(runs []*Run) ([]float64, error) {
	timed := slices.DeleteFunc(slices.Clone(runs), func(r *Run) bool { return len(r.Times) == 0 })
	if len(timed) == 0 {
		return nil, nil
	}
	common := slices.Sorted(slices.Values(timed[0].Times))
	var lists []string
	for _, run := range timed {
		common = slices.DeleteFunc(common, func(t float64) bool {
			_, found := run.nearest(t, sameTime*math.Abs(t)+timed[0].times.Rounding(t))
			return !found
		})
		lists = append(lists, run.Name+" has t = "+ListTimes(run.Times))
	}
	if len(common) == 0 {
		return nil, fmt.Errorf("the runs have no time in common: %s", strings.Join(lists, "; "))
	}
	return common, nil
}

// FormatTime gives a time with enough digits for Frame to find it again.
func FormatTime(t float64) string { return fmt.Sprintf("%.6g", t) }

// ListTimes gives times for a message, leaving out the middle of a long list.
func ListTimes(times []float64) string {
	const longest, ends = 16, 4
	if n := len(times); n > longest {
		return fmt.Sprintf("%s, …, %s (%d in all)", ListTimes(times[:ends]), ListTimes(times[n-ends:]), n)
	}
	words := make([]string, len(times))
	for i, t := range times {
		words[i] = FormatTime(t)
	}
	return strings.Join(words, ", ")
}

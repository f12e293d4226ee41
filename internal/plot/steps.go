package plot

import (
	"slices"
	"strconv"

	"mrswpar/internal/results"
)

// timeSteps keeps the rows of the history's dt that show the step which the flow allows. It drops the first row,
// which comes before any step, and the rows of steps that were shortened to end at an output time. If too few are
// left, it gives the mean step between rows instead.
func (p *Picture) timeSteps(s series, times, steps []float64) (keptTimes, keptSteps []float64, err error) {
	outputTimes := s.outputTimes()
	for i, t := range times {
		const merged = 1e-9 // a run treats output times that lie this close as one
		next, _ := slices.BinarySearch(outputTimes, t*(1-merged))
		if landed := next < len(outputTimes) && outputTimes[next] <= t*(1+merged); !landed && steps[i] > 0 {
			keptTimes, keptSteps = append(keptTimes, t), append(keptSteps, steps[i])
		}
	}
	switch {
	case len(keptTimes) >= 2:
		return keptTimes, keptSteps, nil
	case len(times) < 2:
		return times, steps, nil
	}
	_, counts, err := s.table.Series("step", "")
	if err != nil {
		return nil, nil, err
	}
	p.remark("note: the rows of " + s.run + " follow steps that were cut short for output, so dt is the mean step between rows")
	means := make([]float64, len(times)-1)
	for i := range means {
		// Round to nine digits. If the step is constant, the axis would otherwise zoom in on the round-off of the
		// times.
		rounded := strconv.FormatFloat((times[i+1]-times[i])/(counts[i+1]-counts[i]), 'g', 9, 64)
		if means[i], err = strconv.ParseFloat(rounded, 64); err != nil {
			return nil, nil, err
		}
	}
	return times[1:], means, nil
}

// outputTimes returns the rising times at which a run cut a step short in order to write output. They come from both the
// case and the files, since a resume may have changed the case's settings.
func (s series) outputTimes() []float64 {
	var times []float64
	if c := s.table.Case(); c != nil {
		times = slices.Concat(c.FrameTimes(), c.ZonalTimes())
	}
	for _, open := range []func(string) (*results.Run, error){results.Open, results.OpenZonal} {
		if run, err := open(folderOf(s.run)); err == nil {
			times = append(times, run.Times...)
			results.Close(run)
		}
	}
	slices.Sort(times)
	return times
}

package solver

import (
	"slices"

	"mrswpar/internal/casefile"
	"mrswpar/internal/folder"
	"mrswpar/internal/model"
	"mrswpar/internal/resume"
)

// outputs lists every file of results, in the order in which a state is written
// to them. The history is last, so a row there at the end time marks a finished run.
func outputs() []output {
	return []output{fieldsOutput(), zonalOutput(), averagesOutput(), probesOutput(), historyOutput()}
}

// output describes one file of results. Time steps, checkpoints, resumes,
// --overwrite and the forecast of disk space all follow from it.
type output struct {
	name   string
	wanted func(*casefile.Case) bool
	// times, unless nil, are those of the frames in a NetCDF file. Steps land on them.
	times func(*casefile.Case) []float64
	// bytes is about the file's final size, in a run of so many steps.
	bytes func(c *casefile.Case, steps int64) float64
	// open is collective. If length is 0 it makes a new file. Otherwise it cuts the file back to that
	// length, which the writer's sync gave for a checkpoint. A missing file is then an fs.ErrNotExist.
	open func(r *run, path string, length int64) (writer, error)
}

// writer is an open output. Every rank calls each method.
type writer interface {
	// write adds what is due for the present state. All ranks get the same error.
	write(now moment) error
	// sync puts the file on disk. Only rank 0's length counts.
	sync() (length int64, err error)
	close() error
}

// moment is a state that some output may want.
type moment struct {
	Clock
	// landed says that the step was shortened to end at this time, because some output wants it. last
	// marks the end of the run, when every output is due.
	landed, last bool
	// measured holds the values for history.csv and probes.csv. It is nil if they get no row now.
	measured *model.Measurement
}

// isAt reports whether the moment is one of an output's times.
func (m moment) isAt(times []float64) bool {
	return m.last || m.landed && folder.HasTime(times, m.Time)
}

func outputsOf(c *casefile.Case) []output {
	return slices.DeleteFunc(outputs(), func(o output) bool { return !o.wanted(c) })
}

// framesOf lists the files of a case that gain frames, by name, with the times of those.
func framesOf(c *casefile.Case) map[string][]float64 {
	frames := map[string][]float64{}
	for _, o := range outputsOf(c) {
		if o.times != nil {
			frames[o.name] = o.times(c)
		}
	}
	return frames
}

// ownFiles names the outputs that a new run of c may replace in dir: its own, and those of the run
// that is there. So if neither run writes zonal.nc, a user's file of that name is left alone.
func ownFiles(dir string, c *casefile.Case) (names []string) {
	earlier := resume.RecordedCase(dir)
	for _, o := range slices.Backward(outputs()) {
		if earlier == nil || o.wanted(earlier) || o.wanted(c) {
			names = append(names, o.name)
		}
	}
	return names
}

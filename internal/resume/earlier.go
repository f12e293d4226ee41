// Package resume decides how a job goes on with an earlier run in its folder: from
// which checkpoint, with which changes to the case, and whether that would lose
// results. It only reads. The solver locks the folder first, and loads the state afterwards.
package resume

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"mrswpar/internal/casefile"
	"mrswpar/internal/comm"
	"mrswpar/internal/disk"
	"mrswpar/internal/folder"
	"mrswpar/io/checkpoint"
)

// Folder is a job's output folder. Its methods are collective.
type Folder struct {
	Comm comm.Comm
	Dir  string
	// MayDiscard allows the loss of results that came after the checkpoint.
	MayDiscard bool
	Warn       func(message string)
	// Frames lists the NetCDF files of a case by name, each with the times of its frames.
	Frames func(*casefile.Case) map[string][]float64
}

// Earlier is the run that a folder holds. The zero value means that the job starts afresh.
type Earlier struct {
	// Checkpoint is nil if there is none to go on from. Case is the case that it holds.
	Checkpoint *checkpoint.File
	Case       *casefile.Case
	// Step, Time and DT say how far the run has come.
	Step     int64
	Time, DT float64
	// Finished says that nothing is left to do.
	Finished bool
}

// Continue finds what is left to do for a case, as "run --continue" asks.
func (f Folder) Continue(c *casefile.Case) (Earlier, error) {
	earlier, err := f.findCheckpoint()
	if errors.Is(err, checkpoint.ErrNone) {
		return f.withoutCheckpoint(c)
	}
	if err == nil {
		err = f.checkSameCase(earlier.Case, c, "use `"+Command(f.Dir)+"` to go on with that run")
	}
	if err == nil {
		err = f.checkProgress(c, &earlier, func(finishedAt float64) bool { return c.Time.End <= finishedAt })
	}
	if err == nil {
		f.warnOfOtherSteps(earlier.Case, c)
	}
	return earlier, err
}

// Resume takes the case from the checkpoint and applies sets to it, as "resume" asks.
// It also returns the name that the case had when the run started.
func (f Folder) Resume(sets []string) (c *casefile.Case, name string, earlier Earlier, err error) {
	if err := casefile.CheckResumable(sets); err != nil {
		return nil, "", earlier, err
	}
	if earlier, err = f.findCheckpoint(); errors.Is(err, checkpoint.ErrNone) {
		err = disk.OnRoot(f.Comm, f.nothingToResume)
	}
	if err != nil {
		return nil, "", earlier, err
	}
	header := earlier.Checkpoint.Header()
	if c, err = casefile.Load(f.sourceIn(header), sets); err != nil {
		return nil, "", earlier, err
	}
	for _, warning := range c.Warnings() {
		f.Warn(warning)
	}
	err = f.checkProgress(c, &earlier, func(float64) bool { return len(sets) == 0 })
	if err == nil && earlier.Checkpoint != nil && earlier.Time > c.Time.End {
		err = f.pastTheEnd(c, earlier.Time)
	}
	return c, header.Name, earlier, err
}

// findCheckpoint reads the header of the newest sound checkpoint.
func (f Folder) findCheckpoint() (Earlier, error) {
	file, err := checkpoint.Find(f.Comm, f.Dir)
	if err != nil {
		return Earlier{}, err
	}
	if warning := file.Warning(); warning != "" {
		f.Warn(warning)
	}
	header := file.Header()
	saved, err := casefile.Load(f.sourceIn(header), nil)
	return Earlier{Checkpoint: file, Case: saved, Step: header.Step, Time: header.Time, DT: header.DT}, err
}

func (f Folder) sourceIn(header checkpoint.Header) casefile.Source {
	return casefile.Source{Name: filepath.Join(f.Dir, folder.Case), Text: []byte(header.Case)}
}

func (f Folder) nothingToResume() error {
	remedy := "name a run's output folder, or start the run with `mrswpar run CASE --continue`"
	if _, ok := folder.ReadCase(f.Dir); ok {
		remedy = fmt.Sprintf("to replace its run with a new one from the start, use `mrswpar run %s --out %s --overwrite`",
			disk.ShellWord(filepath.Join(f.Dir, folder.Case)), disk.ShellWord(f.Dir))
	}
	return fmt.Errorf("%s has no checkpoint to resume from: %s", f.Dir, remedy)
}

// checkProgress notes whether the earlier run has reached the end of c. If it has not,
// going on from its checkpoint must lose nothing. satisfied reports whether a run that
// finished at some time after its checkpoint has done all that the job asks for.
func (f Folder) checkProgress(c *casefile.Case, earlier *Earlier, satisfied func(finishedAt float64) bool) error {
	if err := f.checkFinishedSince(c, earlier, satisfied); err != nil || earlier.Finished {
		return err
	}
	switch {
	case earlier.Time < c.Time.End:
		return f.checkLaterFrames(c, earlier)
	case earlier.Time < earlier.Case.Time.End:
		// The run went past the new end without stopping, so it wrote no last frame or means there.
		return f.pastTheEnd(c, earlier.Time)
	}
	earlier.Finished = true
	return nil
}

func (f Folder) pastTheEnd(c *casefile.Case, reached float64) error {
	return fmt.Errorf("%s = %g: the run in %s has reached t = %.6g already: give a later end", c.Place("time.end"), c.Time.End, f.Dir, reached)
}

// withoutCheckpoint tells a run that finished, and whose checkpoints were off
// or have been deleted, from one that must start again.
func (f Folder) withoutCheckpoint(c *casefile.Case) (Earlier, error) {
	finishedAt := []float64{0}
	err := disk.OnRoot(f.Comm, func() error {
		text, ok := folder.ReadCase(f.Dir)
		if !ok {
			return nil
		}
		before, err := casefile.Load(casefile.Source{Name: folder.Case, Text: []byte(text)}, nil)
		if err != nil {
			return fmt.Errorf("%s holds another run: %w", f.Dir, err)
		}
		reached := f.lastWritten(before)
		cutOff, farEnough := reached < before.Time.End, reached >= c.Time.End
		switch {
		case farEnough && !cutOff:
			finishedAt[0] = reached
			f.warnOfOtherSteps(before, c)
		case reached <= 0, cutOff && before.Checkpoint.Never && !farEnough:
			// Start again: the earlier run has no results yet, or was stopped with its checkpoints turned off.
		default:
			return fmt.Errorf("%s holds a run up to t = %.6g, but no checkpoint: use --overwrite in place of --continue to start it again", f.Dir, reached)
		}
		return f.checkSameCase(before, c, "choose another folder with --out")
	})
	f.Comm.Max(finishedAt)
	return Earlier{Time: finishedAt[0], Finished: finishedAt[0] > 0}, err
}

// lastWritten is the time up to which the folder has output, or -1. It is the time of the history's last
// row, since that is written after the frames. Only if the history is missing do the frames decide.
func (f Folder) lastWritten(c *casefile.Case) float64 {
	if t, ok := folder.LastTime(f.Dir); ok {
		return t
	}
	last := -1.0
	for _, name := range append(slices.Collect(maps.Keys(f.Frames(c))), folder.Averages) {
		for _, t := range folder.StoredTimes(filepath.Join(f.Dir, name)) {
			last = max(last, t)
		}
	}
	return last
}

// warnOfOtherSteps warns if the case undoes a change to the time step that "resume --set" made. That
// happens when a job script is submitted again as it was.
func (f Folder) warnOfOtherSteps(before, c *casefile.Case) {
	if StepRule(before) != StepRule(c) {
		f.Warn(fmt.Sprintf("the case has %s, but the run in %s last used %s", StepRule(c), f.Dir, StepRule(before)))
	}
}

// RecordedCase is the case of the run that last wrote in dir, or nil.
func RecordedCase(dir string) *casefile.Case {
	text, _ := folder.ReadCase(dir)
	c, err := casefile.Load(casefile.Source{Name: folder.Case, Text: []byte(text)}, nil)
	if err != nil {
		return nil
	}
	return c
}

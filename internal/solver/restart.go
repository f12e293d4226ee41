package solver

import (
	"fmt"
	"slices"
	"time"

	"mrswpar/internal/casefile"
	"mrswpar/internal/disk"
	"mrswpar/internal/folder"
	"mrswpar/internal/resume"
)

func clockOf(earlier resume.Earlier) Clock { return Clock{earlier.Step, earlier.Time, earlier.DT} }

// restart loads a checkpoint and cuts the output back to it.
func (r *run) restart(earlier resume.Earlier) error {
	from := earlier.Checkpoint
	header, started := from.Header(), time.Now()
	if err := disk.OnRoot(r.comm, func() error { return folder.CheckCase(r.Dir) }); err != nil {
		return refuse(err)
	}
	notes, err := r.load(earlier)
	if err != nil {
		return refuse(err)
	}
	// --walltime must leave time for a checkpoint. Until one has been written, guess that from the time to read this one.
	r.saved = savedState{exists: true, clock: r.clock, text: header.Case, lengths: lengthsIn(header), at: time.Now(), takes: 4 * time.Since(started)}
	if now := r.model.Kernel; !sameBits(now, header.Kernel) {
		notes = append(notes, fmt.Sprintf("the kernel has changed from %s to %s, so the last bits will differ from an unbroken run's", header.Kernel, now))
	}
	r.begin(notes)
	if err := from.Promote(r.comm); err != nil {
		return err
	}
	if err := r.openFiles(r.saved.lengths); err != nil {
		return err
	}
	return r.save() // records any changed settings, for the next resume
}

// load gives the model a checkpoint's state, and returns warnings about it.
func (r *run) load(earlier resume.Earlier) (notes []string, err error) {
	header := earlier.Checkpoint.Header()
	columns, rows := r.model.Shape()
	if header.Columns != columns || header.Rows != rows || !slices.Equal(header.Arrays, r.model.ArrayNames()) {
		return nil, fmt.Errorf("the checkpoint in %s does not hold the arrays that its case needs: restore it from a copy", r.Dir)
	}
	if err := earlier.Checkpoint.Load(r.comm, r.part()); err != nil {
		return nil, err
	}
	r.model.ResumeAt(header.Time)
	r.clock = clockOf(earlier)
	notes, err = r.model.CheckFixedStep()
	if r.clock.Step > 0 && resume.StepRule(earlier.Case) != resume.StepRule(r.model.Case) && r.stepsTooLong(earlier.Case) {
		notes = append(notes, fmt.Sprintf("%s had become too long by the checkpoint at t = %.6g, whose state may be spoilt already: to be sure, start a new run with %s",
			resume.StepRule(earlier.Case), r.clock.Time, resume.StepRule(r.model.Case)))
	}
	return notes, err
}

// stepsTooLong reports whether another case's fixed step would be unsafe for the present state.
func (r *run) stepsTooLong(other *casefile.Case) bool {
	doubts, err := r.model.CheckFixedStepOf(other)
	return len(doubts) > 0 || err != nil
}

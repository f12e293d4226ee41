package solver

import (
	"fmt"

	"mrswpar/internal/disk"
	"mrswpar/internal/folder"
)

// start builds the initial state, and only then touches the folder.
func (r *run) start() error {
	notes, err := r.setUp()
	if err != nil {
		return refuse(err)
	}
	r.begin(notes)
	if r.Dir != "" {
		if err := disk.OnRoot(r.comm, func() error { return folder.Clear(r.Dir, ownFiles(r.Dir, r.model.Case)) }); err != nil {
			return err
		}
		r.warnOfFullDisk(diskBytes(r.model.Plan, 0))
		if err := r.openFiles(nil); err != nil {
			return err
		}
	}
	if err := r.record(true); err != nil {
		return err
	}
	return r.save()
}

// setUp gives the model its initial state, and locks the folder. It returns warnings about the state.
func (r *run) setUp() (notes []string, err error) {
	if err := r.checkInputsShared(r.model.Plan); err != nil {
		return nil, err
	}
	if r.Dir == "" {
		return r.model.Initialise()
	}
	checkFolder := func() error { return r.checkFolder(r.model.Plan) }
	if err := disk.OnRoot(r.comm, checkFolder); err != nil {
		return nil, err
	}
	if notes, err = r.model.Initialise(); err != nil {
		return nil, err
	}
	err = disk.OnRoot(r.comm, func() error {
		if err := r.lockFolder(); err != nil {
			return err
		}
		return checkFolder() // another run may have come and gone during the set-up
	})
	if err != nil {
		return nil, err
	}
	return notes, r.checkFolderShared()
}

func (r *run) reportInputs(lines []string) {
	if reporter, ok := r.Report.(inputReporter); ok {
		for _, line := range lines {
			reporter.Input(line)
		}
	}
}

// begin reports the summary, and then the warnings.
func (r *run) begin(notes []string) {
	c := r.model.Case
	r.Report.Begin(r.model.Plan, r.clock)
	r.reportInputs(r.model.Inputs)
	if len(c.Average.Fields) > 0 && c.Average.From >= c.Time.End {
		notes = append(notes, fmt.Sprintf("average.from = %g is not before time.end = %g, so there will be no %s", c.Average.From, c.Time.End, folder.Averages))
	}
	if c.Checkpoint.Never && !r.Deadline.IsZero() {
		notes = append(notes, `checkpoint.every is "never", so a run that reaches --walltime will be lost`)
	}
	for _, note := range notes {
		r.Report.Warn(note)
	}
}

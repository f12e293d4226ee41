package solver

import (
	"time"

	"mrswpar/internal/casefile"
	"mrswpar/internal/comm"
	"mrswpar/internal/folder"
	"mrswpar/internal/model"
	"mrswpar/internal/resume"
)

// run is one rank's part in a job.
type run struct {
	Job
	comm  comm.Comm
	born  time.Time
	dry   bool         // nothing may be written, not even a lock
	lock  *folder.Lock // on rank 0
	name  string       // of the case, for messages
	model *model.Model
	clock Clock
	// frameTimes are the case's, kept since they are slow to work out.
	frameTimes []float64
	files      *files // nil if the job has no folder
	watch      stopwatch
	saved      savedState
}

func newRun(c comm.Comm, job Job) *run {
	r := &run{Job: job, comm: c, born: time.Now()}
	if r.Report == nil || c.Rank() != 0 {
		r.Report = silence{}
	}
	return r
}

// Run does a job. It is collective, and all ranks that have a block return the
// same error.
func Run(c comm.Comm, job Job) (Result, error) {
	r := newRun(c, job)
	defer func() { r.lock.Release() }()
	wanted, earlier, err := r.findWork()
	switch {
	case err != nil:
		return Result{}, refuse(err)
	case earlier.Finished:
		return Result{Outcome: AlreadyFinished, Clock: clockOf(earlier), Resumable: earlier.Checkpoint != nil}, nil
	}
	return r.onUsefulRanks(wanted, func() (Result, error) { return r.solve(wanted, earlier) })
}

// onUsefulRanks calls work on only as many ranks as the grid can keep busy, if the job allows that.
func (r *run) onUsefulRanks(c *casefile.Case, work func() (Result, error)) (result Result, err error) {
	all := r.comm
	if !r.MayIdle {
		return work()
	}
	busy := all.Rank() < model.UsefulRanks(c, all.Size())
	r.comm = all.Split(int(flag(!busy)), all.Rank())
	if busy {
		result, err = work()
	}
	r.comm.Free()
	r.comm = all
	return result, err
}

// solve runs a case from its start, or from a checkpoint.
func (r *run) solve(c *casefile.Case, earlier resume.Earlier) (result Result, err error) {
	if result.Plan, err = r.plan(c, r.comm.Size()); err != nil {
		return result, refuse(err)
	}
	if err := r.checkMemory(result.Plan, earlier.Checkpoint != nil); err != nil {
		return result, refuse(err)
	}
	r.model, r.frameTimes = model.New(r.comm, result.Plan), c.FrameTimes()
	if earlier.Checkpoint == nil {
		err = r.start()
	} else {
		err = r.restart(earlier)
	}
	if err == nil {
		r.startWatch()
		result.Outcome, err = r.loop()
		result.Clock, result.Cost = r.clock, r.cost()
		result.Resumable = r.saved.exists && r.saved.clock == r.clock
	}
	if err == nil && result.Outcome == Finished && r.AtEnd != nil {
		r.AtEnd(r.model, r.clock)
	}
	if closing := r.files.close(); err == nil {
		err = closing
	}
	r.model.Close()
	return result, r.withLastCheckpoint(err)
}

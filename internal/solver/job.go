// Package solver runs a case on a group of ranks: it sets it up or resumes it,
// steps it, writes its output and checkpoints, and stops it.
package solver

import (
	"time"

	"mrswpar/internal/casefile"
	"mrswpar/internal/isa"
	"mrswpar/internal/model"
)

// Mode says what a job does about an earlier run in its folder.
type Mode int

// The modes.
const (
	Fresh     Mode = iota // refuse to start if there is an earlier run
	Overwrite             // replace it
	Continue              // go on with it, or start afresh if there is none
	Resume                // go on with it, and take the case from its checkpoint
)

// Job is what to run. It must be the same on every rank, except for Kernel, Deadline and Signal.
type Job struct {
	// Source finds the case. Only rank 0 calls it.
	Source func() (casefile.Source, error)
	Sets   []string
	// Dir is the output folder. Without one the run writes nothing.
	Dir  string
	Mode Mode
	// MayDiscard lets a resume cut off results that came after its checkpoint.
	MayDiscard bool
	// HasFlags says that the job comes from a command, so that errors may suggest --out, --overwrite and --continue.
	HasFlags bool
	// Program is the name and version that the files record.
	Program string

	// Kernel is nil to let each rank take its fastest.
	Kernel *isa.Kernel
	// Layout is the number of blocks along x and y, or zeros to choose.
	Layout [2]int
	// MayIdle lets a small grid leave the higher ranks without work.
	MayIdle bool

	// Deadline, unless zero, is when the process must have ended.
	Deadline time.Time
	// Signal, unless nil, reports that this process has been asked to stop.
	Signal func() bool
	// Steps, unless zero, ends the run after that many steps. The case's end and the
	// times of its frames are then ignored.
	Steps int64

	// Report, unless nil, is called on rank 0 only.
	Report Reporter
	// Observe, unless nil, is called on every rank with each state that the
	// history records, the first and the last among them.
	Observe func(*model.Model, Clock, model.Totals)
	// AtFrame, unless nil, is collective, and is called once each frame has been written. If it returns an
	// error, the run stops with a checkpoint. It must then return one on every rank.
	AtFrame func(*model.Model, Clock) error
	// AtEnd, unless nil, is collective, and is called with the last state of a finished run.
	AtEnd func(*model.Model, Clock)
}

// Reporter tells the user how a run goes.
type Reporter interface {
	Warn(message string)
	Begin(plan model.Plan, start Clock)
	Progress(now Clock)
}

// inputReporter is a Reporter that also tells, after Begin, how each input file was read.
type inputReporter interface{ Input(line string) }

type silence struct{}

func (silence) Warn(string)             {}
func (silence) Begin(model.Plan, Clock) {}
func (silence) Progress(Clock)          {}

// Outcome says how a run ended.
type Outcome int

// The outcomes. Those from OutOfTime on have left a checkpoint to resume from.
const (
	Idle Outcome = iota // the rank had no block
	Finished
	AlreadyFinished
	OutOfTime
	Signalled
)

// Result is the end of a run.
type Result struct {
	Outcome Outcome
	Plan    model.Plan
	Clock   Clock
	Cost    Cost
	// Resumable says that a checkpoint holds the state at Clock.
	Resumable bool
}

// InputError is a fault of the job, found before anything was written.
type InputError struct{ error }

// Unwrap returns the fault.
func (e InputError) Unwrap() error { return e.error }

func refuse(err error) error {
	if err == nil {
		return nil
	}
	return InputError{err}
}

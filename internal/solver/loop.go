package solver

import (
	"fmt"
	"math"
)

// A run counts as blown up once its time step has shrunk to the fraction collapse of its first. A
// layer that is almost dry would otherwise go on for ever in tiny steps.
const collapse = 1e-4

// loop steps until the end or until told to stop.
func (r *run) loop() (Outcome, error) {
	c, w := r.model.Case, &r.watch
	times := timetableOf(c)
	if r.Steps > 0 {
		times.frames = []float64{0, math.MaxFloat32}
	}
	poll := newPoll(r)
	verdict := poll.take(false)
	if !verdict.speeds.Valid() {
		return Idle, r.blowUp("")
	}
	firstDT := r.model.StateStep(verdict.speeds)
	for {
		switch {
		case r.atEnd():
			return Finished, r.save()
		case verdict.stop != Idle:
			return verdict.stop, r.stop()
		case verdict.save:
			if err := r.save(); err != nil {
				return Idle, err
			}
		}
		dt := r.model.TimeStep(verdict.speeds)
		next, landed := times.next(r.clock, dt)
		if err := r.model.CheckDecay(verdict.speeds, next.DT); err != nil {
			return Idle, err
		}
		for _, warning := range r.model.StepWarnings() {
			r.Report.Warn(warning)
		}
		if r.model.StateStep(verdict.speeds) < collapse*firstDT || next.Time <= r.clock.Time {
			return Idle, r.blowUp(fmt.Sprintf("the time step has collapsed to %.3g: ", dt))
		}
		r.model.Accumulate(r.clock.Time, r.clock.DT, next.DT)
		w.charge(&w.output)
		r.model.StepTo(next.Time, next.DT)
		r.clock = next
		w.charge(&w.stepping)
		verdict = poll.take(landed)
		w.charge(&w.reducing)
		if err := r.review(verdict); err != nil {
			return Idle, err
		}
	}
}

func (r *run) atEnd() bool {
	if r.Steps > 0 {
		return r.clock.Step >= r.Steps
	}
	return r.clock.Time >= r.model.Case.Time.End
}

// review checks and records the state that a step has reached.
func (r *run) review(v verdict) error {
	switch {
	case v.writeFailed:
		return r.files.agreedFailure()
	case !v.speeds.Valid():
		return r.blowUp("")
	}
	r.Report.Progress(r.clock)
	return r.record(v.landed || r.atEnd())
}

func (r *run) stop() error {
	if r.model.Case.Checkpoint.Never {
		return fmt.Errorf("stopped at step %d, t = %.6g, without a checkpoint, since checkpoint.every is \"never\"", r.clock.Step, r.clock.Time)
	}
	return r.save()
}

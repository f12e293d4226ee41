package solver

import (
	"time"

	"mrswpar/internal/model"
)

// verdict is what all ranks agree on after a step.
type verdict struct {
	speeds      model.Speeds
	stop        Outcome // why to stop, or Idle if no rank wants to
	save        bool
	writeFailed bool
	landed      bool // the step was cut to end at the time of some output
}

// poll gathers from all ranks, in one reduction a step, their signal speeds and any wish to stop or save.
type poll struct {
	run     *run
	votes   [len(model.Speeds{}) + 6]float64
	last    time.Time
	longest time.Duration // the slowest step so far, with its output but without any checkpoint
}

func newPoll(r *run) *poll { return &poll{run: r, last: time.Now()} }

// take does the reduction after a step. It also gives every rank the same clock: processors of different kinds may
// round the length of a step differently, and ranks that then disagreed on the time of a frame would wait for ever.
func (p *poll) take(landed bool) verdict {
	r, now := p.run, time.Now()
	if r.saved.at.After(p.last) {
		p.last = r.saved.at
	}
	p.longest, p.last = max(p.longest, now.Sub(p.last)), now
	stop := Idle
	switch {
	case r.Signal != nil && r.Signal():
		stop = Signalled
	case r.clock.Step > r.watch.firstStep && p.outOfTime(now): // take at least one step, or a requeued job might never end
		stop = OutOfTime
	}
	speeds := r.model.Speeds()
	rest := p.votes[copy(p.votes[:], speeds[:]):]
	rest[0], rest[1], rest[2] = float64(stop), flag(r.saveIsDue(now)), flag(r.files.failed())
	rest[3], rest[4], rest[5] = flag(landed), r.clock.Time, r.clock.DT
	r.comm.Max(p.votes[:])
	r.clock.Time, r.clock.DT = rest[4], rest[5]
	return verdict{model.Speeds(p.votes[:]), Outcome(rest[0]), rest[1] > 0, rest[2] > 0, rest[3] > 0}
}

// outOfTime reports that too little time is left to go on. There must be time for one more step
// with its frame and for a checkpoint, each twice as slow as the slowest so far, and then to exit.
func (p *poll) outOfTime(now time.Time) bool {
	r := p.run
	if r.Deadline.IsZero() {
		return false
	}
	exit := min(r.Deadline.Sub(r.born)/100, 30*time.Second)
	return now.Add(2*(p.longest+r.saved.takes) + exit).After(r.Deadline)
}

package mrswpar

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log"
	"runtime"

	"mrswpar/internal/casefile"
	"mrswpar/internal/comm"
	"mrswpar/internal/disk"
	"mrswpar/internal/model"
	"mrswpar/internal/solver"
)

// Options says where and how a case is run. The zero value uses all cores and writes nothing.
type Options struct {
	// Dir is the output folder, which must not hold a run already. Empty writes nothing.
	Dir string
	// Ranks is the number of ranks in this process; 0 chooses. Under a launcher, leave it 0.
	Ranks int
	// OnFrame, unless nil, is called once for each frame, from t = 0 to the end, on the goroutine
	// that called Run. The run waits for it, and its State gives fields only until it returns.
	// An error stops the run, and Run returns it wrapped.
	OnFrame func(*State) error
}

// Run runs a case to its end, and returns the last state. Warnings go to the standard logger.
//
// Once ctx is done the run stops at the end of a step, and the error wraps ctx.Err().
// A run that ctx or OnFrame stops leaves a checkpoint in Dir, for "mrswpar resume".
//
// Under mpirun, mpiexec or srun each process is one rank. All must call Run, with the same case
// and Dir, and any one can stop all. MPI can start only once in a process, and Run shuts it down
// so that the program can exit cleanly: under a launcher, a second Run returns an error.
func Run(ctx context.Context, c *Case, o Options) (*State, error) {
	const mostRanks = 1 << 10 // far above real use, so that a mistyped number cannot take all the memory
	if c == nil || c.loaded == nil {
		return nil, errors.New("there is no case to run: get one from Load or Parse")
	}
	if most := max(mostRanks, runtime.GOMAXPROCS(0)); o.Ranks < 0 || o.Ranks > most {
		return nil, fmt.Errorf("Options.Ranks = %d: it must be from 1 to %d, or 0 to choose", o.Ranks, most)
	}
	_, launched := comm.Launched()
	s := &session{c: c, options: o, launched: launched, frames: make(chan *State), replies: make(chan error)}
	go func() {
		defer close(s.frames)
		s.err = s.launch(ctx)
	}()
	s.deliverFrames(ctx)
	if s.err != nil {
		return nil, s.err
	}
	return s.last, nil
}

// session is what Run shares with the ranks of its process, which work on other goroutines.
type session struct {
	c        *Case
	options  Options
	launched bool

	// frames carries states to OnFrame, and replies carries its results back.
	frames  chan *State
	replies chan error
	blocks  []block // by rank, or only the process's own under a launcher
	last    *State
	err     error
}

func (s *session) deliverFrames(ctx context.Context) {
	inCallback := false
	defer func() {
		// A panic in OnFrame must not leave the ranks waiting, with the folder locked.
		if inCallback {
			s.replies <- errors.New("OnFrame did not return")
			<-s.frames
		}
	}()
	for state := range s.frames {
		inCallback = true
		err := state.lendTo(s.options.OnFrame)
		inCallback = false
		s.replies <- cmp.Or(err, ctx.Err())
	}
}

func (s *session) launch(ctx context.Context) error {
	body := func(c comm.Comm) error { return s.runRank(ctx, c) }
	if s.launched {
		s.blocks = make([]block, 1)
		err := comm.RunMPI(func(c comm.Comm, _ string) error { return body(c) })
		if errors.Is(err, comm.ErrShutDown) {
			return fmt.Errorf("%w: launch the program once for each Run", err)
		}
		return err
	}
	ranks := s.options.Ranks
	if ranks == 0 {
		ranks = model.UsefulRanks(s.c.loaded, runtime.GOMAXPROCS(0))
	}
	s.blocks = make([]block, ranks)
	return comm.RunLocal(ranks, body)
}

func (s *session) runRank(ctx context.Context, c comm.Comm) error {
	if err := agree(c, cmp.Or(s.checkRank(c), ctx.Err())); err != nil {
		return err
	}
	job := solver.Job{
		Source: func() (casefile.Source, error) { return s.c.source, nil }, Sets: s.c.sets,
		Dir: s.options.Dir, Program: "mrswpar (Go package)", Report: logger{},
		Signal: func() bool { return ctx.Err() != nil },
		AtEnd: func(m *model.Model, now solver.Clock) {
			if state := s.gather(m, now); state != nil {
				s.last = state
			}
		},
	}
	// Under a launcher, only some processes may have an OnFrame.
	watched := []float64{0}
	if s.options.OnFrame != nil {
		watched[0] = 1
	}
	if c.Max(watched); watched[0] > 0 {
		job.AtFrame = s.offerFrame
	}
	result, err := solver.Run(c, job)
	if result.Outcome != solver.Signalled {
		return err
	}
	cause := cmp.Or(ctx.Err(), context.Canceled) // it may be another process's context that is done
	if err != nil {
		return fmt.Errorf("%w: %w", err, cause)
	}
	return fmt.Errorf("stopped at step %d, t = %.6g: %w", result.Clock.Step, result.Clock.Time, cause)
}

// checkRank refuses a launch whose processes were given different cases or folders, since they
// would be mixed into one run. It also checks Options.Ranks against the launcher's count.
func (s *session) checkRank(c comm.Comm) error {
	own := s.options.Dir + "\n" + s.c.loaded.TOML()
	if string(c.Broadcast([]byte(own), 0)) != own {
		return fmt.Errorf("rank %d has another case or Dir than rank 0: under a launcher all processes share one run, so give each the same", c.Rank())
	}
	if ranks := s.options.Ranks; ranks != 0 && ranks != c.Size() {
		return fmt.Errorf("Options.Ranks = %d, but the launcher started %d: leave it 0", ranks, c.Size())
	}
	return nil
}

// gather collects the process's blocks into a State. All ranks must call it together. It
// returns the State on one rank of each process, and nil on the others.
func (s *session) gather(m *model.Model, now solver.Clock) *State {
	slot := m.Comm.Rank()
	if s.launched {
		slot = 0
	}
	s.blocks[slot] = newBlock(m)
	if comm.Barrier(m.Comm); slot > 0 {
		return nil
	}
	return newState(s.blocks, now.Time)
}

func (s *session) offerFrame(m *model.Model, now solver.Clock) error {
	var err error
	if state := s.gather(m, now); state != nil && s.options.OnFrame != nil {
		s.frames <- state
		err = <-s.replies
	}
	return agree(m.Comm, err)
}

// agree gives all ranks an error if any has one. A rank that has its own error keeps it. If
// the error is context.Canceled, errors.Is still recognises it on the other ranks.
func agree(c comm.Comm, own error) error {
	return cmp.Or(own, disk.Agree(c, own, context.Canceled))
}

// logger passes on a run's warnings, and nothing else.
type logger struct{}

func (logger) Warn(message string)            { log.Print("mrswpar: warning: ", message) }
func (logger) Begin(model.Plan, solver.Clock) {}
func (logger) Progress(solver.Clock)          {}

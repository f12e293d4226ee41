package main

import (
	"fmt"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"mrswpar/internal/casefile"
	"mrswpar/internal/console"
	"mrswpar/internal/solver"
)

// jobFlags are the options that run and resume share.
type jobFlags struct {
	engineFlags
	sets          []string
	walltime      string
	dryRun, quiet bool
	overwrite     bool // run and resume each describe this flag themselves
}

func setFlag(cmd *cobra.Command, sets *[]string) {
	cmd.Flags().StringArrayVar(sets, "set", nil, "change a key of the case, as `table.key=value`; may be repeated")
}

func (f *jobFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	setFlag(cmd, &f.sets)
	f.engineFlags.register(cmd, true)
	flags.StringVar(&f.walltime, "walltime", "", "stop with a checkpoint within this `TIME`, as in 90m or 1-12:00:00")
	flags.BoolVar(&f.dryRun, "dry-run", false, "check the case and print its layout, memory, disk and steps, for any --ranks")
	flags.BoolVar(&f.quiet, "quiet", false, "print only warnings and errors")
}

func (f *jobFlags) do(cmd *cobra.Command, started time.Time, mode solver.Mode, dir string, source func() (casefile.Source, error)) error {
	if err := f.check(cmd); err != nil {
		return err
	}
	var deadline time.Time
	if cmd.Flags().Changed("walltime") {
		length, err := casefile.ParseDuration(f.walltime)
		if err != nil {
			return fmt.Errorf("--walltime %s: %w", f.walltime, err)
		}
		deadline = started.Add(length)
	}
	engine := f.engineFlags
	planned, mayIdle := engine.localRanks()
	var signalled func() bool
	if f.dryRun {
		engine.ranks, engine.layout = 0, "" // these flags describe the planned run: the dry run itself uses the default ranks
	} else {
		signalled = watchSignals()
	}
	return engine.launch(cmd, func(r rank) error {
		screen := &console.Console{Out: cmd.ErrOrStderr(), Quiet: f.quiet, Engine: r.engine, Dir: dir}
		job := r.job
		job.Source, job.Sets, job.Dir, job.Mode = source, f.sets, dir, mode
		job.MayDiscard, job.HasFlags = f.overwrite, true
		job.Deadline, job.Signal, job.Report = deadline, signalled, screen
		if !f.dryRun {
			return solve(r, job, screen)
		}
		ranks := planned
		if mayIdle {
			ranks = r.Size()
		}
		screen.Out, screen.Quiet, job.MayIdle = cmd.OutOrStdout(), false, job.MayIdle && mayIdle
		forecast, err := solver.DryRun(r.Comm, job, ranks)
		if err == nil && r.Rank() == 0 {
			screen.Forecast(forecast)
		}
		return err
	})
}

func solve(r rank, job solver.Job, screen *console.Console) error {
	result, err := solver.Run(r.Comm, job)
	screen.End()
	if err != nil {
		return fromSolver(err)
	}
	if r.Rank() == 0 {
		screen.Result(result)
	}
	if result.Outcome >= solver.OutOfTime {
		return status(statusStopped)
	}
	return nil
}

// watchSignals returns a test for whether the process has been asked to stop.
// A second Ctrl-C ends it at once.
func watchSignals() func() bool {
	var asked atomic.Bool
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGINT, syscall.SIGTERM, syscall.SIGUSR1)
	signal.Ignore(syscall.SIGPIPE, syscall.SIGXFSZ) // a closed log must not end the run, and a limit on file size should give an error
	go func() {
		for received := range signals {
			asked.Store(true)
			if received == syscall.SIGINT {
				signal.Reset(received)
			}
		}
	}()
	return asked.Load
}

package main

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"mrswpar/internal/comm"
	"mrswpar/internal/host"
	"mrswpar/internal/solver"
)

// These bounds lie far above real use. They keep a mistyped number from taking all of a machine's memory and time.
const (
	mostRanks      = 1 << 20
	mostLocalRanks = 1 << 10
)

// engineFlags are the options that say where and how a case is computed.
type engineFlags struct {
	ranks                  int
	layout, engine, kernel string
	blocks                 [2]int // the layout, once checked
}

func (f *engineFlags) register(cmd *cobra.Command, withLayout bool) {
	flags := cmd.Flags()
	flags.IntVar(&f.ranks, "ranks", 0, "run `N` ranks in this process (default: as many as the cores and the grid allow)")
	if withLayout {
		flags.StringVar(&f.layout, "layout", "", "blocks along x and y, as `PXxPY` (default: the one with the cheapest messages)")
	}
	choiceFlag(cmd, &f.engine, "engine", "`ENGINE` between the ranks; auto is mpi under a launcher", "auto", "mpi", "local")
	kernelFlag(cmd, &f.kernel)
}

// check reads the layout and bounds the ranks.
func (f *engineFlags) check(cmd *cobra.Command) error {
	if cmd.Flags().Changed("ranks") && (f.ranks < 1 || f.ranks > mostRanks) {
		return fmt.Errorf("--ranks %d: it must be from 1 to %d", f.ranks, mostRanks)
	}
	if f.layout == "" {
		return nil
	}
	px, py, _ := strings.Cut(strings.ToLower(f.layout), "x")
	for k, text := range []string{px, py} {
		if f.blocks[k], _ = strconv.Atoi(text); f.blocks[k] < 1 || f.blocks[k] > mostRanks || f.blocks[0]*f.blocks[1] > mostRanks {
			return fmt.Errorf("--layout %s: give the blocks along x and along y, as in 2x4, and at most %d in all", f.layout, mostRanks)
		}
	}
	return nil
}

// localRanks is how many ranks to run in this process, and whether fewer will do.
func (f *engineFlags) localRanks() (ranks int, mayIdle bool) {
	switch {
	case f.ranks > 0:
		return f.ranks, false
	case f.layout != "":
		return f.blocks[0] * f.blocks[1], false
	default:
		return runtime.GOMAXPROCS(0), true
	}
}

// rank is what a command's body gets on each rank.
type rank struct {
	comm.Comm
	engine string     // in words
	job    solver.Job // with the flags filled in
}

// launch runs body on every rank. All ranks get the same error, and rank 0 prints it before any of
// them exits, since a launcher may then kill the rest.
func (f *engineFlags) launch(cmd *cobra.Command, body func(rank) error) error {
	messages := cmd.ErrOrStderr()
	launched, underLauncher := comm.Launched()
	withMPI := f.engine == "mpi" || f.engine == "auto" && underLauncher
	if withMPI {
		comm.LimitThreads() // before the first collection of garbage starts a thread for each core
	}
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(10) // the heap is a few huge arrays, and by default garbage could grow as large
	}
	host.CollectWithinLimits()
	job := solver.Job{Program: program(), Layout: f.blocks, Kernel: kernelNamed(f.kernel)}
	onRank := func(c comm.Comm, engine string) error {
		return tell(body(rank{c, engine, job}), messages, c.Rank() == 0)
	}
	var err error
	switch {
	case f.engine == "local" && underLauncher && launched != 1:
		return errors.New("--engine local under a launcher would make each process run the whole case: leave out one of the two")
	case withMPI:
		err = comm.RunMPI(func(c comm.Comm, library string) error {
			err := meet(c, cmd, nil)
			if err == nil && f.ranks > 0 && f.ranks != c.Size() {
				err = fmt.Errorf("--ranks %d, but the launcher started %d: leave it out", f.ranks, c.Size())
			}
			if err != nil {
				return tell(err, messages, c.Rank() == 0)
			}
			return onRank(c, "mpi ("+library+")")
		})
	default:
		var ranks int
		if ranks, job.MayIdle = f.localRanks(); ranks > max(mostLocalRanks, runtime.GOMAXPROCS(0)) {
			return fmt.Errorf("%d ranks in one process, on %d cores: ask for at most %d, or use mpirun; --dry-run takes any number",
				ranks, runtime.GOMAXPROCS(0), mostLocalRanks)
		}
		err = comm.RunLocal(ranks, func(c comm.Comm) error { return onRank(c, "local") })
	}
	if err == nil || errors.As(err, new(status)) || errors.As(err, new(*comm.SetupError)) {
		return err
	}
	return failure{err}
}

// fromSolver sorts the solver's errors by exit status.
func fromSolver(err error) error {
	if err == nil || errors.As(err, new(solver.InputError)) {
		return err
	}
	return failure{err}
}

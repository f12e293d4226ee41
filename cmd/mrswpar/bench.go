package main

import (
	"encoding/json"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"mrswpar/internal/casefile"
	"mrswpar/internal/console"
	"mrswpar/internal/model"
	"mrswpar/internal/scaling"
	"mrswpar/internal/solver"
)

// timingFlags are the options that bench and scale share.
type timingFlags struct {
	sets  []string
	steps int64
}

func (f *timingFlags) register(cmd *cobra.Command) {
	cmd.Flags().SortFlags = false
	setFlag(cmd, &f.sets)
	cmd.Flags().Int64Var(&f.steps, "steps", 20, "take `N` steps, whatever the case's end; 0 runs it to its end")
}

// caseName checks the flags and names the case to time.
func (f *timingFlags) caseName(args []string) (string, error) {
	if f.steps < 0 {
		return "", fmt.Errorf("--steps %d: it must not be negative", f.steps)
	}
	if len(args) == 0 {
		return "benchmark", nil
	}
	return args[0], nil
}

func newBenchCommand() *cobra.Command {
	var (
		timing          timingFlags
		engine          engineFlags
		out             string
		asJSON, balance bool
	)
	cmd := &cobra.Command{
		Use:   "bench [CASE]",
		Short: "Measure the speed of one run, and where its time goes",
		Long: `Measure the speed of one run, and where its time goes.

An update is one cell through one Runge-Kutta stage. The default case is "benchmark".
The history's sums are computed as in a run, but nothing is written without --out.
With it, the first frame and checkpoint count as set-up and the later ones as output,
and a last line gives the speed of the file system over all of them.`,
		Example: `  mrswpar bench --ranks 1
  mpirun -n 16 mrswpar bench --out /scratch/trial
  mpirun -n 16 mrswpar bench orszag-tang --set grid.nx=4096 --set grid.ny=4096 --json`,
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: completeCase,
		RunE: func(cmd *cobra.Command, args []string) error {
			name, err := timing.caseName(args)
			if err == nil {
				err = engine.check(cmd)
			}
			if err != nil {
				return err
			}
			return engine.launch(cmd, func(r rank) error {
				job := r.job
				job.Source = func() (casefile.Source, error) { return findCase(name) }
				job.Sets, job.Steps, job.Dir = timing.sets, timing.steps, out
				job.Report = &console.Console{Out: cmd.ErrOrStderr(), Quiet: true}
				result, m, err := timeJob(r, job, balance)
				if err == nil && r.Rank() == 0 {
					printTiming(cmd.OutOrStdout(), result, m, asJSON)
				}
				return fromSolver(err)
			})
		},
	}
	timing.register(cmd)
	engine.register(cmd, true)
	cmd.Flags().StringVar(&out, "out", "", "write the output to a new folder `DIR`, and time that too")
	cmd.Flags().BoolVar(&balance, "balance", false, "also measure how evenly the ranks share the work, even on fewer cores than ranks")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

// timeJob is collective. Measuring the balance adds two system calls to each round of messages.
func timeJob(r rank, job solver.Job, balance bool) (result solver.Result, m scaling.Measurement, err error) {
	files := scaling.NewMeter(r.Comm)
	var work scaling.Balance
	if balance {
		meter := scaling.NewWorkMeter(files)
		job.Observe = func(*model.Model, solver.Clock, model.Totals) { meter.Mark() }
		job.MayIdle = false // an idle rank would lower the mean
		result, err = solver.Run(meter, job)
		work = meter.Total()
	} else {
		result, err = solver.Run(files, job)
	}
	if written := files.Total(); err == nil && r.Rank() == 0 {
		m = scaling.Measure(result, program(), r.engine)
		m.Files, m.Work = written, work
	}
	return result, m, err
}

func printTiming(out io.Writer, result solver.Result, m scaling.Measurement, asJSON bool) {
	if asJSON {
		text, _ := json.MarshalIndent(m, "", "  ") // it is all finite numbers and text
		fmt.Fprintf(out, "%s\n", text)
		return
	}
	(&console.Console{Out: out, Engine: m.Engine}).Begin(result.Plan, solver.Clock{})
	console.Split(out, result.Cost)
	fmt.Fprintf(out, "%d steps in %.3f s, after %.3f s of set-up: %s\n", result.Cost.Steps, result.Cost.Seconds, result.Cost.SetUp, console.Speed(result.Cost))
	if m.Files.Bytes > 0 {
		fmt.Fprintln(out, m.Files)
	}
	if m.Work.Highest > 0 {
		fmt.Fprintln(out, m.Work)
	}
}

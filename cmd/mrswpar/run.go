package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"mrswpar/internal/casefile"
	"mrswpar/internal/solver"
)

func newRunCommand(started time.Time) *cobra.Command {
	var (
		flags jobFlags
		out   string
		goOn  bool
	)
	cmd := &cobra.Command{
		Use:   "run CASE",
		Short: "Run a case file or a built-in case",
		Long: `Run a case file, or a built-in case that "mrswpar cases" lists.

Alone, the program runs its ranks in one process. Under mpirun, mpiexec or srun,
each process is one rank. Ctrl-C, SIGTERM and SIGUSR1 stop the run with a checkpoint.`,
		Example: `  mrswpar run tachocline
  mrswpar run tachocline --set grid.nx=192 --set grid.ny=96 --out larger
  mpirun -n 64 mrswpar run jet.toml --continue --walltime 11h50m`,
		Args:              oneArgument("name one case file or built-in case, as in: mrswpar run example8"),
		ValidArgsFunction: completeCase,
		RunE: func(cmd *cobra.Command, args []string) error {
			mode := solver.Fresh
			switch {
			case flags.overwrite && goOn:
				return errors.New("--overwrite starts afresh and --continue does not: give only one")
			case flags.overwrite:
				mode = solver.Overwrite
			case goOn:
				mode = solver.Continue
			}
			if out == "" {
				out = strings.TrimSuffix(filepath.Base(args[0]), filepath.Ext(args[0]))
			}
			if out == "" {
				return errors.New("the case's name gives no name for the output folder: add --out DIR")
			}
			return flags.do(cmd, started, mode, out, func() (casefile.Source, error) { return findCase(args[0]) })
		},
	}
	cmd.Flags().StringVar(&out, "out", "", "output folder `DIR` (default: the case's name)")
	cmd.Flags().BoolVar(&flags.overwrite, "overwrite", false, "replace an earlier run in the output folder")
	cmd.Flags().BoolVar(&goOn, "continue", false, "start the run, resume it, or report it finished, whichever is due")
	flags.register(cmd)
	return cmd
}

func oneArgument(remedy string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) > 1 && strings.Contains(args[1], "=") {
			return fmt.Errorf("%s: to change a key of the case, put --set before it", args[1])
		}
		if len(args) != 1 || args[0] == "" {
			return errors.New(remedy)
		}
		return nil
	}
}

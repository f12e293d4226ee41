// Command mrswpar solves the equations of rotating shallow water
// magnetohydrodynamics, on one machine or across a cluster.
package main

import (
	"os"
	"time"

	"github.com/spf13/cobra"
)

func main() {
	root := newRootCommand(time.Now())
	os.Exit(exit(root.Execute(), os.Stderr))
}

func newRootCommand(started time.Time) *cobra.Command {
	root := &cobra.Command{
		Use:   "mrswpar",
		Short: "Solve rotating shallow water magnetohydrodynamics, on a laptop or a cluster",
		Long: `Solve rotating shallow water magnetohydrodynamics, on a laptop or a cluster.

Exit status: 0 finished; 1 failed while running; 2 wrong input, nothing written;
75 stopped early, with a checkpoint to resume from.`,
		Example: `  mrswpar run example8              run a built-in case into example8/
  mrswpar plot example8             draw it
  mrswpar cases example8 > my.toml  start a case of your own
  mpirun -n 4 mrswpar run my.toml   run it across ranks`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate(program() + "\n")
	root.SetFlagErrorFunc(usageError)
	root.AddCommand(
		newRunCommand(started), newResumeCommand(started), newCasesCommand(), newPlotCommand(), newDiffCommand(),
		newVerifyCommand(), newBenchCommand(), newScaleCommand(), newVersionCommand(),
	)
	return root
}

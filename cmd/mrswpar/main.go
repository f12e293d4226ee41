// Command mrswpar solves the equations of rotating shallow water
// magnetohydrodynamics, on one machine or across a cluster.
package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"mrswpar/cases"
	"mrswpar/internal/comm"
	"mrswpar/internal/disk"
)

func main() {
	root := newRootCommand(time.Now())
	os.Exit(exit(execute(root, os.Args[1:]), os.Stderr))
}

// execute runs the command. It also recognises a case that is given without the word "run".
func execute(root *cobra.Command, args []string) error {
	cmd, err := root.ExecuteC()
	if err == nil || errors.As(err, new(status)) || errors.As(err, new(failure)) || errors.As(err, new(*comm.SetupError)) {
		return err
	}
	if cmd == root && len(args) > 0 && (slices.Contains(cases.Names(), args[0]) || strings.HasSuffix(args[0], ".toml")) {
		err = fmt.Errorf("%s is a case, not a command: use `mrswpar run %s`", args[0], disk.ShellWord(args[0]))
	}
	return shareFault(cmd, err)
}

func newRootCommand(started time.Time) *cobra.Command {
	root := &cobra.Command{
		Use:   "mrswpar",
		Short: "Solve rotating shallow water magnetohydrodynamics, on a laptop or a cluster",
		Long: `Solve rotating shallow water magnetohydrodynamics, on a laptop or a cluster.

Exit status: 0 finished; 1 failed while running; 2 wrong input, nothing written;
75 stopped early, with a checkpoint to resume from.`,
		Example: `  mrswpar run shear-layer              run a built-in case into shear-layer/
  mrswpar plot shear-layer             draw it
  mrswpar cases shear-layer > my.toml  start a case of your own
  mrswpar modes my.toml                find its waves and instabilities
  mpirun -n 4 mrswpar run my.toml      run it across ranks`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate(program() + "\n")
	root.SetFlagErrorFunc(usageError)
	root.AddCommand(
		newRunCommand(started), newResumeCommand(started), newCasesCommand(), newPlotCommand(), newDiffCommand(), newModesCommand(),
		newVerifyCommand(), newBenchCommand(), newScaleCommand(), newVersionCommand(),
	)
	return root
}

package main

import (
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"mrswpar/internal/verify"
)

func newVerifyCommand() *cobra.Command {
	var (
		engine    engineFlags
		all, full bool
		names     []string
		list      strings.Builder
	)
	for _, check := range verify.All() {
		names = append(names, check.Name)
		fmt.Fprintf(&list, "\n  %-19s %s%s", check.Name, check.Title, map[bool]string{true: " *"}[check.Long])
	}
	cmd := &cobra.Command{
		Use:   "verify [NAME...]",
		Short: "Print published and exact results beside ours",
		Long: `Print published and exact results beside ours, and exit with status 1 on a miss.

Under a launcher this also checks a cluster's MPI and file system. It writes only to
a temporary folder in the working directory. The checks (* only with --all, --full or by name):
` + list.String(),
		Example: `  mrswpar verify
  mrswpar verify --full example3
  mpirun -n 64 mrswpar verify ranks forms kernels files`,
		ValidArgsFunction: cobra.FixedCompletions(names, cobra.ShellCompDirectiveNoFileComp),
		RunE: func(cmd *cobra.Command, args []string) error {
			checks, err := verify.Select(args, all || full)
			if err == nil {
				err = engine.check(cmd)
			}
			if err != nil {
				return err
			}
			return engine.launch(cmd, func(r rank) error { return runChecks(cmd, r, checks, full) })
		},
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().BoolVar(&all, "all", false, "add the long checks")
	cmd.Flags().BoolVar(&full, "full", false, "add the long checks, and use the full grids in all: minutes, not seconds")
	engine.register(cmd, false)
	return cmd
}

func runChecks(cmd *cobra.Command, r rank, checks []verify.Check, full bool) error {
	options := verify.Options{Full: full, Kernel: r.job.Kernel, Program: r.job.Program}
	kernel, err := verify.Kernel(r.Comm, options)
	if err != nil {
		return err
	}
	out, started := cmd.OutOrStdout(), time.Now()
	if r.Rank() == 0 {
		fmt.Fprintf(out, "%s; ranks: %d; engine: %s; kernel: %s\n\n", options.Program, r.Size(), r.engine, kernel)
	}
	summary := verify.Run(r.Comm, checks, options, out)
	if len(summary.Missed) > 0 {
		return failure{fmt.Errorf("%d of %d checks missed: %s", len(summary.Missed), len(checks), strings.Join(summary.Missed, ", "))}
	}
	impossible := strings.Join(summary.Impossible, ", ")
	if summary.Values == 0 {
		return failure{fmt.Errorf("nothing was checked, since this machine cannot run %s", impossible)}
	}
	if r.Rank() == 0 {
		fmt.Fprintf(out, "\nAll %d values are within their bounds (%.0f s).\n", summary.Values, time.Since(started).Seconds())
		if impossible != "" {
			fmt.Fprintf(out, "This machine cannot run %s.\n", impossible)
		}
	}
	return nil
}

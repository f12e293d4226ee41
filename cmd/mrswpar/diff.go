package main

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"mrswpar/internal/compare"
	"mrswpar/internal/results"
)

func newDiffCommand() *cobra.Command {
	var (
		fields []string
		time   float64
		asJSON bool
	)
	cmd := &cobra.Command{
		Use:   "diff DIR DIR [DIR...]",
		Short: "Measure the difference between runs, and rates of convergence",
		Long: `Print the L1, mean, L2 and maximum norms of the difference between runs.

L1 and L2 are integrals over the domain, and on the sphere each cell counts by
its area. Grids may differ by a whole factor: the finer is averaged onto the
coarser, or interpolated if its variant is "fine".
Three or more runs, each finer than the last by the same factor, give a table of
convergence. DIR may also be a NetCDF file, whose missing values are left out
and counted.

The exit status is 0 whether or not the runs differ.`,
		Example: `  mrswpar diff serial parallel
  mrswpar diff n2000 n4000 n8000 n16000 --field h,u,v,a --time 5`,
		Args: needRuns(2, "name the output folders of two or more runs, as in: mrswpar diff coarse fine"),
		RunE: func(cmd *cobra.Command, args []string) error {
			runs, err := results.OpenAll(args)
			if err != nil {
				return err
			}
			defer results.Close(runs...)
			for _, run := range runs {
				for _, warning := range run.Warnings {
					fmt.Fprintln(cmd.ErrOrStderr(), "warning:", warning)
				}
			}
			var at *float64
			if cmd.Flags().Changed("time") {
				at = &time
			}
			study, err := compare.Runs(runs, fields, at)
			if err != nil {
				return err
			}
			if at == nil && study.Time != nil && allGoOnPast(runs, *study.Time) {
				fmt.Fprintf(cmd.ErrOrStderr(), "warning: t = %s is the last time that the runs share, though each goes on past it: give them the same output.times\n",
					results.FormatTime(*study.Time))
			}
			if asJSON {
				encoder := json.NewEncoder(cmd.OutOrStdout())
				encoder.SetIndent("", "  ")
				err = encoder.Encode(study)
			} else {
				_, err = fmt.Fprint(cmd.OutOrStdout(), study)
			}
			if err != nil {
				return failure{err}
			}
			return nil
		},
	}
	cmd.Flags().StringSliceVar(&fields, "field", nil, "`NAMES` of the fields to compare (default: all that the runs share)")
	cmd.Flags().Float64Var(&time, "time", 0, "`TIME` of the frame to compare (default: the last that the runs share)")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("field", completeFields))
	return cmd
}

func allGoOnPast(runs []*results.Run, time float64) bool {
	return !slices.ContainsFunc(runs, func(run *results.Run) bool {
		return len(run.Times) == 0 || run.Nearest(time) == run.Nearest(math.MaxFloat64)
	})
}

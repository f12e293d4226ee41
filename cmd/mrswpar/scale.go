package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/spf13/cobra"

	"mrswpar/internal/casefile"
	"mrswpar/internal/comm"
	"mrswpar/internal/disk"
	"mrswpar/internal/scaling"
)

// scaleFlags are the options of scale.
type scaleFlags struct {
	timingFlags
	ranks                       []int
	kind, launcher, kernel, out string
	repeats                     int
	overwrite                   bool
}

func newScaleCommand() *cobra.Command {
	var f scaleFlags
	cmd := &cobra.Command{
		Use:   "scale [CASE]",
		Short: "Run strong and weak scaling studies",
		Long: `Time a case on several numbers of ranks, and write scaling.csv and scaling.png.

A strong study keeps the case's grid. A weak study refines it, so that each rank has
as many cells as the case. Each timing is one "mrswpar bench", and the median counts.
Start scale itself without a launcher.`,
		Example: `  mrswpar scale
  mrswpar scale jet.toml --ranks 1,2,4,8,16 --launcher mpirun --study strong
  mrswpar scale --ranks 64,256,1024 --launcher "srun --mpi=pmix -n {}"`,
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: completeCase,
		RunE: func(cmd *cobra.Command, args []string) error {
			study, err := f.study(args)
			if err != nil {
				return err
			}
			if warning := study.WeakWarning(); warning != "" && f.kind != scaling.Strong {
				fmt.Fprintln(cmd.ErrOrStderr(), "warning:", warning)
			}
			return f.run(study, cmd.OutOrStdout())
		},
	}
	f.register(cmd)
	flags := cmd.Flags()
	flags.IntSliceVar(&f.ranks, "ranks", nil, "`COUNTS` of ranks, as in 1,2,4 (default: powers of two up to the cores)")
	choiceFlag(cmd, &f.kind, "study", "`KIND` of study", "both", scaling.Strong, scaling.Weak)
	flags.StringVar(&f.launcher, "launcher", "", "`COMMAND` that starts the ranks, with {} for their number, or else -n is added;\nquotes group words as in a shell (default: ranks in one process)")
	flags.IntVar(&f.repeats, "repeats", 3, "time each number of ranks `N` times")
	kernelFlag(cmd, &f.kernel)
	flags.StringVar(&f.out, "out", "scaling", "folder `DIR` for the results")
	flags.BoolVar(&f.overwrite, "overwrite", false, "replace earlier results")
	return cmd
}

func (f *scaleFlags) table() string { return filepath.Join(f.out, "scaling.csv") }

// study checks the flags and the case.
func (f *scaleFlags) study(args []string) (s scaling.Study, err error) {
	name, err := f.caseName(args)
	if err != nil {
		return s, err
	}
	launcher, err := scaling.Words(f.launcher)
	if err != nil {
		return s, fmt.Errorf("--launcher %s: %w", f.launcher, err)
	}
	s = scaling.Study{Launcher: launcher, Ranks: slices.Compact(slices.Sorted(slices.Values(f.ranks))), Repeats: f.repeats}
	for ranks := 1; len(f.ranks) == 0 && ranks <= runtime.GOMAXPROCS(0); ranks *= 2 {
		s.Ranks = append(s.Ranks, ranks)
	}
	_, launched := comm.Launched()
	switch _, missing := os.Stat(f.table()); {
	case launched:
		return s, errors.New("scale starts its own runs: call it without a launcher, and name that in --launcher")
	case s.Ranks[0] < 1 || f.repeats < 1:
		return s, fmt.Errorf("--ranks %d with --repeats %d: each must be at least 1", s.Ranks[0], f.repeats)
	case missing == nil && !f.overwrite:
		return s, fmt.Errorf("%s exists: add --overwrite, or choose another folder with --out", f.table())
	case len(s.Launcher) > 0:
		if _, err := exec.LookPath(s.Launcher[0]); err != nil {
			return s, fmt.Errorf("--launcher %s: no such program: load the site's MPI module, or give its path", s.Launcher[0])
		}
	}
	source, err := findCase(name)
	if err != nil {
		return s, err
	}
	self, err := os.Executable()
	if err != nil {
		return s, failure{err}
	}
	s.Bench = []string{self, "bench", name, "--json", "--steps", fmt.Sprint(f.steps), "--kernel", f.kernel}
	for _, set := range f.sets {
		s.Bench = append(s.Bench, "--set", set)
	}
	s.Case, err = casefile.Load(source, f.sets)
	return s, err
}

// run saves what it has measured even if a later run fails.
func (f *scaleFlags) run(study scaling.Study, out io.Writer) (err error) {
	if err := os.MkdirAll(f.out, 0o777); err != nil {
		return disk.Failure("create", f.out, err)
	}
	var points []scaling.Point
	fmt.Fprintln(out, scaling.Heading)
	for _, kind := range []string{scaling.Strong, scaling.Weak} {
		if err == nil && (f.kind == kind || f.kind == "both") {
			err = study.Run(kind, func(p scaling.Point) {
				fmt.Fprintln(out, p.Row())
				points = append(points, p)
			})
		}
	}
	if len(points) > 0 {
		picture := filepath.Join(f.out, "scaling.png")
		saving := cmp.Or(scaling.WriteCSV(f.table(), points), scaling.Draw(picture, points))
		if err = cmp.Or(err, saving); saving == nil {
			fmt.Fprintln(out, "wrote", f.table(), "and", picture)
		}
	}
	if err != nil {
		return failure{err}
	}
	return nil
}

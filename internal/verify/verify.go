// Package verify runs the solver on problems whose answers are published or
// exact, and prints those answers beside its own.
//
// A check describes each run as a setup, which is a case file with overrides. A lab runs it, and returns an outcome:
// the run's frames and history, in memory. The check then compares numbers from the outcome with their bounds. Every
// rank gets the whole outcome, so all ranks take the same path through a check.
package verify

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"mrswpar/internal/comm"
	"mrswpar/internal/formula"
	"mrswpar/internal/isa"
	"mrswpar/internal/solver"
)

// Check is one claim about the solver.
type Check struct {
	Name, Title string
	// Long checks run only when all are asked for, or by name.
	Long bool

	body func(*lab)
}

// All lists the checks, in the order in which they run.
func All() []Check {
	return slices.Concat(installation(), references(), equilibria(), examples(), smoothFlows(), invariants(), stability(),
		shocks(), damping(), sources(), edges(), studies(), sphere(), sphereStudies(), tracers(), linearModes(), variants())
}

// Select finds checks by name. Without names it gives the quick ones, or all.
func Select(names []string, all bool) ([]Check, error) {
	var known []string
	for _, check := range All() {
		known = append(known, check.Name)
	}
	for _, name := range names {
		if slices.Contains(known, name) {
			continue
		}
		if nearest, ok := formula.Nearest(name, known); ok {
			return nil, fmt.Errorf("there is no check %q: did you mean %s?", name, nearest)
		}
		return nil, fmt.Errorf("there is no check %q: choose from %s", name, strings.Join(known, ", "))
	}
	return slices.DeleteFunc(All(), func(check Check) bool {
		if len(names) > 0 {
			return !slices.Contains(names, check.Name)
		}
		return check.Long && !all
	}), nil
}

// Options says how the checks run.
type Options struct {
	// Full asks for the paper's resolutions, and for each study's own grid and time.
	Full bool
	// Kernel and Program are as in a solver.Job.
	Kernel  *isa.Kernel
	Program string
}

// Kernel gives the kernel that the checks will use, or an error if some rank cannot run the one asked for. It is collective.
func Kernel(c comm.Comm, options Options) (isa.Kernel, error) {
	s := shortRun(squarest(c.Size()))
	result, err := solver.Run(c, solver.Job{Source: s.source, Sets: s.sets, Kernel: options.Kernel, Steps: 1})
	return result.Plan.Kernel, err
}

// Summary is the verdict on some checks.
type Summary struct {
	// Values counts the values that were judged against a bound.
	Values int
	// Missed names the checks with a value out of bounds or a run that failed.
	Missed []string
	// Impossible names the checks for which this machine lacks something.
	Impossible []string
}

// Run does the checks, and rank 0 prints each value to out as it comes. It is
// collective, and all ranks return the same summary.
func Run(c comm.Comm, checks []Check, options Options, out io.Writer) Summary {
	if c.Rank() != 0 {
		out = io.Discard
	}
	var summary Summary
	printHeadings(out)
	for _, check := range checks {
		fmt.Fprintf(out, "\n%s: %s\n", check.Name, check.Title)
		l := &lab{Options: options, comm: c, sheet: sheet{out: out}}
		l.carryOut(check.body)
		summary.Values += l.values
		if l.values == 0 && !l.missed && !l.impossible {
			l.fail(errors.New("it checked nothing"))
		}
		switch {
		case l.missed:
			summary.Missed = append(summary.Missed, check.Name)
		case l.impossible:
			summary.Impossible = append(summary.Impossible, check.Name)
		}
	}
	return summary
}

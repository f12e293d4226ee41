// Package console tells the user about a run, on a terminal or in a log.
package console

import (
	"fmt"
	"io"
	"strings"

	"mrswpar/internal/casefile"
	"mrswpar/internal/model"
	"mrswpar/internal/solver"
)

// Console is a solver.Reporter.
type Console struct {
	Out io.Writer
	// Quiet prints only warnings, and that a run has stopped early or was finished already.
	Quiet bool
	// Engine and Dir go into the summary.
	Engine, Dir string

	progress *progress
}

// Warn prints a warning.
func (c *Console) Warn(message string) {
	c.progress.erase()
	fmt.Fprintln(c.Out, "warning:", message)
}

// Begin prints the summary.
func (c *Console) Begin(plan model.Plan, start solver.Clock) {
	if c.Quiet {
		return
	}
	run := plan.Case
	if run.Title != "" {
		fmt.Fprintln(c.Out, strings.Join(strings.FieldsFunc(run.Title, func(r rune) bool { return r < ' ' }), " "))
	}
	px, py := plan.Blocks()
	c.item("grid", describeGrid(run.Grid))
	c.item("ranks", fmt.Sprintf("%d, layout %dx%d, engine %s", px*py, px, py, c.Engine))
	c.item("kernel", plan.Kernel.String())
	c.item("scheme", describeScheme(run))
	if len(run.Tracers) > 0 {
		var names []string
		for _, tracer := range run.Tracers {
			names = append(names, tracer.Name)
		}
		c.item("tracers", strings.Join(names, ", "))
	}
	if advice := run.Advice(); advice != "" && start.Step == 0 {
		c.item("advice", advice)
	}
	if start.Step > 0 {
		c.item("resume", fmt.Sprintf("from step %d, t = %.6g", start.Step, start.Time))
	}
	if c.Dir != "" {
		c.item("output", c.Dir)
	}
	c.progress = newProgress(c.Out, start.Time, run.Time.End)
}

// Input adds to the summary how an input file was read.
func (c *Console) Input(line string) {
	if !c.Quiet {
		c.item("input", line)
	}
}

func (c *Console) item(name, text string) { fmt.Fprintf(c.Out, "  %-7s %s\n", name, text) }

func describeGrid(g casefile.Grid) string {
	if g.Spherical() {
		return fmt.Sprintf("%d x %d cells on a sphere of radius %.6g, from latitude %.6g to %.6g", g.NX, g.NY, g.Radius, g.Y[0], g.Y[1])
	}
	if g.OneD {
		return fmt.Sprintf("%d cells on [%.6g, %.6g]", g.NY, g.Y[0], g.Y[1])
	}
	return fmt.Sprintf("%d x %d cells on [%.6g, %.6g] x [%.6g, %.6g]", g.NX, g.NY, g.X[0], g.X[1], g.Y[0], g.Y[1])
}

func describeScheme(c *casefile.Case) string {
	either := func(test bool, yes, no string) string {
		if test {
			return yes
		}
		return no
	}
	return c.Scheme.Variant.String() + either(c.Scheme.Balanced, "", " (not balanced)") +
		either(c.Scheme.Global, ", global form", ", local form") + either(c.Scheme.WENO, ", weno", "") +
		either(c.Time.RK2, ", ssprk2", ", ssprk3") +
		either(c.Time.DT > 0, fmt.Sprintf(", dt %.6g", c.Time.DT), fmt.Sprintf(", cfl %.6g", c.Time.CFL))
}

// Progress shows how far the run has come, now and then.
func (c *Console) Progress(now solver.Clock) {
	if c.progress != nil {
		c.progress.show(now)
	}
}

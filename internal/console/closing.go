package console

import (
	"fmt"
	"io"
	"time"

	"mrswpar/internal/host"
	"mrswpar/internal/resume"
	"mrswpar/internal/solver"
)

// End erases the progress bar, so that the next message starts a line.
func (c *Console) End() { c.progress.erase() }

// Result says how a run ended.
func (c *Console) Result(r solver.Result) {
	reached := fmt.Sprintf("step %d, t = %.6g", r.Clock.Step, r.Clock.Time)
	if r.Outcome == solver.AlreadyFinished {
		hint := ""
		if r.Resumable {
			hint = "; to run on: " + resume.Command(c.Dir, "time.end=T")
		}
		fmt.Fprintf(c.Out, "%s is finished already, at t = %.6g%s\n", c.Dir, r.Clock.Time, hint)
		return
	}
	if !c.Quiet {
		Split(c.Out, r.Cost)
	}
	switch why := map[solver.Outcome]string{solver.OutOfTime: "for --walltime", solver.Signalled: "by a signal"}[r.Outcome]; {
	case why != "":
		fmt.Fprintf(c.Out, "stopped %s at %s, with a checkpoint; to go on: %s\n", why, reached, resume.Command(c.Dir))
	case !c.Quiet:
		fmt.Fprintf(c.Out, "finished at %s, in %s: %s\n", reached, seconds(r.Cost.Seconds), Speed(r.Cost))
	}
}

// Speed words the speed of a run.
func Speed(cost solver.Cost) string {
	return fmt.Sprintf("%.1f million cell updates a second", cost.Speed()/1e6)
}

// Split prints where the time went.
func Split(out io.Writer, cost solver.Cost) {
	fmt.Fprintf(out, "  %-13s %9s %9s  over the ranks\n", "seconds in", "lowest", "highest")
	for _, part := range cost.Parts() {
		fmt.Fprintf(out, "  %-13s %9.3f %9.3f\n", part.Name, part.Lowest, part.Highest)
	}
}

func seconds(s float64) time.Duration {
	unit := time.Millisecond
	if s > 60 {
		unit = time.Second
	}
	return time.Duration(s * float64(time.Second)).Round(unit)
}

// Forecast ends the summary of a dry run.
func (c *Console) Forecast(f solver.Forecast) {
	c.item("memory", host.Size(f.Memory)+" a rank")
	c.item("disk", fmt.Sprintf("%s at its peak, with %d frames", host.Size(f.Disk), f.Frames))
	c.item("steps", fmt.Sprintf("about %d, to t = %.6g", f.Steps, f.Plan.Case.Time.End))
	verdict := "the case is sound"
	if f.Finished {
		verdict = c.Dir + " is finished already"
	}
	fmt.Fprintf(c.Out, "dry run: %s, and nothing was written\n", verdict)
}

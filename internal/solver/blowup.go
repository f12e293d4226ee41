package solver

import (
	"errors"
	"fmt"

	"mrswpar/internal/casefile"
	"mrswpar/internal/resume"
	"mrswpar/internal/variant"
)

// blowUp gives the error for a state that cannot be stepped on. symptom, which may be empty, begins the message.
func (r *run) blowUp(symptom string) error {
	fault := r.model.Fault()
	if fault.Cause != "" {
		return errors.New(fault.Cause)
	}
	what := "depth, flow or field is no longer finite near"
	if fault.Finite {
		what = fmt.Sprintf("depth is %.3g at", fault.Depth)
	}
	remedy := r.shorterSteps()
	if other, ok := sturdierVariant(r.model.Case); ok {
		remedy += fmt.Sprintf(", or set scheme.variant = %q in a new run", other)
	}
	return fmt.Errorf("%s%s %s, step %d, t = %.6g: %s, unless the layer runs dry there, which the scheme does not handle",
		symptom, what, fault.Where, r.clock.Step, r.clock.Time, remedy)
}

// shorterSteps advises a shorter time step. If there is a checkpoint, it gives the command to resume with one.
func (r *run) shorterSteps() string {
	c := r.model.Case
	advice, cfl := "lower time.cfl", c.Time.CFL/2
	if c.Time.DT > 0 {
		advice, cfl = "lower time.dt or let time.cfl choose the steps", c.Scheme.Variant.Traits().CFL
	}
	if r.saved.exists && !c.Checkpoint.Never {
		advice += ", as in `" + resume.Command(r.Dir, fmt.Sprintf("time.cfl=%.3g", cfl)) + "`"
	}
	return advice
}

// sturdierVariant finds a variant that survives stronger rarefactions than the case's own,
// and that the case's other settings allow.
func sturdierVariant(c *casefile.Case) (variant.Variant, bool) {
	for _, other := range []variant.Variant{variant.Fine, variant.Sharp, variant.Paper} {
		if other == c.Scheme.Variant {
			break
		}
		if _, err := casefile.Load(casefile.Source{Text: []byte(c.TOML())}, []string{"scheme.variant=" + other.String()}); err == nil {
			return other, true
		}
	}
	return c.Scheme.Variant, false
}

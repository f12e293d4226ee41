package solver

import (
	"errors"
	"fmt"
	"math"
)

// record hands the present state to the outputs and to the job's observers.
// landed says that a step was cut to end at this time, because some output wants it.
func (r *run) record(landed bool) error {
	now := moment{Clock: r.clock, landed: landed, last: r.atEnd()}
	atFrame := now.isAt(r.frameTimes)
	var nonFinite []string
	if atFrame || now.Step%int64(r.model.Case.History.Steps) == 0 {
		measured := r.model.Measure()
		totals := measured.Totals
		if math.IsNaN(totals.Energy()+totals.DivergenceMean) || math.IsInf(totals.Energy(), 0) {
			return r.blowUp("")
		}
		if now.measured, nonFinite = &measured, measured.NonFinite; r.Observe != nil {
			r.Observe(r.model, r.clock, totals)
		}
	}
	if r.files != nil && (landed || now.measured != nil) {
		if err := r.files.write(now); err != nil {
			return err
		}
		if landed || now.last { // writing a frame may have found more values that are not finite
			nonFinite = append(nonFinite, r.model.NewlyNonFinite()...)
		}
		for _, name := range nonFinite {
			r.Report.Warn(fmt.Sprintf("%s is not finite in some cell by t = %.6g, and is written so, as are its means and integrals: guard its formula with where(...)",
				r.model.Case.Place("derived."+name), now.Time))
		}
	}
	if atFrame && r.AtFrame != nil {
		if err := r.AtFrame(r.model, r.clock); err != nil {
			return errors.Join(fmt.Errorf("stopped at step %d, t = %.6g: %w", now.Step, now.Time, err), r.save())
		}
	}
	return nil
}

package plot

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"mrswpar/internal/plot/figure"
	"mrswpar/internal/results"
)

// exponential is the straight line that fits the logarithm of some rows of a series best, by least squares.
type exponential struct {
	rate          float64
	time, logSize float64      // a point on the line: the means over the rows
	span          figure.Range // the times of the first and last row
	rows          int
	misfit        float64 // the largest relative departure of a row from the fit
}

// poorFit is the misfit beyond which the user is told to doubt the rate.
const poorFit = 0.25

// fitExponential uses the rows whose times lie in a window. Its error messages are worded to follow the series' name.
func fitExponential(times, values []float64, window figure.Range) (exponential, error) {
	slack := 1e-9 * window.Length() // keeps a row that round-off has moved past an end
	e := exponential{span: figure.Empty()}
	var ts, logs []float64
	for i, t := range times {
		if t < window.Low-slack || t > window.High+slack {
			continue
		}
		if usable := values[i] > 0 && !math.IsInf(values[i], 0); !usable {
			return e, fmt.Errorf("is %g at t = %s, and only positive values can be fitted: move the window, or choose a field such as an energy",
				values[i], results.FormatTime(t))
		}
		ts, logs = append(ts, t), append(logs, math.Log(values[i]))
	}
	e.rows, e.span = len(ts), e.span.With(ts...)
	if e.span.Length() <= 0 {
		return e, fmt.Errorf("has %d of its rows in that window, and a fit needs two: its times are %s; widen the window, or lower history.steps",
			e.rows, results.ListTimes(times))
	}
	for i, t := range ts {
		e.time, e.logSize = figure.Blend(e.time, t, 1/float64(i+1)), figure.Blend(e.logSize, logs[i], 1/float64(i+1))
	}
	var covariance, variance float64
	for i, t := range ts {
		covariance += (t - e.time) * (logs[i] - e.logSize)
		variance += (t - e.time) * (t - e.time)
	}
	e.rate = covariance / variance
	for i, t := range ts {
		e.misfit = max(e.misfit, math.Abs(math.Expm1(logs[i]-e.logAt(t))))
	}
	return e, nil
}

func (e exponential) logAt(t float64) float64 { return e.logSize + e.rate*(t-e.time) }

// isEnergy reports whether a column is an energy, as far as its name tells.
func isEnergy(column string) bool {
	return slices.Contains([]string{kinetic, magnetic, "potential"}, column) || strings.Contains(strings.ToLower(column), "energy")
}

// report is the line that is printed. An energy grows twice as fast as its wave's amplitude, and papers quote the amplitude's rate.
func (e exponential) report(s series, timeUnits string) string {
	per, meaning := "", "which is the amplitude's rate"
	if timeUnits != "" {
		per = " per " + timeUnits
	}
	if !isEnergy(s.column) {
		meaning += " if " + s.column + " is an energy"
	}
	return fmt.Sprintf("growth rate %.6g%s for %v, or %.6g for its square root, %s; the %d rows from t = %s to %s lie within %s%% of the fit",
		e.rate, per, s, e.rate/2, meaning, e.rows, results.FormatTime(e.span.Low), results.FormatTime(e.span.High), percent(e.misfit))
}

func percent(share float64) string {
	if share > 0.1 {
		return fmt.Sprintf("%.0f", math.Ceil(100*share))
	}
	return fmt.Sprintf("%.2f", math.Ceil(1e4*share)/100)
}

func (e exponential) curve(column, timeUnits string) figure.Curve {
	const points = 64 // for a linear axis, on which the fit bends
	c := figure.Curve{Label: "growth rate " + withUnits(figure.Number(e.rate, 4), inverse(timeUnits)), Fit: true}
	if isEnergy(column) {
		c.Label += ", amplitude's " + figure.Number(e.rate/2, 4)
	}
	for i := range points {
		t := figure.Blend(e.span.Low, e.span.High, float64(i)/(points-1))
		c.X, c.Y = append(c.X, t), append(c.Y, math.Exp(e.logAt(t)))
	}
	return c
}

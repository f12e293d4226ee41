package timestep

import (
	"math"
	"slices"

	"mrswpar/internal/formula"
	"mrswpar/internal/model/plan"
)

// A gauge judges how well steps of a given length follow a formula in t. It samples the formula in a few
// cells, at times about one step apart. All ranks sample the same cells, and the times depend only on the
// step and the stretch of time in question. So the verdict needs no messages, and is the same after a restart.
type gauge struct {
	sheet         *formula.Sheet
	columns, rows int
	samples       [][]float64     // by time, then by cell
	switches      []float64       // the times that the formula compares t with, in order
	latest        map[int]verdict // by the step's power of two
}

// A verdict describes the formula over one stretch of time. Its measures of roughness compare how far a
// sample is from the line through the two beside it with how much the samples vary. For sin ωt and steps
// of Δt they are about (ωΔt)²/2.
type verdict struct {
	stretch float64 // its number, counted from t = 0
	rough   float64 // the mean within the stretch, which a single jump or pulse raises
	wavy    float64 // the median in and around it, which only a lasting oscillation raises
	peak    float64 // the largest size within the stretch
}

const (
	stretchSteps = 4
	// contextSteps are sampled on each side, so that the variation is large beside a parabola's roughness.
	contextSteps = 16
)

func newGauge(f formula.Formula, cells formula.Patch) *gauge {
	g := &gauge{sheet: f.Sheet(cells), columns: len(cells.X), rows: len(cells.Y), latest: map[int]verdict{}, switches: f.Switches()}
	if g.columns == 0 {
		g.columns, g.rows = g.rows, 1
	}
	for range stretchSteps + 2 + 2*contextSteps {
		g.samples = append(g.samples, make([]float64, g.columns*g.rows))
	}
	return g
}

func (g *gauge) sample(dst []float64, t float64) {
	g.sheet.SetTime(t)
	for j := range g.rows {
		g.sheet.Row(j, dst[j*g.columns:][:g.columns])
	}
}

// at judges steps of 2^power around time t.
func (g *gauge) at(t float64, power int) verdict {
	step := math.Ldexp(1, power)
	stretch := math.Floor(t / (stretchSteps * step))
	v, known := g.latest[power]
	if !known || v.stretch != stretch {
		v = g.judge(stretch, step)
		g.latest[power] = v
	}
	return v
}

func (g *gauge) judge(stretch, step float64) verdict {
	start := stretch * stretchSteps
	first := max(0, start-contextSteps)
	from, to := int(start-first), int(start-first)+stretchSteps+2 // the stretch, and the step that leaves it
	var times, errors [stretchSteps + 2 + 2*contextSteps]float64
	samples := g.samples[:to+contextSteps]
	for k := range samples {
		times[k] = sampleTime(first + float64(k))
		g.sample(samples[k], times[k]*step)
	}
	v, variation := verdict{stretch: stretch}, 0.0
	for cell := range g.columns * g.rows {
		var values [len(times)]float64
		mean := 0.0
		for k, sample := range samples {
			// A value that is not finite is reported if the run gets there.
			if plan.Finite.Allows(sample[cell]) {
				values[k] = sample[cell]
			} else if k > 0 {
				values[k] = values[k-1]
			}
			mean += values[k] / float64(len(samples))
		}
		variation += 1e-3 * math.Abs(mean) // so that round-off on a constant is not taken for roughness
		for k, value := range values[:len(samples)] {
			variation += math.Abs(value-mean) / float64(len(samples))
			if k >= from && k < to {
				v.peak = max(v.peak, math.Abs(value))
			}
			if k > 0 && k < len(samples)-1 {
				share := (times[k] - times[k-1]) / (times[k+1] - times[k-1])
				errors[k] += math.Abs(value - values[k-1] - share*(values[k+1]-values[k-1]))
			}
		}
	}
	if variation > 0 {
		for _, e := range errors[from:to] {
			v.rough += e / variation / float64(to-from)
		}
		inner := errors[1 : len(samples)-1]
		slices.Sort(inner)
		v.wavy = inner[len(inner)/2] / variation
	}
	return v
}

// sampleTime is a time within the k'th step, in steps. The samples are unevenly spaced, or an oscillation
// whose period divides the step would look constant.
func sampleTime(k float64) float64 {
	cycle := math.Mod(k, 1009)
	_, scatter := math.Modf(cycle * cycle * math.Phi)
	return k + 0.001 + 0.6*scatter
}

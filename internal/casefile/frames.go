package casefile

import (
	"slices"
	"strconv"
	"strings"
)

// mergeTolerance is the relative gap below which two frame times count as one.
const mergeTolerance = 1e-9

// FrameTimes returns the times at which fields are written, ascending from 0 to Time.End.
// Moving the end changes none of the times before it.
func (c *Case) FrameTimes() []float64 { return schedule(c.Output.Every, c.Output.Times, c.Time.End) }

// ZonalTimes is [Case.FrameTimes] for the zonal means. It is empty if the case asks for none.
func (c *Case) ZonalTimes() []float64 {
	switch {
	case len(c.Zonal.Fields) == 0:
		return nil
	case c.Zonal.Every == 0:
		return c.FrameTimes()
	}
	return schedule(c.Zonal.Every, nil, c.Time.End)
}

// schedule lists 0, the multiples of every or the listed times that come before the end, and the end.
func schedule(every float64, listed []float64, end float64) []float64 {
	times := []float64{0}
	add := func(t float64) {
		if t-times[len(times)-1] > mergeTolerance*t && end-t > mergeTolerance*end {
			times = append(times, t)
		}
	}
	if every > 0 {
		multiple := multiplesOf(every)
		for k := int64(1); float64(k)*every < end; k++ {
			add(multiple(k))
		}
	}
	for _, t := range slices.Sorted(slices.Values(listed)) {
		add(t)
	}
	if end > 0 {
		times = append(times, end)
	}
	return times
}

// multiplesOf multiplies in decimal if the interval is a short decimal, so that 3 × 0.1 is the 0.3
// that a user would type to select that frame.
func multiplesOf(interval float64) func(k int64) float64 {
	const short = 1e12 // times maxFrames, this still fits an int64
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(interval, 'e', -1, 64), "e")
	mantissa = strings.Replace(mantissa, ".", "", 1)
	digits, _ := strconv.ParseInt(mantissa, 10, 64)
	if digits >= short {
		return func(k int64) float64 { return float64(k) * interval }
	}
	power, _ := strconv.Atoi(exponent)
	scale := "e" + strconv.Itoa(power-len(mantissa)+1)
	return func(k int64) float64 {
		t, _ := strconv.ParseFloat(strconv.FormatInt(k*digits, 10)+scale, 64)
		return t
	}
}

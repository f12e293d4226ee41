package casefile

import (
	"slices"
	"strconv"
	"strings"
)

// sliver is the relative gap below which two frame times count as one.
const sliver = 1e-9

// FrameTimes returns the times at which fields are written, ascending from 0 to Time.End.
// Moving the end changes none of the times before it.
func (c *Case) FrameTimes() []float64 {
	end := c.Time.End
	times := []float64{0}
	add := func(t float64) {
		if t-times[len(times)-1] > sliver*t && end-t > sliver*end {
			times = append(times, t)
		}
	}
	if c.Output.Every > 0 {
		multiple := multiplesOf(c.Output.Every)
		for k := int64(1); float64(k)*c.Output.Every < end; k++ {
			add(multiple(k))
		}
	}
	for _, t := range slices.Sorted(slices.Values(c.Output.Times)) {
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

package figure

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// ruler is an axis made ready to draw.
type ruler struct {
	label string
	span  Range // of the logarithm, on a log axis
	log   bool
	ticks []tick
}

// tick is a mark at a share of the axis. A minor one has no label.
type tick struct {
	share float64
	label string
}

func (r ruler) share(v float64) float64 {
	if r.log {
		v = math.Log10(v)
	}
	return r.span.share(v)
}

// newRuler marks an axis with about as many labelled steps as are wanted.
func newRuler(axis Axis, wanted float64) ruler {
	r := ruler{label: axis.Label, span: axis.Range, log: axis.Log}
	if axis.Log {
		r.span = Empty().With(math.Log10(axis.Range.Low), math.Log10(axis.Range.High))
	}
	r.span = widen(r.span, axis.Tight)
	if axis.Log {
		r.markLogarithms(wanted)
	} else {
		r.markEvenly(wanted)
	}
	return r
}

// widen gives every range a length, even that of a constant or of no values at all.
func widen(r Range, tight bool) Range {
	const (
		margin    = 0.05
		underflow = 1e-290 // steps within a shorter range would be subnormal
	)
	switch {
	case r.Low > r.High, math.Abs(r.Low) < underflow && math.Abs(r.High) < underflow:
		return Range{-1, 1}
	case r.Low == r.High:
		return Range{r.Low - 0.1*math.Abs(r.Low), r.High + 0.1*math.Abs(r.High)}
	case tight:
		return r
	}
	return Range{r.at(-margin), r.at(1 + margin)}
}

// markEvenly keeps tick labels short by moving a common offset and power of ten into the axis label.
func (r *ruler) markEvenly(wanted float64) {
	offset := roundOffset(r.span)
	shifted := Range{r.span.Low - offset, r.span.High - offset}
	power := int(math.Floor(math.Log10(max(-shifted.Low, shifted.High)) + 1e-9))
	if -3 < power && power < 5 {
		power = 0
	}
	unit := math.Pow10(power)
	shown := Range{shifted.Low / unit, shifted.High / unit}
	first, last, step := roundSteps(shown, wanted)
	decimals := max(0, -int(math.Floor(math.Log10(step)+1e-9)))
	for k := first; k <= last; k++ {
		v := float64(k) * step
		r.ticks = append(r.ticks, tick{shown.share(v), minus(strconv.FormatFloat(v, 'f', decimals, 64))})
	}

	if offset != 0 {
		sign := "−"
		if offset < 0 {
			sign = "+"
		}
		r.label = fmt.Sprintf("%s %s %s", r.label, sign, minus(strconv.FormatFloat(math.Abs(offset), 'g', -1, 64)))
	}
	if power != 0 {
		if strings.Contains(r.label, " ") {
			r.label = "(" + r.label + ")"
		}
		r.label += minus(fmt.Sprintf(" / 1e%d", power))
	}
}

// roundOffset returns the shortest number near a range that is narrow for its place, and otherwise 0.
func roundOffset(r Range) float64 {
	middle := r.at(0.5)
	if r.Length() > 1e-3*math.Abs(middle) {
		return 0
	}
	for digits := range 17 {
		rounded, err := strconv.ParseFloat(strconv.FormatFloat(middle, 'e', digits, 64), 64)
		if err == nil && math.Abs(rounded-middle) <= 2*r.Length() {
			return rounded
		}
	}
	return middle
}

// roundSteps returns the multiples, two at least, of 1, 2 or 5 times a power of ten that lie in a range.
func roundSteps(r Range, wanted float64) (first, last int, step float64) {
	const slack = 1e-6 // keeps a tick on an end that round-off has moved
	for power := int(math.Ceil(math.Log10(r.Length()))); ; power-- {
		for _, digit := range []float64{5, 2, 1} {
			step = digit * math.Pow10(power)
			first, last = int(math.Ceil(r.Low/step-slack)), int(math.Floor(r.High/step+slack))
			if last > first && r.Length()/step*1.6 >= wanted {
				return first, last, step
			}
		}
	}
}

// markLogarithms labels every few decades, or 1, 2 and 5 of each, or every digit, as room allows.
func (r *ruler) markLogarithms(wanted float64) {
	decades := r.span.Length()
	if decades < 0.7 {
		r.markShortLogarithms(wanted)
		return
	}
	stride := int(math.Ceil(decades / (1.5 * wanted)))
	for power := int(math.Floor(r.span.Low)); power <= int(math.Ceil(r.span.High)); power++ {
		for digit := 1; digit <= 9; digit++ {
			mark := tick{share: r.share(float64(digit) * math.Pow10(power))}
			if mark.share < -1e-9 || mark.share > 1+1e-9 || stride > 1 && digit > 1 {
				continue
			}
			if digit == 1 && power%stride == 0 || (digit == 2 || digit == 5) && 2*decades <= wanted+1 {
				mark.label = decimalLabel(digit, power)
			}
			r.ticks = append(r.ticks, mark)
		}
	}
}

// markShortLogarithms puts evenly spaced values on a log axis too short to have round ones of its own.
func (r *ruler) markShortLogarithms(wanted float64) {
	values := Range{math.Pow(10, r.span.Low), math.Pow(10, r.span.High)}
	if values.Length() >= 1 {
		wanted = min(wanted, values.Length()) // whole numbers, as such an axis often counts ranks
	}
	first, last, step := roundSteps(values, wanted)
	for k := first; k <= last; k++ {
		v := float64(k) * step
		r.ticks = append(r.ticks, tick{r.share(v), minus(strconv.FormatFloat(v, 'g', 6, 64))})
	}
}

func decimalLabel(digit, power int) string {
	if -4 < power && power < 5 {
		return strconv.FormatFloat(float64(digit)*math.Pow10(power), 'f', max(0, -power), 64)
	}
	return minus(fmt.Sprintf("%de%d", digit, power))
}

// minus sets a number's hyphens as minus signs.
func minus(number string) string { return strings.ReplaceAll(number, "-", "−") }

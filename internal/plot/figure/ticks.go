package figure

import (
	"math"
	"strconv"
)

// ruler is an axis with its ticks and label worked out.
type ruler struct {
	label string
	span  Range // of the logarithm, on a log axis
	log   bool
	ticks []tick
}

// tick is a mark at a fraction of the axis's length. A minor one has no label.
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

// newRuler gives an axis about the wanted number of labelled ticks. The labels of a linear axis are in units of 10^power.
func newRuler(axis Axis, power int, wanted float64) ruler {
	r := ruler{span: axis.span(), log: axis.Log}
	switch {
	case axis.Angle != NoAngle:
		r.label = axis.Label
		r.markDegrees(axis.Angle, wanted)
	case axis.Log:
		r.label = caption(axis, 0, 0)
		r.markLogarithms(wanted)
	case axis.Whole:
		r.label = caption(axis, 0, 0)
		r.markWholeNumbers(wanted)
	default:
		offset := roundOffset(r.span)
		r.label = caption(axis, offset, power)
		r.markEvenly(offset, power, wanted)
	}
	return r
}

// span is the range that is drawn: of the logarithm, on a log axis.
func (a Axis) span() Range {
	if a.Log {
		return widen(Empty().With(math.Log10(a.Range.Low), math.Log10(a.Range.High)), a.Tight)
	}
	return widen(a.Range, a.Tight)
}

// powerOfTen returns the one power that keeps the tick labels of some linear axes short. It is 0 where they are short already.
func powerOfTen(axes ...Axis) int {
	largest := 0.0
	for _, axis := range axes {
		span := axis.span()
		offset := roundOffset(span)
		largest = max(largest, offset-span.Low, span.High-offset)
	}
	if power := int(math.Floor(math.Log10(largest) + 1e-9)); power <= -3 || power >= 5 {
		return power
	}
	return 0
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

// markEvenly puts ticks at round values of (v − offset) / 10^power.
func (r *ruler) markEvenly(offset float64, power int, wanted float64) {
	unit := math.Pow10(power)
	shown := Range{(r.span.Low - offset) / unit, (r.span.High - offset) / unit}
	first, last, step := roundSteps(shown, wanted)
	r.markMultiples(shown, first, last, step)
}

// markMultiples puts ticks at the multiples of step from first to last, on an axis whose labels span shown.
func (r *ruler) markMultiples(shown Range, first, last int, step float64) {
	decimals := max(0, -int(math.Floor(math.Log10(step)+1e-9)))
	for k := first; k <= last; k++ {
		v := float64(k) * step
		r.ticks = append(r.ticks, tick{shown.share(v), minus(strconv.FormatFloat(v, 'f', decimals, 64))})
	}
}

// markWholeNumbers puts ticks at round values that are at least 1 apart.
func (r *ruler) markWholeNumbers(wanted float64) {
	first, last, step := roundSteps(r.span, wanted)
	if step < 1 {
		first, last, step = int(math.Ceil(r.span.Low)), int(math.Floor(r.span.High)), 1
	}
	r.markMultiples(r.span, first, last, step)
}

// roundOffset returns a number to subtract from the tick labels, so that a range such as 1.0001 to 1.0002
// gets short ones. For most ranges it is 0.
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

// roundSteps picks a step of 1, 2 or 5 times a power of ten, and returns its first and last multiples in a range.
// There are at least two.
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

// markLogarithms labels every few powers of ten, or each, or also twice and five times each, as room allows.
func (r *ruler) markLogarithms(wanted float64) {
	decades := r.span.Length()
	if decades < 0.7 {
		r.markShortLogarithms(wanted)
		return
	}
	plain := r.span.Low > -3 && r.span.High < 4 // one axis keeps to one notation
	stride := int(math.Ceil(decades / (1.5 * wanted)))
	for power := int(math.Floor(r.span.Low)); power <= int(math.Ceil(r.span.High)); power++ {
		for digit := 1; digit <= 9; digit++ {
			mark := tick{share: r.share(float64(digit) * math.Pow10(power))}
			if mark.share < -1e-9 || mark.share > 1+1e-9 || stride > 1 && digit > 1 {
				continue
			}
			if digit == 1 && power%stride == 0 || (digit == 2 || digit == 5) && 2*decades <= wanted+1 && (plain || decades < 2) {
				mark.label = decadeLabel(digit, power, plain)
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
		r.ticks = append(r.ticks, tick{r.share(v), Number(v, 6)})
	}
}

func decadeLabel(digit, power int, plain bool) string {
	switch {
	case plain:
		return strconv.FormatFloat(float64(digit)*math.Pow10(power), 'f', max(0, -power), 64)
	case digit == 1:
		return tenTo(power)
	}
	return strconv.Itoa(digit) + "×" + tenTo(power)
}

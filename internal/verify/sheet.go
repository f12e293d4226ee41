package verify

import (
	"fmt"
	"io"
	"math"
	"strconv"
)

const rowFormat = "  %-58s %11s %11s  %-10s %s\n"

func printHeadings(out io.Writer) {
	fmt.Fprintf(out, rowFormat, "", "expected", "ours", "bound", "verdict")
}

// sheet compares a check's values with their bounds, and prints a row for each. Every comparison is written so that
// NaN fails it.
type sheet struct {
	out                io.Writer
	values             int
	missed, impossible bool
}

// small checks that an error, which would ideally be 0, is within a bound.
func (s *sheet) small(what string, ours, bound float64) {
	s.row(what, "0", rough(ours), "≤ "+brief(bound), math.Abs(ours) <= bound)
}

// near checks that a value is within a distance of the expected one.
func (s *sheet) near(what string, ours, expected, distance float64) {
	s.row(what, brief(expected), brief(ours), "± "+brief(distance), math.Abs(ours-expected) <= distance)
}

// within checks that a value is within a percentage of the expected one.
func (s *sheet) within(what string, ours, expected, percent float64) {
	s.row(what, brief(expected), brief(ours), "± "+brief(percent)+"%", math.Abs(ours/expected-1) <= percent/100)
}

// about checks that a value is within a factor of the expected one.
func (s *sheet) about(what string, ours, expected, factor float64) {
	s.row(what, rough(expected), rough(ours), "×/÷ "+brief(factor), expected/factor <= ours && ours <= expected*factor)
}

// order checks that an order of convergence is at least some value. A higher order than expected passes.
func (s *sheet) order(what string, ours, expected, least float64) {
	s.row(what, brief(expected), rough(ours), "≥ "+brief(least), ours >= least)
}

// negative asks only for a sign.
func (s *sheet) negative(what string, ours float64) {
	s.row(what, "", rough(ours), "< 0", ours < 0)
}

// positive asks only for a sign.
func (s *sheet) positive(what string, ours float64) {
	s.row(what, "", rough(ours), "> 0", ours > 0)
}

// atMost checks an upper bound on a value that need not be near 0.
func (s *sheet) atMost(what string, ours, bound float64) {
	s.row(what, "", brief(ours), "≤ "+brief(bound), ours <= bound)
}

// between checks that a value lies in an interval.
func (s *sheet) between(what string, ours, least, most float64) {
	s.row(what, "", rough(ours), brief(least)+" to "+brief(most), least <= ours && ours <= most)
}

// holds judges a claim that has no number.
func (s *sheet) holds(what string, ours bool) {
	s.row(what, "true", strconv.FormatBool(ours), "", ours)
}

// skip records that this machine lacks what the check needs.
func (s *sheet) skip(why string) {
	s.impossible = true
	fmt.Fprintf(s.out, "  not checked: %s\n", why)
}

// note prints a value for information, without checking it.
func (s *sheet) note(what string, ours float64) {
	fmt.Fprintf(s.out, rowFormat, what, "", rough(ours), "", "not judged")
}

// fail records a check that could not be finished.
func (s *sheet) fail(err error) {
	s.missed = true
	fmt.Fprintf(s.out, "  MISS: %v\n", err)
}

func (s *sheet) row(what, expected, ours, bound string, ok bool) {
	s.values++
	verdict := "ok"
	if !ok {
		verdict, s.missed = "MISS", true
	}
	fmt.Fprintf(s.out, rowFormat, what, expected, ours, bound, verdict)
}

// rough and brief write a number with three digits and with six.
func rough(v float64) string { return digits(v, 3) }

func brief(v float64) string { return digits(v, 6) }

// digits writes a number with at most so many digits. A small one gets an exponent and at most four.
func digits(v float64, most int) string {
	if v == 0 || math.Abs(v) >= 0.01 {
		return strconv.FormatFloat(v, 'g', most, 64)
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', min(most, 4)-1, 64), 64)
	return strconv.FormatFloat(rounded, 'e', -1, 64)
}

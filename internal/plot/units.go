package plot

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"mrswpar/internal/plot/figure"
)

// measure formats a value and its units for a label. If gap is positive, it gives enough digits
// to tell the value from one that differs by gap.
func measure(v, gap float64, units string) string {
	digits := 6
	if size := math.Abs(v); size >= 1e6 || size < 1e-4 {
		digits = 4 // a power of ten follows
	}
	for gap > 0 && digits < 17 && math.Abs(v)*math.Pow10(1-digits) > gap {
		digits++
	}
	return withUnits(figure.Number(v, digits), units)
}

func withUnits(number, units string) string {
	if units == "" {
		return number
	}
	return number + " " + figure.Units(units)
}

// inverse gives "s-1" for "s", and "" for "".
func inverse(units string) string {
	switch {
	case units == "":
		return ""
	case strings.ContainsFunc(units, func(r rune) bool { return !unicode.IsLetter(r) && r != '_' }):
		return "(" + units + ")-1"
	}
	return units + "-1"
}

// multiplyUnits gives "m2 s-1" for "m" and "m s-1". It gives "" if any is written in another way.
func multiplyUnits(factors ...string) string {
	term := regexp.MustCompile(`^([\pL_]+)(-?\d+)?$`)
	var names []string
	powers := map[string]int{}
	for word := range strings.FieldsSeq(strings.Join(factors, " ")) {
		parts := term.FindStringSubmatch(word)
		if parts == nil {
			return ""
		}
		power, err := strconv.Atoi(cmp.Or(parts[2], "1"))
		if err != nil {
			return ""
		}
		if _, seen := powers[parts[1]]; !seen {
			names = append(names, parts[1])
		}
		powers[parts[1]] += power
	}
	var terms []string
	for _, name := range names {
		switch power := powers[name]; power {
		case 0:
		case 1:
			terms = append(terms, name)
		default:
			terms = append(terms, name+strconv.Itoa(power))
		}
	}
	return strings.Join(terms, " ")
}

package casefile

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"mrswpar/internal/boundary"
)

// A reader checks a key's value and stores it in the case. It also rewrites the value in a standard form, with the
// proper letter case for example, because the resolved case is printed from the values. The value is nil if the key
// was left out and has no default.
type reader func(l *loader, name string, v *value) error

// optional makes a reader that does nothing for a key that was left out.
func optional(read func(l *loader, v *value) error) reader {
	return func(l *loader, _ string, v *value) error {
		if v == nil {
			return nil
		}
		return read(l, v)
	}
}

// A rule limits a number.
type rule func(float64) error

func must(holds bool, demand string) error {
	if holds {
		return nil
	}
	return errors.New("must " + demand)
}

func positive(x float64) error    { return must(x > 0, "be positive") }
func notNegative(x float64) error { return must(x >= 0, "not be negative") }

func atLeast(least float64) rule {
	return func(x float64) error { return must(x >= least, "be at least "+formatNumber(least)) }
}

func atMost(most float64) rule {
	return func(x float64) error { return must(x <= most, "be at most "+formatNumber(most)) }
}

// obey checks a number against the rules. If it came from a formula, the error also gives the number.
func obey(v *value, x float64, rules []rule) error {
	err := must(isFinite(x), "be finite")
	for i := 0; err == nil && i < len(rules); i++ {
		err = rules[i](x)
	}
	if err != nil && v.text != formatNumber(x) {
		return fmt.Errorf("%w, but comes to %s", err, formatNumber(x))
	}
	return err
}

func text(dst *string) reader {
	return optional(func(_ *loader, v *value) error {
		isText := v.makeText()
		*dst = v.text
		return must(isText, "be text in quotes")
	})
}

func number(dst *float64, rules ...rule) reader {
	return optional(func(l *loader, v *value) (err error) {
		*dst, err = l.constant(v, rules...)
		return err
	})
}

func whole(dst *int, least, most float64) reader {
	return optional(func(l *loader, v *value) error {
		// Allow for round-off, since a formula such as 0.3/0.1 does not come to exactly 3.
		isWhole := func(x float64) error {
			return must(math.Abs(x-math.Round(x)) <= 1e-14*math.Abs(x), "be a whole number")
		}
		x, err := l.constant(v, isWhole)
		if err != nil {
			return err
		}
		*dst = int(math.Round(x))
		return obey(v, math.Round(x), []rule{atLeast(least), atMost(most)})
	})
}

func numbers(dst *[]float64, rules ...rule) reader {
	return optional(func(l *loader, v *value) error {
		if v.kind == kindString && (hasDecimalCommas(strings.Trim(v.text, "[]")) || commaInNumber.MatchString("="+v.text)) {
			return errors.New(decimalCommaAdvice + ", and a list as [1, 2]")
		}
		makeList(v)
		*dst = nil
		for _, item := range v.items {
			x, err := l.constant(item, rules...)
			if err != nil {
				return fmt.Errorf("%s: %w", abridge(item.String()), err)
			}
			*dst = append(*dst, x)
		}
		return nil
	})
}

func interval(dst *[2]float64) reader {
	return optional(func(l *loader, v *value) error {
		var ends []float64
		if err := numbers(&ends)(l, "", v); err != nil {
			return err
		}
		if len(ends) != 2 {
			return errors.New("must be two numbers, as in [-10, 10]")
		}
		*dst = [2]float64(ends)
		return must(ends[0] < ends[1], "go from the lower edge to the higher")
	})
}

// makeList takes a lone value as a list of one, and splits a string such as [h,u] or [0,2*pi], which
// is what a shell leaves of a list once it has eaten the quotes.
func makeList(v *value) {
	if v.kind == kindArray {
		return
	}
	lone := *v
	v.kind, v.text, v.items = kindArray, "", nil
	if lone.kind != kindString {
		v.items = []*value{&lone}
		return
	}
	list := strings.TrimSuffix(strings.TrimPrefix(strings.TrimSpace(lone.text), "["), "]")
	depth := 0
	for _, item := range strings.FieldsFunc(list, func(r rune) bool {
		depth += strings.Count(string(r), "(") - strings.Count(string(r), ")")
		return r == ',' && depth == 0
	}) {
		if item = strings.TrimSpace(item); item != "" {
			v.items = append(v.items, looseValue(item, v.at))
		}
	}
}

// choose finds a word among the options, in any letter case.
func choose(v *value, options []string) (int, error) {
	word := strings.TrimSpace(v.text)
	i := slices.IndexFunc(options, func(option string) bool { return strings.EqualFold(option, word) })
	if i < 0 {
		last := len(options) - 1
		return 0, fmt.Errorf("must be %s or %s", strings.Join(options[:last], ", "), options[last])
	}
	if v.text = options[i]; v.text == "true" || v.text == "false" {
		v.kind = kindBool
	}
	return i, nil
}

// either reads one of two words.
func either(dst *bool, no, yes string) reader {
	return optional(func(_ *loader, v *value) error {
		i, err := choose(v, []string{no, yes})
		*dst = i == 1
		return err
	})
}

func edge(dsts ...*boundary.Kind) reader {
	kinds := []boundary.Kind{boundary.Outflow, boundary.Joined, boundary.Wall, boundary.Open}
	var words []string
	for _, kind := range kinds {
		words = append(words, kind.String())
	}
	return optional(func(_ *loader, v *value) error {
		i, err := choose(v, words)
		for _, dst := range dsts {
			*dst = kinds[i]
		}
		return err
	})
}

func wallTime(dst *Checkpoint) reader {
	return optional(func(_ *loader, v *value) (err error) {
		if dst.Never = strings.EqualFold(strings.TrimSpace(v.text), "never"); dst.Never {
			return nil
		}
		if dst.Every, err = ParseDuration(v.text); err != nil {
			return fmt.Errorf(`%w; "never" turns checkpoints off`, err)
		}
		return nil
	})
}

package formula

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
)

// This file recognises notation from Fortran, Python, MATLAB, Julia, C and typeset mathematics, so that an error can
// say what to write instead.

var (
	foreignNumber = regexp.MustCompile(`(?:^|[^\pL\d_.])((\d+\.?\d*|\.\d+)(?:[dD]([-+]?\d+)|([eE][-+]?\d+)?(?:_[A-Za-z]\w*|_[48]))(?:_\w+)?)(?:[^\pL\d_.]|$)`)
	groupedDigits = regexp.MustCompile(`(?:^|[^\pL\d_])(\d+(?:_\d{3})+)`)
	inModule      = regexp.MustCompile(`(?:^|[^\pL\d_.])((?:` + namePattern + `(?:\.|::))+(` + namePattern + `))`)
	elementwise   = regexp.MustCompile(`[\pL_)]\d*\s*\.(\*\*|[<>=!]=|[-+*/^<>(])|\d\s+\.(\*\*|[<>=!]=|[-+*/^<>])`)
	dottedTest    = regexp.MustCompile(`(?i)\.(lt|le|gt|ge|eq|ne|and|or)\.`)
	foreignTest   = regexp.MustCompile(`~=|/=|<>|=<|=>`)
	conditional   = regexp.MustCompile(`\bif\b.*\belse\b|\?.*:`)
)

// RespellNumber says how to write the first number of a text that is spelt for another language, as 1d-3
// is. It returns nil if there is none.
func RespellNumber(text string) error {
	m := foreignNumber.FindStringSubmatch(text)
	if m == nil {
		return nil
	}
	number := m[2] + m[4]
	if m[3] != "" {
		number = strings.TrimSuffix(m[2], ".") + "e" + m[3]
	}
	return fmt.Errorf("%s is not a number here: write %s", m[1], number)
}

// respell improves on the complaint about a formula that cannot be parsed, if it can tell what was meant.
func (s *Scope) respell(text string, complaint error) error {
	instead := func(wrong, right string) error { return fmt.Errorf("formulas have no %s: write %s", wrong, right) }
	if m := dottedTest.FindStringSubmatch(text); m != nil {
		tests := map[string]string{"lt": "<", "le": "<=", "gt": ">", "ge": ">=", "eq": "==", "ne": "!=", "and": "and", "or": "or"}
		return instead(m[0], tests[strings.ToLower(m[1])])
	}
	if err := RespellNumber(text); err != nil {
		rest := strings.TrimLeft(foreignNumber.FindStringSubmatch(text)[1], "0123456789.")
		if name := rest[:strings.IndexAny(rest+"-", "+-")]; s.names[name] != nil {
			return fmt.Errorf("%w, or put * before %s for a product", err, name)
		}
		return err
	}
	if m := groupedDigits.FindStringSubmatch(text); m != nil {
		return instead("_ in numbers", strings.ReplaceAll(m[1], "_", ""))
	}
	if m := inModule.FindStringSubmatch(text); m != nil {
		if name, ok := usualName(m[2]); ok {
			return instead(m[1], name)
		}
		return instead(m[1], m[2]+", without the prefix")
	}
	if m := elementwise.FindStringSubmatch(text); m != nil {
		operator := m[1] + m[2]
		return instead("."+operator, operator+" without the dot, since everything acts cell by cell")
	}
	if wrong := foreignTest.FindString(text); wrong != "" {
		return instead(wrong, cmp.Or(map[string]string{"=<": "<=", "=>": ">="}[wrong], "!="))
	}
	if conditional.MatchString(text) {
		return instead("if or ?", "where(test, a, b)")
	}
	return complaint
}

// inPlaceOf says what to write for a character that formulas lack.
func inPlaceOf(character string) (string, bool) {
	for _, habit := range [][2]string{
		{"%", "mod(a, b) for a remainder"}, {"[]{}", "round brackets"}, {"&", "and"}, {"|", "or, or abs(a) for |a|"},
		{"!~¬", "a == 0 for not a"}, {"×·⋅∗", "*"}, {"÷", "/"}, {"–—", "-"}, {"≤", "<="}, {"≥", ">="}, {"≠", "!="}, {"√", "sqrt(a)"},
		{"⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "powers with ^, as in x^2"}, {"°", "angles in radians, as in 30*pi/180"},
		{`\`, "names without a backslash, as in sin(pi*x)"}, {";", "one formula, and name its parts under [define]"},
	} {
		if strings.Contains(habit[0], character) {
			return habit[1], true
		}
	}
	return "", false
}

// usualName gives our spelling of a function or constant that other languages name differently.
func usualName(name string) (string, bool) {
	usual, ok := map[string]string{
		"arcsin": "asin", "arccos": "acos", "arctan": "atan", "arctan2": "atan2", "arcsinh": "asinh", "arccosh": "acosh", "arctanh": "atanh",
		"ln": "log", "alog": "log", "power": "pow", "fabs": "abs", "absolute": "abs", "sgn": "sign", "ceiling": "ceil",
		"minimum": "min", "maximum": "max", "fmin": "min", "fmax": "max", "fmod": "mod", "modulo": "mod", "rem": "mod", "remainder": "mod",
		"besselj": "j0 or j1", "jv": "j0 or j1", "besselk": "k0 or k1", "kv": "k0 or k1",
		"if": "where(test, a, b)", "ifelse": "where(test, a, b)", "heaviside": "(a > 0)", "clip": "min(max(a, low), high)",
		"rand": "random(seed)", "e": "exp(1)", "m_pi": "pi",
	}[strings.ToLower(name)]
	return usual, ok
}

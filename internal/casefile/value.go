package casefile

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

type kind int

const (
	kindString kind = iota
	kindNumber
	kindBool
	kindDate // also a time of day, which a Slurm duration may look like
	kindArray
	kindTable
)

// A value is a TOML value that remembers where it was written.
type value struct {
	kind  kind
	text  string   // of a scalar; for a number, with enough digits to read back exactly
	typed string   // a number, or an override without quotes, as it was written
	items []*value // of an array or a table
	name  string   // its key, if the value is a member of a table
	at    place
}

func formatNumber(number float64) string {
	if number == math.Trunc(number) && math.Abs(number) < 1e15 {
		return strconv.FormatFloat(number, 'f', -1, 64)
	}
	return strconv.FormatFloat(number, 'g', -1, 64)
}

// member returns a table's value of that name, or nil.
func (v *value) member(name string) *value {
	if i := slices.IndexFunc(v.items, func(m *value) bool { return m.name == name }); i >= 0 {
		return v.items[i]
	}
	return nil
}

func (v *value) remove(name string) {
	v.items = slices.DeleteFunc(v.items, func(m *value) bool { return m.name == name })
}

// put adds or replaces a member of a table.
func (v *value) put(name string, member *value) {
	member.name = name
	if old := v.member(name); old != nil {
		*old = *member
	} else {
		v.items = append(v.items, member)
	}
}

// makeText takes a value as the text that was typed, so that 1.10 stays 1.10. It reports whether it could.
func (v *value) makeText() bool {
	if v.typed != "" {
		v.kind, v.text, v.typed, v.items = kindString, v.typed, "", nil
	}
	return v.isScalar()
}

func (v *value) isScalar() bool { return v.kind != kindArray && v.kind != kindTable }

// String returns the value as TOML, on one line.
func (v *value) String() string {
	parts := make([]string, len(v.items))
	for i, item := range v.items {
		if parts[i] = item.String(); v.kind == kindTable {
			parts[i] = quoteKey(item.name) + " = " + parts[i]
		}
	}
	switch v.kind {
	case kindString, kindDate:
		return quote(v.text)
	case kindArray:
		return "[" + strings.Join(parts, ", ") + "]"
	case kindTable:
		return "{ " + strings.Join(parts, ", ") + " }"
	case kindNumber, kindBool:
	}
	return v.text
}

// fault reports what is wrong with the value of a key, showing it as it was given.
func (v *value) fault(key string, problem error) error {
	shown := " = " + abridge(v.String())
	if v.at.override {
		if shown = "=" + abridge(v.String()); v.isScalar() {
			shown = "=" + abridge(v.text)
		}
	}
	return &inputError{v.at.of(key) + shown + ": " + problem.Error()}
}

func quote(text string) string {
	var quoted strings.Builder
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			quoted.WriteString(`\` + string(r))
		case r == '\n':
			quoted.WriteString(`\n`)
		case unicode.IsControl(r) || r == '\ufeff':
			fmt.Fprintf(&quoted, `\u%04X`, r)
		default:
			quoted.WriteRune(r)
		}
	}
	return `"` + quoted.String() + `"`
}

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII })
}

func quoteKey(name string) string {
	if !isASCII(name) {
		return quote(name)
	}
	return name
}

package casefile

import (
	"fmt"
	"strings"
	"unicode"
)

// A place is where something was written: a line of a file, the file as a whole if line is 0, or the
// command line.
type place struct {
	file     string
	line     int
	override bool
}

func (p place) String() string {
	switch {
	case p.override:
		return "--set"
	case p.line == 0:
		return p.file
	}
	return fmt.Sprintf("%s:%d", p.file, p.line)
}

// of names a key at this place.
func (p place) of(key string) string {
	if p.override {
		return "--set " + abridge(key)
	}
	return p.String() + ": " + abridge(key)
}

// An inputError says where it arose, and so needs no more context.
type inputError struct{ message string }

func (e *inputError) Error() string { return e.message }

func (p place) errorf(format string, args ...any) error {
	return &inputError{p.String() + ": " + fmt.Sprintf(format, args...)}
}

// faultf reports what is wrong with a key or a table as a whole, without showing its value.
func (p place) faultf(key, format string, args ...any) error {
	return &inputError{p.of(key) + ": " + fmt.Sprintf(format, args...)}
}

// abridge makes a user's text fit in a one-line message.
func abridge(text string) string {
	const longest = 72
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest-3]) + "..."
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

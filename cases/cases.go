// Package cases holds the built-in case files.
package cases

import (
	"embed"
	"io/fs"
	"slices"
	"strings"
)

const suffix = ".toml"

//go:embed *.toml
var files embed.FS

// Names lists the built-in cases in alphabetical order.
func Names() []string {
	names, _ := fs.Glob(files, "*"+suffix) // fails only on a malformed pattern
	for i, name := range names {
		names[i] = strings.TrimSuffix(name, suffix)
	}
	slices.Sort(names)
	return names
}

// Text returns the case file of that name, and whether there is one.
func Text(name string) (string, bool) {
	text, err := files.ReadFile(name + suffix)
	return string(text), err == nil
}

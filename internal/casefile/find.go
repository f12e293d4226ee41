package casefile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"mrswpar/internal/formula"
)

// A Collection is a set of built-in cases.
type Collection struct {
	Names []string
	Text  func(name string) (text string, ok bool)
}

// Find reads the case file of that name or, if there is none, takes the built-in case. A folder of that name is
// ignored, because it is probably the output of an earlier run of the built-in case.
func (c Collection) Find(name string) (Source, error) {
	info, err := os.Stat(name)
	isFile := err == nil && !info.IsDir()
	if text, ok := c.Text(name); ok && !isFile {
		return Source{Name: name, Text: []byte(text)}, nil
	}
	if errors.Is(err, fs.ErrNotExist) {
		return Source{}, fmt.Errorf("%s is neither a file nor a built-in case: %s", name, c.Suggest(name))
	}
	return ReadSource(name)
}

// Suggest words the remedy for a name that is not in the collection.
func (c Collection) Suggest(name string) string {
	if nearest, ok := formula.Nearest(name, c.Names); ok {
		return "did you mean " + nearest + "?"
	}
	return "`mrswpar cases` lists them"
}

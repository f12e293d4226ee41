package casefile

import (
	"errors"
	"fmt"
	"os"
	"os/user"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"mrswpar/internal/gridded"
)

// field is [timedField] for a field that must not change with time.
func field(dst *Field, rules ...rule) reader {
	return func(l *loader, name string, v *value) error {
		if err := timedField(dst, rules...)(l, name, v); err != nil || !dst.UsesT() {
			return err
		}
		return errors.New("cannot depend on t: only forcing.force_x, force_y, mass and h_target, a tracer's source, and [derived] can")
	}
}

// timedField reads a number, a formula or a reference to a file. The rules can be applied only to a constant.
func timedField(dst *Field, rules ...rule) reader {
	return func(l *loader, name string, v *value) (err error) {
		*dst = Field{key: name, given: v != nil}
		switch {
		case v == nil:
			return nil
		case v.kind == kindTable:
			dst.file, err = l.fileField(name, v)
			return err
		case v.kind == kindString && (strings.HasSuffix(v.text, ".nc") || strings.HasPrefix(v.text, "{")):
			return errors.New(`to read a file, write { file = "start.nc", variable = "h" }, with those quotes`)
		}
		if dst.formula, err = l.compile(v); err != nil {
			return err
		}
		if x, ok := dst.Constant(); ok {
			return obey(v, x, rules)
		}
		return nil
	}
}

func (l *loader) fileField(name string, table *value) (*fileField, error) {
	if err := checkMembers(name, table, "file", "variable", "time"); err != nil {
		return nil, err
	}
	if table.member("variable") == nil {
		own := strings.TrimSuffix(name, ".initial") // a tracer starts from the variable of its own name
		own = own[strings.LastIndex(own, ".")+1:]
		table.put("variable", &value{kind: kindString, text: own, at: table.at})
	}
	file, variable := table.member("file"), table.member("variable")
	if file == nil || !isName(file) || !isName(variable) {
		return nil, errors.New(`must name a file and a variable, as in { file = "start.nc", variable = "h" }`)
	}
	path, err := l.absolute(file.text)
	if err != nil {
		return nil, err
	}
	if !utf8.ValidString(path) {
		return nil, fmt.Errorf("the path %q is not UTF-8, so case.toml could not hold it: rename the folder", path)
	}
	file.kind, file.text = kindString, path
	f := &fileField{path: path, variable: variable.text, oneD: l.c.Grid.OneD}
	switch time := table.member("time"); {
	case time == nil:
	case time.isScalar() && gridded.IsDate(time.text):
		time.kind, f.date = kindString, time.text
	default:
		f.time = new(float64)
		if *f.time, err = l.constant(time); err != nil {
			return nil, l.locate(name+".time", time, err)
		}
	}
	return f, nil
}

// absolute makes a path absolute. A relative path starts at the case's folder, and one that begins with ~ or ~user
// starts at that home folder.
func (l *loader) absolute(path string) (string, error) {
	first, rest, isFolder := strings.Cut(path, "/")
	switch name, tilde := strings.CutPrefix(first, "~"); {
	case first == "~":
		home, err := os.UserHomeDir()
		if err != nil {
			return "", fmt.Errorf("cannot tell what ~ stands for, since %w: write the whole path", err)
		}
		path = filepath.Join(home, rest)
	case tilde && isFolder:
		// If there is no such user, ~name is an ordinary folder's name, as in a shell.
		if owner, err := user.Lookup(name); err == nil {
			path = filepath.Join(owner.HomeDir, rest)
		}
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(l.dir, path)
	}
	return filepath.Abs(path)
}

func isName(v *value) bool { return v.isScalar() && v.makeText() && strings.TrimSpace(v.text) != "" }

func checkMembers(name string, table *value, known ...string) error {
	for _, member := range table.items {
		if !slices.Contains(known, member.name) {
			return member.at.errorf("unknown key %s.%s: %s has %s", name, abridge(member.name), name, strings.Join(known, ", "))
		}
	}
	return nil
}

// Package folder looks after a run's output folder: which files are the
// program's own, and who may write there. One rank uses it.
package folder

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"mrswpar/internal/disk"
	"mrswpar/io/checkpoint"
)

// The files of a run, besides its checkpoints.
const (
	Fields   = "fields.nc"
	Averages = "averages.nc"
	Zonal    = "zonal.nc"
	History  = "history.csv"
	Probes   = "probes.csv"
	Case     = "case.toml"
)

// caseHeading tells the program's case.toml from one that a user wrote.
const caseHeading = "# Written by mrswpar: the case of this run, with its overrides and defaults.\n"

// names lists every file of a run with these outputs, in the order in which Clear removes them.
// Checkpoints come first, so that a kill cannot leave one whose output is gone. case.toml
// comes last, since it is how a later run knows that the other files are the program's own.
func names(outputs []string) []string {
	list := checkpoint.Names()
	for _, name := range slices.Concat(outputs, []string{Case}) {
		list = append(list, name+disk.TemporarySuffix, name)
	}
	return list
}

func present(dir string, outputs []string) []string {
	return slices.DeleteFunc(names(outputs), func(name string) bool {
		_, err := os.Lstat(filepath.Join(dir, name))
		return err != nil
	})
}

// ReadCase returns the case that a run in dir recorded, if there is one.
func ReadCase(dir string) (text string, ok bool) {
	data, err := os.ReadFile(filepath.Join(dir, Case))
	if err != nil {
		return "", false
	}
	return strings.CutPrefix(string(data), caseHeading)
}

// WriteCase records a run's case. It is the first file of a new run.
func WriteCase(dir, text string) error {
	return disk.Replace(filepath.Join(dir, Case), func(file *os.File) error {
		_, err := file.WriteString(caseHeading + text)
		return err
	})
}

// CheckCase makes sure that WriteCase would not replace a user's own file.
func CheckCase(dir string) error {
	if _, marked := ReadCase(dir); !marked && slices.Contains(present(dir, nil), Case) {
		return inTheWay(filepath.Join(dir, Case))
	}
	return nil
}

func inTheWay(path string) error {
	return obstacle(path+" is in the way, and mrswpar did not write it", "move it")
}

// CheckFree makes sure that a new run with these outputs would destroy nothing in dir.
// With overwrite it may replace an earlier run, unless it reads one of that run's files.
func CheckFree(dir string, outputs []string, overwrite bool, inputs []string) error {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return obstacle(dir + " is a file, not a folder")
	}
	if err := CheckCase(dir); err != nil {
		return err
	}
	found := present(dir, outputs)
	_, marked := ReadCase(dir)
	ours := marked || slices.ContainsFunc(found, func(name string) bool { return checkpoint.Recognise(filepath.Join(dir, name)) })
	for _, name := range found {
		path := filepath.Join(dir, name)
		switch {
		case !ours && !strings.HasSuffix(name, disk.TemporarySuffix):
			return inTheWay(path)
		case !overwrite:
			return &Obstacle{Problem: dir + " already holds a run", Taken: true}
		case slices.ContainsFunc(inputs, func(input string) bool { return SameFile(input, path) }):
			return obstacle("the case reads " + path + ", which this run would replace")
		}
	}
	return nil
}

// SameFile reports whether two paths lead to one file that exists.
func SameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}

// IsTable reports whether path is the history or the probes of the run that it lies in, or of one of these others.
func IsTable(path string, runs ...string) bool {
	if _, isRun := ReadCase(filepath.Dir(path)); isRun {
		runs = append(slices.Clone(runs), filepath.Dir(path))
	}
	return slices.ContainsFunc(runs, func(dir string) bool {
		return SameFile(path, filepath.Join(dir, History)) || SameFile(path, filepath.Join(dir, Probes))
	})
}

// Clear removes the files of an earlier run, once CheckFree has allowed it.
func Clear(dir string, outputs []string) error {
	for _, name := range present(dir, outputs) {
		if err := Remove(filepath.Join(dir, name)); err != nil {
			return err
		}
	}
	return nil
}

// Remove removes a file, if it is there.
func Remove(path string) error {
	if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return disk.Failure("remove", path, err)
	}
	return nil
}

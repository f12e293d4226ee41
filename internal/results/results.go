// Package results reads what a run has written, a row at a time, for the commands that draw and compare it.
package results

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"mrswpar/internal/casefile"
	"mrswpar/internal/folder"
	"mrswpar/internal/gridded"
)

// Run is an open file of a run's output, or any file of fields over y, or x and y, with or without time.
type Run struct {
	Name  string // the path that was given to Open
	Title string
	Grid  Grid
	// Times holds one time a frame. It is empty for a file with no time, which has one frame.
	Times []float64
	// Window holds the first and last time of an average, and is otherwise empty.
	Window []float64
	// Zonal says that the fields are means along x. The grid is then 1-D.
	Zonal bool

	// Warnings list what had to be guessed about a file that another program wrote.
	Warnings []string
	// Case gives the case that made the file, or nil if the file holds none.
	Case func() *casefile.Case

	file *gridded.File
	// plane is the grid as the coordinates give it, before any are taken for longitude and latitude.
	plane Grid
	// stored names the fields in the order of the file, and refused says why each other variable is not one.
	stored  []string
	fields  map[string]*gridded.Field
	refused map[string]error
	// coordinates names the variables that hold "x", "y" and "time".
	coordinates map[string]string
	times       gridded.Times
	// byTime lists the frames from the earliest to the latest.
	byTime []int
}

// Open opens an output folder's fields.nc, or a NetCDF file.
func Open(path string) (*Run, error) {
	return open(path, folder.Fields, "a run whose case has output.fields")
}

// OpenZonal opens an output folder's zonal.nc, or a NetCDF file.
func OpenZonal(path string) (*Run, error) {
	return open(path, folder.Zonal, "a run whose case has zonal.fields")
}

func open(path, inFolder, writer string) (*Run, error) {
	name, err := locate(path, inFolder, writer)
	if err != nil {
		return nil, err
	}
	file, err := gridded.OpenFile(name)
	if err != nil {
		return nil, err
	}
	run := &Run{Name: path, Title: file.Text("title"), Zonal: filepath.Base(name) == folder.Zonal, file: file}
	run.Case = sync.OnceValue(func() *casefile.Case { return parseCase([]byte(file.Text("case"))) })
	if err := run.describe(); err != nil {
		return nil, errors.Join(fmt.Errorf("%s: %w", name, err), file.Close())
	}
	return run, nil
}

// OpenAll opens several runs, or none. Times in other known units are put in those of the first run.
func OpenAll(paths []string) ([]*Run, error) {
	var runs []*Run
	for _, path := range paths {
		run, err := Open(path)
		if err != nil {
			Close(runs...)
			return nil, err
		}
		runs = append(runs, run)
	}
	for _, run := range runs {
		if run.times.CountFrom(runs[0].times) {
			run.Warnings = append(run.Warnings, fmt.Sprintf("%s: its times are recounted in %s", run.Name, runs[0].Units("time")))
		} else if first := runs[0]; len(run.Times) > 0 && len(first.Times) > 0 && run.times.Dated() != first.times.Dated() {
			run.Warnings = append(run.Warnings, fmt.Sprintf("only one of %s and %s counts its times from a date, so frames are matched by their bare numbers, "+
				"which may be other moments: save both with the same units of time", first.Name, run.Name))
		}
	}
	return runs, nil
}

// Close releases runs. They were only read, so a failure loses nothing.
func Close(runs ...*Run) {
	for _, run := range runs {
		_ = run.file.Close()
	}
}

// locate returns the path itself if it is a file, and otherwise the named file in that folder.
func locate(path, name, writer string) (string, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return "", fmt.Errorf("%s does not exist: give the output folder of a run", path)
	case err != nil:
		return "", err
	case !info.IsDir():
		return path, nil
	}
	file := filepath.Join(path, name)
	if _, err := os.Stat(file); errors.Is(err, fs.ErrNotExist) {
		return "", fmt.Errorf("%s holds no %s: give the output folder of %s", path, name, writer)
	}
	return file, nil
}

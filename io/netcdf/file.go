// Package netcdf reads NetCDF files, and writes a run's frames from all ranks
// at once.
//
// It reads and writes the classic formats itself. NetCDF-4 is read through
// libnetcdf, where that is installed; MRSWPAR_NETCDF_LIBRARY names a copy that
// the system's loader would not find.
package netcdf

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"mrswpar/internal/disk"
	"mrswpar/io/netcdf/internal/classic"
	"mrswpar/io/netcdf/internal/dataset"
	"mrswpar/io/netcdf/internal/library"
)

// File is a NetCDF file open for reading. Goroutines may read it at once.
type File struct {
	path     string
	contents dataset.Contents
	reader   dataset.Reader
	// index gives each variable's place in contents.
	index map[string]int
}

func newFile(path string, contents dataset.Contents, reader dataset.Reader) *File {
	f := &File{path, contents, reader, map[string]int{}}
	for i, v := range slices.Backward(contents.Variables) {
		f.index[v.Name] = i
	}
	return f
}

// Open opens a file for reading. It refuses one that is cut off.
func Open(path string) (*File, error) {
	file, _, err := disk.Open(path, os.O_RDONLY)
	if err != nil {
		return nil, err
	}
	if library.Recognises(file) {
		_ = file.Close()
		return openWithLibrary(path)
	}
	reader, err := classic.NewReader(file)
	if err != nil {
		_ = file.Close()
		return nil, disk.Failure("read", path, err)
	}
	return newFile(path, reader.Contents, reader), nil
}

func openWithLibrary(path string) (*File, error) {
	reader, err := library.Open(path)
	if errors.Is(err, library.ErrUnavailable) {
		converted := strings.TrimSuffix(path, filepath.Ext(path)) + "-classic.nc"
		err = fmt.Errorf("it is NetCDF-4, and %w: install the library, name it in %s, or convert the file: nccopy -k cdf5 %s %s",
			err, library.Variable, disk.ShellWord(path), disk.ShellWord(converted))
	}
	if err != nil {
		return nil, disk.Failure("read", path, err)
	}
	return newFile(path, reader.Contents, reader), nil
}

// Close releases the file.
func (f *File) Close() error { return disk.Failure("close", f.path, f.reader.Close()) }

// Text returns a global text attribute, or "" if there is none.
func (f *File) Text(attribute string) string { return f.contents.Attributes.Find(attribute).Trimmed() }

// Numbers returns a global numeric attribute, or nil if there is none.
func (f *File) Numbers(attribute string) []float64 {
	return slices.Clone(f.contents.Attributes.Find(attribute).Numbers)
}

// Variables lists the names of the variables, in the file's order. One in a
// group is named by its path, as in "tasks/h".
func (f *File) Variables() []string {
	names := make([]string, len(f.contents.Variables))
	for i, v := range f.contents.Variables {
		names[i] = v.Name
	}
	return names
}

// Variable finds a variable by name. The error lists those present.
func (f *File) Variable(name string) (*Variable, error) {
	if i, found := f.index[strings.TrimPrefix(name, "/")]; found {
		return &Variable{file: f, index: i, about: f.contents.Variables[i]}, nil
	}
	present := "none at all"
	if len(f.contents.Variables) > 0 {
		present = strings.Join(f.Variables(), ", ")
	}
	return nil, fmt.Errorf("%s has no variable %q: it has %s", f.path, name, present)
}

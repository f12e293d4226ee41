package checkpoint

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"mrswpar/internal/comm"
	"mrswpar/internal/disk"
	"mrswpar/io/checkpoint/internal/format"
)

// ErrNone means that a folder has no checkpoint, whole or damaged.
var ErrNone = errors.New("no checkpoint")

// errUnusable marks a file that is missing, cut off or damaged. Only then does Find fall back to the
// previous checkpoint. A file from a newer version, or one that we may not read, could still be sound.
var errUnusable = errors.New("unusable")

// File is a checkpoint that has been found whole. It holds nothing open.
type File struct {
	path    string
	layout  format.Layout
	warning string
}

// Find returns the newest checkpoint in dir whose every byte is sound. It
// changes nothing. One from a newer version is an error, and is not passed over.
func Find(c comm.Comm, dir string) (*File, error) {
	var none error
	if c.Rank() == 0 && absent(dir, newest) && absent(dir, previous) {
		none = fmt.Errorf("%s has %w", dir, ErrNone)
	}
	if err := disk.Agree(c, none, ErrNone); err != nil {
		return nil, err
	}
	f, first := verify(c, filepath.Join(dir, newest))
	if !errors.Is(first, errUnusable) {
		return f, first
	}
	f, second := verify(c, filepath.Join(dir, previous))
	if second != nil {
		return nil, fmt.Errorf("%w; and %w: put back a good copy, or start the run again with --overwrite", first, second)
	}
	f.warning = fmt.Sprintf("%v; falling back to %s, from step %d, t = %.6g", first, previous, f.layout.Step, f.layout.Time)
	return f, nil
}

// Recognise reports whether a file is a checkpoint, sound or not.
func Recognise(path string) bool {
	file, _, err := disk.Open(path, os.O_RDONLY)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	return format.HasMagic(file)
}

func absent(dir, name string) bool {
	_, err := os.Lstat(filepath.Join(dir, name))
	return errors.Is(err, fs.ErrNotExist)
}

func verify(c comm.Comm, path string) (*File, error) {
	var (
		front []byte
		err   error
	)
	if c.Rank() == 0 {
		front, err = readFront(path)
	}
	if err := disk.Agree(c, err, errUnusable); err != nil {
		return nil, err
	}
	f := &File{path: path}
	if f.layout, err = format.Decode(c.Broadcast(front, 0)); err != nil {
		return nil, fault(path, err)
	}
	if err := f.scan(c); err != nil {
		return nil, err
	}
	return f, nil
}

func readFront(path string) ([]byte, error) {
	file, size, err := disk.Open(path, os.O_RDONLY)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fault(path, errors.New("is missing"))
	}
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	front, err := format.ReadFront(file, size)
	return front, fault(path, err)
}

// fault puts the file's name before what is wrong with it. It returns nil for nil.
func fault(path string, err error) error {
	if err == nil {
		return nil
	}
	err = fmt.Errorf("%s %w", path, err)
	if errors.Is(err, format.ErrNewer) {
		return err
	}
	return disk.Mark(err, errUnusable)
}

// scan checks every value against the checksums. Each rank reads a slice of the file.
func (f *File) scan(c comm.Comm) error {
	var sums []int64
	file, _, err := disk.Open(f.path, os.O_RDONLY)
	if err == nil {
		sums, err = f.layout.Scan(file, c.Rank(), c.Size())
		err = fault(f.path, err)
		_ = file.Close()
	}
	if err := disk.Agree(c, err, errUnusable); err != nil {
		return err
	}
	c.Sum(sums)
	return fault(f.path, f.layout.Compare(sums))
}

// Header returns the checkpoint's header.
func (f *File) Header() Header { return headerOf(f.layout.Header) }

// Warning says why Find fell back to the previous checkpoint, or is "".
func (f *File) Warning() string { return f.warning }

// Load fills each rank's part of every array, and checks the values once more.
func (f *File) Load(c comm.Comm, p Part) error {
	grid, err := disk.NewGrid(c, p.box(), int(f.layout.Columns), int(f.layout.Rows), format.Width)
	if err != nil {
		return disk.Failure("read", f.path, err)
	}
	file, err := c.Open(f.path, comm.Read)
	if err != nil {
		return err
	}
	sums := make([]int64, len(f.layout.Arrays))
	for array := range sums {
		values := func(row int) []float64 { return p.Values(array, row)[:p.Columns] }
		err = cmp.Or(err, grid.Read(file, f.layout.Offset(array), values, format.Fill))
		for row := range p.Rows {
			sums[array] += format.Checksum(values(row), p.index(row, f.layout.Columns))
		}
	}
	grid.Release()
	if err := comm.Agree(c, cmp.Or(err, file.Close())); err != nil {
		return err
	}
	c.Sum(sums)
	return fault(f.path, f.layout.Compare(sums))
}

// Promote renames the previous checkpoint over the unusable newest one. Otherwise
// the next Write would keep the unusable file and drop the good one. Call it on
// deciding to resume, before changing any output. It does nothing if Find did
// not fall back.
func (f *File) Promote(c comm.Comm) error {
	dir := filepath.Dir(f.path)
	path := filepath.Join(dir, newest)
	if f.path == path {
		return nil
	}
	err := disk.OnRoot(c, func() error {
		if err := os.Rename(f.path, path); err != nil {
			return disk.Failure("replace", path, err)
		}
		return disk.SyncFolder(dir)
	})
	if err == nil {
		f.path = path
	}
	return err
}

package checkpoint

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"mrswpar/internal/comm"
	"mrswpar/internal/disk"
	"mrswpar/io/checkpoint/internal/format"
)

// Write saves a checkpoint in dir and keeps the one before. Only rank 0's header is used. If the new file cannot be
// written, the old ones are untouched. If the program is killed at any moment, Find returns either the new
// checkpoint or the one that was newest before.
func Write(c comm.Comm, dir string, h Header, p Part) error {
	path := filepath.Join(dir, incoming)
	err := write(c, path, h, p)
	return disk.OnRoot(c, func() error {
		if err == nil {
			err = swapIn(dir)
		}
		_ = os.Remove(path)
		return err
	})
}

func write(c comm.Comm, path string, h Header, p Part) error {
	// The checksums are not known yet, but zeros take the same room, so this header fixes where the arrays go.
	var front []byte
	err := disk.OnRoot(c, func() (err error) {
		front, err = format.Encode(h.message(make([]int64, len(h.Arrays))))
		return err
	})
	if err != nil {
		return disk.Failure("write", path, err)
	}
	layout, err := format.Decode(c.Broadcast(front, 0))
	if err != nil {
		return disk.Failure("write", path, err)
	}
	grid, err := disk.NewGrid(c, p.box(), int(layout.Columns), int(layout.Rows), format.Width)
	if err != nil {
		return disk.Failure("write", path, err)
	}

	file, err := c.Open(path, comm.Create)
	if err != nil {
		return err
	}
	sums, err := writeArrays(file, grid, layout, p)
	grid.Release()
	c.Sum(sums)
	if c.Rank() == 0 && err == nil {
		front, err = format.Encode(h.message(sums))
	}
	err = disk.Commit(c, file, cmp.Or(err, disk.WriteOnce(c, file, front, 0)))
	return cmp.Or(err, comm.Agree(c, file.Close()))
}

// writeArrays writes the rank's part and returns its shares of the checksums.
func writeArrays(file comm.File, grid *disk.Grid, layout format.Layout, p Part) ([]int64, error) {
	sums := make([]int64, len(layout.Arrays))
	var err error
	for array := range sums {
		err = cmp.Or(err, grid.Write(file, layout.Offset(array), func(row int) []float64 {
			values := p.Values(array, row)[:p.Columns]
			sums[array] += format.Checksum(values, p.index(row, layout.Columns))
			return values
		}, format.Append))
	}
	return sums, err
}

// swapIn makes incoming the newest checkpoint, and the newest the previous.
func swapIn(dir string) error {
	in := func(name string) string { return filepath.Join(dir, name) }
	_ = os.Remove(in(outgoing))
	defer func() { _ = os.Remove(in(outgoing)) }()

	// A hard link keeps the old checkpoint while the new one takes its name, so that name always exists.
	err := os.Link(in(newest), in(outgoing))
	linked := err == nil
	if !linked {
		// Without hard links, the name is absent between two renames. If the program is killed then, Find takes the
		// previous checkpoint.
		if err = os.Rename(in(newest), in(previous)); errors.Is(err, fs.ErrNotExist) {
			err = nil
		}
	}
	if err == nil {
		err = os.Rename(in(incoming), in(newest))
	}
	if err == nil && linked {
		err = os.Rename(in(outgoing), in(previous))
	}
	if err != nil {
		return disk.Failure("replace", in(newest), err)
	}
	return disk.SyncFolder(dir)
}

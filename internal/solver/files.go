package solver

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"

	"mrswpar/internal/comm"
	"mrswpar/internal/disk"
	"mrswpar/internal/folder"
	"mrswpar/io/checkpoint"
)

// files is a run's open output, in the order of outputs.
type files struct {
	comm comm.Comm
	open []openFile
	// failure is this rank's first error that the others have not been told of.
	failure error
}

type openFile struct {
	name string
	writer
}

// lengths says how far each file had come at a checkpoint, in frames or bytes. Empty files are left out.
type lengths map[string]int64

// lengthsIn reads the lengths from a checkpoint. Its header has a field for each of three files, and a map for the rest.
func lengthsIn(h checkpoint.Header) lengths {
	l := lengths{folder.Fields: int64(h.Frames), folder.History: h.HistoryBytes, folder.Probes: h.ProbeBytes}
	maps.Copy(l, h.Lengths)
	maps.DeleteFunc(l, func(_ string, length int64) bool { return length == 0 })
	return l
}

func (l lengths) storeIn(h *checkpoint.Header) {
	h.Frames, h.HistoryBytes, h.ProbeBytes = int(l[folder.Fields]), l[folder.History], l[folder.Probes]
	h.Lengths = maps.Clone(l)
	for _, name := range []string{folder.Fields, folder.History, folder.Probes} {
		delete(h.Lengths, name)
	}
}

// openFiles creates the output files or, on a resume, cuts them back to the lengths that the checkpoint records.
func (r *run) openFiles(kept lengths) error {
	c := r.model.Case
	r.files = &files{comm: r.comm}
	if err := disk.OnRoot(r.comm, func() error { return folder.WriteCase(r.Dir, c.TOML()) }); err != nil {
		return err
	}
	// The history is cut first. Its last row is taken to show how far all the files go, and a kill must
	// not make that untrue.
	for _, o := range slices.Backward(outputsOf(c)) {
		path := filepath.Join(r.Dir, o.name)
		w, err := o.open(r, path, kept[o.name])
		if kept[o.name] > 0 && errors.Is(err, fs.ErrNotExist) {
			r.Report.Warn(fmt.Sprintf("%s is gone: a new one will hold what comes after t = %.6g", path, r.clock.Time))
			w, err = o.open(r, path, 0)
		}
		if err != nil {
			return err
		}
		r.files.open = slices.Insert(r.files.open, 0, openFile{o.name, w})
	}
	return nil
}

func (f *files) write(now moment) error {
	for _, file := range f.open {
		if err := file.write(now); err != nil {
			return err
		}
	}
	return nil
}

// fail keeps an error until the next step's reduction tells the other ranks of it. Telling
// them at once would cost a round of messages for every row of a table.
func (f *files) fail(err error) {
	if f.failure == nil {
		f.failure = err
	}
}

func (f *files) failed() bool { return f != nil && f.failure != nil }

// agreedFailure gives every rank the error of the lowest rank that has failed to write. It is collective.
func (f *files) agreedFailure() error { return comm.Agree(f.comm, f.failure) }

// sync puts the output on disk. It is collective.
func (f *files) sync() (lengths, error) {
	reached := make([]int64, len(f.open))
	for k, file := range f.open {
		length, err := file.sync()
		if f.fail(err); f.comm.Rank() == 0 {
			reached[k] = length
		}
	}
	f.comm.Sum(reached)
	all := lengths{}
	for k, file := range f.open {
		if reached[k] > 0 {
			all[file.name] = reached[k]
		}
	}
	return all, f.agreedFailure()
}

func (f *files) close() error {
	if f == nil {
		return nil
	}
	for _, file := range f.open {
		f.fail(file.close())
	}
	return f.agreedFailure()
}

package solver

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"
	"time"

	"mrswpar/internal/casefile"
	"mrswpar/internal/comm"
	"mrswpar/internal/disk"
	"mrswpar/internal/folder"
	"mrswpar/io/checkpoint"
	"mrswpar/io/history"
	"mrswpar/io/netcdf"
)

// files is a run's open output.
type files struct {
	comm   comm.Comm
	fields *netcdf.Writer // nil if the case writes none
	// The tables are rank 0's alone. Their first error waits here until the
	// ranks next agree on something.
	history, probes *history.Table
	failure         error
	flushed         time.Time
}

// openFiles starts the output, or takes it up where a checkpoint left it.
func (r *run) openFiles(from *checkpoint.Header) error {
	c, f := r.model.Case, &files{comm: r.comm}
	r.files = f
	var lengths checkpoint.Header
	if from != nil {
		lengths = *from
	}
	err := disk.OnRoot(r.comm, func() (err error) {
		if err = folder.WriteCase(r.Dir, c.TOML()); err == nil {
			f.history, err = r.openTable(folder.History, historyColumns, lengths.HistoryBytes)
		}
		if err == nil && len(c.Probes) > 0 {
			f.probes, err = r.openTable(folder.Probes, probeColumns, lengths.ProbeBytes)
		}
		return err
	})
	if err != nil || len(c.Output.Fields) == 0 {
		return err
	}
	path, schema := filepath.Join(r.Dir, folder.Fields), r.schema(c.Output.Fields)
	if from != nil {
		if f.fields, err = netcdf.Reopen(r.comm, path, schema, from.Frames); !r.isGone(path, err) {
			return err
		}
	}
	f.fields, err = netcdf.Create(r.comm, path, schema)
	return err
}

func (r *run) openTable(name, columns string, length int64) (*history.Table, error) {
	path, headings := filepath.Join(r.Dir, name), strings.Split(columns, ",")
	if length > 0 {
		if table, err := history.Reopen(path, headings, length); !r.isGone(path, err) {
			return table, err
		}
	}
	return history.Create(path, headings)
}

// isGone lets a run go on without output that has been moved away.
func (r *run) isGone(path string, err error) bool {
	gone := errors.Is(err, fs.ErrNotExist)
	if gone {
		r.Report.Warn(fmt.Sprintf("%s is gone: a new one will hold what comes after t = %.6g", path, r.clock.Time))
	}
	return gone
}

func (r *run) schema(names []string) netcdf.Schema {
	c := r.model.Case
	s := netcdf.Schema{Float32: c.Output.Float32, Title: c.Title, Case: c.TOML(), Source: r.Program}
	s.Y = netcdf.Axis{Cells: c.Grid.NY / c.Output.Coarsen, Low: c.Grid.Y[0], High: c.Grid.Y[1]}
	if !c.Grid.OneD {
		s.X = netcdf.Axis{Cells: c.Grid.NX / c.Output.Coarsen, Low: c.Grid.X[0], High: c.Grid.X[1]}
	}
	longNames := map[string]string{}
	for _, quantity := range casefile.Quantities() {
		longNames[quantity.Name] = quantity.LongName
	}
	for _, name := range names {
		s.Fields = append(s.Fields, netcdf.Field{Name: name, LongName: longNames[name]})
	}
	return s
}

// eachTable does something to the open tables, and keeps the first error.
func (f *files) eachTable(do func(*history.Table) error) {
	for _, table := range []*history.Table{f.history, f.probes} {
		if table != nil {
			f.fail(do(table))
		}
	}
}

func (f *files) fail(err error) {
	if f.failure == nil {
		f.failure = err
	}
}

func (f *files) tablesFailed() bool { return f != nil && f.failure != nil }

// tableError is collective.
func (f *files) tableError() error { return comm.Agree(f.comm, f.failure) }

// sync puts the tables on disk, and notes in header how far each file has come.
func (f *files) sync(header *checkpoint.Header) error {
	lengths := []*int64{&header.HistoryBytes, &header.ProbeBytes}
	f.eachTable(func(table *history.Table) (err error) {
		*lengths[0], err = table.Sync()
		lengths = lengths[1:]
		return err
	})
	if f.fields != nil {
		header.Frames = f.fields.Frames()
	}
	return f.tableError()
}

func (f *files) close() error {
	if f == nil {
		return nil
	}
	f.eachTable((*history.Table).Close)
	if f.fields != nil {
		f.fail(f.fields.Close())
	}
	return f.tableError()
}

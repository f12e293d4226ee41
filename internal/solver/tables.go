package solver

import (
	"io/fs"
	"time"

	"mrswpar/internal/casefile"
	"mrswpar/internal/disk"
	"mrswpar/internal/folder"
	"mrswpar/io/history"
)

func historyOutput() output {
	return output{
		name:   folder.History,
		wanted: func(*casefile.Case) bool { return true },
		bytes:  func(c *casefile.Case, steps int64) float64 { return tableBytes(c, steps, c.HistoryColumns()) },
		open: func(r *run, path string, length int64) (writer, error) {
			return r.openTable(path, length, r.model.Case.HistoryColumns(), historyRow)
		},
	}
}

func historyRow(w *table, now moment) {
	t := now.measured
	w.row(now, func(cells *history.Table) {
		for _, value := range [...]float64{now.DT, t.Mass, t.Energy(), t.Kinetic, t.Magnetic, t.Potential, t.LeastDepth, t.DivergenceMax, t.DivergenceMean} {
			cells.Float(value)
		}
		cells.Int(t.Rootless)
		for _, value := range t.Further {
			cells.Float(value)
		}
	})
}

func probesOutput() output {
	return output{
		name:   folder.Probes,
		wanted: func(c *casefile.Case) bool { return len(c.Probes) > 0 },
		bytes: func(c *casefile.Case, steps int64) float64 {
			return float64(len(c.Probes)) * tableBytes(c, steps, probeColumns(c))
		},
		open: func(r *run, path string, length int64) (writer, error) {
			return r.openTable(path, length, probeColumns(r.model.Case), r.probeRows)
		},
	}
}

func probeColumns(c *casefile.Case) []string {
	columns := []string{"step", "time", "probe", "h", "u", "v", "a", "b"}
	for _, tracer := range c.Tracers {
		columns = append(columns, tracer.Name)
	}
	return columns
}

func (r *run) probeRows(w *table, now moment) {
	c := r.model.Case
	for k, reading := range now.measured.Probes {
		w.row(now, func(cells *history.Table) {
			cells.Text(c.Probes[k].Name)
			for _, value := range reading {
				cells.Float(value)
			}
		})
	}
}

// tableBytes estimates the size of a CSV file that gains one row whenever the history does.
func tableBytes(c *casefile.Case, steps int64, columns []string) float64 {
	const cellBytes = 18
	return cellBytes * float64(len(columns)) * (float64(steps)/float64(c.History.Steps) + float64(len(c.FrameTimes())))
}

// table writes a CSV file whose rows start with the step and the time.
type table struct {
	file    *history.Table // nil except on rank 0
	rows    func(*table, moment)
	fail    func(error)
	flushed time.Time
}

// openTable opens a CSV file. Every rank calls the function that makes its rows, though only rank 0 writes them.
func (r *run) openTable(path string, length int64, columns []string, rows func(*table, moment)) (_ writer, err error) {
	w := &table{rows: rows, fail: r.files.fail}
	if r.comm.Rank() == 0 {
		w.file, err = history.Reopen(path, columns, length)
	}
	return w, disk.Agree(r.comm, err, fs.ErrNotExist)
}

func (w *table) row(now moment, rest func(*history.Table)) {
	if w.file == nil {
		return
	}
	w.file.Int(now.Step)
	w.file.Float(now.Time)
	rest(w.file)
	w.fail(w.file.EndRow())
}

func (w *table) write(now moment) error {
	if now.measured == nil {
		return nil
	}
	w.rows(w, now)
	// Flush now and then, since the user may be watching the file grow.
	if w.file != nil && (now.landed || time.Since(w.flushed) > time.Second) {
		w.fail(w.file.Flush())
		w.flushed = time.Now()
	}
	return nil
}

func (w *table) sync() (int64, error) {
	if w.file == nil {
		return 0, nil
	}
	return w.file.Sync()
}

func (w *table) close() error {
	if w.file == nil {
		return nil
	}
	return w.file.Close()
}

package solver

import (
	"fmt"
	"maps"
	"time"

	"mrswpar/io/checkpoint"
)

// savedState describes the newest checkpoint.
type savedState struct {
	exists  bool
	clock   Clock
	text    string // its case, as TOML
	lengths lengths
	at      time.Time
	takes   time.Duration // the longest that one has taken to write
}

func (r *run) saveIsDue(now time.Time) bool {
	return r.saved.exists && !r.model.Case.Checkpoint.Never && now.Sub(r.saved.at) >= r.model.Case.Checkpoint.Every
}

func (r *run) part() checkpoint.Part {
	b := r.model.Block
	return checkpoint.Part{Column: b.X0, Row: b.Y0, Columns: b.NX, Rows: b.NY, Values: r.model.Arrays()}
}

// save flushes the output to disk, and then writes a checkpoint that records how long each file is.
func (r *run) save() error {
	c, started := r.model.Case, time.Now()
	if r.files == nil {
		return nil
	}
	header := checkpoint.Header{
		Case: c.TOML(), Name: r.name, Program: r.Program, Kernel: r.model.Kernel.String(),
		Step: r.clock.Step, Time: r.clock.Time, DT: r.clock.DT, Arrays: r.model.ArrayNames(),
	}
	header.Columns, header.Rows = r.model.Shape()
	written, err := r.files.sync()
	if err != nil || c.Checkpoint.Never {
		return err
	}
	if r.saved.clock == r.clock && r.saved.text == header.Case && maps.Equal(r.saved.lengths, written) {
		return nil // a copy of the newest checkpoint would only push out the one before
	}
	written.storeIn(&header)
	if err := checkpoint.Write(r.comm, r.Dir, header, r.part()); err != nil {
		return err
	}
	r.saved = savedState{true, r.clock, header.Case, written, time.Now(), max(r.saved.takes, time.Since(started))}
	return nil
}

// withLastCheckpoint adds to an error the checkpoint from which the user can resume.
func (r *run) withLastCheckpoint(err error) error {
	if err == nil || !r.saved.exists {
		return err
	}
	return fmt.Errorf("%w; the checkpoint from t = %.6g is intact", err, r.saved.clock.Time)
}

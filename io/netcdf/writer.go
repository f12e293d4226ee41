package netcdf

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"mrswpar/internal/comm"
	"mrswpar/internal/disk"
	"mrswpar/io/netcdf/internal/classic"
)

// Writer adds frames to a file, each rank giving its own patch. At whatever moment the program is killed, the file
// can still be opened, and every frame that its header counts is complete.
//
// All methods but Frames are collective, and give every rank the same error.
type Writer struct {
	comm   comm.Comm
	path   string
	schema Schema
	header *classic.Header
	file   comm.File
	// unsynced says that the count of frames may not be on disk yet.
	unsynced bool
	values   []float64
}

// Patch is a rank's rectangle of a frame. It may be empty. A 1-D frame is one
// row, whose columns run along y.
type Patch struct{ Column, Row, Columns, Rows int }

// Create makes a file without frames, in place of any that is there. It is collective,
// and the attributes are those of rank 0.
func Create(c comm.Comm, path string, s Schema) (*Writer, error) {
	if err := s.check(); err != nil {
		return nil, disk.Failure("write", path, err)
	}
	header, err := rootsHeader(c, s)
	if err != nil {
		return nil, disk.Failure("write", path, err)
	}
	err = disk.ReplaceTogether(c, path, func(file comm.File) error {
		front := &rootWriter{comm: c, file: file}
		buffered := bufio.NewWriterSize(front, 1<<18)
		return cmp.Or(s.writeFront(buffered, header), buffered.Flush(), front.err)
	})
	if err != nil {
		return nil, err
	}
	return newWriter(c, path, s, header)
}

// rootsHeader gives every rank the header that rank 0 lays out. If each used its own, an attribute
// that differs in length between ranks, such as Source, would shift their values against one another.
func rootsHeader(c comm.Comm, s Schema) (*classic.Header, error) {
	own := s.header()
	encoded := c.Broadcast(own.Encode(), 0)
	header, err := classic.Parse(bytes.NewReader(encoded), int64(len(encoded)))
	if err == nil && !sameRecords(header, own) {
		err = errors.New("the ranks disagree on its variables or its grid: run the same program and case on all of them")
	}
	return header, comm.Agree(c, err)
}

// rootWriter writes a file from its start, with bytes that every rank has. Write records its first
// error instead of returning it, since a rank that stopped early would leave the others waiting.
type rootWriter struct {
	comm   comm.Comm
	file   comm.File
	offset int64
	err    error
}

func (w *rootWriter) Write(data []byte) (int, error) {
	w.err = cmp.Or(w.err, disk.WriteOnce(w.comm, w.file, data, w.offset))
	w.offset += int64(len(data))
	return len(data), nil
}

func newWriter(c comm.Comm, path string, s Schema, header *classic.Header) (*Writer, error) {
	file, err := c.Open(path, comm.Write)
	if err != nil {
		return nil, err
	}
	return &Writer{comm: c, path: path, schema: s, header: header, file: file}, nil
}

// Frames is the number of frames in the file.
func (w *Writer) Frames() int { return w.header.Records }

// Sync puts the header's count of frames on disk, so that it survives a power cut. Append has already done so for
// the frames themselves. Call it before recording Frames elsewhere, as in a checkpoint.
func (w *Writer) Sync() error {
	if !w.unsynced {
		return nil
	}
	err := disk.Commit(w.comm, w.file, nil)
	w.unsynced = err != nil
	return err
}

// Close syncs and releases the file.
func (w *Writer) Close() error { return cmp.Or(w.Sync(), comm.Agree(w.comm, w.file.Close())) }

// Append adds the frame of time t. The ranks' patches must tile it.
//
// It calls fill for each field in turn, even after a write has failed, so fill may communicate with other ranks. The
// function that fill returns is called for every row of the patch. A value that is not finite, or would not be in
// float32, fails the frame, unless the schema's Gaps lists its field.
func (w *Writer) Append(t float64, patch Patch, fill func(field int) func(row int, dst []float64)) error {
	if w.schema.Averaged {
		return disk.Failure("write", w.path, errors.New("a mean needs its window of time"))
	}
	return w.add([]float64{t}, patch, fill)
}

// AppendMean is Append for an Averaged file. The frame's time is the middle of
// its window.
func (w *Writer) AppendMean(from, to float64, patch Patch, fill func(field int) func(row int, dst []float64)) error {
	if !w.schema.Averaged {
		return disk.Failure("write", w.path, errors.New("it is not a file of means"))
	}
	return w.add([]float64{(from + to) / 2, from, to}, patch, fill)
}

// add writes a record, which starts with times, and counts it once it is on disk.
func (w *Writer) add(times []float64, patch Patch, fill func(field int) func(row int, dst []float64)) error {
	columns, rows := w.schema.storage()
	grid, err := disk.NewGrid(w.comm, disk.Box(patch), columns, rows, w.schema.fieldType().Size())
	if err != nil {
		return disk.Failure("write", w.path, err)
	}
	encode := classic.AppendDoubles
	if w.schema.Float32 {
		encode = classic.AppendFloats
	}
	shift := int64(w.Frames()) * w.header.RecordSize
	err = disk.WriteOnce(w.comm, w.file, classic.AppendDoubles(nil, times), w.header.RecordStart()+shift)

	w.values = slices.Grow(w.values[:0], patch.Columns)[:patch.Columns]
	places := w.header.Places[len(w.header.Places)-len(w.schema.Fields):]
	for field, place := range places {
		values := fill(field)
		failed := grid.Write(w.file, place.Offset+shift, func(row int) []float64 {
			values(row, w.values)
			if err == nil {
				err = w.checkRow(times[0], field, patch.Column, patch.Row+row)
			}
			return w.values
		}, encode)
		err = cmp.Or(err, failed)
	}
	grid.Release()
	if err := disk.Commit(w.comm, w.file, err); err != nil {
		return err
	}

	err = disk.WriteOnce(w.comm, w.file, w.header.Count(w.Frames()+1), classic.CountOffset)
	if err := comm.Agree(w.comm, err); err != nil {
		return err
	}
	w.header.Records++
	w.unsynced = true
	return nil
}

// checkRow refuses the row in w.values if it cannot be stored as finite numbers.
func (w *Writer) checkRow(t float64, field, column, row int) error {
	s := &w.schema
	limit := math.MaxFloat64
	if s.Float32 {
		limit = math.MaxFloat32
	}
	i := slices.IndexFunc(w.values, func(value float64) bool { return !(math.Abs(value) <= limit) })
	if i < 0 || slices.Contains(s.Gaps, s.Fields[field].Name) {
		return nil
	}
	axes := s.axes()
	place := axes[0].place(column + i)
	if len(axes) == 2 {
		place = axes[1].place(column+i) + ", " + axes[0].place(row)
	}
	why := "only finite values are written"
	if math.Abs(w.values[i]) <= math.MaxFloat64 {
		why = `too large for float32; set output.precision = "float64" in a new run`
	}
	return fmt.Errorf("cannot write %s: %s is %.6g at %s, t = %.6g: %s", w.path, s.Fields[field].Name, w.values[i], place, t, why)
}

package disk

import (
	"fmt"
	"slices"

	"mrswpar/internal/comm"
)

// batchValues is the most values that a rank holds for one write.
const batchValues = 1 << 17

// Box is one rank's rectangle of a grid. It may be empty.
type Box struct{ Column, Row, Columns, Rows int }

// Within reports whether the box lies inside a grid.
func (b Box) Within(columns, rows int) bool {
	return min(b.Column, b.Row, b.Columns, b.Rows) >= 0 && b.Column+b.Columns <= columns && b.Row+b.Rows <= rows
}

// CheckCover makes sure that the ranks' boxes lie inside the grid and add up
// to it, since a hole in a file would read as zeros. It is collective.
func CheckCover(c comm.Comm, b Box, columns, rows int) error {
	totals := []int64{int64(b.Columns) * int64(b.Rows), 0}
	if !b.Within(columns, rows) && totals[0] != 0 {
		totals[1] = 1
	}
	c.Sum(totals)
	if totals[0] != int64(columns)*int64(rows) || totals[1] != 0 {
		return fmt.Errorf("the ranks' parts do not tile the grid of %d rows of %d cells", rows, columns)
	}
	return nil
}

// RowWriter writes one rank's box of arrays that are stored row after row.
type RowWriter struct {
	File comm.File
	// Columns is the length of a whole row, and Width the bytes in a value.
	Columns, Width int
	// Encode appends values as they are stored.
	Encode func(data []byte, values []float64) []byte

	buffer []byte
}

// Write writes the box of the array that starts at offset.
func (w *RowWriter) Write(offset int64, b Box, row func(int) []float64) error {
	stride := int64(w.Columns) * int64(w.Width)
	offset += int64(b.Row)*stride + int64(b.Column)*int64(w.Width)
	if need := min(b.Columns*b.Rows, batchValues) * w.Width; cap(w.buffer) < need {
		w.buffer = make([]byte, 0, need)
	}
	var err error
	flush := func(length int, at int64) {
		if err == nil && len(w.buffer) > 0 {
			err = w.File.WriteRows(w.buffer, length, at, stride)
		}
		w.buffer = w.buffer[:0]
	}

	batch := batchValues / max(b.Columns, 1)
	for r := range b.Rows {
		values := row(r)[:b.Columns]
		if batch == 0 { // A row is longer than a batch.
			at := offset + int64(r)*stride
			for piece := range slices.Chunk(values, batchValues) {
				w.buffer = w.Encode(w.buffer, piece)
				flush(len(w.buffer), at)
				at += batchValues * int64(w.Width)
			}
			continue
		}
		w.buffer = w.Encode(w.buffer, values)
		if (r+1)%batch == 0 || r == b.Rows-1 {
			flush(b.Columns*w.Width, offset+int64(r-r%batch)*stride)
		}
	}
	return err
}

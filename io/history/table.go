// Package history writes and reads the CSV tables that grow as a run goes on.
// One rank writes each table.
package history

import (
	"bytes"
	"fmt"
	"os"
	"strconv"

	"mrswpar/internal/disk"
)

// flushBytes is how much EndRow lets gather before it writes.
const flushBytes = 64 << 10

// Table is a CSV file open for more rows. A row is one call of Int, Float or
// Text for each column, and then EndRow.
type Table struct {
	file    *os.File
	length  int64
	columns int

	// pending holds the bytes that are not yet in the file. pending[:whole] is finished rows.
	// The rest is the row being built, and cells counts its cells.
	pending      []byte
	whole, cells int
}

// Create makes a table with only its heading, in place of any that is there.
func Create(path string, columns []string) (*Table, error) {
	line := heading(columns)
	err := disk.Replace(path, func(file *os.File) error {
		_, err := file.Write(line)
		return err
	})
	if err != nil {
		return nil, err
	}
	return Reopen(path, columns, int64(len(line)))
}

// Reopen goes on with a table from a length that Sync returned, and drops what
// lies beyond it. A shorter table is left as it is, and is an error. If there
// is none, errors.Is(err, fs.ErrNotExist). A length of 0 starts it afresh.
func Reopen(path string, columns []string, length int64) (*Table, error) {
	if length == 0 {
		return Create(path, columns)
	}
	file, size, err := disk.Open(path, os.O_RDWR)
	if err != nil {
		return nil, err
	}
	line := heading(columns)
	switch {
	case size < length:
		err = fmt.Errorf("it has %d bytes, but the run had written %d: put the original back", size, length)
	case !holds(file, line, 0) || !holds(file, []byte("\n"), length-1):
		err = fmt.Errorf("its first %d bytes are not those that the run wrote: put the original back", length)
	default:
		err = file.Truncate(length)
	}
	if err != nil {
		_ = file.Close()
		return nil, disk.Failure("continue", path, err)
	}
	return &Table{file: file, length: length, columns: len(columns)}, nil
}

func holds(file *os.File, want []byte, offset int64) bool {
	found := make([]byte, len(want))
	_, err := file.ReadAt(found, offset)
	return err == nil && bytes.Equal(found, want)
}

func heading(columns []string) []byte {
	var t Table
	for _, name := range columns {
		t.Text(name)
	}
	return append(t.pending, '\n')
}

// Int adds a cell to the row.
func (t *Table) Int(value int64) { t.pending = strconv.AppendInt(t.nextCell(), value, 10) }

// Float adds a cell with the fewest digits that read back as the same number.
func (t *Table) Float(value float64) {
	t.pending = strconv.AppendFloat(t.nextCell(), value, 'g', -1, 64)
}

// Text adds a cell to the row. Text that a spreadsheet would take for a formula
// gets an apostrophe in front, which Read takes off again.
func (t *Table) Text(text string) { t.pending = appendText(t.nextCell(), text) }

func (t *Table) nextCell() []byte {
	if t.cells++; t.cells == 1 {
		return t.pending
	}
	return append(t.pending, ',')
}

// EndRow ends the row. It reaches the file at the next Flush, or sooner.
func (t *Table) EndRow() error {
	cells := t.cells
	t.cells = 0
	if cells != t.columns {
		t.pending = t.pending[:t.whole]
		return fmt.Errorf("cannot write %s: a row has %d cells for %d columns", t.file.Name(), cells, t.columns)
	}
	t.pending = append(t.pending, '\n')
	t.whole = len(t.pending)
	if t.whole < flushBytes {
		return nil
	}
	return t.Flush()
}

// Flush writes the rows that have ended, so that other programs see them.
func (t *Table) Flush() error {
	if _, err := t.file.WriteAt(t.pending[:t.whole], t.length); err != nil {
		_ = t.file.Truncate(t.length) // A full disk may have taken half a row.
		return disk.Failure("write", t.file.Name(), err)
	}
	t.length += int64(t.whole)
	t.pending = t.pending[:copy(t.pending, t.pending[t.whole:])]
	t.whole = 0
	return nil
}

// Sync puts the ended rows on disk and returns the table's length, for Reopen.
func (t *Table) Sync() (int64, error) {
	if err := t.Flush(); err != nil {
		return 0, err
	}
	return t.length, disk.Failure("write", t.file.Name(), t.file.Sync())
}

// Close puts the ended rows on disk and releases the file.
func (t *Table) Close() error {
	if err := t.Flush(); err != nil {
		_ = t.file.Close()
		return err
	}
	return disk.Failure("write", t.file.Name(), disk.Finish(t.file, nil))
}

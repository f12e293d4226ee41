package history

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"mrswpar/internal/disk"
)

// Data is a table that has been read.
type Data struct {
	path    string
	columns []string
	rows    [][]string
}

// Read reads a table. It leaves out a last row that is still being written, or
// that a kill has torn.
func Read(path string) (*Data, error) {
	file, size, err := disk.Open(path, os.O_RDONLY)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	content, err := io.ReadAll(io.LimitReader(file, size))
	if err != nil {
		return nil, disk.Failure("read", path, err)
	}
	content = bytes.TrimPrefix(content, []byte("\uFEFF")) // Spreadsheets save with this mark.
	rows, err := csv.NewReader(bytes.NewReader(wholeRows(content))).ReadAll()
	if err == nil && len(rows) == 0 {
		err = errors.New("it has no heading")
	}
	if err != nil {
		return nil, disk.Failure("read", path, err)
	}
	for i, name := range rows[0] {
		rows[0][i] = unguarded(name)
	}
	return &Data{path: path, columns: rows[0], rows: rows[1:]}, nil
}

// wholeRows cuts after the last line break that is not within quotes.
func wholeRows(content []byte) []byte {
	end, quoted := 0, false
	for i, b := range content {
		if b == '"' {
			quoted = !quoted
		} else if b == '\n' && !quoted {
			end = i + 1
		}
	}
	return content[:end]
}

// Columns names the columns, in order.
func (d *Data) Columns() []string { return slices.Clone(d.columns) }

// Text returns a column as text. The error lists the columns present.
func (d *Data) Text(column string) ([]string, error) {
	index := slices.Index(d.columns, column)
	if index < 0 {
		return nil, fmt.Errorf("%s has no column %q: it has %s", d.path, column, strings.Join(d.columns, ", "))
	}
	cells := make([]string, len(d.rows))
	for i, row := range d.rows {
		cells[i] = unguarded(row[index])
	}
	return cells, nil
}

// Numbers returns a column as numbers. The error lists the columns present.
func (d *Data) Numbers(column string) ([]float64, error) {
	cells, err := d.Text(column)
	if err != nil {
		return nil, err
	}
	numbers := make([]float64, len(cells))
	for i, cell := range cells {
		if numbers[i], err = strconv.ParseFloat(cell, 64); err != nil {
			return nil, fmt.Errorf("%s: %s is %q in row %d, which is not a number", d.path, column, cell, i+1)
		}
	}
	return numbers, nil
}

package results

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"mrswpar/internal/folder"
	"mrswpar/io/history"
)

// Table is a run's history.csv or probes.csv.
type Table struct {
	path  string
	data  *history.Data
	times []float64
	probe []string // of each row; all "" in a history
}

// History reads an output folder's history.csv.
func History(path string) (*Table, error) { return readTable(path, folder.History, "a run") }

// Probes reads an output folder's probes.csv.
func Probes(path string) (*Table, error) {
	table, err := readTable(path, folder.Probes, "a run whose case has [[probe]]")
	if err != nil {
		return nil, err
	}
	table.probe, err = table.data.Text("probe")
	return table, err
}

func readTable(path, name, writer string) (*Table, error) {
	path, err := locate(path, name, writer)
	if err != nil {
		return nil, err
	}
	if filepath.Ext(path) == ".nc" {
		return nil, fmt.Errorf("%s is no table: give the folder that holds %s", path, name)
	}
	data, err := history.Read(path)
	if err != nil {
		return nil, err
	}
	times, err := data.Numbers("time")
	if err != nil {
		return nil, err
	}
	if len(times) == 0 {
		return nil, fmt.Errorf("%s holds no row yet", path)
	}
	return &Table{path, data, times, make([]string, len(times))}, nil
}

// Columns lists the measured quantities.
func (t *Table) Columns() []string {
	return slices.DeleteFunc(slices.Clone(t.data.Columns()), func(name string) bool {
		return name == "step" || name == "time" || name == "probe"
	})
}

// Probes lists the probes' names. A history has one, the empty name.
func (t *Table) Probes() []string {
	var names []string
	for _, name := range t.probe {
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// Series returns a column's values at one probe, with their times.
func (t *Table) Series(column, probe string) (times, values []float64, err error) {
	if !slices.Contains(t.Columns(), column) {
		return nil, nil, fmt.Errorf("%s has no quantity %q: it has %s", t.path, column, strings.Join(t.Columns(), ", "))
	}
	all, err := t.data.Numbers(column)
	if err != nil {
		return nil, nil, err
	}
	for row, name := range t.probe {
		if name == probe {
			times, values = append(times, t.times[row]), append(values, all[row])
		}
	}
	return times, values, nil
}

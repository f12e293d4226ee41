package results

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"mrswpar/internal/casefile"
	"mrswpar/internal/folder"
	"mrswpar/internal/host"
	"mrswpar/io/history"
)

// Table is a run's history.csv or probes.csv.
type Table struct {
	path string
	data *history.Data
	// runCase is the case in the table's folder, or nil.
	runCase *casefile.Case
	// probes has the names in the order of the file, and rows the rows of each.
	probes []string
	rows   map[string][]int
	// parsed has the columns that have been asked for.
	parsed map[string][]float64
}

// History reads an output folder's history.csv.
func History(path string) (*Table, error) {
	table, err := readTable(path, folder.History, "a run")
	if err != nil {
		return nil, err
	}
	table.index(make([]string, len(table.parsed["time"])))
	return table, nil
}

// Probes reads an output folder's probes.csv.
func Probes(path string) (*Table, error) {
	table, err := readTable(path, folder.Probes, "a run whose case has [[probe]]")
	if err != nil {
		return nil, err
	}
	names, err := table.data.Text("probe")
	table.index(names)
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
	// A table in memory, with its cells as text, is several times the size of its file.
	const bytesPerFileByte = 6
	if info, err := os.Stat(path); err == nil {
		if err := host.CheckRoom(bytesPerFileByte * info.Size()); err != nil {
			return nil, fmt.Errorf("reading %s %w: thin out its rows, or use a larger machine", path, err)
		}
	}
	t := &Table{path: path, rows: map[string][]int{}, parsed: map[string][]float64{}}
	if t.data, err = history.Read(path); err != nil {
		return nil, err
	}
	times, err := t.column("time")
	if err != nil {
		return nil, err
	}
	if len(times) == 0 {
		return nil, fmt.Errorf("%s holds no row yet", path)
	}
	if text, err := os.ReadFile(filepath.Join(filepath.Dir(path), folder.Case)); err == nil {
		t.runCase = parseCase(text)
	}
	return t, nil
}

// index groups the rows by probe. Its argument names the probe of each row.
func (t *Table) index(probes []string) {
	for row, name := range probes {
		if t.rows[name] == nil {
			t.probes = append(t.probes, name)
		}
		t.rows[name] = append(t.rows[name], row)
	}
}

func (t *Table) column(name string) (values []float64, err error) {
	if t.parsed[name] == nil {
		t.parsed[name], err = t.data.Numbers(name)
	}
	return t.parsed[name], err
}

// Columns lists the measured quantities.
func (t *Table) Columns() []string {
	return slices.DeleteFunc(t.data.Columns(), func(name string) bool {
		return name == "step" || name == "time" || name == "probe"
	})
}

// Probes lists the probes' names. A history has one, the empty name.
func (t *Table) Probes() []string { return slices.Clone(t.probes) }

// Series returns the values of one of Columns, or of "step", at one probe, with their times.
func (t *Table) Series(column, probe string) (times, values []float64, err error) {
	if column != "step" && !slices.Contains(t.Columns(), column) {
		return nil, nil, fmt.Errorf("%s has no quantity %q: it has %s", t.path, column, strings.Join(t.Columns(), ", "))
	}
	all, err := t.column(column)
	if err != nil {
		return nil, nil, err
	}
	allTimes := t.parsed["time"]
	for _, row := range t.rows[probe] {
		times, values = append(times, allTimes[row]), append(values, all[row])
	}
	return times, values, nil
}

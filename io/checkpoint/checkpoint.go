// Package checkpoint saves a run's state from all ranks at once, and loads it
// on any other number of ranks.
//
// A checkpoint is one file: 24 bytes with the format's version, a protobuf
// header, and then arrays of little-endian doubles in the grid's own order.
// A checksum covers every byte, and no byte depends on the ranks.
// proto/checkpoint.proto gives the layout in full.
//
// A folder keeps the newest as "checkpoint" and the one before as
// "checkpoint.previous". While a third is written it needs room for all three.
//
// Functions that take a comm.Comm are collective, and give every rank the same
// error.
package checkpoint

import (
	"maps"
	"slices"

	"mrswpar/internal/disk"
	"mrswpar/io/checkpoint/internal/format"
)

const (
	newest   = "checkpoint"
	previous = "checkpoint.previous"
	// incoming is being written, and outgoing is on its way to be previous.
	incoming = newest + disk.TemporarySuffix
	outgoing = previous + disk.TemporarySuffix
)

// Names lists every file that this package may leave in a folder.
func Names() []string { return []string{newest, previous, incoming, outgoing} }

// Header is all that a checkpoint holds besides its arrays.
type Header struct {
	// Case is the resolved case as TOML, and Name is its name.
	Case, Name string
	// Program and Kernel say what computed the state.
	Program, Kernel string
	// Columns and Rows are the shape of every array. A 1-D run is one row.
	Columns, Rows int
	Step          int64
	// DT is the length of the step that reached Time.
	Time, DT float64
	// Frames, HistoryBytes and ProbeBytes say how far the output had come.
	Frames                   int
	HistoryBytes, ProbeBytes int64
	// Arrays names the arrays, in order.
	Arrays []string
	// Lengths says how far any other output files had come, by their names.
	Lengths map[string]int64
}

// Part is a rank's rectangle of the arrays. It may be empty, and the ranks'
// parts must tile the grid.
type Part struct {
	Column, Row, Columns, Rows int
	// Values returns the rank's own storage for a row of the part, counted from
	// 0. Write reads its first Columns values, and Load fills them.
	Values func(array, row int) []float64
}

func (p Part) box() disk.Box {
	return disk.Box{Column: p.Column, Row: p.Row, Columns: p.Columns, Rows: p.Rows}
}

// index is the place in a whole array at which a row of the part starts.
func (p Part) index(row int, columns int64) int64 { return int64(p.Row+row)*columns + int64(p.Column) }

// message is the header as it is stored, with one checksum for each array.
func (h Header) message(sums []int64) *format.Header {
	m := &format.Header{
		Case: h.Case, Name: h.Name, Program: h.Program, Kernel: h.Kernel,
		Columns: int64(h.Columns), Rows: int64(h.Rows), Step: h.Step, Time: h.Time, DT: h.DT,
		Frames: int64(h.Frames), HistoryBytes: h.HistoryBytes, ProbeBytes: h.ProbeBytes,
	}
	for i, name := range h.Arrays {
		m.Arrays = append(m.Arrays, format.Array{Name: name, Checksum: uint64(sums[i])})
	}
	for _, name := range slices.Sorted(maps.Keys(h.Lengths)) {
		m.Outputs = append(m.Outputs, format.Output{Name: name, Length: h.Lengths[name]})
	}
	return m
}

func headerOf(m *format.Header) Header {
	h := Header{
		Case: m.Case, Name: m.Name, Program: m.Program, Kernel: m.Kernel,
		Columns: int(m.Columns), Rows: int(m.Rows), Step: m.Step, Time: m.Time, DT: m.DT,
		Frames: int(m.Frames), HistoryBytes: m.HistoryBytes, ProbeBytes: m.ProbeBytes,
	}
	for _, array := range m.Arrays {
		h.Arrays = append(h.Arrays, array.Name)
	}
	if len(m.Outputs) > 0 {
		h.Lengths = map[string]int64{}
	}
	for _, output := range m.Outputs {
		h.Lengths[output.Name] = output.Length
	}
	return h
}

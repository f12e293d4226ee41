// Package grid lays out a block's fields in memory and moves their ghost cells.
package grid

import "mrswpar/kernel/internal/scheme"

const (
	line = 8 // values in a cache line
	// Slide is how far west of its input a stage may write its output. A strip
	// then overwrites only cells that no later strip reads, so two copies of
	// the state serve three stages.
	Slide = line
	// GhostRows is the most ghost rows that any scheme needs on each side.
	GhostRows = 3
)

// Array holds some fields of a block, with room for ghosts. The rows of all
// fields at one y lie together. An Array is a view: copies share the values.
type Array struct {
	Fields, NX, NY        int
	values                []float64
	origin, pitch, stride int // of the first cell, between fields, and between rows
}

// New returns an array of zeros. A block that is a line has one row, which is
// also its own neighbour on both sides.
func New(fields, nx, ny int, isLine bool) Array {
	a, size := shape(fields, nx, ny, isLine)
	a.values = make([]float64, size)
	preferHugePages(a.values)
	return a
}

// Bytes is the memory that New takes.
func Bytes(fields, nx, ny int, isLine bool) int64 {
	_, size := shape(fields, nx, ny, isLine)
	return 8 * int64(size)
}

func shape(fields, nx, ny int, isLine bool) (a Array, size int) {
	// An odd number of cache lines keeps the rows from sharing cache sets.
	pitch := line * ((Slide+line+nx+2*line-1)/line | 1)
	a = Array{Fields: fields, NX: nx, NY: ny, origin: Slide + line, pitch: pitch}
	overhang := 2 * len(scheme.Row{})
	if isLine {
		return a, fields*pitch + overhang
	}
	a.stride = fields * pitch
	a.origin += GhostRows * a.stride
	return a, (ny+2*GhostRows)*a.stride + overhang
}

// Exists reports whether the array came from New.
func (a *Array) Exists() bool { return a.values != nil }

// Slid views the same memory from Slide cells further west.
func (a Array) Slid() Array {
	a.origin -= Slide
	return a
}

func (a *Array) index(field, i, j int) int { return a.origin + j*a.stride + field*a.pitch + i }

// Cells is n cells of a row, from column i on.
func (a *Array) Cells(field, i, j, n int) []float64 {
	first := a.index(field, i, j)
	return a.values[first : first+n : first+n]
}

// Row is a row of one field from column i on, for a pass.
func (a *Array) Row(field, i, j int) *scheme.Row {
	return (*scheme.Row)(a.values[a.index(field, i, j):])
}

// Point aims rows at every field, from column i of row j on.
func (a *Array) Point(rows *scheme.State, i, j int) {
	values := a.values[a.index(0, i, j):]
	for field := range a.Fields {
		rows[field] = (*scheme.Row)(values[field*a.pitch:])
	}
}

// Fill sets a whole field, with its ghosts and padding.
func (a *Array) Fill(field int, value float64) {
	for j := -GhostRows; j < a.NY+GhostRows; j++ {
		row := a.Cells(field, -Slide-line, j, a.pitch)
		for i := range row {
			row[i] = value
		}
	}
}

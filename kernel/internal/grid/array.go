// Package grid lays out a block's fields in memory and moves their ghost cells.
package grid

import (
	"mrswpar/internal/pages"
	"mrswpar/kernel/internal/scheme"
)

const (
	line = 8 // values in a cache line
	// Slide is how many cells west of its input a stage may write its output, in the same array. A
	// strip then overwrites only cells that no later strip reads. So a stage can work in place,
	// and three stages need only two copies of the state.
	Slide = line
)

// Shape is the size of a block. A line has one row, which is also its own
// neighbour on both sides.
type Shape struct {
	NX, NY int
	Halo   int // the depth of the ghosts, at most Slide
	Line   bool
}

// Array holds some fields of a block, with room for ghosts. The rows of all
// fields at one y lie together. An Array is a view: copies share the values.
type Array struct {
	Shape
	Fields                int
	values                []float64
	origin, pitch, stride int // of the first cell, between fields, and between rows
}

// New returns an array of zeros.
func New(fields int, shape Shape) Array {
	a, size := layOut(fields, shape)
	a.values = make([]float64, size)
	pages.PreferHuge(a.values) // a strip touches a new page for every row of every field
	return a
}

// Bytes is the memory that New takes.
func Bytes(fields int, shape Shape) int64 {
	_, size := layOut(fields, shape)
	return 8 * int64(size)
}

func layOut(fields int, shape Shape) (a Array, size int) {
	// An odd number of cache lines keeps the rows from sharing cache sets.
	pitch := line * ((Slide+line+shape.NX+2*line-1)/line | 1)
	a = Array{Shape: shape, Fields: fields, origin: Slide + line, pitch: pitch}
	overhang := 2 * len(scheme.Row{})
	if shape.Line {
		return a, fields*pitch + overhang
	}
	a.stride = fields * pitch
	a.origin += a.ghostRows() * a.stride
	return a, (shape.NY+2*a.ghostRows())*a.stride + overhang
}

// ghostRows counts the rows stored past each end of the block. There is one more than the
// halo, which passes may read as long as no result depends on it.
func (a *Array) ghostRows() int { return a.Halo + 1 }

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
	for j := -a.ghostRows(); j < a.NY+a.ghostRows(); j++ {
		row := a.Cells(field, -Slide-line, j, a.pitch)
		for i := range row {
			row[i] = value
		}
	}
}

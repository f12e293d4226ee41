// Package classic reads and lays out the classic NetCDF formats: CDF-1, CDF-2
// (64-bit offsets) and CDF-5 (64-bit sizes).
//
// A file is a header, the fixed variables, and then the records. A record
// holds one slice of each variable whose first dimension is the unlimited one.
// Everything is big-endian.
package classic

import (
	"math"
	"math/bits"

	"mrswpar/io/netcdf/internal/dataset"
)

// Magic starts every classic file. The version follows in one byte.
const Magic = "CDF"

// The tags that open the header's lists.
const (
	tagDimensions = 10
	tagVariables  = 11
	tagAttributes = 12
)

// Dimension is a named length. The unlimited dimension has length 0.
type Dimension struct {
	Name   string
	Length int
}

// Header says what a file holds and where.
type Header struct {
	dataset.Contents
	Version    byte
	Records    int
	Dimensions []Dimension
	// Places has one entry for each variable.
	Places []Place
	// RecordSize is the distance in bytes between records.
	RecordSize int64
}

// Place locates the values of a variable, or their first record.
type Place struct {
	Offset, Size int64
	Record       bool
}

// sizeOf is the length of a variable, or of one record of it, without padding.
func sizeOf(v dataset.Variable, record bool) int64 {
	shape := v.Shape
	if record {
		shape = shape[1:]
	}
	size := int64(v.Type.Size())
	for _, length := range shape {
		size = multiply(size, int64(length))
	}
	return size
}

// recordSize is the distance between records. A lone variable is not padded.
func recordSize(places []Place) int64 {
	var total, last int64
	count := 0
	for _, p := range places {
		if p.Record {
			total, last = add(total, padded(p.Size)), p.Size
			count++
		}
	}
	if count == 1 {
		return last
	}
	return total
}

// Extent is the least length of a file that holds this many records.
func (h *Header) Extent(records int) int64 {
	var extent int64
	for _, p := range h.Places {
		switch {
		case !p.Record:
			extent = max(extent, add(p.Offset, p.Size))
		case records > 0:
			extent = max(extent, add(add(p.Offset, p.Size), multiply(int64(records-1), h.RecordSize)))
		}
	}
	return extent
}

// RecordStart is the offset of the first record.
func (h *Header) RecordStart() int64 {
	start := int64(math.MaxInt64)
	for _, p := range h.Places {
		if p.Record {
			start = min(start, p.Offset)
		}
	}
	return start
}

func padded(size int64) int64 { return add(size, 3) &^ 3 }

// add and multiply take numbers that are not negative. They saturate, so that
// a damaged header describes a file too long to exist.
func add(a, b int64) int64 { return int64(min(uint64(a)+uint64(b), math.MaxInt64)) }

func multiply(a, b int64) int64 {
	high, low := bits.Mul64(uint64(a), uint64(b))
	if high != 0 {
		return math.MaxInt64
	}
	return int64(min(low, math.MaxInt64))
}

package classic

import (
	"encoding/binary"
	"math"
	"slices"

	"mrswpar/io/netcdf/internal/dataset"
)

// CountOffset is where a file keeps its number of records.
const CountOffset = 4

// NewHeader lays out a file without records: CDF-2, which every tool reads, or
// CDF-5 if a variable is too large for that. It takes the variables' shapes
// from their dimensions. Attributes are text or doubles, and values are 4 or 8 bytes wide.
func NewHeader(dimensions []Dimension, contents dataset.Contents) *Header {
	h := &Header{Contents: contents, Version: 2, Dimensions: dimensions}
	for i := range h.Variables {
		v := &h.Variables[i]
		for _, name := range v.Dimensions {
			v.Shape = append(v.Shape, dimensions[h.dimension(name)].Length)
		}
		record := len(v.Shape) > 0 && v.Shape[0] == 0
		size := sizeOf(*v, record)
		if size > math.MaxUint32-3 {
			h.Version = 5
		}
		h.Places = append(h.Places, Place{Size: size, Record: record})
	}
	h.RecordSize = recordSize(h.Places)

	offset := int64(len(h.Encode()))
	for _, record := range []bool{false, true} {
		for i := range h.Places {
			if p := &h.Places[i]; p.Record == record {
				p.Offset = offset
				offset += p.Size
			}
		}
	}
	return h
}

func (h *Header) dimension(name string) int {
	return slices.IndexFunc(h.Dimensions, func(d Dimension) bool { return d.Name == name })
}

// Count returns the bytes at CountOffset in a file of this many records.
func (h *Header) Count(records int) []byte {
	e := encoder{version: h.Version}
	e.count(records)
	return e.data
}

// Encode returns the bytes of a header that NewHeader made, or that Parse read from such bytes.
func (h *Header) Encode() []byte {
	e := encoder{data: append([]byte(Magic), h.Version), version: h.Version}
	e.count(h.Records)
	e.list(tagDimensions, len(h.Dimensions))
	for _, d := range h.Dimensions {
		e.text(d.Name)
		e.count(d.Length)
	}
	e.attributes(h.Attributes)
	e.list(tagVariables, len(h.Variables))
	for i, v := range h.Variables {
		e.text(v.Name)
		e.count(len(v.Dimensions))
		for _, name := range v.Dimensions {
			e.count(h.dimension(name))
		}
		e.attributes(v.Attributes)
		e.unsigned(4, int64(v.Type))
		e.count(int(h.Places[i].Size))
		e.unsigned(offsetWidth(h.Version), h.Places[i].Offset)
	}
	return e.data
}

type encoder struct {
	data    []byte
	version byte
}

func (e *encoder) unsigned(width int, value int64) {
	e.data = append(e.data, binary.BigEndian.AppendUint64(nil, uint64(value))[8-width:]...)
}

func (e *encoder) count(n int) { e.unsigned(countWidth(e.version), int64(n)) }

func (e *encoder) text(text string) {
	e.count(len(text))
	e.data = append(e.data, text...)
	e.data = append(e.data, make([]byte, -len(text)&3)...)
}

func (e *encoder) list(tag int64, length int) {
	if length == 0 {
		tag = 0
	}
	e.unsigned(4, tag)
	e.count(length)
}

func (e *encoder) attributes(list dataset.Attributes) {
	e.list(tagAttributes, len(list))
	for _, a := range list {
		e.text(a.Name)
		if a.Numbers == nil {
			e.unsigned(4, int64(dataset.Char))
			e.text(a.Text)
			continue
		}
		e.unsigned(4, int64(dataset.Double))
		e.count(len(a.Numbers))
		e.data = AppendDoubles(e.data, a.Numbers)
	}
}

package format

import (
	"math"

	"google.golang.org/protobuf/encoding/protowire"
)

// These are the messages of proto/checkpoint.proto, which describes their fields. They are encoded here directly,
// because the code that protoc generates needs a library that accounts for a twelfth of the program's compile time.
// The generated code serves only the tests, which compare the two encodings.

// Header is all that a checkpoint holds besides its values.
type Header struct {
	Case, Name, Program, Kernel      string
	Columns, Rows, Step              int64
	Time, DT                         float64
	Frames, HistoryBytes, ProbeBytes int64
	Arrays                           []Array
	Outputs                          []Output
}

// Array describes one of the arrays after the header.
type Array struct {
	Name     string
	Checksum uint64
}

// Output is how far an output file had been written.
type Output struct {
	Name   string
	Length int64
}

// The numbers of the Header's repeated fields.
const (
	arraysField  = 13
	outputsField = 14
)

// field points at one value of a message. In a list of fields, number n has the index n − 1.
type field struct {
	text     *string
	integer  *int64
	double   *float64
	checksum *uint64
}

func (h *Header) fields() []field {
	return []field{
		{text: &h.Case}, {text: &h.Name}, {text: &h.Program}, {text: &h.Kernel},
		{integer: &h.Columns}, {integer: &h.Rows}, {integer: &h.Step}, {double: &h.Time}, {double: &h.DT},
		{integer: &h.Frames}, {integer: &h.HistoryBytes}, {integer: &h.ProbeBytes},
	}
}

func (a *Array) fields() []field  { return []field{{text: &a.Name}, {checksum: &a.Checksum}} }
func (o *Output) fields() []field { return []field{{text: &o.Name}, {integer: &o.Length}} }

func (h *Header) marshal() []byte {
	message := marshal(h.fields())
	for _, array := range h.Arrays {
		message = protowire.AppendBytes(protowire.AppendTag(message, arraysField, protowire.BytesType), marshal(array.fields()))
	}
	for _, output := range h.Outputs {
		message = protowire.AppendBytes(protowire.AppendTag(message, outputsField, protowire.BytesType), marshal(output.fields()))
	}
	return message
}

// marshal omits fields whose value is zero, as protobuf does. A checksum is always written, so that the header's
// length is known before the checksums are.
func marshal(fields []field) (message []byte) {
	for k, f := range fields {
		switch number := protowire.Number(k + 1); {
		case f.text != nil && *f.text != "":
			message = protowire.AppendString(protowire.AppendTag(message, number, protowire.BytesType), *f.text)
		case f.integer != nil && *f.integer != 0:
			message = protowire.AppendVarint(protowire.AppendTag(message, number, protowire.VarintType), uint64(*f.integer))
		case f.double != nil && math.Float64bits(*f.double) != 0:
			message = protowire.AppendFixed64(protowire.AppendTag(message, number, protowire.Fixed64Type), math.Float64bits(*f.double))
		case f.checksum != nil:
			message = protowire.AppendFixed64(protowire.AppendTag(message, number, protowire.Fixed64Type), *f.checksum)
		}
	}
	return message
}

// unmarshal reports whether the message is well formed.
func (h *Header) unmarshal(message []byte) bool {
	return unmarshal(message, h.fields(), func(number protowire.Number, inner []byte) bool {
		if number == arraysField {
			h.Arrays = append(h.Arrays, Array{})
			return unmarshal(inner, h.Arrays[len(h.Arrays)-1].fields(), nil)
		}
		if number == outputsField {
			h.Outputs = append(h.Outputs, Output{})
			return unmarshal(inner, h.Outputs[len(h.Outputs)-1].fields(), nil)
		}
		return true
	})
}

// unmarshal sets the fields that a message has, and hands any other that may be a
// message to nested, unless that is nil. It skips the rest, which a later version may have added.
func unmarshal(message []byte, fields []field, nested func(protowire.Number, []byte) bool) bool {
	for count := 0; len(message) > 0; count++ {
		number, kind, length := protowire.ConsumeField(message)
		// The count of fields is limited because two bytes can decode to a whole Array, so a corrupt header could
		// take far more memory than its length.
		if length < 0 || count == maxFields {
			return false
		}
		_, _, tagLength := protowire.ConsumeTag(message)
		if value := message[tagLength:length]; int(number) <= len(fields) {
			fields[number-1].set(kind, value)
		} else if inner, _ := protowire.ConsumeBytes(value); kind == protowire.BytesType && nested != nil && !nested(number, inner) {
			return false
		}
		message = message[length:]
	}
	return true
}

// set ignores a value of the wrong type, as protobuf does.
func (f field) set(kind protowire.Type, value []byte) {
	switch {
	case kind == protowire.BytesType && f.text != nil:
		*f.text, _ = protowire.ConsumeString(value)
	case kind == protowire.VarintType && f.integer != nil:
		bits, _ := protowire.ConsumeVarint(value)
		*f.integer = int64(bits)
	case kind == protowire.Fixed64Type && f.double != nil:
		bits, _ := protowire.ConsumeFixed64(value)
		*f.double = math.Float64frombits(bits)
	case kind == protowire.Fixed64Type && f.checksum != nil:
		*f.checksum, _ = protowire.ConsumeFixed64(value)
	}
}

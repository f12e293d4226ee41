// Package format reads and writes the bytes of a checkpoint, as
// proto/checkpoint.proto lays them out. It knows nothing of ranks or folders.
package format

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"slices"
	"strings"
)

const (
	magic   = "MRSWCKPT"
	version = 1

	// The offsets of what follows the magic.
	versionAt     = 8
	lengthAt      = 12
	headerSumAt   = 16
	preambleSumAt = 20
	headerAt      = 24

	// These bound the memory that a corrupt header can make a reader allocate.
	maxHeader = 64 << 20
	maxFields = 1 << 12
)

// The ways in which a file can be unusable. Each error of this package wraps
// one, and is worded to follow the file's name.
var (
	ErrCutOff  = errors.New("is cut off")
	ErrDamaged = errors.New("is damaged")
	ErrNewer   = errors.New("comes from a newer version of mrswpar")
)

func crc(data []byte) uint32 { return crc32.Checksum(data, crc32.MakeTable(crc32.Castagnoli)) }

// Encode returns the front of a file: all that comes before the arrays.
func Encode(h *Header) ([]byte, error) {
	message := h.marshal()
	front := []byte(magic)
	for _, word := range []uint32{version, uint32(len(message)), crc(message)} {
		front = binary.LittleEndian.AppendUint32(front, word)
	}
	front = binary.LittleEndian.AppendUint32(front, crc(front))
	front = append(front, message...)
	// Never write what cannot be read.
	if _, err := Decode(front); err != nil {
		return nil, errors.New("its header would be too long, or its shape or counts are out of range")
	}
	return front, nil
}

// HasMagic reports whether a file starts as a checkpoint of any version does.
func HasMagic(file io.ReaderAt) bool {
	start := make([]byte, len(magic))
	return readAt(file, start, 0) == nil && string(start) == magic
}

// ReadFront returns the front of a file, once its checksums match and the file
// has the length that it gives.
func ReadFront(file io.ReaderAt, size int64) ([]byte, error) {
	front := make([]byte, min(size, headerAt))
	if err := readAt(file, front, 0); err != nil {
		return nil, err
	}
	if !strings.HasPrefix(magic, string(front[:min(len(front), len(magic))])) {
		return nil, fmt.Errorf("%w: it does not start as a checkpoint does", ErrDamaged)
	}
	cutOff := fmt.Errorf("%w: it ends inside its header, after %d bytes", ErrCutOff, size)
	mismatch := fmt.Errorf("%w: its header does not match its checksum", ErrDamaged)
	word := func(offset int) uint32 { return binary.LittleEndian.Uint32(front[offset:]) }
	switch {
	case size < headerAt:
		return nil, cutOff
	case word(preambleSumAt) != crc(front[:preambleSumAt]):
		return nil, mismatch
	case word(versionAt) > version:
		return nil, fmt.Errorf("%w: its format is %d, and this program reads up to %d; resume with the version that wrote it",
			ErrNewer, word(versionAt), version)
	case word(versionAt) == 0 || word(lengthAt) > maxHeader:
		return nil, nonsense()
	case int64(word(lengthAt)) > size-headerAt:
		return nil, cutOff
	}

	front = slices.Concat(front, make([]byte, word(lengthAt)))
	if err := readAt(file, front[headerAt:], headerAt); err != nil {
		return nil, err
	}
	if word(headerSumAt) != crc(front[headerAt:]) {
		return nil, mismatch
	}
	layout, err := Decode(front)
	if err != nil {
		return nil, err
	}
	switch want := layout.Offset(len(layout.Arrays)); {
	case size < want:
		return nil, fmt.Errorf("%w: it has %d bytes of %d", ErrCutOff, size, want)
	case size > want:
		return nil, fmt.Errorf("%w: it has %d bytes, and should have %d", ErrDamaged, size, want)
	}
	return front, nil
}

// Layout is a header and the place of the arrays after it.
type Layout struct {
	*Header
	start int64
}

// Cells is the number of values in an array.
func (l Layout) Cells() int64 { return l.Columns * l.Rows }

// Offset is where an array starts.
func (l Layout) Offset(array int) int64 { return l.start + int64(array)*l.Cells()*Width }

// Decode interprets a front that Encode or ReadFront returned.
func Decode(front []byte) (Layout, error) {
	h, message := &Header{}, front[headerAt:]
	if len(message) > maxHeader || !h.unmarshal(message) {
		return Layout{}, nonsense()
	}
	const maxValues = math.MaxInt64 / (2 * Width)
	if h.Columns < 1 || h.Rows < 1 || len(h.Arrays) == 0 || h.Columns > maxValues/h.Rows/int64(len(h.Arrays)) ||
		min(h.Step, h.Frames, h.HistoryBytes, h.ProbeBytes) < 0 {
		return Layout{}, nonsense()
	}
	return Layout{h, int64(len(front))}, nil
}

func nonsense() error { return fmt.Errorf("%w: its header makes no sense", ErrDamaged) }

func readAt(file io.ReaderAt, data []byte, offset int64) error {
	n, err := file.ReadAt(data, offset)
	switch {
	case n == len(data):
		return nil
	case errors.Is(err, io.EOF):
		return fmt.Errorf("%w: it ends before byte %d", ErrCutOff, offset+int64(len(data)))
	}
	return fmt.Errorf("%w: %w", ErrDamaged, err)
}

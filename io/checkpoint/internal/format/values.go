package format

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"
)

const (
	// Width is the number of bytes in a value.
	Width = 8
	// Chunk is the most values that one system call reads.
	Chunk = 1 << 16
)

// Append appends values as they are stored.
func Append(data []byte, values []float64) []byte {
	for _, value := range values {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(value))
	}
	return data
}

// Checksum is the share in an array's checksum of its values from index first on.
func Checksum(values []float64, first int64) int64 {
	const increment = 0x9e3779b97f4a7c15
	var sum uint64
	position := uint64(first) * increment
	for _, value := range values {
		position += increment
		z := math.Float64bits(value) + position
		z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
		z = (z ^ z>>27) * 0x94d049bb133111eb
		sum += z ^ z>>31
	}
	return int64(sum)
}

// Compare checks the sums of all shares against the header's checksums.
func (l Layout) Compare(sums []int64) error {
	for i, array := range l.Arrays {
		if array.GetChecksum() != uint64(sums[i]) {
			return fmt.Errorf("%w: the values of %q do not match their checksum", ErrDamaged, array.Name)
		}
	}
	return nil
}

// Reader reads parts of the arrays, and sums their shares of the checksums.
type Reader struct {
	file   io.ReaderAt
	layout Layout
	sums   []int64
	buffer []byte
}

// NewReader returns a reader that adds to sums, one for each array.
func NewReader(file io.ReaderAt, layout Layout, sums []int64) *Reader {
	return &Reader{file, layout, sums, make([]byte, min(layout.Cells(), Chunk)*Width)}
}

// Read fills dst with an array's values from index first on.
func (r *Reader) Read(dst []float64, array int, first int64) error {
	for piece := range slices.Chunk(dst, Chunk) {
		data := r.buffer[:len(piece)*Width]
		if err := readAt(r.file, data, r.layout.Offset(array)+first*Width); err != nil {
			return err
		}
		for i := range piece {
			piece[i] = math.Float64frombits(binary.LittleEndian.Uint64(data[i*Width:]))
		}
		r.sums[array] += Checksum(piece, first)
		first += int64(len(piece))
	}
	return nil
}

// Scan reads one of so many equal slices of every array, for its sums alone.
func (r *Reader) Scan(slice, of int) error {
	cells := r.layout.Cells()
	length := (cells + int64(of) - 1) / int64(of)
	end := min(int64(slice+1)*length, cells)
	values := make([]float64, min(length, Chunk))
	for array := range r.layout.Arrays {
		for first := int64(slice) * length; first < end; first += Chunk {
			if err := r.Read(values[:min(end-first, Chunk)], array, first); err != nil {
				return err
			}
		}
	}
	return nil
}

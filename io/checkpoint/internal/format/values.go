package format

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
)

// Width is the number of bytes in a value.
const Width = 8

// Append appends values as they are stored.
func Append(data []byte, values []float64) []byte {
	for _, value := range values {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(value))
	}
	return data
}

// Fill sets values from the bytes that store them.
func Fill(values []float64, data []byte) {
	for i := range values {
		values[i] = math.Float64frombits(binary.LittleEndian.Uint64(data[i*Width:]))
	}
}

// Checksum returns the contribution of some values, starting at index first, to their array's checksum. Each value
// is hashed together with its index, and the hashes are added. So the ranks can sum their parts in any order, and
// the result does not depend on how the grid is divided.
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
		if array.Checksum != uint64(sums[i]) {
			return fmt.Errorf("%w: the values of %q do not match their checksum", ErrDamaged, array.Name)
		}
	}
	return nil
}

// Scan cuts the file's values into `of` slices, and returns what one slice adds to each array's
// checksum. In a small file the later slices are empty, since many short reads would be slow.
func (l Layout) Scan(file io.ReaderAt, slice, of int) ([]int64, error) {
	const chunk = 1 << 19 // values in one read
	cells := l.Cells()
	total := cells * int64(len(l.Arrays))
	length := max((total+int64(of)-1)/int64(of), chunk)
	first, end := int64(slice)*length, min(int64(slice+1)*length, total)
	sums := make([]int64, len(l.Arrays))
	buffer := make([]byte, min(max(end-first, 0), chunk)*Width)
	var values [512]float64
	for first < end {
		data := buffer[:min(end-first, chunk)*Width]
		if err := readAt(file, data, l.start+first*Width); err != nil {
			return nil, err
		}
		for len(data) > 0 {
			n := min(int64(len(data)/Width), int64(len(values)), cells-first%cells)
			Fill(values[:n], data)
			sums[first/cells] += Checksum(values[:n], first%cells)
			first, data = first+n, data[n*Width:]
		}
	}
	return sums, nil
}

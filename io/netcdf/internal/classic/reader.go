package classic

import (
	"errors"
	"fmt"
	"io"
	"slices"
)

// readValues is the most values that one system call reads.
const readValues = 1 << 15

// Storage is an open file.
type Storage interface {
	io.ReaderAt
	io.Seeker
	io.Closer
}

// Reader reads the values of a classic file.
type Reader struct {
	*Header
	Storage
}

// NewReader reads the header and checks that the file has all that it promises.
func NewReader(file Storage) (*Reader, error) {
	size, err := file.Seek(0, io.SeekEnd)
	if err != nil {
		return nil, err
	}
	header, err := Parse(file, size)
	if err != nil {
		return nil, err
	}
	// A live run may have added and counted a record meanwhile.
	if size, err = file.Seek(0, io.SeekEnd); err != nil {
		return nil, err
	}
	if extent := header.Extent(header.Records); extent > size {
		return nil, fmt.Errorf("the file is cut off: it has %d bytes of %d; write or copy it again", size, extent)
	}
	return &Reader{header, file}, nil
}

// Read implements dataset.Reader.
func (r *Reader) Read(variable int, start, count []int, dst []float64) error {
	t := r.Variables[variable].Type
	size := int64(t.Size())
	strides := r.strides(variable)

	// The dimensions from outer on make one unbroken run of values.
	outer, run := len(count), 1
	for outer > 0 && strides[outer-1] == int64(run)*size {
		outer--
		run *= count[outer]
	}
	buffer := make([]byte, int64(min(run, readValues))*size)
	index := slices.Clone(start)
	for values := range slices.Chunk(dst, run) {
		offset := r.Places[variable].Offset
		for d, i := range index {
			offset += int64(i) * strides[d]
		}
		for piece := range slices.Chunk(values, readValues) {
			data := buffer[:int64(len(piece))*size]
			if n, err := r.ReadAt(data, offset); n < len(data) {
				if errors.Is(err, io.EOF) {
					return errors.New("the file was cut off while it was open")
				}
				return err
			}
			decode(piece, data, t)
			offset += int64(len(data))
		}
		for d := outer - 1; d >= 0; d-- {
			if index[d]++; index[d] < start[d]+count[d] {
				break
			}
			index[d] = start[d]
		}
	}
	return nil
}

// strides gives the distance in bytes between neighbours along each dimension.
func (r *Reader) strides(variable int) []int64 {
	v := r.Variables[variable]
	strides := make([]int64, len(v.Shape))
	stride := int64(v.Type.Size())
	for d, length := range slices.Backward(v.Shape) {
		strides[d] = stride
		stride *= int64(length)
	}
	if r.Places[variable].Record {
		strides[0] = r.RecordSize
	}
	return strides
}

package disk

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// buffer is scratch memory. A large one is mapped straight from the system, and unmapped
// at release. Left to the garbage collector, the buffers of many frames would pile up.
type buffer struct {
	data   []byte
	mapped bool
}

// bytes returns room for n bytes, in place of any that the buffer gave before.
func (b *buffer) bytes(n int) []byte {
	const large = 1 << 18
	if len(b.data) >= n {
		return b.data[:n]
	}
	b.release()
	if n >= large {
		if data, err := unix.Mmap(-1, 0, n, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE); err == nil {
			*b = buffer{data, true}
			return data
		}
	}
	b.data = make([]byte, n)
	return b.data
}

// values is bytes for n numbers.
func (b *buffer) values(n int) []float64 {
	return unsafe.Slice((*float64)(unsafe.Pointer(unsafe.SliceData(b.bytes(8*n)))), n)
}

func (b *buffer) release() {
	if b.mapped {
		_ = unix.Munmap(b.data) // it fails only for memory that is not mapped
	}
	*b = buffer{}
}

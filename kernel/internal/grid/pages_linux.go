package grid

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// preferHugePages spares a strip, which touches a new page for every row of
// every field, most of its page-table walks. It is only advice and may fail.
func preferHugePages(values []float64) {
	const hugePage = 2 << 20
	if size := 8 * len(values); size >= hugePage {
		_ = unix.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(&values[0])), size), unix.MADV_HUGEPAGE)
	}
}

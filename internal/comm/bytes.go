package comm

import "unsafe"

// word is any type whose slices the ranks can send or reduce.
type word interface{ float64 | int64 }

const wordSize = 8

func bytesOf[T word](values []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), wordSize*len(values))
}

// recast views the same memory as words of another type.
func recast[To, From word](values []From) []To {
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(values))), len(values))
}

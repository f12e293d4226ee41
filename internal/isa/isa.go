// Package isa names the instruction sets for which the scheme's formulas are compiled.
package isa

import (
	"fmt"
	"runtime"

	"golang.org/x/sys/cpu"
)

// Kernel is the translation of the formulas for one instruction set. The vector
// kernels give the same bits as each other. The scalar one differs from them by
// round-off: it keeps subnormal numbers, and on x86 it does not fuse
// multiplications into additions.
type Kernel int

// The kernels. Package kernel exports their values, so a new one goes last.
const (
	Scalar Kernel = iota // plain Go
	AVX2                 // four cells at once
	AVX512               // eight cells at once
	NEON                 // two cells at once, on arm64
)

// Kernels lists every kernel, from the fastest, whether or not it is Available.
func Kernels() []Kernel { return []Kernel{AVX512, AVX2, NEON, Scalar} }

// String returns the word that the flag --kernel takes.
func (k Kernel) String() string {
	switch k {
	case Scalar:
		return "scalar"
	case AVX2:
		return "avx2"
	case AVX512:
		return "avx512"
	case NEON:
		return "neon"
	}
	return fmt.Sprintf("Kernel(%d)", int(k))
}

// Available reports whether this processor can run the kernel.
func (k Kernel) Available() bool {
	switch x86 := &cpu.X86; k {
	case Scalar:
		return true
	case AVX2:
		return x86.HasAVX2 && x86.HasFMA
	case AVX512:
		return AVX2.Available() && x86.HasAVX512F && x86.HasAVX512DQ && x86.HasAVX512VL
	case NEON:
		return runtime.GOARCH == "arm64" // Go itself needs it there
	}
	return false
}

// Fastest is the fastest kernel that this processor can run.
func Fastest() Kernel {
	for _, k := range Kernels() {
		if k.Available() {
			return k
		}
	}
	return Scalar
}

// Package isa names the instruction sets for which the scheme's formulas are compiled.
package isa

import (
	"fmt"

	"golang.org/x/sys/cpu"
)

// Kernel is the translation of the formulas for one instruction set. The vector
// kernels give the same bits as each other. The scalar one differs from them by
// round-off, since it does not fuse multiplications into additions.
type Kernel int

// The kernels. Package kernel exports their values, so a new one goes last.
const (
	Scalar Kernel = iota // plain Go
	AVX2                 // four cells at once
	AVX512               // eight cells at once
)

// Literal runs the formulas as they are written. It is slow, and serves only to
// check the generator, so it is none of the Kernels.
const Literal = -1

// Kernels lists every kernel, from the fastest, whether or not it is Available.
func Kernels() []Kernel { return []Kernel{AVX512, AVX2, Scalar} }

// String returns the word that the flag --kernel takes.
func (k Kernel) String() string {
	switch k {
	case Scalar:
		return "scalar"
	case AVX2:
		return "avx2"
	case AVX512:
		return "avx512"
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

package kernel

import "mrswpar/internal/isa"

// Kernel is a translation of the scheme's formulas for one kind of processor.
// The vector kernels give the same bits as each other. The scalar one differs
// from them by round-off.
//
// Its method String returns the word that the flag --kernel takes, and Available
// reports whether this processor can run it.
type Kernel = isa.Kernel

// The kernels.
const (
	Scalar = isa.Scalar
	AVX2   = isa.AVX2
	AVX512 = isa.AVX512
	NEON   = isa.NEON
)

// Kernels lists every kernel, from the fastest, whether or not it is available.
func Kernels() []Kernel { return isa.Kernels() }

// Fastest is the fastest kernel that this processor can run.
func Fastest() Kernel { return isa.Fastest() }

// HasVector reports whether this processor can run a vector kernel.
func HasVector() bool { return Fastest() != Scalar }

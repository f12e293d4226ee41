package solver

import (
	"fmt"

	"mrswpar/internal/isa"
)

// chooseKernel picks this rank's kernel. The vector kernels give the same bits,
// so each rank may take its own fastest; but if one must be scalar, all are.
func (r *run) chooseKernel() (isa.Kernel, error) {
	own, demanded := isa.Fastest(), isa.Scalar
	if r.Kernel != nil {
		own, demanded = *r.Kernel, *r.Kernel
	}
	anyRank := []float64{flag(!own.Available()) * float64(own), flag(own == isa.Scalar), float64(demanded)}
	r.comm.Max(anyRank)
	lacking, scalar, demanded := isa.Kernel(anyRank[0]), anyRank[1] > 0, isa.Kernel(anyRank[2])
	if scalar && lacking == isa.Scalar {
		lacking = demanded
	}
	switch {
	case lacking != isa.Scalar:
		return own, fmt.Errorf("--kernel %s: not every processor of this job can run it: use --kernel auto", lacking)
	case scalar:
		return isa.Scalar, nil
	}
	return own, nil
}

// sameBits reports whether a kernel rounds like the one that a checkpoint names, as all the vector ones do.
func sameBits(k isa.Kernel, name string) bool {
	return (k == isa.Scalar) == (name == isa.Scalar.String())
}

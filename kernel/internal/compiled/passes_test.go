package compiled

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/sys/cpu"

	"mrswpar/internal/isa"
	"mrswpar/kernel/internal/scheme"
)

// cells is a count that fills no whole number of vectors.
const cells = 3*scheme.Lanes + 1

func available(kernel isa.Kernel) bool {
	x86 := &cpu.X86
	avx2 := x86.HasAVX2 && x86.HasFMA
	switch kernel {
	case isa.AVX2:
		return avx2
	case isa.AVX512:
		return avx2 && x86.HasAVX512F && x86.HasAVX512DQ && x86.HasAVX512VL
	}
	return true
}

// kernels lists those that this processor can run.
func kernels() []isa.Kernel {
	all := []isa.Kernel{isa.Literal, isa.Scalar, isa.AVX2, isa.AVX512}
	return slices.DeleteFunc(all, func(k isa.Kernel) bool { return !available(k) })
}

func needs(t *testing.T, kernel isa.Kernel) {
	if !available(kernel) {
		t.Skip("this processor lacks the kernel's instructions")
	}
}

func positive(random *rand.Rand) float64 { return 0.5 + random.Float64() }

// gentle numbers are close to each other, as in a smooth flow.
func gentle(random *rand.Rand) float64 { return 1 + 0.01*random.NormFloat64() }

func signed(random *rand.Rand) float64 { return 0.5 + random.NormFloat64() }

// awkward numbers tie, overflow, underflow and are not numbers.
func awkward(random *rand.Rand) float64 {
	common := []float64{0, math.Copysign(0, -1), 1, -1, 1.5, positive(random)}
	rare := []float64{5e-324, -1e-310, 1e-160, 1e300, math.Inf(1), math.Inf(-1), math.NaN()}
	if random.IntN(30) == 0 {
		return rare[random.IntN(len(rare))]
	}
	return common[random.IntN(len(common))]
}

// compare fails at the first cell in which two results are not alike. All NaNs are.
func compare(t *testing.T, r *rig, want, got []float64, alike func(a, b float64) bool) {
	for k, a := range want {
		if b := got[k]; math.Float64bits(a) != math.Float64bits(b) && !(math.IsNaN(a) && math.IsNaN(b)) && !alike(a, b) {
			require.Fail(t, fmt.Sprintf("%s: %s is %v, not %v", r, r.locate(k), b, a))
		}
	}
}

// A kernel rounds its count up to whole vectors. Every other cell of the rows,
// and of the guards round them, must be left as it was.
func TestEveryPassAgreesWithItsFormula(t *testing.T) {
	for _, kernel := range []struct {
		name  string
		id    isa.Kernel
		lanes int
	}{{"scalar", isa.Scalar, 1}, {"avx2", isa.AVX2, 4}, {"avx512", isa.AVX512, 8}} {
		t.Run(kernel.name, func(t *testing.T) {
			needs(t, kernel.id)
			rounded := (cells + kernel.lanes - 1) / kernel.lanes * kernel.lanes
			// Fusing changes each rounding, and a cubic near its double root magnifies that.
			near := func(a, b float64) bool { return math.Abs(a-b) <= 1e-9*(1+math.Abs(a)) }
			for r := range rigs(positive, gentle, signed) {
				exact, whole, got := r.run(isa.Literal, cells), r.run(isa.Literal, rounded), r.run(kernel.id, cells)
				for k := range got {
					if math.Float64bits(exact[k]) != math.Float64bits(whole[k]) { // a cell past the count
						got[k] = exact[k]
					}
				}
				compare(t, r, exact, got, near)
			}
		})
	}
}

func TestAVX512GivesTheBitsOfAVX2(t *testing.T) {
	needs(t, isa.AVX512)
	for r := range rigs(positive, gentle, signed, awkward, awkward) {
		const n = 4 * scheme.Lanes
		compare(t, r, r.run(isa.AVX2, n), r.run(isa.AVX512, n), func(_, _ float64) bool { return false })
	}
}

package compiled

import (
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"mrswpar/internal/isa"
	"mrswpar/kernel/internal/scheme"
)

// cells is a count that fills no whole number of vectors.
const cells = 3*scheme.Lanes + 1

// kernels lists those that this processor can run.
func kernels() []isa.Kernel {
	return slices.DeleteFunc(isa.Kernels(), func(k isa.Kernel) bool { return !k.Available() })
}

func needs(t *testing.T, kernel isa.Kernel) {
	if !kernel.Available() {
		t.Skip("this processor lacks the kernel's instructions")
	}
}

func needsVector(t *testing.T) {
	if isa.Fastest() == isa.Scalar {
		t.Skip("this processor has no vector kernel")
	}
}

// normal is close to a standard normal variate. Like all the draws below, and
// unlike the library's, it gives the same bits on every architecture.
func normal(random *rand.Rand) float64 {
	return 2*(random.Float64()+random.Float64()+random.Float64()) - 3
}

func positive(random *rand.Rand) float64 { return 0.5 + random.Float64() }

// gentle numbers are close to each other, as in a smooth flow.
func gentle(random *rand.Rand) float64 { return 1 + float64(0.01*normal(random)) }

func signed(random *rand.Rand) float64 { return 0.5 + normal(random) }

// awkward numbers tie, overflow, underflow and are not numbers.
func awkward(random *rand.Rand) float64 {
	common := []float64{0, math.Copysign(0, -1), 1, -1, 1.5, positive(random)}
	rare := []float64{5e-324, -1e-310, 1e-160, 1e300, math.Inf(1), math.Inf(-1), math.NaN()}
	if random.IntN(30) == 0 {
		return rare[random.IntN(len(rare))]
	}
	return common[random.IntN(len(common))]
}

// tiny numbers lie on both sides of the smallest normal one.
func tiny(random *rand.Rand) float64 {
	return math.Ldexp(normal(random), []int{0, 0, 0, -511, -1020, -1022, -1030}[random.IntN(7)])
}

func everyKindOfRig() iter.Seq[*rig] { return rigs(positive, gentle, signed, awkward, awkward, tiny) }

func neverAlike(_, _ float64) bool { return false }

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
	for kernel, lanes := range map[isa.Kernel]int{isa.Scalar: 1, isa.NEON: 2, isa.AVX2: 4, isa.AVX512: 8} {
		t.Run(kernel.String(), func(t *testing.T) {
			needs(t, kernel)
			rounded := (cells + lanes - 1) / lanes * lanes
			// Fusing changes each rounding, and a cubic near its double root magnifies that.
			near := func(a, b float64) bool { return math.Abs(a-b) <= 1e-9*(1+math.Abs(a)) }
			for r := range rigs(positive, gentle, signed) {
				if r.vectorOnly && kernel == isa.Scalar {
					continue
				}
				exact, whole, got := r.asWritten(cells), r.asWritten(rounded), r.run(kernel, cells)
				for k := range got {
					// Skip the cells past the count. The second test finds them in a row that is stored at an offset from i.
					if cell := k%window - guard; cells <= cell && cell < rounded || math.Float64bits(exact[k]) != math.Float64bits(whole[k]) {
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
	for r := range everyKindOfRig() {
		const n = 4 * scheme.Lanes
		compare(t, r, r.run(isa.AVX2, n), r.run(isa.AVX512, n), neverAlike)
	}
}

package exact_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mrswpar/internal/comm"
	"mrswpar/internal/exact"
)

// total deals the values out to so many ranks.
func total(t *testing.T, values []float64, ranks int) (sum float64) {
	t.Helper()
	require.NoError(t, comm.RunLocal(ranks, func(c comm.Comm) error {
		sums := make([]exact.Sum, 1)
		sums[0].Add(values[len(values)*c.Rank()/ranks : len(values)*(c.Rank()+1)/ranks])
		if own := exact.Totals(c, sums)[0]; c.Rank() == 0 {
			sum = own
		}
		assert.Zero(t, exact.Totals(c, sums)[0], "Totals empties the sums")
		return nil
	}))
	return sum
}

func TestSumsAreCorrectlyRounded(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, exponents := range [][2]int{{0, 1}, {-30, 60}, {-1080, 70}, {-1074, 2080}} {
		values, want := make([]float64, 20000), new(big.Float).SetPrec(4000)
		for k := range values {
			values[k] = math.Ldexp(1.5*random.Float64()-0.5, exponents[0]+random.IntN(exponents[1]))
			want.Add(want, big.NewFloat(values[k]))
		}
		rounded, _ := want.Float64()
		for _, ranks := range []int{1, 3} {
			assert.Equal(t, rounded, total(t, values, ranks), exponents)
		}
	}
}

func TestCancellationLosesNothing(t *testing.T) {
	assert.Equal(t, 1e-300, total(t, []float64{1e300, 1e-300, 0, -1e300}, 2))
	assert.Equal(t, 1e6*0.75, total(t, slices.Repeat([]float64{0.75}, 1e6), 1))
}

func TestTermsThatAreNotFiniteShow(t *testing.T) {
	for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		assert.True(t, math.IsNaN(total(t, []float64{1, 2, bad}, 2)), bad)
	}
}

func BenchmarkAdd(b *testing.B) {
	values, sum := make([]float64, 256), new(exact.Sum)
	for k := range values {
		values[k] = 1 + math.Sin(float64(k)/40)
	}
	for b.Loop() {
		sum.Add(values)
	}
}

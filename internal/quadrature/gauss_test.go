package quadrature

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestGaussIsExactBelowDegreeTwoN(t *testing.T) {
	for _, n := range []int{1, 2, 3, 8, 25, 300} {
		nodes, weights := Gauss(n)
		for degree := range 2 * n {
			sum := 0.0
			for k, x := range nodes {
				sum += weights[k] * math.Pow(x, float64(degree))
			}
			require.InDelta(t, float64(2*(1-degree%2))/float64(degree+1), sum, 1e-14, "%d nodes, degree %d", n, degree)
		}
		slices.Reverse(nodes)
		require.IsIncreasing(t, nodes)
	}
}

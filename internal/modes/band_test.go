package modes

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/cmplxs"
)

func TestABandedSystemIsSolvedThoughItsDiagonalIsZero(t *testing.T) {
	const size, bandwidth = 40, 3
	random := rand.New(rand.NewPCG(1, 2))
	number := func() complex128 { return complex(random.NormFloat64(), random.NormFloat64()) }
	want, x := make([]complex128, size), make([]complex128, size)
	var b bandMatrix
	b.reset(size, bandwidth)
	for j := range want {
		want[j] = number()
		for i := max(j-bandwidth, 0); i <= min(j+bandwidth, size-1); i++ {
			if entry := number(); i != j {
				b.add(i, j, entry)
				x[i] += entry * want[j]
			}
		}
	}
	b.factorise()
	b.solve(x)
	assert.Less(t, cmplxs.Distance(want, x, 2), 1e-11)
}

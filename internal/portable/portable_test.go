package portable

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The bounds allow two units in the last place for each of the two libraries.
func TestFunctionsAgreeWithPackageMath(t *testing.T) {
	const bound = 4 * 0x1p-52
	random := rand.New(rand.NewPCG(1, 2))
	for range 20000 {
		x := math.Ldexp(random.Float64()-0.5, random.IntN(40)-20)
		sin, cos := Sincos(x)
		require.InEpsilon(t, math.Sin(x), sin, bound, "sin %v", x)
		require.InEpsilon(t, math.Cos(x), cos, bound, "cos %v", x)
		x = math.Ldexp(x, random.IntN(2000)-1000)
		require.InEpsilon(t, math.Cbrt(x), Cbrt(x), bound, "cbrt %v", x)
	}
}

func TestExactValuesAndSymmetries(t *testing.T) {
	sin, cos := Sincos(0)
	assert.Equal(t, []float64{0, 1, 0, -3, math.Inf(1)}, []float64{sin, cos, Cbrt(0), Cbrt(-27), Cbrt(math.Inf(1))})
	for x := 0.01; x < 7; x += 0.01 {
		sin, cos := Sincos(x)
		mirroredSin, mirroredCos := Sincos(-x)
		require.Equal(t, [2]float64{-sin, cos}, [2]float64{mirroredSin, mirroredCos}, x)
	}
	assert.Equal(t, -5+10i, Product(1+2i, 3+4i))
}

package scheme

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestSkippingTheLimiterChangesOnlyTheRounding(t *testing.T) {
	s, random, smooth := Scheme{}.With(1, 1.3), rand.New(rand.NewPCG(1, 2)), weights{1, 1}
	for range 200_000 {
		// A parabola with noise of any size falls on both sides of the test for skipping.
		slope, curvature, noise := random.NormFloat64(), random.NormFloat64(), math.Pow(10, -2*random.Float64())
		at := func(x float64) float64 { return slope + curvature*x + noise*random.NormFloat64() }
		d := four{at(-1.5), at(-0.5), at(0.5), at(1.5)}
		quartic := halves{(-3*d.v4 + 17*d.v3 + 55*d.v2 - 5*d.v1) / 128, (-3*d.v1 + 17*d.v2 + 55*d.v3 - 5*d.v4) / 128}
		want, got := s.limit(quartic, d, smooth), s.increments(d, smooth, 1)
		if math.Abs(want.low-got.low)+math.Abs(want.up-got.up) > 1e-14 {
			require.Equal(t, want, got, "differences %v", d)
		}
	}
}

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
		// These are the central differences. The size of the last two makes half the stencils skip the limiter.
		first, second, third, fourth := random.NormFloat64(), random.NormFloat64(), random.NormFloat64()/2, random.NormFloat64()/2
		below, above := (first-second)/2, (first+second)/2
		d := four{below - second - (fourth-third)/2, below, above, above + second + (fourth+third)/2}
		quartic := halves{(-3*d.v4 + 17*d.v3 + 55*d.v2 - 5*d.v1) / 128, (-3*d.v1 + 17*d.v2 + 55*d.v3 - 5*d.v4) / 128}
		lower, upper := s.faceValues(five{-d.v2 - d.v1, -d.v2, 0, d.v3, d.v3 + d.v4}, smooth, 1)
		want := s.limit(quartic, d, smooth)
		for _, got := range []halves{s.increments(d, smooth, 1), gainsOf(lower, 0, upper)} {
			if math.Abs(want.low-got.low)+math.Abs(want.up-got.up) > 1e-13 {
				require.Equal(t, want, got, "differences %v", d)
			}
		}
		if increment := tracerIncrement(d); centralOf(d).resolved(1) && limitTracer(increment, d) != increment {
			require.Fail(t, "the tracers' limiter acts", "differences %v", d)
		}
	}
}

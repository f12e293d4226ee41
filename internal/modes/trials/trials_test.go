package trials

import (
	"flag"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var all = flag.Bool("all", false, "run the long trials too, as mrswpar verify does")

func TestKnownModesAreFound(t *testing.T) {
	for _, known := range Knowns() {
		if known.Quick || *all {
			t.Run(known.Name, func(t *testing.T) {
				omega, err := known.Find()
				require.NoError(t, err)
				t.Logf("found %.8g, known %.8g", omega, known.Omega)
				assert.Less(t, cmplx.Abs(omega-known.Omega), known.Bound)
			})
		}
	}
}

func TestASeededRunGrowsAsItsModeFromTheStart(t *testing.T) {
	for _, seeded := range SeededRuns() {
		if seeded.Quick || *all {
			t.Run(seeded.Name, func(t *testing.T) {
				predicted, measured, err := seeded.Run(t.TempDir())
				require.NoError(t, err)
				t.Logf("predicted %.6g, measured %.6g", predicted, measured)
				assert.InEpsilon(t, imag(predicted), imag(measured), 0.01)
				assert.InDelta(t, real(predicted), real(measured), 0.01*cmplx.Abs(predicted))
			})
		}
	}
}

package compiled

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"mrswpar/internal/isa"
	"mrswpar/kernel/internal/scheme"
)

//go:noinline
func halve(x float64) float64 { return x / 2 }

func TestOnlyTheVectorKernelsFlushSubnormals(t *testing.T) {
	needsVector(t)
	const least = 0x1p-1022
	added := func() float64 {
		pass := scheme.Add{From: &scheme.Row{least}, Weight: 0.5, To: new(scheme.Row)}
		Add(&pass, &scheme.Scheme{Kernel: isa.Fastest()}, 1)
		return pass.To[0]
	}
	alone, after := added(), halve(least)
	earlier := FlushSubnormals()
	within, afterWithin := added(), halve(least)
	RestoreMode(earlier)
	assert.Equal(t, []float64{0, least / 2, 0, 0, least / 2}, []float64{alone, after, within, afterWithin, halve(least)})
}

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
	// halved halves that number in a pass and in plain Go, and in plain Go again after Restore.
	halved := func(kernel isa.Kernel) []float64 {
		s, pass := &scheme.Scheme{Kernel: kernel}, scheme.Add{From: &scheme.Row{least}, Weight: 0.5, To: new(scheme.Row)}
		mode := FlushSubnormals(s)
		Add(&pass, s, 1)
		within := halve(least)
		mode.Restore()
		return []float64{pass.To[0], within, halve(least)}
	}
	assert.Equal(t, []float64{0, 0, least / 2}, halved(isa.Fastest()))
	assert.Equal(t, []float64{least / 2, least / 2, least / 2}, halved(isa.Scalar))
}

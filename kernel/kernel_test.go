package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mrswpar/internal/isa"
	"mrswpar/internal/testkit"
	"mrswpar/kernel/internal/scheme"
)

func drawConfig(t *rapid.T) Config {
	c := Config{
		Columns:  rapid.SampledFrom([]int{3, 10, 13, scheme.Width, scheme.Width + 1, 2*scheme.Width + 6}).Draw(t, "columns"),
		Rows:     rapid.IntRange(3, 5).Draw(t, "rows"),
		CellSize: [2]float64{0.3, 0.2}, G: 1.5, Theta: 1.3,
		Coriolis: func(k int) float64 { return 0.7 + 0.001*float64(k) },
		Global:   rapid.Bool().Draw(t, "global"), TwoStages: rapid.Bool().Draw(t, "two stages"),
	}
	if c.Line = rapid.Bool().Draw(t, "line"); c.Line {
		c.Rows = 1
	}
	variant := rapid.SampledFrom([]string{"paper", "sharp", "unbalanced", "fine"}).Draw(t, "variant")
	c.Sharp, c.Unbalanced = variant == "sharp", variant == "unbalanced"
	c.WENO = !c.Unbalanced && rapid.Bool().Draw(t, "weno")
	if variant == "fine" {
		c.Variant, c.Global, c.TwoStages, c.Columns = Fine, false, false, max(c.Columns, 5)
		c.Rows = min(5, c.Rows*c.Rows) // a line keeps its one
	}
	for axis := range c.Edges {
		c.Edges[axis] = rapid.SampledFrom([][2]Edge{{Joined, Joined}, {Wall, Outflow}, {Open, Wall}, {Outflow, Open}}).Draw(t, "edges")
	}
	c.Uses, c.Hold = []Field{RestH}, rapid.Bool().Draw(t, "hold")
	if rapid.Bool().Draw(t, "topography") {
		c.Uses = append(c.Uses, Topography)
	}
	if rapid.Bool().Draw(t, "forcing") {
		c.Uses = append(c.Uses, Drag, Relaxation, TargetH, Viscosity, Resistivity, Sponge, ForceX, ForceY, Mass)
	}
	return c
}

// rough fills a block with noise, fast enough to be critical in places.
func rough(config Config, kernel isa.Kernel, seed uint64) *Block {
	b, random := New(config, new(alone)), rand.New(rand.NewPCG(seed, 0))
	for axis := range b.sweep.Axes {
		b.sweep.Axes[axis].Scheme.Kernel = kernel
	}
	for _, field := range append([]Field{H, HU, HV, HA, HB}, config.Uses...) {
		mean := map[Field]float64{H: 1, HU: 1.1, HV: -0.7, HA: 0.4, TargetH: 1, RestH: 1}[field]
		for j := range config.Rows {
			for i := range config.Columns {
				b.Row(field, j)[i] = mean + 0.15*random.Float64()
			}
		}
	}
	b.Start()
	return b
}

func TestVectorKernelsAgreeWithTheScalarOne(t *testing.T) {
	kernels := slices.DeleteFunc(Kernels(), func(k Kernel) bool { return k == Scalar || !k.Available() })
	rootless := int64(0)
	testkit.Check(t, func(t *rapid.T) {
		config, seed := drawConfig(t), rapid.Uint64().Draw(t, "seed")
		want := rough(config, Scalar, seed)
		want.Step(0.01)
		rootless += want.Rootless()
		for _, kernel := range kernels {
			got := rough(config, kernel, seed)
			got.Step(0.01)
			for field := range Field(config.StateFields()) {
				for j := range config.Rows {
					require.InDeltaSlice(t, want.Row(field, j), got.Row(field, j), 1e-12, "kernel %d, field %d, row %d", kernel, field, j)
				}
			}
			wantSpeeds, _ := want.Speeds()
			speeds, sound := got.Speeds()
			require.True(t, sound)
			require.InDeltaSlice(t, wantSpeeds[:], speeds[:], 1e-12)
			require.Equal(t, want.Rootless(), got.Rootless())
		}
	})
	assert.Positive(t, rootless, "the states must reach the cubic's hard cases")
}

func TestSpeedsAreThoseOfTheFastestCell(t *testing.T) {
	b := bump(8, func(c *Config) { c.G = 2 })
	b.Row(H, 7)[7], b.Row(HU, 7)[7], b.Row(HV, 7)[7], b.Row(HA, 7)[7], b.Row(HB, 7)[7] = 8, -16, 8, 24, 0
	b.Resume()
	speeds, sound := b.Speeds()
	assert.True(t, sound)
	assert.Equal(t, [2]float64{2 + 5, 1 + 4}, speeds)
}

func TestOneBadCellMakesAStateUnsound(t *testing.T) {
	for _, bad := range []struct {
		field Field
		value float64
	}{{H, 0}, {H, -1e-9}, {H, math.NaN()}, {H, math.Inf(1)}, {HV, math.NaN()}, {HB, math.Inf(-1)}} {
		for _, fixed := range []bool{false, true} {
			b := bump(9, func(c *Config) { c.FixedStep = fixed })
			b.Row(bad.field, 8)[8] = bad.value
			b.Resume()
			_, sound := b.Speeds()
			assert.False(t, sound, bad)
			b.Step(0)
			_, sound = b.Speeds()
			assert.False(t, sound, bad)
		}
	}
}

func TestAStepAllocatesNothing(t *testing.T) {
	for _, change := range []func(*Config){
		func(*Config) {},
		func(c *Config) { c.Global, c.WENO, c.Uses = true, true, []Field{Topography} },
		func(c *Config) {
			c.Variant, c.Edges[0], c.Uses = Fine, [2]Edge{Wall, Outflow}, []Field{Topography, Resistivity, ForceX}
		},
		func(c *Config) { c.Sharp, c.Edges[1], c.Uses = true, [2]Edge{Wall, Outflow}, []Field{Drag, Viscosity} },
	} {
		b := bump(16, change)
		assert.Zero(t, testing.AllocsPerRun(2, func() { b.Step(1e-3) }))
	}
}

package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mrswpar/internal/geometry"
	"mrswpar/internal/testkit"
)

// besideField links a block as though another block had a field.
type besideField struct{ alone }

func (*besideField) Largest(values []float64) { values[0] = 1 }

func drawWithoutField(t *rapid.T) Config {
	c := Config{Columns: 44, Rows: 12, CellSize: [2]float64{0.3, 0.2}, G: 1.5, Theta: 1.3, Variant: Fine, Uses: []Field{RestH}}
	for axis := range c.Edges {
		c.Edges[axis] = rapid.SampledFrom([][2]Edge{{Joined, Joined}, {Wall, Outflow}, {Open, Wall}}).Draw(t, "edges")
	}
	if g := globe(c.Columns, c.Rows); rapid.Bool().Draw(t, "sphere") {
		c.Geometry, c.CellSize, c.Edges = geometry.Patch{Grid: g}, [2]float64{g.DX(), g.DY()}, [2][2]Edge{1: {Pole, Pole}}
	}
	if rapid.Bool().Draw(t, "rotating") {
		c.Coriolis = func(j int) float64 { return 0.7 + 0.01*float64(j) }
	}
	if rapid.Bool().Draw(t, "topography") {
		c.Uses = append(c.Uses, Topography)
	}
	if c.Hold = rapid.Bool().Draw(t, "forced"); c.Hold {
		c.Uses = append(c.Uses, Drag, Relaxation, TargetH, Viscosity, Resistivity, ForceX)
	}
	c.Tracers, c.TracerBackground = []Tracer{{Diffusivity: 0.01}}, true
	return c
}

// flowWithoutField is smooth in the west, and has noise and jumps in the east.
func flowWithoutField(config Config, links Links, seed uint64) *Block {
	b, random := New(config, links), rand.New(rand.NewPCG(seed, 0))
	fill := func(row []float64, j int, mean float64) {
		for i := range row {
			row[i] = mean + 0.1*math.Sin(0.2*float64(i)+0.15*float64(j)+mean) + 0.03*float64(max(i-24, 0))*random.Float64()
		}
	}
	for j := range config.Rows {
		for _, field := range append([]Field{H, HU, HV}, config.Uses...) {
			fill(b.Row(field, j), j, map[Field]float64{H: 1, HU: 1.1, HV: -0.7, TargetH: 1, RestH: 1}[field])
		}
		fill(b.TracerRow(0, TracerAmount, j), j, 2)
		b.Row(HA, j)[3] = math.Copysign(0, -1)
	}
	b.Start()
	return b
}

func bitsOf(row []float64) (bits []uint64) {
	for _, value := range row {
		bits = append(bits, math.Float64bits(value))
	}
	return bits
}

func TestLeavingOutAZeroFieldChangesNoBit(t *testing.T) {
	kernels := slices.DeleteFunc(Kernels(), func(k Kernel) bool { return !k.Available() })
	testkit.Check(t, func(t *rapid.T) {
		config, seed := drawWithoutField(t), rapid.Uint64().Draw(t, "seed")
		config.Kernel = rapid.SampledFrom(kernels).Draw(t, "kernel")
		want, got := flowWithoutField(config, new(besideField), seed), flowWithoutField(config, nil, seed)
		require.Equal(t, []bool{false, true}, []bool{want.sweep.X.NoField, got.sweep.X.NoField})
		want.Step(1e-3)
		got.Step(1e-3)
		_, sound := got.Speeds()
		require.True(t, sound)
		for j := range config.Rows {
			for field := range A {
				require.Equal(t, bitsOf(want.Row(field, j)), bitsOf(got.Row(field, j)), "%s, row %d", field, j)
			}
			require.Equal(t, bitsOf(want.TracerRow(0, TracerAmount, j)), bitsOf(got.TracerRow(0, TracerAmount, j)), "tracer, row %d", j)
		}
	})
}

func TestAnyFieldThatCanEnterTheFlowIsKept(t *testing.T) {
	start := func(offset float64) rig {
		return newRig(square(8), func(c *Config) {
			c.Edges[0], c.Uses = [2]Edge{Open, Outflow}, []Field{RestH}
			c.GhostOffsets = func(_, _, _, _ int) (flow, field float64) { return 0.1, offset }
		}).start(nil)
	}
	assert.False(t, start(1e-200).sweep.X.NoField, "the ghosts' offsets")
	for _, field := range []Field{HA, HB, RestH + HA, RestH + HB} {
		r := start(0)
		assert.True(t, r.sweep.X.NoField)
		r.Row(field, 7)[7] = 1e-200
		r.Resume()
		assert.False(t, r.sweep.X.NoField, field)
	}
}

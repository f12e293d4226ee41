package kernel

import (
	"iter"
	"testing"

	"github.com/stretchr/testify/require"

	"mrswpar/internal/geometry"
)

// everySetting yields a small block for each valid combination of the options that
// pick among the generated routines, and whether it is to have a magnetic field.
func everySetting() iter.Seq2[Config, bool] {
	// Half the columns is 2·3·5·7 or a multiple of four, so that the polar filter has every kind of step.
	globes := [2]geometry.Grid{{NX: 420}, {NX: 8}}
	return func(yield func(Config, bool) bool) {
		for setting := range 3 << 9 {
			on := func(bit int) bool { return setting/3>>bit&1 == 1 }
			c := Config{
				Columns: 6, Rows: 6, CellSize: [2]float64{1, 1}, G: 1, Theta: 1.3, Kernel: Fastest(), Variant: Variant(setting % 3),
				Edges: [2][2]Edge{{Wall, Open}, {Open, Outflow}}, Uses: []Field{RestH},
				Line: on(0), Unbalanced: on(1), Global: on(2),
			}
			forced, magnetic, other := on(3), true, on(4)
			if on(5) {
				c.Uses = append(c.Uses, Topography)
			}
			if c.Line {
				c.Rows = 1
			}
			if forced {
				c.Uses, c.Hold, c.FixedStep = append(c.Uses, Drag, Relaxation, TargetH, Viscosity, Resistivity, Sponge, ForceX, ForceY, Mass), true, true
			}
			if on(6) {
				c.Coriolis = func(int) float64 { return 1 }
			}
			if c.WENO = other; c.Variant == Fine {
				magnetic, c.Tracers, c.TracerBackground = other, []Tracer{{Diffusivity: 0.1, Source: true, Decay: true}}, true
			} else if on(6) || on(7) {
				continue // only Fine has a switch for rotation
			}
			if on(8) {
				g := globes[setting/3>>7&1]
				g.NY, g.X, g.Y, g.Radius = 12, [2]float64{-180, 180}, [2]float64{-90, 90}, 100
				c.Columns, c.Rows, c.CellSize, c.Geometry = g.NX, g.NY, [2]float64{g.DX(), g.DY()}, geometry.Patch{Grid: g}
				c.Edges = [2][2]Edge{{Joined, Joined}, {Pole, Pole}}
			} else if on(7) {
				continue
			}
			if c.Check() == nil && !yield(c, magnetic) {
				return
			}
		}
	}
}

// A pass panics for a setting that its method Possible rules out. Conversely,
// scripts/check-routines.sh fails if this test leaves any generated routine unused.
func TestEverySettingHasItsRoutines(t *testing.T) {
	for c, magnetic := range everySetting() {
		b, row := New(c, new(alone)), make([]float64, c.Columns)
		for j := range c.Rows {
			for i := range row {
				b.Row(H, j)[i], b.Row(RestH, j)[i] = 1+0.01*float64(i%2), 1
				if magnetic {
					b.Row(HA, j)[i] = 0.1
				}
			}
		}
		b.Start()
		b.Step(0.01)
		_, sound := b.Speeds()
		require.True(t, sound, "%+v", c)
		for name := range quantityPasses() {
			b.Quantity(name)(0, row)
		}
		for term := range PowerScheme + 1 {
			b.Power(term, func(int, []float64) {})
		}
		b.Integral(c.axes()-1, H)
		if !c.Geometry.Spherical() {
			b.Integral(0, HU)
			b.Integral(c.axes()-1, HV)
		}
	}
}

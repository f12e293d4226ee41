package kernel

import (
	"fmt"
	"math"
	"testing"
)

// bump is a periodic block with a bump in a zonal field.
func bump(n int, change func(*Config)) *Block {
	size := 20 / float64(n)
	config := Config{
		Columns: n, Rows: n, CellSize: [2]float64{size, size}, G: 1, Theta: 1.3,
		Coriolis: func(int) float64 { return 1 }, Vector: HasVector(),
	}
	change(&config)
	b := New(config, new(alone))
	for j := range n {
		for i := range n {
			x, y := -10+(float64(i)+0.5)*size, -10+(float64(j)+0.5)*size
			b.Row(H, j)[i], b.Row(HA, j)[i] = 1+math.Exp(-x*x-y*y), 1
			for _, field := range config.Uses {
				b.Row(field, j)[i] = 0.1 * math.Cos(math.Pi*x/10) * math.Cos(math.Pi*y/10)
			}
		}
	}
	b.Start()
	return b
}

func BenchmarkStep(b *testing.B) {
	for _, variant := range []struct {
		name   string
		change func(*Config)
	}{
		{"paper", func(*Config) {}},
		{"sharp", func(c *Config) { c.Sharp = true }},
		{"fine", func(c *Config) { c.Variant = Fine }},
		{"fine-unrotated", func(c *Config) { c.Variant, c.Coriolis = Fine, nil }},
		{"topography", func(c *Config) { c.Uses = []Field{Topography} }},
		{"global", func(c *Config) { c.Global = true }},
		{"scalar", func(c *Config) { c.Vector = false }},
	} {
		for _, n := range []int{72, 1024} {
			b.Run(fmt.Sprint(variant.name, "/", n), func(b *testing.B) {
				block := bump(n, variant.change)
				for b.Loop() {
					block.Step(2 / float64(n))
				}
				b.ReportMetric(3*float64(n*n*b.N)/b.Elapsed().Seconds()/1e6, "Mupdates/s")
			})
		}
	}
}

package model_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"mrswpar/internal/casefile"
	"mrswpar/internal/comm"
	"mrswpar/internal/model"
	"mrswpar/kernel"
)

const bump = `
grid = { x = [0, "2*pi"], y = [0, "2*pi"], nx = 512, ny = 512 }
physics = { f = 1 }
boundary = { x = "periodic", y = "periodic" }
scheme = { variant = "fine" }
initial = { h = "1 + 0.1*sin(x)*sin(y)", ha = 0.1 }
time = { end = 100 }`

// BenchmarkSources times whole steps, with the zonal means of every hundredth.
func BenchmarkSources(b *testing.B) {
	for _, load := range []struct {
		name string
		sets []string
	}{
		{"plain", nil},
		{"force", []string{"forcing.force_x=0.01*exp(-x*y)*sin(t)"}},
		{"travelling", []string{"forcing.force_x=0.01*exp(-10*((x - 3 - cos(t))^2 + (y - 3 - sin(t))^2))"}},
		{"turbulence", []string{
			"stirring.wavenumber=16", "stirring.amplitude=0.01", "stirring.memory=0.5", "forcing.drag=0.01", "forcing.viscosity=1e-4", "forcing.resistivity=1e-4",
			"derived.stress=u*v - a*b", "zonal.fields=u,stress",
		}},
	} {
		b.Run(load.name, func(b *testing.B) {
			c, err := casefile.Load(casefile.Source{Text: []byte(bump)}, load.sets)
			require.NoError(b, err)
			plan, err := model.NewPlan(c, 1, 0, 0, kernel.Fastest())
			require.NoError(b, err)
			require.NoError(b, comm.RunLocal(1, func(ranks comm.Comm) error {
				m := model.New(ranks, plan)
				defer m.Close()
				_, err := m.Initialise()
				b.ResetTimer()
				for step, t := 1, 0.0; step <= b.N && err == nil; step++ {
					dt := m.TimeStep(m.Speeds())
					t += dt
					m.StepTo(t, dt)
					for k := 0; k < len(c.Zonal.Fields) && step%100 == 0; k++ {
						m.ZonalMean(c.Zonal.Fields[k])
					}
				}
				return err
			}))
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*c.Grid.NX*c.Grid.NY), "ns/cell")
		})
	}
}

package trials

import (
	"fmt"
	"math/cmplx"
	"path/filepath"
	"strings"

	"gonum.org/v1/gonum/cmplxs"

	"mrswpar/internal/comm"
	"mrswpar/internal/geometry"
	"mrswpar/internal/model"
	"mrswpar/internal/modes"
	"mrswpar/internal/modes/report"
	"mrswpar/internal/solver"
)

// A Seeded is a run that starts from the fastest mode of the longest wave that fits its grid.
type Seeded struct {
	Name  string
	Setup Setup
	Quick bool
}

// SeededRuns lists runs that between them have every term of the equations, and every kind of edge.
func SeededRuns() []Seeded {
	layer := ShearLayer().With("grid.nx=24", "grid.ny=96", "grid.y=[-6, 6]")
	forced := layer.With("forcing.hold=true", "physics.f=0.3", "physics.beta=0.02", "physics.topography=0.1*sin(y)",
		"initial.h=1 - 0.2*tanh(y/2)", "define.B=0.2 + 0.1*tanh(y - 1)", "forcing.drag=0.02*sech(y)", "forcing.sponge=0.002*y^2",
		"forcing.viscosity=0.03*(1.5 + sin(y))", "forcing.resistivity=0.05*(1.5 + cos(y))")
	diffusive := Tachocline().With("forcing.hold=true", "forcing.viscosity=0.002*(2 + sin(lat))", "forcing.resistivity=0.002*(2 - sin(lat))")
	return []Seeded{
		{"shear layer, B = 0.25", layer.With("define.B=0.25"), false},
		{"shear layer with rotation, diffusion and hold", forced, true},
		{"shear layer between open edges", layer.With("boundary.y=open", "grid.y=[-4, 4]"), false},
		{"shear layer with mass put in and relaxed away", layer.With("forcing.mass=-0.01", "forcing.relaxation=0.5", "forcing.h_target=1.02", "forcing.force_x=0.01*tanh(y)"), false},
		{"shear layer with relaxation", layer.With("forcing.relaxation=0.3", "forcing.h_target=1"), false},
		{"periodic jets", layer.With("boundary.y=periodic", "grid.y=[0, '2*pi']", "initial.u=sin(y)", "define.B=0.1*cos(y)"), false},
		{"inertial instability in 1-D", Setup{Sets: []string{"grid.y=[-3, 7]", "grid.ny=200", "boundary.y=wall", "scheme.variant=fine", "time.end=1",
			"physics.beta=1", "physics.topography=-4*y^3/3", "initial.h=1", "initial.u=4*y", "initial.a=sin(y)", "forcing.hold=true"}}, false},
		{"polar instability", toroidal("1").With("grid.nx=32"), false},
		{"tachocline", Tachocline(), true},
		{"tachocline with diffusion and hold", diffusive, false},
		// Beside a wall the scheme keeps a jet steady only to second order, so on their coarse grids these two need
		// forcing.hold.
		{"tachocline's northern cap", Tachocline().With("grid.lat=[10, 90]", "forcing.hold=true"), false},
		{"jet in a band", Globe().With("sphere.omega=1", "grid.lat=[10, 70]", "initial.head_y=2", "initial.u=0.5*sech((lat - 0.7)/0.15)^2", "grid.ny=96", "forcing.hold=true"), false},
	}
}

// Run writes the mode into a folder and runs from it, on one rank, for a tenth of an e-folding time. It returns
// the mode's ω and the run's.
func (s Seeded) Run(folder string) (predicted, measured complex128, err error) {
	state, err := s.Setup.State()
	if err != nil {
		return 0, 0, err
	}
	wavenumber := modes.Longest(state.Case.Grid)
	spectrum, err := first(state, wavenumber, nil)
	if err != nil {
		return 0, 0, err
	}
	predicted = spectrum.Modes[0].Omega
	path, results := filepath.Join(folder, "mode.nc"), report.Results{Case: state.Case, Spectra: []modes.Spectrum{spectrum}}
	if _, err := results.SavePerturbation(path, 1e-6); err != nil {
		return 0, 0, err
	}
	end := min(0.1/imag(predicted), 2/cmplx.Abs(predicted)) // the phase must turn by less than π
	run := s.Setup.With(fmt.Sprint("time.end=", end), "output=", "output.fields="+strings.Join(departures(), ","))
	for _, line := range strings.Split(strings.TrimSpace(results.PerturbationLines(path)), "\n")[1:] {
		run = run.With("perturbation." + strings.Replace(line, " = ", "=", 1))
	}
	var waves [][]complex128
	err = comm.RunLocal(1, func(c comm.Comm) error {
		_, err := solver.Run(c, solver.Job{Source: run.source, Sets: run.Sets, AtFrame: func(m *model.Model, _ solver.Clock) error {
			waves = append(waves, waveOf(m, wavenumber))
			return nil
		}})
		return err
	})
	if err != nil {
		return 0, 0, err
	}
	before, after := waves[0], waves[len(waves)-1]
	return predicted, complex(0, 1/end) * cmplx.Log(cmplxs.Dot(before, after)/cmplxs.Dot(before, before)), nil
}

// waveOf gives one Fourier coefficient along x of each row's departure in the flow and the field, weighted for a norm by area.
func waveOf(m *model.Model, wavenumber float64) (wave []complex128) {
	g := m.Case.Grid
	if g.Spherical() {
		wavenumber *= geometry.Degree
	}
	row := make([]float64, m.Block.NX)
	for _, name := range departures() {
		read := m.Quantity(name)
		for j := range m.Block.NY {
			read(j, row)
			if g.OneD { // its one row runs along y
				wave = append(wave, cmplxs.Complex(make([]complex128, len(row)), row, make([]float64, len(row)))...)
				continue
			}
			var sum complex128
			for i, value := range row {
				sum += cmplx.Rect(value, -wavenumber*g.CentreX(i))
			}
			wave = append(wave, sum*cmplx.Sqrt(complex(g.Weight(j), 0)))
		}
	}
	return wave
}

func departures() []string { return []string{"du", "dv", "da", "db"} }

// Package trials holds problems whose modes are known, and runs that must grow as their modes do.
// The tests take the quick ones, and "mrswpar verify" takes all.
package trials

import (
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"mrswpar/cases"
	"mrswpar/internal/casefile"
	"mrswpar/internal/modes"
	"mrswpar/internal/modes/zonal"
)

// A Setup is the text of a case, with overrides as for --set.
type Setup struct {
	Text string
	Sets []string
}

// With returns the setup with more overrides.
func (s Setup) With(sets ...string) Setup { return Setup{s.Text, slices.Concat(s.Sets, sets)} }

func (s Setup) source() (casefile.Source, error) {
	return casefile.Source{Name: "case", Text: []byte(s.Text)}, nil
}

// State reads the setup's unperturbed state.
func (s Setup) State() (*zonal.State, error) {
	source, _ := s.source()
	c, err := casefile.Load(source, s.Sets)
	if err != nil {
		return nil, err
	}
	return zonal.Read(c)
}

func first(state *zonal.State, wavenumber float64, near *float64) (modes.Spectrum, error) {
	spectrum, err := modes.Find(state, wavenumber, modes.Request{Count: 1, Near: near})
	if err == nil && len(spectrum.Modes) == 0 {
		err = errors.New("no mode has converged")
	}
	return spectrum, err
}

// Channel is a layer at rest between walls at y = 0 and π, with g = h = 1.
func Channel() Setup {
	return Setup{Sets: []string{"grid.x=[0, '2*pi']", "grid.y=[0, 'pi']", "grid.nx=16", "grid.ny=48",
		"boundary.x=periodic", "boundary.y=wall", "scheme.variant=fine", "time.end=1", "initial.h=1"}}
}

// Globe is a layer at rest on the unit sphere, with g = h = 1.
func Globe() Setup {
	return Setup{Sets: []string{"sphere.radius=1", "grid.nx=24", "grid.ny=48", "time.end=1", "initial.h=1"}}
}

// ShearLayer is the built-in case of that name, without its perturbation.
func ShearLayer() Setup {
	text, _ := cases.Text("shear-layer")
	return Setup{text, []string{"perturbation="}}
}

// Tachocline has differential rotation and a toroidal field, after Gilman and Dikpati.
func Tachocline() Setup {
	return Globe().With("sphere.omega=1", "initial.head_y=1.182286", "initial.u=-0.5*sin(lat)^2*cos(lat)", "initial.a=0.3*sin(lat)*cos(lat)")
}

// toroidal is at rest in a field a·cos φ, over a bottom that keeps the depth uniform, after Márquez-Artavia, Jones and Tobias.
func toroidal(a string) Setup {
	return Globe().With("sphere.omega=0.5", "define.A="+a, "initial.a=A*cos(lat)", "physics.topography=A^2*sin(lat)^2/2")
}

// A Known is a mode whose ω is exact, or was found by another method.
type Known struct {
	Name       string
	Setup      Setup
	Wavenumber float64
	Omega      complex128
	Bound      float64 // on the distance from Omega
	Quick      bool
}

// Find returns the ω of the fastest mode if Omega grows, and else of the mode nearest Omega's frequency.
func (k Known) Find() (complex128, error) {
	near := new(real(k.Omega))
	if imag(k.Omega) > 0 {
		near = nil
	}
	state, err := k.Setup.State()
	if err != nil {
		return 0, err
	}
	spectrum, err := first(state, k.Wavenumber, near)
	if err != nil {
		return 0, err
	}
	return spectrum.Modes[0].Omega, nil
}

// Knowns lists the known modes.
func Knowns() []Known {
	// The tabulated values are from expansions in spherical harmonics and from shooting, and have four to six digits.
	const tabulated, exact = 1e-4, 1e-7
	weak, equator := toroidal("0.1"), Channel().With("grid.y=[-10, 10]", "physics.beta=1")
	uniform := Channel().With("grid.y=[0, 1]", "boundary.y=periodic", "physics.f=1", "initial.a=0.5")
	return []Known{
		{"shear layer", ShearLayer(), 0.44, 0.1396i, tabulated, false},
		{"shear layer, B = 0.25", ShearLayer().With("define.B=0.25"), 0.44, 0.1301i, tabulated, true},
		{"Rayleigh's layer of uniform shear", ShearLayer().With("initial.u=max(-1, min(1, y))", "grid.y=[-30, 31]", "physics.g=1e8"),
			0.4, complex(0, math.Sqrt(math.Exp(-1.6)-0.2*0.2)/2), exact, true},
		{"uniform field, fast wave", uniform, 2, alongField(1, 0.5, 2, +1), exact, false},
		{"uniform field, slow wave", uniform, 2, alongField(1, 0.5, 2, -1), exact, true},
		{"equatorial Kelvin wave", equator, 0.5, 0.5, exact, false},
		{"Yanai wave", equator, 0.5, complex(0.25-math.Sqrt(1+0.25*0.25), 0), exact, false},
		{"equatorial Rossby wave, n = 1", equator, 0.5, matsuno(0.5, 1, 1), exact, false},
		{"equatorial Rossby wave, n = 3", equator, 2, matsuno(2, 3, 1), exact, true},
		{"eastward gravity wave, n = 1", equator, 0.5, matsuno(0.5, 1, 0), exact, false},
		{"westward gravity wave, n = 2", equator.With("boundary.y=open"), 0.5, matsuno(0.5, 2, 2), exact, false},
		{"sphere, eastward gravity wave, k = 1", weak, 1, 1.232271, tabulated, false},
		{"sphere, westward gravity wave, k = 1", weak, 1, -1.740387, tabulated, false},
		{"sphere, fast Rossby wave, k = 1", weak, 1, -0.488907, tabulated, false},
		{"sphere, slow Rossby wave, k = 1", weak, 1, 0.032244, tabulated, true},
		{"sphere, eastward gravity wave, k = 2", weak, 2, 2.318551, tabulated, false},
		{"sphere, westward gravity wave, k = 2", weak, 2, -2.653583, tabulated, false},
		{"sphere, fast Rossby wave, k = 2", weak, 2, -0.397141, tabulated, false},
		{"sphere, slow Rossby wave, k = 2", weak, 2, 0.066408, tabulated, false},
		{"polar instability", toroidal("1"), 1, -0.293779 + 0.116696i, tabulated, false},
		{"tachocline", Tachocline(), 1, -0.188614 + 0.047408i, tabulated, false},
	}
}

// alongField is the fast (+1) or slow (−1) root of ω⁴ − (f² + k² + 2B²k²)ω² + B²(1 + B²)k⁴ = 0.
func alongField(f, b, k, branch float64) complex128 {
	half := (f*f + k*k + 2*b*b*k*k) / 2
	return cmplx.Sqrt(complex(half+branch*math.Sqrt(half*half-b*b*(1+b*b)*k*k*k*k), 0))
}

// matsuno is a root of ω³ − (k² + 2n + 1)ω − k = 0, counted from the greatest.
func matsuno(k, n, root float64) complex128 {
	radius := 2 * math.Sqrt((k*k+2*n+1)/3)
	return complex(radius*math.Cos((math.Acos(4*k/(radius*radius*radius))-2*math.Pi*root)/3), 0)
}

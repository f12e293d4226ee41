package modes_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"mrswpar/internal/geometry"
	"mrswpar/internal/modes"
	"mrswpar/internal/modes/report"
	"mrswpar/internal/modes/trials"
)

func find(t testing.TB, setup trials.Setup, wavenumber float64, request modes.Request) modes.Spectrum {
	t.Helper()
	state, err := setup.State()
	require.NoError(t, err)
	spectrum, err := modes.Find(state, wavenumber, request)
	require.NoError(t, err)
	return spectrum
}

// damped is the eastward root of (ω + ia)(ω + ib) = squared.
func damped(a, b, squared float64) complex128 {
	return complex(math.Sqrt(squared-(a-b)*(a-b)/4), -(a+b)/2)
}

func TestDampedWavesDecayAtTheirExactRates(t *testing.T) {
	channel, globe := trials.Channel(), trials.Globe()
	for name, c := range map[string]struct {
		setup      trials.Setup
		wavenumber float64
		want       complex128
	}{
		"drag":       {channel.With("forcing.drag=0.3"), 2, damped(0.3, 0, 4+1)},
		"relaxation": {channel.With("forcing.relaxation=0.4", "forcing.h_target=1"), 2, damped(0, 0.4, 4+1)},
		"sponge":     {channel.With("forcing.sponge=0.2", "initial.u=0.5"), 2, 1 + damped(0.2, 0.2, 4+1)},
		"viscosity":  {channel.With("forcing.viscosity=0.02"), 2, damped(2*0.02*5, 0, 4+1)},
		"an Alfvén wave": {channel.With("grid.y=[0, 1]", "boundary.y=periodic", "initial.a=0.5", "forcing.resistivity=0.03", "forcing.viscosity=0.01"),
			2, damped(0.01*4, 0.03*4, 1)},
		// Viscosity slows a flow without vorticity, of degree l, at 2ν(l(l + 1) − 1).
		"viscosity on the sphere": {globe.With("forcing.viscosity=0.02"), 1, damped(2*0.02*5, 0, 6)},
	} {
		t.Run(name, func(t *testing.T) {
			got := find(t, c.setup, c.wavenumber, modes.Request{Count: 1, Near: new(real(c.want))}).Modes[0]
			assert.Less(t, cmplx.Abs(got.Omega-c.want), 1e-8, "%v, not %v", got.Omega, c.want)
			assert.LessOrEqual(t, cmplx.Abs(got.Omega-c.want), got.Error, "the error must not be understated")
		})
	}
}

func TestDiffusionOnTheSphereDampsEachDegreeAtItsRate(t *testing.T) {
	// The layer turns rigidly at 0.1, and f cancels its vorticity. So a pattern in the flow or the field is only carried round.
	turning := trials.Globe().With("sphere.radius=2", "initial.u=0.2*cos(lat)", "physics.f=-0.2*sin(lat)", "forcing.hold=true")
	for key, want := range map[string][]float64{"resistivity": {0, 2, 6}, "viscosity": {0, 4, 10}} {
		spectrum := find(t, turning.With("forcing."+key+"=0.04"), 1, modes.Request{Count: 3, Near: new(0.1)})
		require.Len(t, spectrum.Modes, 3)
		for i, m := range spectrum.Modes {
			assert.InDelta(t, -0.04*want[i]/4, imag(m.Omega), 1e-8, key)
		}
	}
}

func TestNeutralWavesComeBroadestFirstAndNoneIsLeftOut(t *testing.T) {
	spectrum := find(t, trials.Channel().With("physics.f=0.5"), 2, modes.Request{Count: 7})
	poincare := func(l float64) float64 { return math.Sqrt(0.25 + 4 + l*l) }
	want, got := []float64{-poincare(2), -poincare(1), -2, 0, 2, poincare(1), poincare(2)}, []float64{}
	for _, m := range spectrum.Modes {
		got = append(got, real(m.Omega))
		assert.Zero(t, imag(m.Omega))
	}
	slices.Sort(got)
	assert.InDeltaSlice(t, want, got, 1e-8)
	assert.Equal(t, 7, spectrum.Settled)
}

func TestANarrowWaveIsNotPassedOverForABroadOneFurtherOff(t *testing.T) {
	// Matsuno's relation is ω³ − (k² + 2n + 1)ω − k = 0. The first meshes resolve only the first few n.
	setup := trials.Channel().With("grid.y=[-20, 20]", "physics.beta=1")
	omega := real(find(t, setup, 2, modes.Request{Count: 1, Near: new(-2.0 / 17)}).Modes[0].Omega)
	assert.InDelta(t, 6, (omega*omega-2/omega-5)/2, 1e-6)
}

func TestAFrequencyThatEveryShapeSharesIsListedOnce(t *testing.T) {
	// Without rotation, Alfvén waves have ω = ka whatever their shape along y.
	setup := trials.ShearLayer().With("initial.u=0", "define.B=0.5", "boundary.y=periodic")
	spectrum := find(t, setup, 0.44, modes.Request{Count: 2, Near: new(0.2)})
	assert.InDelta(t, 0.22, real(spectrum.Modes[0].Omega), 1e-9)
	assert.InDelta(t, -0.22, real(spectrum.Modes[1].Omega), 1e-9)
	assert.Equal(t, 2, spectrum.Settled)
}

func TestStableShearFlowsHaveNoFalseModes(t *testing.T) {
	// Neither has a mode whose speed is within the range of u: all eigenvalues there are the continuum's.
	for name, setup := range map[string]trials.Setup{
		"a layer past its cutoff": trials.ShearLayer(),
		"uniform shear":           trials.Channel().With("physics.g=100", "grid.y=[-1, 1]", "initial.u=y"),
	} {
		spectrum := find(t, setup, 0.9, modes.Request{Count: 2, Near: new(0.1)})
		require.Len(t, spectrum.Modes, 2, name)
		for _, m := range spectrum.Modes {
			assert.Zero(t, imag(m.Omega), name)
			assert.Greater(t, math.Abs(real(m.Omega)), 0.9*0.999, name)
		}
	}
}

func TestAFieldInBalanceOverAFlatBottomIsStable(t *testing.T) {
	setup := trials.Globe().With("sphere.omega=0.5", "initial.a=cos(lat)", "initial.h=1 - 1/6 + sin(lat)^2/2")
	assert.Zero(t, imag(find(t, setup, 1, modes.Request{Count: 1}).Modes[0].Omega))
}

func TestWeakGrowthIsFoundCloseToTheCutoff(t *testing.T) {
	// Blumen's neutral curve is k² + Fr² = 1. Near it, growth is proportional to the distance.
	cutoff := math.Sqrt(0.75)
	growth := func(distance float64) float64 {
		return imag(find(t, trials.ShearLayer(), cutoff-distance, modes.Request{Count: 1}).Modes[0].Omega)
	}
	require.Positive(t, growth(0.006))
	assert.InEpsilon(t, 2, growth(0.012)/growth(0.006), 0.01)
}

// As g grows, the layer tanh y has Michalke's greatest growth, 0.1897 at k = 0.4446, whatever f is.
func TestAWeakShearGrowsHoweverFastTheRotationOrTheMeanFlow(t *testing.T) {
	layer := trials.Channel().With("grid.y=[-12, 12]", "physics.g=1e6", "forcing.hold=true")
	for speed, sets := range map[float64][]string{
		1e-3: {"initial.u=1e-3*tanh(y)", "physics.f=1"},
		1e-5: {"initial.u=1e-5*tanh(y)", "physics.f=1"},
		2e-4: {"initial.u=1 + 2e-4*tanh(y)"},
	} {
		assert.InEpsilon(t, 0.1897*speed, imag(find(t, layer.With(sets...), 0.4446, modes.Request{Count: 1}).Modes[0].Omega), 1e-3, sets)
	}
}

// In a weak field a₀·cos φ, slow waves of degree l have ω = m·a₀²(l(l + 1) − 2)/(2Ω) if g is large.
func TestTheNearestOfVerySlowWavesIsFound(t *testing.T) {
	for _, field := range []float64{1e-3, 1e-4} {
		setup := trials.Globe().With("sphere.omega=0.5", "physics.g=100", "forcing.hold=true", fmt.Sprintf("initial.a=%g*cos(lat)", field))
		for _, want := range []float64{4, 10, 18} {
			got := find(t, setup, 1, modes.Request{Count: 1, Near: new(1.1 * want * field * field)}).Modes[0]
			assert.InEpsilon(t, want*field*field, real(got.Omega), 0.01)
		}
	}
}

func TestInertialInstabilityNeedsNoWavenumber(t *testing.T) {
	// On the equatorial beta-plane, ω² = (2n + 1)β√(gH) − shear²/4 for a uniform depth.
	setup := trials.Setup{Sets: []string{"grid.y=[-8, 12]", "grid.ny=100", "time.end=1", "boundary.y=wall",
		"physics.beta=1", "initial.h=1", "initial.u=4*y", "physics.topography=-4*y^3/3"}}
	assert.InDelta(t, math.Sqrt(4-1), imag(find(t, setup, 0, modes.Request{Count: 1}).Modes[0].Omega), 1e-8)
}

func TestAnOpenEdgeLetsWavesLeakOffAShelf(t *testing.T) {
	// A shelf of width 1 and wave speed ½, beside water of speed 1, rings at π/4 and reflects a third of each wave.
	setup := trials.Channel().With("grid.y=[0, 2.3]", "boundary.north=open", "initial.level=1", "physics.topography=where(y < 1, 0.75, 0)")
	got := find(t, setup, 0, modes.Request{Count: 1, Near: new(0.8)}).Modes[0]
	assert.Less(t, cmplx.Abs(got.Omega-complex(math.Pi/4, -math.Log(3)/4)), 1e-8, got.Omega)
	assert.Greater(t, got.AtOpenEdge, 0.1)
}

func TestUnitsChangeNothing(t *testing.T) {
	const radius, speed = 5e8, 2e3
	sun := trials.Tachocline().With("sphere.radius=5e8", "sphere.omega=4e-6", "physics.g=0.4", "initial.head_y=1.182286*4e6",
		"initial.u=-1e3*sin(lat)^2*cos(lat)", "initial.a=600*sin(lat)*cos(lat)")
	omega := find(t, sun, 1, modes.Request{Count: 1}).Modes[0].Omega * radius / speed
	assert.Less(t, cmplx.Abs(omega-(-0.188614+0.047408i)), 1e-6, omega)
}

func TestASearchSaysWhenItGivesUp(t *testing.T) {
	for says, c := range map[string]struct {
		setup   trials.Setup
		request modes.Request
	}{
		"before it resolved the state":      {trials.Channel().With("initial.u=0.01*sin(100*y)"), modes.Request{Count: 1, Near: new(1.4)}},
		"gave up on an eigenvalue":          {trials.Channel().With("initial.u=sin(2000*y)"), modes.Request{Count: 1}},
		"all that was asked for":            {trials.Channel(), modes.Request{Count: 1, Near: new(500.0)}},
		"from row 1 on":                     {trials.Channel(), modes.Request{Count: 1, Near: new(1e300)}},
		"converged modes of the 1000 asked": {trials.Channel(), modes.Request{Count: 1000}},
	} {
		state, err := c.setup.State()
		require.NoError(t, err)
		spectrum, err := modes.FindWithin(state, 1, c.request, 140)
		require.NoError(t, err)
		assert.Contains(t, strings.Join(report.Warnings([]modes.Spectrum{spectrum}, c.request), "\n"), says)
	}
}

func TestRangesOfWavenumbers(t *testing.T) {
	plane, sphere := geometry.Grid{Y: [2]float64{0, 1}}, geometry.Grid{Radius: 1}
	for _, c := range []struct {
		text string
		grid geometry.Grid
		want []float64
		says string
	}{
		{"0.44", plane, []float64{0.44}, ""},
		{"0.1:0.5:5", plane, []float64{0.1, 0.2, 0.3, 0.4, 0.5}, ""},
		{"-0.1:0.2:4", plane, []float64{-0.1, 0, 0.1, 0.2}, ""},
		{"1:4", sphere, []float64{1, 2, 3, 4}, ""},
		{"1:10:4", sphere, []float64{1, 4, 7, 10}, ""},
		{"0.1:1", plane, nil, "needs its count"},
		{"1:2:0", plane, nil, "whole count"},
		{"1:2:1", plane, nil, "whole count"},
		{"1:2:3:4", plane, nil, "must be a number"},
		{"1e300", plane, nil, "must be at most 3.14e+06"},
		{"nan", plane, nil, "must be a number"},
		{"2:2:5", sphere, nil, "two different ends"},
		{"1.5", sphere, nil, "must be whole"},
		{"1:2.5", sphere, nil, "must be whole"},
		{"1:4:3", sphere, nil, "must be whole"},
	} {
		got, err := modes.Wavenumbers(c.text, c.grid)
		assert.Equal(t, c.want, got, c.text)
		if c.says != "" {
			assert.ErrorContains(t, err, c.says, c.text)
		}
	}
}

// BenchmarkShearLayer is the work of "mrswpar modes shear-layer".
func BenchmarkShearLayer(b *testing.B) {
	for _, field := range []string{"0", "0.25"} {
		b.Run("B="+field, func(b *testing.B) {
			for b.Loop() {
				find(b, trials.ShearLayer().With("define.B="+field), 0.44, modes.Request{Count: 10})
			}
		})
	}
}

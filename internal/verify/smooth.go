package verify

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"mrswpar/internal/compare"
)

func smoothFlows() []Check {
	return []Check{
		{Name: "vortices", Title: "exact vortices, at second order in L1", body: vortices},
		{Name: "fourth-order", Title: "the same vortices with fine, in weak and strong fields", body: fourthOrderVortices},
		{Name: "alfven-wave", Title: "a nonlinear Alfvén wave returns after a period", body: alfvenWave},
		{Name: "linear-waves", Title: "both branches of the dispersion relation", body: linearWaves},
		{Name: "inertial", Title: "a uniform flow turns at the frequency f", body: inertial},
		{Name: "soliton", Title: "Boyd's Rossby soliton drifts west", body: soliton},
	}
}

// smoothOrder checks that an error falls at the variant's order as the cells go from n to 2n. It returns both errors.
func (l *lab) smoothOrder(what, variant string, n int, errorOn func(cells int) float64) (onN, on2N float64) {
	expected, least := 2.0, 1.8
	if variant == "fine" {
		expected, least = 4, 3.5
	}
	onN, on2N = errorOn(n), errorOn(2*n)
	l.order(fmt.Sprintf("%s: order from %d cells to %d", what, n, 2*n), compare.Rate(onN, on2N, 2), expected, least)
	return onN, on2N
}

// vortexError is the mean error in u of the built-in vortex, whose speed at r = 1
// is spin, and which moves at the speed drift along each axis.
func vortexError(o outcome, spin, drift float64) float64 {
	const period = 16
	shift := drift * o.last().Time
	return o.end("u").against(func(x, y float64) float64 {
		x, y = math.Remainder(x-shift, period), math.Remainder(y-shift, period)
		return drift - spin*y*math.Exp((1-x*x-y*y)/2)
	}).meanSize()
}

func vortices(l *lab) {
	for _, v := range []struct {
		name, base, variant string
		drift               float64 // the speed along each axis
		expected            float64 // of an independent implementation, on 192² cells
	}{
		{"steady", "vortex", "paper", 0, 2.5e-5},
		{"steady", "vortex", "sharp", 0, 7.8e-6},
		{"travelling", "vortex-travelling", "paper", 1, 3.9e-5},
		{"travelling", "vortex-travelling", "sharp", 1, 3.9e-5},
	} {
		what := v.name + ", " + v.variant
		_, ours := l.smoothOrder(what, v.variant, 96, func(n int) float64 {
			return vortexError(l.run(builtIn(v.base).variant(v.variant).cells(n, n)), 0.2, v.drift)
		})
		l.within(what+": mean error in u on 192²", ours, v.expected, 5)
	}
}

func fourthOrderVortices(l *lab) {
	errorOn := func(s setup, spin, drift float64) func(int) float64 {
		return func(n int) float64 { return vortexError(l.run(s.variant("fine").cells(n, n)), spin, drift) }
	}
	steady, travelling := builtIn("vortex"), builtIn("vortex-travelling")
	on64, on128 := l.smoothOrder("travelling to t = 4", "fine", 64, errorOn(travelling.with("time.end=4"), 0.2, 1))
	l.within("travelling to t = 4: mean error in u on 64²", on64, 1.7e-5, 5)
	l.within("travelling to t = 4: mean error in u on 128²", on128, 7.9e-7, 5)
	l.smoothOrder("steady", "fine", 64, errorOn(steady, 0.2, 0))
	for drift, s := range []setup{steady, travelling} {
		what := [...]string{"steady", "travelling"}[drift]
		l.smoothOrder(what+", B = 0.8", "fine", 64, errorOn(s.with("define.B=0.8"), 0.2, float64(drift)))
		// With rotation, so fast a vortex would need a negative depth.
		l.smoothOrder(what+", B = U = 2", "fine", 64, errorOn(s.with("define.B=2", "define.U=2", "physics.f=0"), 2, float64(drift)))
	}
}

// errorAfterPeriod is the mean error in u of a wave that should end as it began, over its amplitude.
func (l *lab) errorAfterPeriod(s setup, cells int) float64 {
	o := l.run(s.line(cells))
	return o.end("u").minus(o.start("u")).meanSize() / o.start("u").size()
}

// waveOrder checks that a 1-D wave's error after a period falls at the variant's order in space.
func (l *lab) waveOrder(what, variant string, s setup) (onN, on2N float64) {
	n := 200
	if s = s.variant(variant); variant == "fine" {
		// The steps are short, so that the third-order error in time does not hide the error in space.
		// The cells are few, so that the error stays above the wave's own small nonlinearity.
		n, s = 16, s.with("time.cfl=0.05")
	}
	return l.smoothOrder(what, variant, n, func(cells int) float64 { return l.errorAfterPeriod(s, cells) })
}

func alfvenWave(l *lab) {
	s := builtIn("alfven-wave")
	for _, variant := range allVariants() {
		on200, on400 := l.waveOrder(variant, variant, s)
		if variant == "sharp" {
			l.within("sharp: mean error in u on 200 cells", on200, 9.5e-4, 5)
			l.within("sharp: mean error in u on 400 cells", on400, 2.3e-4, 5)
		}
	}
}

func linearWaves(l *lab) {
	// The cases have f = g = k = 1 on a depth of 1, and B = 1/2.
	const sum, product = 2.5, 0.3125 // of the two roots ω²
	for _, wave := range []struct {
		name string
		sign float64
	}{{"fast", 1}, {"slow", -1}} {
		omega := math.Sqrt((sum + wave.sign*math.Sqrt(sum*sum-4*product)) / 2)
		for _, variant := range allVariants() {
			s, what := builtIn(wave.name+"-wave").variant(variant), wave.name+", "+variant
			o := l.run(s.with("time.end=1"))
			l.within(what+": frequency", phase(o.end("v"))-phase(o.start("v")), omega, 0.1)
			l.waveOrder(what, variant, s)
		}
	}
}

// phase returns φ, where the field's Fourier component of wavenumber 1 along y goes as cos(y − φ).
func phase(f field) float64 { return -cmplx.Phase(f.mode(0, 1)) }

func inertial(l *lab) {
	line := custom("physics.f=2", "initial.h=1", "initial.u=0.3", "grid.y=[0, 1]", "grid.ny=16", "boundary.y=periodic", "time.end=1", "time.cfl=0.25")
	for dimensions, s := range []setup{line, line.square(0.5, 16).edges("periodic")} {
		for _, variant := range allVariants() {
			o := l.run(s.variant(variant))
			l.near(fmt.Sprintf("%d-D, %s: frequency", dimensions+1, variant), math.Atan2(-o.end("v").integral(), o.end("u").integral()), 2, 1e-6)
		}
	}
}

func soliton(l *lab) {
	s := builtIn("rossby-soliton")
	if !l.Full {
		s = s.with(interval("y", 6)).line(48) // the same cells; the soliton is below 1e-6 at these walls
	}
	l.within("sharp: speed", solitonSpeed(l.run(s)), -0.395, 2)
	o := l.run(s.variant("fine"))
	l.within("fine: speed", solitonSpeed(o), -0.395, 2)
	l.near("fine: height at t = 40, from 0.169", o.end("h").largest()-1, 0.157, 0.002)
}

// solitonSpeed is the mean speed of the crest, which starts at x = 0.
func solitonSpeed(o outcome) float64 {
	h := o.end("h")
	return h.crest(slices.Index(h.Values, h.largest())/h.Grid.NX) / o.last().Time
}

package verify

import (
	"fmt"
	"math"
	"slices"

	"mrswpar/internal/compare"
)

func smoothFlows() []Check {
	return []Check{
		{Name: "vortices", Title: "exact vortices, at second order in L1", body: vortices},
		{Name: "alfven-wave", Title: "a nonlinear Alfvén wave returns after a period", body: alfvenWave},
		{Name: "linear-waves", Title: "both branches of the dispersion relation", body: linearWaves},
		{Name: "inertial", Title: "a uniform flow turns at the frequency f", body: inertial},
		{Name: "soliton", Title: "Boyd's Rossby soliton drifts west", body: func(l *lab) {
			l.within("sharp: speed", solitonSpeed(l.run(builtIn("rossby-soliton"))), -0.395, 2)
		}},
	}
}

// secondOrder holds an error to that order as the cells go from n to 2n, and returns both errors.
func (l *lab) secondOrder(what string, n int, errorOn func(cells int) float64) (coarse, fine float64) {
	coarse, fine = errorOn(n), errorOn(2*n)
	l.order(fmt.Sprintf("%s: order from %d cells to %d", what, n, 2*n), compare.Rate(coarse, fine, 2), 2, 1.8)
	return coarse, fine
}

func vortices(l *lab) {
	for _, v := range []struct {
		name, base, variant string
		drift               float64 // along each axis, by t = 1
		expected            float64 // of an independent implementation, on 192² cells
	}{
		{"steady", "vortex", "paper", 0, 2.5e-5},
		{"steady", "vortex", "sharp", 0, 7.8e-6},
		{"travelling", "vortex-travelling", "paper", 1, 3.9e-5},
		{"travelling", "vortex-travelling", "sharp", 1, 3.9e-5},
	} {
		exact := func(x, y float64) float64 {
			x, y = x-v.drift, y-v.drift
			return v.drift - 0.2*y*math.Exp((1-x*x-y*y)/2)
		}
		what := v.name + ", " + v.variant
		_, fine := l.secondOrder(what, 96, func(n int) float64 {
			return l.run(builtIn(v.base).variant(v.variant).plane(n, n)).end("u").against(exact).meanSize()
		})
		l.within(what+": mean error in u on 192²", fine, v.expected, 5)
	}
}

// errorAfterPeriod is the mean error in u of a wave that should end as it began, over its amplitude.
func (l *lab) errorAfterPeriod(s setup, cells int) float64 {
	o := l.run(s.line(cells))
	return o.end("u").minus(o.start("u")).meanSize() / o.start("u").size()
}

func alfvenWave(l *lab) {
	s := builtIn("alfven-wave")
	l.secondOrder("paper", 200, func(n int) float64 { return l.errorAfterPeriod(s.variant("paper"), n) })
	coarse, fine := l.secondOrder("sharp", 200, func(n int) float64 { return l.errorAfterPeriod(s, n) })
	l.within("sharp: mean error in u on 200 cells", coarse, 9.5e-4, 5)
	l.within("sharp: mean error in u on 400 cells", fine, 2.3e-4, 5)
}

func linearWaves(l *lab) {
	// The cases have f = g = k = 1 on a depth of 1, and B = 1/2.
	const sum, product = 2.5, 0.3125 // of the two roots ω²
	for _, wave := range []struct {
		name string
		sign float64
	}{{"fast", 1}, {"slow", -1}} {
		omega := math.Sqrt((sum + wave.sign*math.Sqrt(sum*sum-4*product)) / 2)
		for _, variant := range bothVariants() {
			s, what := builtIn(wave.name+"-wave").variant(variant), wave.name+", "+variant
			o := l.run(s.with("time.end=1"))
			l.within(what+": frequency", phase(o.end("v"))-phase(o.start("v")), omega, 0.1)
			l.secondOrder(what, 200, func(n int) float64 { return l.errorAfterPeriod(s, n) })
		}
	}
}

// phase is φ in the field's part cos(y − φ).
func phase(f field) float64 {
	part := func(shape func(float64) float64) float64 {
		return f.changed(func(cell int, value float64) float64 { return value * shape(f.Grid.CentreY(cell)) }).sum()
	}
	return math.Atan2(part(math.Sin), part(math.Cos))
}

func inertial(l *lab) {
	line := custom("physics.f=2", "initial.h=1", "initial.u=0.3", "grid.y=[0, 1]", "grid.ny=16", "boundary.y=periodic", "time.end=1")
	for dimensions, s := range []setup{line, line.square(0.5, 16).edges("periodic")} {
		for _, variant := range bothVariants() {
			o := l.run(s.variant(variant))
			l.near(fmt.Sprintf("%d-D, %s: frequency", dimensions+1, variant), math.Atan2(-o.end("v").sum(), o.end("u").sum()), 2, 1e-6)
		}
	}
}

// solitonSpeed follows the crest from x = 0, placing it by a parabola through the highest cell.
func solitonSpeed(o outcome) float64 {
	h := o.end("h")
	top := slices.Index(h.Values, h.largest())
	x, y := h.centre(top)
	dx, span := h.Grid.DX(), h.Grid.X[1]-h.Grid.X[0]
	beside := func(offset float64) float64 { return h.at(math.Remainder(x+offset, span), y) }
	west, east := beside(-dx), beside(dx)
	return (x + dx*(west-east)/(2*(west-2*h.Values[top]+east))) / o.last().Time
}

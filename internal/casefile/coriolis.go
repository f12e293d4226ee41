package casefile

import (
	"fmt"
	"math"

	"mrswpar/internal/boundary"
	"mrswpar/internal/geometry"
	"mrswpar/internal/portable"
)

const sphereCoriolis = "2*omega*sin(lat)"

// Coriolis returns the whole Coriolis parameter, f + beta·y, as a function of y, which on the sphere is
// the latitude in degrees and may lie past a pole. Each goroutine needs its own.
func (p Physics) Coriolis() func(y float64) float64 {
	evaluate, f, at := p.VaryingF.Evaluator(), make([]float64, 1), make([]float64, 1)
	return func(y float64) float64 {
		if at[0] = y; p.spherical && math.Abs(y) > 90 {
			at[0] = math.Copysign(180, y) - y
		}
		switch {
		// The formula would call math.Sin, whose last bits differ between architectures.
		case p.ofRotation:
			sin, _ := portable.Sincos(at[0] * geometry.Degree)
			return 2 * p.Omega * sin
		case !p.VaryingF.given:
			return p.F + float64(p.Beta*y)
		}
		evaluate(f, nil, at, 0)
		return f[0] + float64(p.Beta*y)
	}
}

// coriolis reads physics.f.
func coriolis(dst *Physics) reader {
	return func(l *loader, name string, v *value) error {
		if v == nil { // only on the sphere
			if err := l.read(l.key("sphere.omega")); err != nil || dst.Omega == 0 {
				return err
			}
			v, dst.ofRotation = &value{kind: kindString, text: sphereCoriolis}, true
		}
		f, err := l.compile(v)
		if err != nil {
			return err
		}
		if value, constant := f.Constant(); constant {
			dst.F = value
			return obey(v, value, nil)
		}
		if f.UsesX() || f.UsesT() || f.UsesNoise() {
			return fmt.Errorf("must be a number or a formula in %[2]s, so it cannot use %[1]s, t or random", l.axis(0), l.axis(1))
		}
		dst.VaryingF = Field{key: name, given: true, formula: f}
		return nil
	}
}

// checkCoriolis checks a formula for f when y is periodic. If the formula has the domain's period, it is accepted,
// even with a jump at the edge, since that jump is part of the formula. Otherwise it is refused if its values at the
// south and north edges differ, and draws a warning if only its slopes do.
func (l *loader) checkCoriolis() error {
	const samples, tolerance = 64, 1e-3 // of the range of f
	if !l.c.Physics.VaryingF.given || l.c.Boundary.South != boundary.Joined {
		return nil
	}
	f, south, north := l.c.Physics.Coriolis(), l.c.Grid.Y[0], l.c.Grid.Y[1]
	period := north - south
	least, largest, shift := math.Inf(1), math.Inf(-1), 0.0
	for k := range samples {
		y := south + period*(float64(k)+math.Phi-1)/samples
		least, largest, shift = min(least, f(y)), max(largest, f(y)), max(shift, math.Abs(f(y+period)-f(y)))
	}
	allowed := tolerance*(largest-least) + 1e-14*math.Abs(largest)
	if shift <= allowed || !isFinite(allowed) { // if f is not finite, the model reports that later, with the place
		return nil
	}
	if !(math.Abs(f(north)-f(south)) <= allowed) {
		return l.faultf("physics.f", "is not periodic, as boundary.y is: it is %.6g at y = %.6g and %.6g at y = %.6g; make it repeat, or set boundary.y to wall or open",
			f(south), south, f(north), north)
	}
	step := period * 1e-6
	if corner := (f(south+step) - f(south)) - (f(north) - f(north-step)); math.Abs(corner)*period/step > 100*allowed {
		l.c.warnings = append(l.c.warnings, l.get("physics.f").at.of("physics.f")+
			" has the same value at both periodic edges but not the same slope, so the run repeats it with a corner there")
	}
	return nil
}

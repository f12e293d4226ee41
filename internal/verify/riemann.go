package verify

import "math"

// riemann is a jump at y = 0 with g = 1, no rotation and a flat bottom. Depth
// and v then obey gas dynamics with the pressure h²/2 − m²/h, whatever u and a do.
type riemann struct {
	south, north stream
	m            float64 // hb
}

type stream struct{ h, v float64 }

func (r riemann) pressure(h float64) float64 { return h*h/2 - r.m*r.m/h }

// fastSpeed is that of small waves, relative to the fluid.
func (r riemann) fastSpeed(h float64) float64 { return math.Sqrt(h + r.m*r.m/(h*h)) }

// velocityJump is the change of v across a wave that runs north and takes the depth from
// one value to another. The wave is a shock if the depth rises, and otherwise a rarefaction.
func (r riemann) velocityJump(from, to float64) float64 {
	if to > from {
		return math.Sqrt((r.pressure(to) - r.pressure(from)) * (1/from - 1/to))
	}
	// Simpson's rule for ∫ c/h dh, in s = √h, where it is exact without a field.
	const panels = 64
	integrand := func(s float64) float64 { return 2 * r.fastSpeed(s*s) / s }
	step, sum := (math.Sqrt(to)-math.Sqrt(from))/panels, 0.0
	for k := range panels {
		s := math.Sqrt(from) + float64(k)*step
		sum += integrand(s) + 4*integrand(s+step/2) + integrand(s+step)
	}
	return sum * step / 6
}

// middle is the state between the two fast waves.
func (r riemann) middle() stream {
	const shallowest, deepest = 1e-6, 1e3
	h := bisect(shallowest, deepest, func(h float64) float64 {
		return r.north.v + r.velocityJump(r.north.h, h) - (r.south.v - r.velocityJump(r.south.h, h))
	})
	return stream{h, r.north.v + r.velocityJump(r.north.h, h)}
}

// depth is the exact solution at time t.
func (r riemann) depth(t float64) func(x, y float64) float64 {
	middle := r.middle()
	return func(_, y float64) float64 {
		if y/t < middle.v {
			return r.northernDepth(stream{r.south.h, -r.south.v}, stream{middle.h, -middle.v}, -y/t)
		}
		return r.northernDepth(r.north, middle, y/t)
	}
}

// northernDepth is the depth on the ray y/t through the wave that runs north.
func (r riemann) northernDepth(ahead, behind stream, ray float64) float64 {
	if behind.h <= ahead.h {
		return bisect(behind.h, ahead.h, func(h float64) float64 { return ahead.v + r.velocityJump(ahead.h, h) + r.fastSpeed(h) - ray })
	}
	if ray < shockSpeed(ahead, behind) {
		return behind.h
	}
	return ahead.h
}

func shockSpeed(a, b stream) float64 { return (a.h*a.v - b.h*b.v) / (a.h - b.h) }

// bisect finds where a rising function passes 0, or the nearer end if it does not.
func bisect(low, high float64, f func(float64) float64) float64 {
	switch {
	case f(low) >= 0:
		return low
	case f(high) <= 0:
		return high
	}
	for {
		switch middle := (low + high) / 2; {
		case middle == low || middle == high:
			return middle
		case f(middle) < 0:
			low = middle
		default:
			high = middle
		}
	}
}

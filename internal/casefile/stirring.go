package casefile

import (
	"math"

	"mrswpar/internal/boundary"
	"mrswpar/internal/geometry"
)

const (
	// maxModes keeps the coefficients of a pattern, which every rank holds, within a few tens of megabytes.
	maxModes = 1_000_000
	// maxDegree is the highest degree of a stirred spherical harmonic. Above it, the starting value of the
	// recurrence for the Legendre functions would underflow at latitudes where the functions themselves are not
	// small.
	maxDegree = 1800
)

// Stirring describes a random acceleration without divergence. It is made of the modes in a ring: those whose total
// wavenumber lies within Width/2 of Wavenumber. An Amplitude of 0 means no stirring.
type Stirring struct {
	Wavenumber, Width, Amplitude, Memory float64
	Seed                                 int
	// Axes holds x and then y. On the sphere only x is set, for the waves that fit round the equator.
	Axes [2]Harmonics
	// Degrees holds, on the sphere, the first and the last degree of the spherical harmonics in the ring.
	Degrees [2]int
}

// Harmonics are the waves that fit along one axis of the box. Their wavenumbers are whole multiples of Least.
type Harmonics struct {
	// Least is the wavenumber of the longest wave. It is 0 along x in 1-D.
	Least float64
	// Walls is true for sines that vanish at both ends, and false for travelling waves.
	Walls bool
}

// First is the lowest multiple of Least that fits. Between walls that is 1, since a sine of wavenumber 0 vanishes.
func (h Harmonics) First() int {
	if h.Walls {
		return 1
	}
	return 0
}

// ring gives the least and the largest wavenumber that is stirred. They are widened a little, so that
// rounding cannot leave out a mode that lies exactly on the rim.
func (s Stirring) ring() (inner, outer float64) {
	const rounding = 1e-12
	half := float64(s.Width / 2)
	return max(0, float64(s.Wavenumber*(1-rounding))-half), float64((s.Wavenumber + half) * (1 + rounding))
}

// Highest is the largest multiple of Least along an axis that does not lie outside the ring.
func (s Stirring) Highest(axis int) int {
	if s.Axes[axis].Least == 0 {
		return 0
	}
	_, outer := s.ring()
	return int(outer / s.Axes[axis].Least)
}

// Span gives the range of n for which the mode with the wavenumbers m·Axes[0].Least and n·Axes[1].Least lies in the
// ring. Neither end is negative, and last is less than first if there is no such mode.
func (s Stirring) Span(m int) (first, last int) {
	inner, outer := s.ring()
	k, y := float64(float64(m)*s.Axes[0].Least), s.Axes[1]
	along := func(radius float64) float64 { return math.Sqrt(max(0, (radius-k)*(radius+k))) / y.Least }
	first = max(int(math.Ceil(along(inner))), y.First())
	if m == 0 { // a uniform stream function moves nothing
		first = max(first, 1)
	}
	return first, int(along(outer))
}

// Spherical reports that the modes are spherical harmonics.
func (s Stirring) Spherical() bool { return s.Degrees[0] > 0 }

// Terms counts the modes in the ring: spherical harmonics, or the pairs (m, n) of [Stirring.Span]. It may stop
// counting once it has passed maxModes.
func (s Stirring) Terms() (count int) {
	if s.Spherical() {
		return (s.Degrees[1]+1)*(s.Degrees[1]+1) - s.Degrees[0]*s.Degrees[0]
	}
	for m := s.Axes[0].First(); m <= s.Highest(0) && count <= maxModes; m++ {
		first, last := s.Span(m)
		count += max(0, last-first+1)
	}
	return count
}

func (l *loader) checkStirring() error {
	if !l.has("stirring.wavenumber") {
		return nil
	}
	s, grid, edges := &l.c.Stirring, l.c.Grid, l.c.Boundary
	if grid.Spherical() {
		if !grid.Pole(0) || !grid.Pole(1) {
			return l.conflictf([]string{"stirring.wavenumber", "grid.lat"},
				"stirring needs the whole globe, since spherical harmonics would push across the walls of a band: remove grid.lat, or use forcing.force_x and force_y")
		}
		s.Axes[0].Least = 1 / grid.Radius
		return l.checkRing(math.Sqrt2/grid.Radius, math.Pi/max(grid.DX(), grid.DY()))
	}
	least, nyquist := math.Inf(1), math.Inf(1)
	for axis, a := range []struct {
		name      string
		low, high boundary.Kind
		ends      [2]float64
		cells     int
	}{{"x", edges.West, edges.East, grid.X, grid.NX}, {"y", edges.South, edges.North, grid.Y, grid.NY}} {
		if axis == 0 && grid.OneD {
			continue
		}
		halfWaves := 2.0 // of the longest wave in the box
		if s.Axes[axis].Walls = a.low == boundary.Wall && a.high == boundary.Wall; s.Axes[axis].Walls {
			halfWaves = 1
		} else if a.low != boundary.Joined {
			return l.faultf("stirring.wavenumber", "stirring needs periodic edges or two walls, but those along %s are %s and %s: set boundary.%[1]s to periodic or wall",
				a.name, a.low, a.high)
		}
		s.Axes[axis].Least = halfWaves * math.Pi / (a.ends[1] - a.ends[0])
		least, nyquist = min(least, s.Axes[axis].Least), min(nyquist, math.Pi/geometry.Spacing(a.ends, a.cells))
	}
	return l.checkRing(least, nyquist)
}

// checkRing refuses a ring that holds no mode or too many, or that the grid cannot resolve. It also sets the default
// width and, on the sphere, the degrees. The domain's longest wave has the wavenumber least, and a wave two cells
// long has the wavenumber nyquist.
func (l *loader) checkRing(least, nyquist float64) error {
	s, keys := &l.c.Stirring, []string{"stirring.wavenumber", "stirring.width"}
	if s.Width == 0 {
		s.Width = 2 * least
	}
	inner, outer := s.ring()
	if outer >= nyquist {
		return l.conflictf(keys, "the ring reaches a wavenumber of %.6g, but the grid holds only those below %.6g: lower stirring.wavenumber or stirring.width, or use more cells",
			outer, nyquist)
	}
	domain := "box"
	if radius := l.c.Grid.Radius; l.c.Grid.Spherical() {
		// Degree l has the wavenumber √(l(l + 1))/radius.
		degree := func(wavenumber float64) float64 { return math.Hypot(wavenumber*radius, 0.5) - 0.5 }
		s.Degrees, domain = [2]int{max(1, int(math.Ceil(degree(inner)))), int(degree(outer))}, "sphere"
	}
	switch modes := s.Terms(); {
	case s.Degrees[1] > maxDegree:
		return l.conflictf(keys, "the ring reaches the degree %d, and may reach at most %d: lower stirring.wavenumber", s.Degrees[1], maxDegree)
	case modes == 0:
		return l.conflictf(keys, "the ring from %.6g to %.6g holds no mode of the %s, whose least wavenumber is %.6g: raise stirring.width, or move stirring.wavenumber, which is in radians per unit length",
			inner, outer, domain, least)
	case modes > maxModes:
		return l.conflictf(keys, "the ring holds more than %d modes: lower stirring.width", maxModes)
	}
	if l.c.Time.End/s.Memory > maxSteps {
		return l.conflictf([]string{"stirring.memory", "time.end"}, "gives more than %g patterns: raise stirring.memory", maxSteps)
	}
	return nil
}

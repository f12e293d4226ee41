package zonal

import (
	"fmt"
	"math"

	"mrswpar/internal/boundary"
	"mrswpar/internal/modes/legendre"
)

// The relative round-off in the values of a formula's curve, and of a file, which may hold single precision.
const formulaPrecision, filePrecision = 1e-11, 3e-7

// A mismatch is ignored up to this share of what should match. It allows for constants typed with five digits.
const negligible = 1e-4

// tolerance is the relative error with which a state may meet a condition, such as being steady. It is larger for a
// state from a file, which may be balanced only to the truncation error of the file's grid.
func (s *State) tolerance() float64 {
	if s.fromFile {
		return 2e-2
	}
	return negligible
}

// A namedCurve is a profile with its name in messages.
type namedCurve struct {
	name string
	legendre.Curve
}

// checkJumps refuses a jump in a profile whose slope enters the linearised equations.
func (s *State) checkJumps() error {
	smooth := []namedCurve{{"u", s.u}, {"a", s.a}, {"the resistivity", s.resistivity}}
	if s.Viscous() || s.Magnetic() {
		smooth = append(smooth, namedCurve{"the depth", s.h})
	}
	step := 1e-10 * s.Span().Width()
	for _, y := range s.Corners {
		for _, c := range smooth {
			if jump := c.Value(y+step) - c.Value(y-step); math.Abs(jump) > negligible*c.Size() {
				return fmt.Errorf("%s jumps by %.3g at %s, and modes need it to be continuous: give the jump a width, as tanh does", c.name, jump, s.Where(y))
			}
		}
	}
	return nil
}

// checkEdges refuses a state that does not join up across periodic edges or at a pole.
func (s *State) checkEdges() error {
	span, vectors := s.Span(), []namedCurve{{"u", s.u}, {"a", s.a}}
	for end, y := range []float64{span.Low, span.High} {
		switch s.Edges[end] {
		case boundary.Pole:
			for _, c := range vectors {
				if value := c.Value(y); math.Abs(value) > s.tolerance()*c.Size() {
					return fmt.Errorf("%s is %.3g at %s, and what points east must vanish at a pole: give it a factor cos(lat)", c.name, value, s.Where(y))
				}
			}
		case boundary.Joined:
			repeating := []namedCurve{vectors[0], vectors[1], {"the depth", s.h}}
			if !s.Case.Forcing.Hold {
				repeating = append(repeating, namedCurve{"the surface", s.surface})
			}
			return s.checkRepeats(repeating)
		case boundary.Wall, boundary.Open, boundary.Outflow:
		}
	}
	return nil
}

func (s *State) checkRepeats(profiles []namedCurve) error {
	span := s.Span()
	for _, c := range profiles {
		south, north := c.Value(span.Low), c.Value(span.High)
		_, variation := s.greatest(func(y float64) float64 { return c.Value(y) - south })
		if math.Abs(north-south) > s.tolerance()*math.Abs(variation)+s.precision()*c.Size() {
			return fmt.Errorf("%s is %.6g at the south edge and %.6g at the north edge, so it jumps by %.3g where they are joined: make it repeat, or set boundary.y to wall",
				c.name, south, north, south-north)
		}
	}
	return nil
}

func (s *State) precision() float64 {
	if s.fromFile {
		return filePrecision
	}
	return formulaPrecision
}

func (s *State) level(y float64) float64 { return s.surface.Value(y) }

package formula

import (
	"fmt"
	"math"
	"slices"

	"mrswpar/internal/geometry"
)

// Degrees has a line for each place where a formula on the sphere seems to take lon or lat for degrees.
// Such a formula is valid, but a bump at lat = 40 lies off the globe, and the run would go on without it.
func (s *Scope) Degrees() (doubts []string) {
	if s.domain != Sphere {
		return nil
	}
	for _, st := range s.steps {
		if doubt := s.takesDegrees(st); doubt != "" && !slices.Contains(doubts, doubt) {
			doubts = append(doubts, doubt)
		}
	}
	return doubts
}

func (s *Scope) takesDegrees(st step) string {
	if st.arity != 2 {
		return ""
	}
	first, second := st.operands[0], st.operands[1]
	// A number that comes first in a sum is usually a mean value, as in h = 10 + lat, and not a place.
	if _, ok := s.constant(first); ok && st.op != "+" && st.op != "-" && st.op != "/" {
		first, second = second, first
	}
	number, ok := s.constant(second)
	if !ok {
		return ""
	}
	if product := s.steps[first]; st.op == "/" && number == 180 && product.op == "*" { // as in lat*pi/180
		for i := range 2 {
			if factor, ok := s.constant(product.operands[i]); ok && factor == math.Pi {
				return s.convertedTwice(product.operands[1-i])
			}
		}
	}
	switch name, largest := s.angle(first); st.op {
	case "*":
		if math.Abs(number/geometry.Degree-1) < 1e-12 {
			return s.convertedTwice(first)
		}
	case "+", "-", "<", "<=", ">", ">=":
		if name != "" && math.Abs(number) > largest {
			return fmt.Sprintf("%s is in radians, but a formula measures it from %g: write %[2]g*deg for degrees", name, math.Abs(number))
		}
	}
	return ""
}

func (s *Scope) convertedTwice(id int) string {
	if name, _ := s.angle(id); name != "" {
		return name + " is in radians already, but a formula multiplies it by pi/180: leave that out"
	}
	return ""
}

// angle names the coordinate that a step is, or is the magnitude of, and gives the largest plausible offset in radians.
func (s *Scope) angle(id int) (name string, largest float64) {
	st := s.steps[id]
	if st.op == "abs" {
		st = s.steps[st.operands[0]]
	}
	if st.op == "*" { // on the sphere, x and y occur only in the products that make lon and lat
		switch s.steps[st.operands[0]].op {
		case opX:
			return "lon", 3 * math.Pi // as in mod(lon + 3*pi, 2*pi)
		case opY:
			return "lat", math.Pi
		}
	}
	return "", 0
}

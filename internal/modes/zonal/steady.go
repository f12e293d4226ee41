package zonal

import (
	"fmt"
	"math"

	"mrswpar/internal/boundary"
	"mrswpar/internal/modes/legendre"
)

// A balance is the equation of one variable q, for a state that depends on y alone, in conservative form:
// weight·∂q/∂t is the sum of the y-derivatives of the terms. A source therefore appears as its integral along y. In
// this form the equation can be checked by differences across a strip, even one that holds a corner or a jump.
type balance struct {
	variable string
	terms    []profile
	weight   profile
	size     float64 // typical of the variable
	diffuses bool    // the terms include derivatives of the state, which have more round-off than its values
	remedy   string
}

func (s *State) balances() []balance {
	const hold = "set forcing.hold = true to keep it as it is"
	with := func(f func(p Point) float64) profile { return func(y float64) float64 { return f(s.At(y)) } }
	one := func(float64) float64 { return 1 }
	// The viscous stress and the resistive flux vanish on a wall. On the sphere the equation of u is that of angular
	// momentum, so its weight has two factors cos φ: one for the lever arm and one for the area.
	stress := func(f func(p Point) float64) profile { return s.zeroOnWalls(with(f)) }
	inertia := func(p Point) float64 { return p.Scale * p.Scale * p.H }
	minus := func(f profile) profile { return func(y float64) float64 { return -f(y) } }

	depth := balance{variable: "the depth", weight: one, size: s.Depth(), remedy: "make forcing.h_target equal to the depth, and leave out forcing.mass", terms: []profile{
		s.integral(func(y float64) float64 { return s.relaxation.Value(y) * (s.target.Value(y) - s.h.Value(y)) }),
		s.integral(s.mass.Value),
	}}
	u := balance{variable: "u", weight: with(inertia), size: s.Speed(), diffuses: true, remedy: hold, terms: []profile{
		s.integral(func(y float64) float64 { return inertia(s.At(y)) * s.forceX.Value(y) }),
		s.integral(with(func(p Point) float64 { return -inertia(p) * p.U * p.Inflow / p.H })),
	}}
	head := fmt.Sprintf("give initial.head_y = %.4g in place of the depth, for a balanced depth that starts from the same value in the south, or ",
		s.Case.Physics.G*s.level(s.inside().Low))
	v := balance{variable: "v", weight: one, size: s.Speed(), remedy: head + hold, terms: []profile{
		s.integral(s.forceY.Value),
	}}
	if !s.forceX.IsZero() {
		u.remedy = "leave out forcing.force_x, and " + hold
	}
	if s.Case.Forcing.Hold {
		u.remedy, v.remedy = "hold does not cancel forcing.force_x or forcing.mass, so leave them out", "hold does not cancel forcing.force_y, so leave that out"
		return []balance{depth, u, v}
	}
	u.terms = append(u.terms,
		s.integral(with(func(p Point) float64 { return -inertia(p) * p.Drag * p.U })),
		stress(func(p Point) float64 { return inertia(p) * p.Viscosity * p.UY }),
		stress(func(p Point) float64 { return inertia(p) * p.Viscosity * p.Curvature * p.U }))
	v.terms = append(v.terms,
		func(y float64) float64 { return -s.Case.Physics.G * s.level(y) },
		minus(s.integral(s.coriolis)), minus(s.integral(s.centrifugal)), minus(s.integral(s.hoopStress)))
	a := balance{variable: "a", weight: s.h.Value, size: s.Speed(), diffuses: true, remedy: hold, terms: []profile{
		stress(func(p Point) float64 { return p.Resistivity * p.H * p.AY }),
		stress(func(p Point) float64 { return -p.Resistivity * p.H * p.Curvature * p.A }),
	}}
	return []balance{depth, u, v, a}
}

// inside is the range of y without its very ends, where a pole would make the curvature infinite.
func (s *State) inside() legendre.Interval {
	const nearEnd = 1 - 1e-7
	return legendre.Interval{Low: s.Span().At(-nearEnd), High: s.Span().At(nearEnd)}
}

func (s *State) zeroOnWalls(flux profile) profile {
	return func(y float64) float64 {
		if x := s.inside().Local(y); x < -1+1e-6 && s.Edges[0] == boundary.Wall || x > 1-1e-6 && s.Edges[1] == boundary.Wall {
			return 0
		}
		return flux(y)
	}
}

// checkSteady refuses a state that would change, and warns of one from a file that is only nearly steady.
func (s *State) checkSteady() error {
	for _, b := range s.balances() {
		y, rate, largestTerm := s.imbalance(b)
		if math.Abs(rate) <= negligible*largestTerm {
			continue
		}
		fact := fmt.Sprintf("the rate of change of %s is %.3g at %s, which is %.3g%% of the largest term in its equation",
			b.variable, rate, s.Where(y), 100*math.Abs(rate)/largestTerm)
		if math.Abs(rate) > s.tolerance()*largestTerm {
			return fmt.Errorf("the unperturbed state is not steady: %s; %s", fact, b.remedy)
		}
		s.warn("the unperturbed state is only nearly steady: %s", fact)
	}
	return nil
}

// imbalance finds where the variable changes fastest, and at what rate. Rates are means over strips about as wide as
// the rows of the case's grid, and those that round-off could explain are ignored. It also returns the size of the
// equation's largest term, for comparison.
func (s *State) imbalance(b balance) (y, rate, largestTerm float64) {
	strips := min(max(s.Case.Grid.NY, 64), 1024)
	precision := s.precision()
	if b.diffuses {
		precision = max(precision, 1e-8)
	}
	face := func(j int) float64 { return s.inside().At(2*float64(j)/float64(strips) - 1) }
	for j := range strips {
		strip := legendre.Interval{Low: face(j), High: face(j + 1)}
		volume := b.weight(strip.At(0)) * strip.Width() * s.Stretch()
		sum, roundOff := 0.0, 100*formulaPrecision*b.size*s.Speed()/s.Length()
		for _, term := range b.terms {
			below, above := term(strip.Low), term(strip.High)
			sum += (above - below) / volume
			roundOff += precision * math.Abs(above) / volume
			largestTerm = max(largestTerm, math.Abs(above-below)/volume)
		}
		if math.Abs(sum) > max(roundOff, math.Abs(rate)) {
			y, rate = strip.At(0), sum
		}
	}
	return y, rate, largestTerm
}

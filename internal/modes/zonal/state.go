// Package zonal reads a case's unperturbed state as smooth functions of y alone. It refuses a state
// that has no normal modes, because it depends on x or is not steady.
//
// Positions are the case's own coordinate, so they are degrees of latitude on the sphere. Slopes are
// always for each unit of length.
package zonal

import (
	"fmt"
	"math"

	"mrswpar/internal/boundary"
	"mrswpar/internal/casefile"
	"mrswpar/internal/geometry"
	"mrswpar/internal/modes/legendre"
)

// A State is a steady flow and field along x. Goroutines may share it.
type State struct {
	Case  *casefile.Case
	Edges [2]boundary.Kind // south and north
	// Corners lists where a profile has a corner or a jump.
	Corners  []float64
	Warnings []string

	mesh     legendre.Mesh // fine enough for every profile
	fromFile bool          // some profile comes from a file, and so is only as accurate as the case's grid allows
	depth    float64       // the size of h, which takes a pass over the mesh to find

	h, u, a, bottom, surface, f                      legendre.Curve
	drag, relaxation, sponge, viscosity, resistivity legendre.Curve
	target, mass, forceX, forceY                     legendre.Curve
}

// A Point holds the state and the coefficients of the equations at one y.
type Point struct {
	Scale, Curvature                                 float64 // cos φ and tan φ/R; on the plane 1 and 0
	G, F                                             float64
	H, U, A                                          float64
	HY, UY, AY                                       float64
	Drag, Relaxation, Sponge, Viscosity, Resistivity float64
	ResistivityY                                     float64
	// Inflow is the rate at which relaxation and the mass source add depth, not counting what they
	// remove. InflowSlope is its derivative with respect to the depth.
	Inflow, InflowSlope float64
}

// Read builds the unperturbed state of a case. An error is the case's fault.
func Read(c *casefile.Case) (*State, error) {
	s := &State{Case: c, Edges: [2]boundary.Kind{c.Boundary.South, c.Boundary.North}}
	for _, step := range []func() error{s.build, s.checkJumps, s.checkEdges, s.checkSteady} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	if !s.relaxation.IsZero() && !s.u.IsZero() {
		s.warn("relaxation adds fluid at rest but removes it with its momentum, which is not linear where there is a flow: " +
			"the modes take the mean of the two over a wave, so a run may differ from them a little")
	}
	return s, nil
}

// At returns the state at y, which must not be a pole.
func (s *State) At(y float64) Point {
	p := Point{
		G: s.Case.Physics.G, F: s.f.Value(y),
		Drag: s.drag.Value(y), Relaxation: s.relaxation.Value(y), Sponge: s.sponge.Value(y), Viscosity: s.viscosity.Value(y),
	}
	p.Scale, p.Curvature = s.circle(y)
	p.H, p.HY = s.withSlope(s.h, y)
	p.U, p.UY = s.withSlope(s.u, y)
	p.A, p.AY = s.withSlope(s.a, y)
	p.Resistivity, p.ResistivityY = s.withSlope(s.resistivity, y)

	// Only added fluid slows the flow. In a steady state relaxation cancels the mass source, so where the source
	// removes fluid, relaxation adds it. Without a source, relaxation adds fluid only where the wave lowers the
	// depth, which is half of each wavelength.
	switch source := s.mass.Value(y); {
	case source < 0:
		p.Inflow, p.InflowSlope = -source, -p.Relaxation
	case source > 0:
		p.Inflow = source
	default:
		p.InflowSlope = -p.Relaxation / 2
	}
	return p
}

// Magnetic reports that the state has a field, or that a field would diffuse in it.
func (s *State) Magnetic() bool { return !s.a.IsZero() || !s.resistivity.IsZero() }

// Viscous reports that there is viscosity somewhere.
func (s *State) Viscous() bool { return !s.viscosity.IsZero() }

// Continuum gives the range of u ± a over the domain, as speeds along the equator on the sphere. shear is by how much
// u + a or u − a varies, whichever is more, and is 0 for a rigid rotation. A state with shear has singular modes at all
// the speeds in that range.
func (s *State) Continuum() (speeds legendre.Interval, shear float64) {
	along, against := s.alfvenSpeeds(1), s.alfvenSpeeds(-1)
	if shear = max(along.Width(), against.Width()); shear <= negligible*(s.u.Size()+s.a.Size()) {
		shear = 0
	}
	return legendre.Interval{Low: min(along.Low, against.Low), High: max(along.High, against.High)}, shear
}

// alfvenSpeeds is the range of u + sign·a.
func (s *State) alfvenSpeeds(sign float64) legendre.Interval {
	speed := func(y float64) float64 { return s.angular(s.u, y) + sign*s.angular(s.a, y) }
	_, least := s.least(speed)
	_, lessMost := s.least(func(y float64) float64 { return -speed(y) })
	return legendre.Interval{Low: least, High: -lessMost}
}

// angular divides a speed by cos φ, which is 1 on the plane.
func (s *State) angular(speed legendre.Curve, y float64) float64 {
	if s.Case.Grid.Spherical() {
		y = min(max(y, -89), 89) // at a pole it would be 0/0
	}
	scale, _ := s.circle(y)
	return speed.Value(y) / scale
}

// Span is the range of y.
func (s *State) Span() legendre.Interval {
	return legendre.Interval{Low: s.Case.Grid.Y[0], High: s.Case.Grid.Y[1]}
}

// Stretch is the metric factor along y, the distance that one unit of y covers: 1 on the plane, and the length of a
// degree on the sphere.
func (s *State) Stretch() float64 {
	if g := s.Case.Grid; g.Spherical() {
		return g.Radius * geometry.Degree
	}
	return 1
}

// Length is the distance from the south edge to the north edge.
func (s *State) Length() float64 { return s.Span().Width() * s.Stretch() }

// Depth is about the greatest depth.
func (s *State) Depth() float64 { return s.depth }

// Speed is typical of the state's motions other than gravity waves, which may be far quicker. It is never 0.
func (s *State) Speed() float64 {
	gravity := math.Sqrt(s.Case.Physics.G * s.Depth())
	return max(s.u.Size()+s.a.Size(), min(s.f.Size()*s.Length()/math.Pi, gravity), 1e-3*gravity)
}

// Where names a position for a message.
func (s *State) Where(y float64) string {
	if math.Abs(y) < 1e-8*s.Span().Width() {
		y = 0
	}
	if s.Case.Grid.Spherical() {
		return fmt.Sprintf("latitude %.4g°", y)
	}
	return fmt.Sprintf("y = %.4g", y)
}

func (s *State) circle(y float64) (scale, curvature float64) {
	if g := s.Case.Grid; g.Spherical() {
		return math.Cos(y * geometry.Degree), math.Tan(y*geometry.Degree) / g.Radius
	}
	return 1, 0
}

func (s *State) withSlope(c legendre.Curve, y float64) (value, slope float64) {
	value, slope = c.At(y)
	return value, slope / s.Stretch()
}

// integral integrates f over the distance from the south edge.
func (s *State) integral(f profile) profile {
	return s.mesh.Fit(func(y float64) float64 { return f(y) * s.Stretch() }).Integral().Value
}

func (s *State) warn(format string, args ...any) {
	s.Warnings = append(s.Warnings, fmt.Sprintf(format, args...))
}

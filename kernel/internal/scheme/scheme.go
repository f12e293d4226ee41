// Package scheme states every formula of the method once, for one cell.
//
// A pass is a struct of rows with a method At(s, i), which works on cell i.
// The generator reads this code and writes package compiled, whose function of
// the same name applies the pass to a row of cells on any kernel. The
// generator's package comment lists the Go that it understands.
//
// One set of letters serves both directions, as in docs/scheme.md:
//
//	         q   t  m   s  u  a
//	along x  hu  v  ha  b  u  a
//	along y  hv  u  hb  a  v  b
//
// Heads and the Coriolis potential P are divided by g, so they are depths.
// Numbers such as (3.14) are those of the equations as the paper prints them.
package scheme

import "mrswpar/internal/isa"

// Scheme holds the switches and constants of a sweep.
type Scheme struct {
	Kernel     isa.Kernel
	Line       bool // a 1-D run: one row, and no sweep across it
	Sphere     bool
	Topography bool
	Balanced   bool
	Sharp      bool // also set with Fine, since neither has the field A
	Fine       bool
	Rotating   bool // f is not zero everywhere
	Global     bool
	WENO       bool
	FixedStep  bool // Survey need not find the speeds
	Centres    bool // GlobalFlux is run for output, which needs R at the cell centres and no fluxes
	// NoField says that the magnetic field is zero in the whole domain, and so stays zero.
	// In two dimensions, Fine then leaves out the magnetic terms. That changes no bit of h, hu or
	// hv.
	NoField bool

	// Gravity and the limiter's parameter, as the method With sets them.
	G, HalfOverG         float64
	Theta, HalfOverTheta float64
}

// With returns s with gravity and the limiter's parameter set.
func (s Scheme) With(g, theta float64) Scheme {
	s.G, s.HalfOverG = g, 0.5/g
	s.Theta, s.HalfOverTheta = theta, 0.5/theta
	return s
}

// TracksA reports whether A = (ha)_x is a sixth field of the state.
func (s *Scheme) TracksA() bool { return !s.Sharp && !s.Line }

// Fields counts the fields of the state.
func (s *Scheme) Fields() int {
	if s.TracksA() {
		return A + 1
	}
	return A
}

// MovingFields counts those of h, hu, hv, ha and hb that a step of Fine changes.
func (s *Scheme) MovingFields() int {
	if s.NoField {
		return HV + 1
	}
	return HB + 1
}

// magnetic marks a value that is proportional to the field. It returns the value, or with
// NoField the constant zero, so that the generator drops every term that it multiplies.
func (s *Scheme) magnetic(value float64) float64 {
	if s.NoField {
		return 0
	}
	return value
}

// Spacing holds the reciprocals of a cell's sides.
type Spacing struct{ OverDX, OverDY float64 }

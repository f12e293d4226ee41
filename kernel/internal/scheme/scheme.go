// Package scheme states every formula of the method once, for one cell.
//
// A pass is a struct of rows with a method at(s, i), and Run applies it to a
// row of cells. The generator reads this code and writes both kernels from it,
// one routine for each setting of the Scheme switches that a pass looks at. Its
// package comment lists the Go that it understands.
//
// One set of letters serves both directions, as in docs/scheme.md:
//
//	         q   t  m   s  u  a
//	along x  hu  v  ha  b  u  a
//	along y  hv  u  hb  a  v  b
//
// Heads and the Coriolis potential P are divided by g, so they are depths.
package scheme

//go:generate go run ../generate

// Kernel says which translation of a pass runs.
type Kernel int

// The kernels.
const (
	Scalar  Kernel = iota // flat Go
	Vector                // AVX2 and FMA
	Literal               // the at methods themselves: slow, but a check on the generator
)

// Scheme holds the switches and constants of a sweep.
type Scheme struct {
	Kernel     Kernel
	Line       bool // one row and no sweep across it
	Topography bool
	Balanced   bool
	Sharp      bool
	Global     bool
	WENO       bool
	FixedStep  bool // Survey need not find the speeds
	Centres    bool // Integrand also serves output at cell centres

	g, halfOverG         float64
	theta, halfOverTheta float64
}

// With returns s with gravity and the limiter's parameter set.
func (s Scheme) With(g, theta float64) Scheme {
	s.g, s.halfOverG = g, 0.5/g
	s.theta, s.halfOverTheta = theta, 0.5/theta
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

// Spacing holds the reciprocals of a cell's sides.
type Spacing struct{ OverDX, OverDY float64 }

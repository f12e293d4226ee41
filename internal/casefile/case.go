// Package casefile turns a case file and its overrides into a checked description of a run.
//
// The text is decoded and parsed into values that remember their lines, filed under the keys that
// keys.go declares, changed by the overrides, and then read into a [Case].
package casefile

import (
	"time"

	"mrswpar/internal/boundary"
	"mrswpar/internal/geometry"
	"mrswpar/internal/variant"
)

// A Case describes one run. [Load] has checked all that can be checked without evaluating the fields.
type Case struct {
	Title        string
	Units        Units
	Grid         Grid
	Physics      Physics
	Initial      Initial
	Perturbation Perturbation
	Boundary     Boundary
	Scheme       Scheme
	Forcing      Forcing
	Stirring     Stirring
	Tracers      []Tracer
	Time         Time
	Derived      []Derived
	Output       Output
	History      History
	Checkpoint   Checkpoint
	Average      Average
	Zonal        Zonal
	Probes       []Probe

	resolved string
	warnings []string
	advice   string
	name     string
	places   map[string]place
}

// TOML returns the case with its overrides and defaults filled in and its paths absolute. Loading that
// text gives the same case.
func (c *Case) TOML() string { return c.resolved }

// Warnings lists what the user should be told about how the case was read.
func (c *Case) Warnings() []string { return c.warnings }

// Advice is a line that recommends a better variant to a case that names none, and else is empty.
func (c *Case) Advice() string { return c.advice }

// Place says where a key was given, as in "jet.toml:12: initial.h" or "--set initial.h".
func (c *Case) Place(key string) string {
	at, ok := c.places[key]
	if !ok {
		at = place{file: c.name}
	}
	return at.of(key)
}

// A Grid gives the positions, lengths and areas of the cells.
type Grid = geometry.Grid

// Physics holds gravity, rotation and the height of the bottom. [Physics.Coriolis] puts the rotation together.
type Physics struct {
	G, F, Beta float64
	Omega      float64 // the sphere's rate of rotation
	VaryingF   Field   // f, if it is a formula in y or lat; F is then 0
	Topography Field
	ofRotation bool // f has its default on a rotating sphere, 2·Omega·sin(lat)
	spherical  bool
}

// Initial is the state before the perturbation. Exactly one of H, Level, HeadY and HeadX is given, at
// most one of each pair such as U and HU, and none of A, HA, B and HB beside FluxFunction.
// Nor is any of U, HU, V and HV beside StreamFunction.
// HU, V and B are never given beside HeadY, nor HV, U and A beside HeadX.
type Initial struct {
	H, Level, HeadY, HeadX       Field
	U, HU, V, HV                 Field
	A, HA, B, HB                 Field
	StreamFunction, FluxFunction Field
	Shallow                      bool // of two depths with the given head, take the smaller
}

// A Perturbation is added to the initial state. Any of its parts may be given together.
type Perturbation struct {
	H, HU, HV, HA, HB            Field
	U, V                         Field
	StreamFunction, FluxFunction Field
}

// Boundary holds the kind of each edge. Periodic edges come in pairs. In 1-D, West and East mean nothing.
type Boundary struct {
	West, East, South, North boundary.Kind
}

// Scheme selects the numerical method.
type Scheme struct {
	Variant                variant.Variant
	Global, Balanced, WENO bool
	Theta                  float64
}

// Forcing holds the coefficients of the source terms. Relaxation and HTarget are given together.
// Only HTarget, ForceX, ForceY and Mass may depend on time.
type Forcing struct {
	Drag, Relaxation, HTarget, Viscosity, Resistivity, Sponge Field
	ForceX, ForceY, Mass                                      Field
	Hold                                                      bool
}

// Time holds the end of the run and the rule for its steps: fixed if DT is not 0, and by CFL otherwise.
type Time struct {
	End, CFL, DT float64
	RK2          bool
}

// Output says what fields.nc holds. [Case.FrameTimes] says when.
type Output struct {
	Every   float64 // 0 if not given
	Times   []float64
	Fields  []string // names of [Case.Quantities]
	Float32 bool
	Coarsen int
}

// History holds the number of steps between rows of the history and of the probes, and the fields
// whose integrals the history adds to its own columns.
type History struct {
	Steps     int
	Integrals []string
	Budget    bool // add the powers of the terms that change the energy
}

// Zonal asks for the means along x of Fields, if there are any. [Case.ZonalTimes] says when.
type Zonal struct {
	Fields []string
	Every  float64 // 0 if not given
}

// Checkpoint holds the wall time between checkpoints.
type Checkpoint struct {
	Every time.Duration
	Never bool
}

// Average asks for the time means of Fields, if there are any. To is +Inf if the window has no end.
type Average struct {
	Fields   []string
	From, To float64
}

// A Probe is a point of the closed domain at which the state is recorded. On the sphere X and Y are
// in degrees, and X lies from -180 to 180.
type Probe struct {
	Name string
	X, Y float64
}

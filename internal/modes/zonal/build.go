package zonal

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"mrswpar/internal/casefile"
	"mrswpar/internal/modes/legendre"
	"mrswpar/kernel"
)

// curves holds the fields that the case gives, by key.
type curves map[string]legendre.Curve

func (c curves) of(field casefile.Field) legendre.Curve { return c[field.Key()] }

func (s *State) build() error {
	in, forcing := s.Case.Initial, s.Case.Forcing
	if s.Case.Stirring.Amplitude > 0 {
		return fmt.Errorf("%s stirs the flow at %.3g, and modes need a steady state: leave it out, as with --set stirring=",
			s.Case.Place("stirring.amplitude"), s.Case.Stirring.Amplitude)
	}
	rates := []casefile.Field{forcing.Drag, forcing.Relaxation, forcing.Sponge, forcing.Viscosity, forcing.Resistivity}
	across := []casefile.Field{in.V, in.HV, in.B, in.HB}
	given, err := s.fit(slices.Concat(
		[]casefile.Field{in.H, in.Level, in.HeadY, in.HeadX, in.U, in.HU, in.StreamFunction, in.A, in.HA, in.FluxFunction, s.Case.Physics.Topography},
		[]casefile.Field{forcing.HTarget, forcing.Mass, forcing.ForceX, forcing.ForceY}, rates, across))
	if err != nil {
		return err
	}
	for _, rate := range rates {
		// Between the rows of a file, interpolation may dip below 0.
		if y, least := s.least(given.of(rate).Value); least < -s.tolerance()*given.of(rate).Size() {
			return fmt.Errorf("%s is %.3g at %s: it must not be negative", s.Case.Place(rate.Key()), least, s.Where(y))
		}
	}
	for _, field := range across {
		if y, most := s.greatest(given.of(field).Value); math.Abs(most) > 1e-12*max(given.of(in.U).Size(), given.of(in.HU).Size()) {
			return fmt.Errorf("%s is %.3g at %s, and modes need a flow and a field along x alone: leave it out, or move it to [perturbation]",
				s.Case.Place(field.Key()), most, s.Where(y))
		}
	}
	s.bottom, s.target, s.mass = given.of(s.Case.Physics.Topography), given.of(forcing.HTarget), given.of(forcing.Mass)
	s.drag, s.relaxation, s.sponge = given.of(forcing.Drag), given.of(forcing.Relaxation), given.of(forcing.Sponge)
	s.viscosity, s.resistivity = given.of(forcing.Viscosity), given.of(forcing.Resistivity)
	s.forceX, s.forceY = given.of(forcing.ForceX), given.of(forcing.ForceY)
	return s.buildFlow(given)
}

// fit chooses the state's mesh, and fits f and those of the fields that the case gives.
func (s *State) fit(fields []casefile.Field) (curves, error) {
	var fault error
	checked := func(key string, f profile) profile {
		return func(y float64) float64 {
			value := f(y)
			if !finite(value) && fault == nil {
				fault = fmt.Errorf("%s is %.6g at %s: it must be finite", s.Case.Place(key), value, s.Where(y))
			}
			return value
		}
	}
	coriolis := checked("physics.f", s.Case.Physics.Coriolis())
	profiles, formulas := map[string]profile{}, []profile{coriolis}
	for _, field := range fields {
		if !field.Given() {
			continue
		}
		f, err := s.profileOf(field)
		if err != nil {
			return nil, err
		}
		profiles[field.Key()] = checked(field.Key(), f)
		if _, _, _, isFile := field.File(); !isFile {
			formulas = append(formulas, profiles[field.Key()])
		}
	}
	// The first pass finds the corners. The second starts with a break at each of them, so it needs no very narrow
	// pieces, in which round-off would spoil the derivatives.
	s.Corners = s.startingMesh().Resolve(formulas).Corners()
	s.mesh = s.startingMesh().Resolve(formulas)
	s.f = s.mesh.Fit(coriolis)
	given := curves{}
	for _, field := range fields {
		if field.Given() {
			given[field.Key()] = s.mesh.Fit(profiles[field.Key()])
		}
	}
	return given, fault
}

// startingMesh has a piece for every few rows of the case's grid, so that it notices any feature that a run would
// resolve. Its breaks avoid round numbers. Corners often lie at such numbers, and one that fell exactly on a break
// would not be found, since the pieces on both sides would be smooth.
func (s *State) startingMesh() legendre.Mesh {
	span, n := s.Span(), min(max(s.Case.Grid.NY/4, 32), 512)
	mesh := append(legendre.Mesh{span.Low, span.High}, s.Corners...)
	for i := 1; i < n; i++ {
		mesh = append(mesh, span.Low+span.Width()*(float64(i)+1/math.Pi)/float64(n))
	}
	slices.Sort(mesh)
	return mesh
}

// buildFlow finds the depth, the velocity and the field from whichever keys give them.
func (s *State) buildFlow(given curves) error {
	in, g := s.Case.Initial, s.Case.Physics.G
	curl := func(psi casefile.Field, otherwise legendre.Curve) legendre.Curve {
		if !psi.Given() {
			return otherwise
		}
		return s.mesh.Fit(func(y float64) float64 {
			_, slope := s.withSlope(given.of(psi), y)
			return -slope
		})
	}
	s.u, s.a = curl(in.StreamFunction, given.of(in.U)), given.of(in.A)
	hu, ha := given.of(in.HU), curl(in.FluxFunction, given.of(in.HA))

	key := cmp.Or(keyIfGiven(in.H), keyIfGiven(in.Level), keyIfGiven(in.HeadY), keyIfGiven(in.HeadX))
	height := given[key].Value
	depth := height
	switch {
	case in.Level.Given():
		depth = func(y float64) float64 { return height(y) - s.bottom.Value(y) }
	case in.HeadY.Given():
		potential := s.integral(func(y float64) float64 { return s.coriolis(y) + s.centrifugal(y) + s.hoopStress(y) })
		depth = func(y float64) float64 { return (height(y)-potential(y))/g - s.bottom.Value(y) }
	case in.HeadX.Given():
		depth = func(y float64) float64 {
			if h, found := kernel.Depth(g, hu.Value(y), ha.Value(y), height(y)-g*s.bottom.Value(y), in.Shallow); found {
				return h
			}
			return 0
		}
	}
	if y, least := s.least(depth); !(least > 0) {
		return fmt.Errorf("%s gives a depth of %.6g at %s: it must be positive", s.Case.Place(key), least, s.Where(y))
	}
	s.h = s.mesh.Fit(depth)
	s.depth = s.h.Size()
	s.fitSurface()
	if !hu.IsZero() {
		s.u = s.mesh.Fit(func(y float64) float64 { return hu.Value(y) / depth(y) })
	}
	if !ha.IsZero() {
		s.a = s.mesh.Fit(func(y float64) float64 { return ha.Value(y) / depth(y) })
	}
	return nil
}

// fitSurface makes a surface that is flat to the round-off of the depth exactly flat. If heights are measured from
// the surface, h and Z cancel, and the round-off that remains would count as a slope that nothing balances.
func (s *State) fitSurface() {
	const roundOff = 1e-13
	level := func(y float64) float64 { return s.h.Value(y) + s.bottom.Value(y) }
	south := level(s.Span().Low)
	if _, rise := s.greatest(func(y float64) float64 { return level(y) - south }); math.Abs(rise) <= roundOff*s.depth {
		level = func(float64) float64 { return south }
	}
	s.surface = s.mesh.Fit(level)
}

func keyIfGiven(field casefile.Field) string {
	if !field.Given() {
		return ""
	}
	return field.Key()
}

// coriolis, centrifugal and hoopStress are the southward accelerations that the slope of the surface must balance.
func (s *State) coriolis(y float64) float64 { return s.f.Value(y) * s.u.Value(y) }

func (s *State) centrifugal(y float64) float64 {
	_, curvature := s.circle(y)
	u := s.u.Value(y)
	return curvature * u * u
}

func (s *State) hoopStress(y float64) float64 {
	_, curvature := s.circle(y)
	a := s.a.Value(y)
	return -curvature * a * a
}

// samples lists a few points in each piece of the mesh, in rising order.
func (s *State) samples() (points []float64) {
	for i := range s.mesh.Len() {
		for _, x := range []float64{-0.999, -0.6, -0.2, 0.2, 0.6, 0.999} {
			points = append(points, s.mesh.Interval(i).At(x))
		}
	}
	return points
}

func (s *State) least(f profile) (y, value float64) {
	value = math.Inf(1)
	for _, at := range s.samples() {
		if here := f(at); here < value {
			y, value = at, here
		}
	}
	return y, value
}

// greatest finds the value of the greatest magnitude.
func (s *State) greatest(f profile) (y, value float64) {
	y, _ = s.least(func(y float64) float64 { return -math.Abs(f(y)) })
	return y, f(y)
}

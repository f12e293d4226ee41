package casefile

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"

	"mrswpar/internal/boundary"
	"mrswpar/internal/variant"
)

// timesDegree finds a formula that turns degrees into radians, or that is a fraction of pi.
var timesDegree = regexp.MustCompile(`\*\s*deg\b|\bdeg\s*\*|^[-+\d\s.*(]*(pi|π)[\d\s.*/)]*$`)

// onSphere reports that the case has the table [sphere], even if that is empty.
func (d document) onSphere() bool { return d.root.member(sphereTable) != nil }

// whyNotOnSphere gives the remedy for a key that only the plane has, and "" for any other key.
func whyNotOnSphere(name string) string {
	switch table, _ := split(name); {
	case name == "grid.x":
		return "longitude always goes right round the sphere: remove this key"
	case name == "grid.y":
		return "the sphere has no y: give grid.lat in degrees, or nothing for the whole globe"
	case name == "physics.beta":
		return "the sphere has no beta: give sphere.omega, or physics.f as a formula in lat"
	case name == "initial.head_x":
		return "the sphere has no balance along longitude: use initial.head_y or initial.level"
	case table == "boundary":
		return "on the sphere longitude is periodic, and each end of grid.lat is a pole at ±90 and otherwise a wall: remove this key"
	}
	return ""
}

// checkGeometryKeys refuses the keys of the plane on the sphere, and those of the sphere on the plane.
func (l *loader) checkGeometryKeys() error {
	if !l.onSphere() && l.has("grid.lat") {
		return l.faultf("grid.lat", "needs the table [sphere]: add it, or give grid.y for the plane")
	}
	for _, k := range l.keys {
		if remedy := whyNotOnSphere(k.name); remedy != "" && l.onSphere() && l.has(k.name) {
			return l.faultf(k.name, "%s", remedy)
		}
	}
	for _, name := range []string{"radius", "omega"} {
		if l.onSphere() && l.has(defineTable+"."+name) {
			return l.faultf(defineTable+"."+name, "on the sphere this name stands for sphere.%s: give the value there, or choose another name", name)
		}
	}
	return nil
}

// narrowestBand is how far from the equator a band must reach, in degrees. It is just over π/2.
const narrowestBand = 1.6

// latitudes reads grid.lat.
func latitudes(dst *[2]float64) reader {
	return optional(func(l *loader, v *value) error {
		if err := interval(dst)(l, "", v); err != nil {
			return err
		}
		for end, latitude := range dst {
			if err := obey(v.items[end], latitude, []rule{inDegrees(v.items[end])}); err != nil && max(-dst[0], dst[1]) > narrowestBand {
				return fmt.Errorf("%s: %w", abridge(v.items[end].String()), err)
			}
			if math.Abs(math.Abs(latitude)-90) < 1e-12 { // a formula may miss the pole by round-off
				dst[end] = math.Copysign(90, latitude)
			}
		}
		switch reach := max(-dst[0], dst[1]); {
		case reach > 90:
			return errors.New("must lie from -90 to 90, in degrees north")
		case reach <= narrowestBand || math.Abs(reach-math.Pi) < 0.005:
			return errors.New("must be in degrees, as in [-60, 60], but looks like radians; for a band that is really so narrow, use the plane with physics.beta")
		}
		return nil
	})
}

// inDegrees refuses a longitude or a latitude that is written as radians.
func inDegrees(v *value) rule {
	return func(x float64) error {
		return must(x == 0 || math.Abs(x) > 2*math.Pi || !timesDegree.MatchString(v.text), "be in degrees, as in 30, without deg or pi")
	}
}

// checkSphere refuses settings that the method on the sphere does not support, and sets the boundary conditions.
func (l *loader) checkSphere() error {
	c := l.c
	switch {
	case !c.Grid.Spherical():
		return nil
	case c.Scheme.Variant != variant.Fine:
		return l.faultf("scheme.variant", `the sphere needs "fine": set that, or remove this key`)
	case c.Grid.NX%2 != 0:
		lower := max(c.Grid.NX, variant.Fine.Traits().Halo+2) &^ 1 // the scheme needs a halo's width of cells
		return l.faultf("grid.nx", "must be even on the sphere, so that every cell has one at the opposite longitude: use %d or %d", lower, lower+2)
	}
	c.Boundary = Boundary{West: boundary.Joined, East: boundary.Joined, South: boundary.Wall, North: boundary.Wall}
	if c.Grid.Pole(0) {
		c.Boundary.South = boundary.Pole
	}
	if c.Grid.Pole(1) {
		c.Boundary.North = boundary.Pole
	}
	return nil
}

func checkAvailableOnSphere(name string) error {
	if slices.Contains([]string{"Px", "Rx2", "Rx3", "Rx4", "Rx5", "Ry2", "Ry3", "Ry4", "Ry5"}, name) {
		return fmt.Errorf("%s belongs to the global fluxes of the plane, and the sphere has none: of those integrals it has only Py", name)
	}
	return nil
}

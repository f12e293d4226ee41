package casefile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"mrswpar/internal/formula"
)

// A Quantity is a field that a run can write or average.
type Quantity struct {
	Name      string
	LongName  string
	Signed    bool // zero is special, so a colour map should be centred on it
	dimension dimension
}

// Quantities lists the built-in output fields.
func Quantities() []Quantity {
	depth, rate := dimension{depth: 1}, dimension{time: -1}
	velocity, acceleration, head := dimension{length: 1, time: -1}, dimension{length: 1, time: -2}, dimension{length: 2, time: -2}
	transport, flux := dimension{length: 1, time: -1, depth: 1}, dimension{length: 2, time: -2, depth: 1}
	return []Quantity{
		{"h", "depth", false, depth},
		{"hu", "zonal momentum", true, transport},
		{"hv", "meridional momentum", true, transport},
		{"ha", "zonal magnetic flux", true, transport},
		{"hb", "meridional magnetic flux", true, transport},
		{"u", "zonal velocity", true, velocity},
		{"v", "meridional velocity", true, velocity},
		{"a", "zonal magnetic field", true, velocity},
		{"b", "meridional magnetic field", true, velocity},
		{"topography", "height of the bottom", false, depth},
		{"level", "height of the surface", false, depth},
		{"speed", "speed", false, velocity},
		{"field_strength", "magnetic field strength", false, velocity},
		{"vorticity", "relative vorticity", true, rate},
		{"divergence", "velocity divergence", true, rate},
		{"potential_vorticity", "potential vorticity", false, dimension{time: -1, depth: -1}},
		{"current", "electric current", true, rate},
		{"div_hb", "divergence of the magnetic flux", true, dimension{time: -1, depth: 1}},
		{"flux_function", "magnetic flux function", false, dimension{length: 2, time: -1, depth: 1}},
		{"dh", "departure of the depth", true, depth},
		{"du", "departure of the zonal velocity", true, velocity},
		{"dv", "departure of the meridional velocity", true, velocity},
		{"da", "departure of the zonal magnetic field", true, velocity},
		{"db", "departure of the meridional magnetic field", true, velocity},
		{"pressure_y", "meridional gradient of fluid and magnetic pressure", true, acceleration},
		{"coriolis_y", "meridional Coriolis acceleration", true, acceleration},
		{"force_x", "zonal acceleration by the forces and stirring", true, acceleration},
		{"force_y", "meridional acceleration by the forces and stirring", true, acceleration},
		{"Px", "Coriolis potential along x", true, head},
		{"Py", "Coriolis potential along y", true, head},
		{"Rx2", "source of hu integrated along x", true, flux},
		{"Rx3", "source of hv integrated along x", true, flux},
		{"Rx4", "source of ha integrated along x", true, flux},
		{"Rx5", "source of hb integrated along x", true, flux},
		{"Ry2", "source of hu integrated along y", true, flux},
		{"Ry3", "source of hv integrated along y", true, flux},
		{"Ry4", "source of ha integrated along y", true, flux},
		{"Ry5", "source of hb integrated along y", true, flux},
	}
}

// forceNames lists the only built-in fields whose names a derived field may take.
func forceNames() []string { return []string{"force_x", "force_y"} }

// Quantities lists all that the case's lists of fields can name: the built-in fields, the tracers, and then
// the derived fields. The long name of a derived field is its formula. One that is called force_x or force_y
// replaces the built-in field.
func (c *Case) Quantities() []Quantity {
	all := slices.DeleteFunc(Quantities(), func(q Quantity) bool {
		return slices.ContainsFunc(c.Derived, func(d Derived) bool { return strings.EqualFold(d.Name, q.Name) })
	})
	for _, t := range c.Tracers {
		all = append(all, Quantity{Name: t.Name, LongName: "concentration of " + t.Name})
	}
	for _, d := range c.Derived {
		all = append(all, Quantity{Name: d.Name, LongName: d.text})
	}
	return all
}

func namesOf(quantities []Quantity) []string {
	names := make([]string, len(quantities))
	for k, q := range quantities {
		names[k] = q.Name
	}
	return names
}

// FindQuantity returns the proper spelling of a field's name, which may be in any letter case, or says
// why the case has no such field.
func (c *Case) FindQuantity(name string) (string, error) {
	word, known := strings.TrimSpace(name), namesOf(c.Quantities())
	if at := slices.IndexFunc(known, func(name string) bool { return strings.EqualFold(name, word) }); at >= 0 {
		return known[at], c.checkAvailable(known[at])
	}
	advice := "there are " + strings.Join(known, ", ") + "; [derived] adds your own"
	if strings.ContainsAny(word, "+-*/^()<>") {
		advice = fmt.Sprintf("a formula needs a name: give it one under [derived], as in mine = %s, and list that", quote(abridge(word)))
	} else if near, ok := formula.Nearest(word, known); ok {
		advice = "did you mean " + near + "?"
	}
	return "", fmt.Errorf("unknown field %s: %s", quote(abridge(name)), advice)
}

func (c *Case) checkAvailable(name string) error {
	if c.Grid.Spherical() {
		return checkAvailableOnSphere(name)
	}
	if c.Grid.OneD && slices.Contains([]string{"Px", "Rx2", "Rx3", "Rx4", "Rx5"}, name) {
		return fmt.Errorf("%s is an integral along x, and a 1-D run has no x", name)
	}
	return nil
}

// frameFields reads output.fields. The value is nil only if the key was left out of a case with tracers. The default
// is then the usual list followed by the tracers.
func frameFields(dst *[]string) reader {
	return func(l *loader, name string, v *value) error {
		if v == nil {
			list := l.key(name).fallback
			for _, t := range l.c.Tracers {
				list += ", " + quote(t.Name)
			}
			v = &value{kind: kindString, text: list}
		}
		return quantities(dst)(l, name, v)
	}
}

// quantities reads a list of fields, and drops repeats.
func quantities(dst *[]string) reader {
	return optional(func(l *loader, v *value) error {
		makeList(v)
		for _, item := range v.items {
			if !item.isScalar() {
				return errors.New(`must be a list of names, as in ["h", "u"]`)
			}
			name, err := l.c.FindQuantity(item.text)
			if err != nil {
				return err
			}
			if item.text = name; !slices.Contains(*dst, item.text) {
				*dst = append(*dst, item.text)
			}
		}
		return nil
	})
}

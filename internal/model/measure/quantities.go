package measure

import (
	"slices"
	"strings"

	"mrswpar/internal/model/plan"
	"mrswpar/kernel"
)

// Quantity evaluates one of the case's Quantities on the present state. The
// result is valid until the next step. One that NeedsOtherRanks is a prefix sum,
// and is valid only until the next such Quantity, which reuses its memory.
func (m *Meter) Quantity(name string) Rows {
	if d, ok := m.Case.FindDerived(name); ok {
		return m.derivedQuantity(d)
	}
	return m.builtIn(name)
}

func (m *Meter) builtIn(name string) Rows {
	if axis, field, ok := m.integralNamed(name); ok {
		row := m.state.Integral(axis, field)
		return func(j int, dst []float64) { copy(dst, row(j)) }
	}
	if field, ok := plan.Departures()[name]; ok {
		return func(j int, dst []float64) { m.departure(field, j, dst) }
	}
	if rows := m.state.Quantity(name); rows != nil {
		return rows
	}
	switch name {
	case "flux_function":
		return m.fluxFunction()
	case "force_x":
		return m.force(kernel.ForceX)
	case "force_y":
		return m.force(kernel.ForceY)
	case "topography":
		return func(j int, dst []float64) { copy(dst, m.bottom(j)) }
	case "level":
		return m.level
	}
	field := map[string]kernel.Field{"h": kernel.H, "hu": kernel.HU, "hv": kernel.HV, "ha": kernel.HA, "hb": kernel.HB}[name]
	return func(j int, dst []float64) { copy(dst, m.state.Row(field, j)) }
}

// force is one component of the acceleration at the present time, stirring included.
func (m *Meter) force(component kernel.Field) Rows {
	if !slices.Contains(m.Config.Uses, component) {
		return func(_ int, dst []float64) { clear(dst) }
	}
	m.fillSources(m.now())
	return func(j int, dst []float64) { copy(dst, m.state.Row(component, j)) }
}

func (m *Meter) level(j int, dst []float64) {
	bottom := m.bottom(j)
	for i, h := range m.state.Row(kernel.H, j) {
		dst[i] = h + bottom[i]
	}
}

func (m *Meter) departure(field kernel.Field, j int, dst []float64) {
	h, restH := m.state.Row(kernel.H, j), m.state.Row(kernel.RestH, j)
	now, rest := m.state.Row(field, j), m.state.Row(kernel.RestH+field, j)
	for i := range dst {
		if field == kernel.H {
			dst[i] = now[i] - rest[i]
		} else {
			dst[i] = now[i]/h[i] - rest[i]/restH[i]
		}
	}
}

// integralNamed reads Px, Py, and Rx2 to Ry5, whose digit counts the equations from 1.
func (m *Meter) integralNamed(name string) (axis int, field kernel.Field, ok bool) {
	if !strings.HasPrefix(name, "P") && !strings.HasPrefix(name, "R") {
		return 0, 0, false
	}
	if name[1] == 'y' {
		axis = m.AxisY()
	}
	if name[0] == 'R' {
		field = kernel.Field(name[2] - '1')
	}
	return axis, field, true
}

package measure

import (
	"slices"

	"mrswpar/internal/model/plan"
	"mrswpar/kernel"
)

// Quantity evaluates one of the case's Quantities on the present state. The result is valid until the
// next step. Quantities for which NeedsOtherRanks holds share their memory, so each is valid only until
// the next of them is asked for. Only those are collective.
func (m *Meter) Quantity(name string) Rows {
	if d, ok := m.Case.FindDerived(name); ok {
		return m.derivedQuantity(d)
	}
	return m.builtIn(name)
}

// builtIn is Quantity for a tracer or a built-in field.
func (m *Meter) builtIn(name string) Rows {
	if k, ok := m.Case.FindTracer(name); ok {
		return m.concentration(k)
	}
	if alongY, field, ok := plan.GlobalIntegral(name); ok {
		axis := 0
		if alongY {
			axis = m.AxisY()
		}
		row := m.state.Integral(axis, field)
		return func(j int, dst []float64) { copy(dst, row(j)) }
	}
	if field, ok := plan.Departure(name); ok {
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

package measure

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"mrswpar/internal/model/plan"
	"mrswpar/kernel"
)

// amount is row j of hc for the k'th tracer.
func (m *Meter) amount(k, j int) []float64 { return m.state.TracerPadded(k, j)[1:][:m.Block.NX] }

func (m *Meter) concentration(k int) Rows {
	return func(j int, dst []float64) { floats.DivTo(dst, m.amount(k, j), m.state.Row(kernel.H, j)) }
}

// TracersAreFinite looks only at this rank's block. The kernel's own check covers only the flow.
func (m *Meter) TracersAreFinite() bool {
	for k := range m.Case.Tracers {
		for j := range m.Block.NY {
			// The sum is the quicker test, but it can overflow.
			if row := m.amount(k, j); !plan.Finite.Allows(floats.Sum(row)) && !allFinite(row) {
				return false
			}
		}
	}
	return true
}

// tracerFault describes the first tracer that is not finite, if there is one.
func (m *Meter) tracerFault() (Fault, bool) {
	for k, tracer := range m.Case.Tracers {
		where, found := m.firstWhere(func(j int) func(i int) bool {
			row := m.amount(k, j)
			return func(i int) bool { return !plan.Finite.Allows(row[i]) }
		})
		if !found {
			continue
		}
		remedy := "scale its values down"
		if m.now() > 0 {
			remedy += ", check its source, or take shorter steps"
		}
		cause := fmt.Sprintf("%s: the tracer is not finite at %s, t = %.6g: %s", m.Case.Place("tracers."+tracer.Name), where, m.now(), remedy)
		return Fault{Cause: cause, Where: where}, true
	}
	return Fault{}, false
}

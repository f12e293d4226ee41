package plan

import (
	"fmt"
	"slices"

	"mrswpar/kernel"
)

// Written lists the quantities that the case asks for anywhere, each once.
func (p Plan) Written() []string {
	c := p.Case
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(c.Output.Fields, c.Average.Fields, c.History.Integrals, c.Zonal.Fields))))
}

// BuiltIns lists the built-in quantities that the named ones are, or are derived from.
func (p Plan) BuiltIns(names ...string) (builtIn []string) {
	for _, name := range names {
		if d, ok := p.Case.FindDerived(name); ok {
			builtIn = append(builtIn, d.Formula.Inputs()...)
		} else {
			builtIn = append(builtIn, name)
		}
	}
	return builtIn
}

// IsPrefixSum reports whether a built-in quantity is summed from cell to cell across the grid.
func IsPrefixSum(builtIn string) bool {
	return builtIn[0] == 'P' || builtIn[0] == 'R' || builtIn == "flux_function"
}

func isDeparture(builtIn string) bool {
	_, ok := Departures()[builtIn]
	return ok
}

// NeedsOtherRanks reports whether Quantity is collective for a name. If not, it also works after Close.
func (p Plan) NeedsOtherRanks(name string) bool {
	return slices.ContainsFunc(p.BuiltIns(name), IsPrefixSum)
}

// CheckQuantity says why Quantity cannot take a name that the case does not list.
func (p Plan) CheckQuantity(name string) error {
	spelt, err := p.Case.FindQuantity(name)
	switch {
	case err != nil:
		return err
	case spelt != name:
		return fmt.Errorf("unknown field %q: did you mean %s?", name, spelt)
	case slices.ContainsFunc(p.BuiltIns(name), isDeparture) && !slices.Contains(p.KernelConfig().Uses, kernel.RestH):
		return fmt.Errorf("%s needs the unperturbed state, which this run does not keep: add %[1]s to output.fields", name)
	}
	return nil
}

// Departures are the quantities that need the state before the perturbation.
func Departures() map[string]kernel.Field {
	return map[string]kernel.Field{"dh": kernel.H, "du": kernel.HU, "dv": kernel.HV, "da": kernel.HA, "db": kernel.HB}
}

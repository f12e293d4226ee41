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
	_, _, ok := GlobalIntegral(builtIn)
	return ok || builtIn == "flux_function"
}

// GlobalIntegral reads the names of the scheme's integrals along x or y. Px and Py are the Coriolis
// potential, for which the field is H. In Rx2 to Ry5 the digit counts the equations from 1.
func GlobalIntegral(name string) (alongY bool, field kernel.Field, ok bool) {
	switch name {
	case "Px", "Py":
		return name[1] == 'y', kernel.H, true
	case "Rx2", "Rx3", "Rx4", "Rx5", "Ry2", "Ry3", "Ry4", "Ry5":
		return name[1] == 'y', kernel.Field(name[2] - '1'), true
	}
	return false, 0, false
}

func isDeparture(builtIn string) bool {
	_, ok := Departure(builtIn)
	return ok
}

// NeedsOtherRanks reports whether measuring the named quantity is collective. If not, it can be
// measured after the model is closed.
func (p Plan) NeedsOtherRanks(name string) bool {
	return slices.ContainsFunc(p.BuiltIns(name), IsPrefixSum)
}

// CheckQuantity returns an error if the named quantity cannot be measured in this run. It is for names
// that the case does not list.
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

// Departure reads the names dh to db, which measure how far a field is from the state before the perturbation.
func Departure(name string) (field kernel.Field, ok bool) {
	k := slices.Index([]string{"dh", "du", "dv", "da", "db"}, name)
	return kernel.Field(k), k >= 0
}

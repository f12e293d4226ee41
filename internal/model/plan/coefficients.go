package plan

import (
	"slices"

	"mrswpar/internal/casefile"
	"mrswpar/kernel"
)

// A Coefficient is a field of the case that the kernel reads.
type Coefficient struct {
	Field kernel.Field
	Given casefile.Field
	Rule  Rule
}

// Coefficients lists the coefficients that have any effect in this case, in the order in which a
// checkpoint stores them.
func (p Plan) Coefficients() []Coefficient {
	var list []Coefficient
	if _, flat := p.Case.Physics.Topography.Constant(); !flat {
		list = append(list, Coefficient{kernel.Topography, p.Case.Physics.Topography, Finite})
	}
	f := p.Case.Forcing
	for _, term := range []Coefficient{
		{kernel.Drag, f.Drag, NotNegative},
		{kernel.Relaxation, f.Relaxation, NotNegative},
		{kernel.Viscosity, f.Viscosity, NotNegative},
		{kernel.Resistivity, f.Resistivity, NotNegative},
		{kernel.Sponge, f.Sponge, NotNegative},
		{kernel.ForceX, f.ForceX, Finite},
		{kernel.ForceY, f.ForceY, Finite},
		{kernel.Mass, f.Mass, Finite},
	} {
		if term.Given.IsZero() && !p.Stirs(term.Field) {
			continue
		}
		list = append(list, term)
		if term.Field == kernel.Relaxation {
			list = append(list, Coefficient{kernel.TargetH, f.HTarget, Positive})
		}
	}
	return list
}

// Sources lists the fields that drive the flow and have any effect: the forces, the mass source and the
// target depth. Only these may change with time.
func (p Plan) Sources() []Coefficient {
	return slices.DeleteFunc(p.Coefficients(), func(c Coefficient) bool {
		return !slices.Contains([]kernel.Field{kernel.ForceX, kernel.ForceY, kernel.Mass, kernel.TargetH}, c.Field)
	})
}

// Stirs reports whether stirring adds to a field of the kernel.
func (p Plan) Stirs(field kernel.Field) bool {
	return p.Case.Stirring.Amplitude > 0 && (field == kernel.ForceX || field == kernel.ForceY && !p.Case.Grid.OneD)
}

// Changes reports whether a coefficient must be filled in again before each stage.
func (p Plan) Changes(c Coefficient) bool { return c.Given.UsesT() || p.Stirs(c.Field) }

// IsKept reports whether a coefficient's values are set once and kept in checkpoints. The others follow
// from the case and the time.
func (p Plan) IsKept(c Coefficient) bool { return !p.Changes(c) || IsFile(c.Given) }

// IsFile reports whether a field is read from a file.
func IsFile(field casefile.Field) bool {
	_, _, _, ok := field.File()
	return ok
}

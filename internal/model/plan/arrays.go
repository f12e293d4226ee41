package plan

import (
	"slices"

	"mrswpar/kernel"
)

// Stored lists the kernel's fields that a resume needs.
func (p Plan) Stored() []kernel.Field {
	config := p.KernelConfig()
	var fields []kernel.Field
	for field := range kernel.Field(config.StateFields()) {
		fields = append(fields, field)
	}
	fields = append(fields, config.Uses...)
	for _, c := range p.Sources() {
		if !p.IsKept(c) {
			fields = slices.DeleteFunc(fields, func(field kernel.Field) bool { return field == c.Field })
		}
	}
	return fields
}

// ArrayNames names all the arrays that a resume needs. Checkpoints hold these
// names, so they never change.
func (p Plan) ArrayNames() []string {
	var names []string
	for _, field := range p.Stored() {
		names = append(names, field.String())
	}
	for _, array := range p.TracerArrays() {
		names = append(names, array.name)
	}
	for _, name := range p.Case.Average.Fields {
		names = append(names, "integral."+name)
	}
	return names
}

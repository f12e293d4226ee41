package initial

import (
	"gonum.org/v1/gonum/floats"

	"mrswpar/kernel"
)

// setTracers needs the final depth, since the kernel carries hc and the case gives the concentration c.
func (b *builder) setTracers() {
	for _, array := range b.TracerArrays() {
		b.eachRow(array.Given, array.Rule, func(j int, values []float64) error {
			row := b.state.TracerRow(array.Tracer, array.Part, j)
			if copy(row, values); array.Part == kernel.TracerAmount {
				floats.Mul(row, b.state.Row(kernel.H, j))
			}
			return nil
		})
	}
}

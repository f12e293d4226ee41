package initial

import (
	"mrswpar/internal/casefile"
	"mrswpar/internal/model/plan"
	"mrswpar/kernel"
)

// perturb adds the case's perturbation to the state.
func (b *builder) perturb() {
	p := b.Case.Perturbation
	b.perturbDepth()
	b.add(kernel.HU, p.U, b.addVelocity)
	b.add(kernel.HV, p.V, b.addVelocity)
	b.addCurl(kernel.HU, kernel.HV, p.StreamFunction, b.addVelocity)
	b.add(kernel.HU, p.HU, b.addRow)
	b.add(kernel.HV, p.HV, b.addRow)
	b.add(kernel.HA, p.HA, b.addRow)
	b.add(kernel.HB, p.HB, b.addRow)
	b.addCurl(kernel.HA, kernel.HB, p.FluxFunction, b.addRow)
}

// perturbDepth changes h and leaves the momentum as it is. But if the case also perturbs a velocity, that
// momentum is scaled with h, so that the velocity changes by just what the case says.
func (b *builder) perturbDepth() {
	p := b.Case.Perturbation
	var carried []kernel.Field
	if p.U.Given() || p.StreamFunction.Given() {
		carried = append(carried, kernel.HU)
	}
	if p.V.Given() || p.StreamFunction.Given() {
		carried = append(carried, kernel.HV)
	}
	b.eachRow(p.H, plan.Finite, func(j int, change []float64) error {
		for _, field := range carried {
			momentum := b.state.Row(field, j)
			for i, h := range b.state.Row(kernel.H, j) {
				momentum[i] += float64(momentum[i] / h * change[i])
			}
		}
		b.addRow(kernel.H, j, change)
		return b.checkDepth(p.H, j)
	})
}

// An adder changes row j of a field of the state.
type adder func(target kernel.Field, j int, change []float64)

func (b *builder) addRow(target kernel.Field, j int, change []float64) {
	row := b.state.Row(target, j)
	for i := range row {
		row[i] += change[i]
	}
}

func (b *builder) addVelocity(momentum kernel.Field, j int, change []float64) {
	row := b.state.Row(momentum, j)
	for i, h := range b.state.Row(kernel.H, j) {
		row[i] += float64(h * change[i])
	}
}

func (b *builder) add(target kernel.Field, change casefile.Field, add adder) {
	b.eachRow(change, plan.Finite, func(j int, values []float64) error {
		add(target, j, values)
		return nil
	})
}

func (b *builder) addCurl(alongX, alongY kernel.Field, psi casefile.Field, add adder) {
	b.eachCurlRow(psi, func(j int, x, y []float64) {
		add(alongX, j, x)
		add(alongY, j, y)
	})
}

// Package initial builds a case's initial state on one block, and checks that it makes sense.
package initial

import (
	"fmt"
	"slices"

	"mrswpar/internal/casefile"
	"mrswpar/internal/comm"
	"mrswpar/internal/model/plan"
	"mrswpar/internal/model/subdomain"
	"mrswpar/kernel"
)

// State is what the set-up needs of the kernel's block.
type State interface {
	subdomain.Fields
	Integral(axis int, field kernel.Field) func(j int) []float64
	Quantity(name string) func(j int, dst []float64)
	TracerRow(k int, part kernel.TracerPart, j int) []float64
	Start()
}

// A Report holds what the user should be told about the initial state.
type Report struct {
	Inputs []string // how each input file was read
	Notes  []string // warnings
}

// builder sets up the initial state. An error on one rank reaches all of them, and from then on the
// builder skips its work, so that only the end needs to look for one.
type builder struct {
	subdomain.Subdomain
	Report
	state    State
	inputRow func(field kernel.Field, j int) []float64
	bottom   func(j int) []float64
	// fieldInterpolated is true if ha, hb, a or b came from a file with another grid.
	fieldInterpolated bool
	// fieldHasSeam is true once a flux function has been found not to repeat.
	fieldHasSeam bool
	err          error
}

// Build fills in the initial state, and readies the kernel for its first step. inputRow says where to store
// each row of a field that the case gives. Build is collective, and an error means that the case is wrong.
func Build(own subdomain.Subdomain, state State, inputRow func(field kernel.Field, j int) []float64) (Report, error) {
	b := &builder{Subdomain: own, state: state, inputRow: inputRow, bottom: own.Bottom(state)}
	b.try(b.CheckCoriolis)
	for _, c := range b.Coefficients() {
		if b.IsKept(c) {
			b.set(c.Field, c.Given, c.Rule)
		}
	}
	b.buildState()
	if slices.Contains(b.Config.Uses, kernel.RestH) {
		for field := range kernel.A {
			for j := range b.Block.NY {
				copy(state.Row(kernel.RestH+field, j), state.Row(field, j))
			}
		}
	}
	b.perturb()
	b.setTracers()
	if b.err != nil {
		return Report{Inputs: b.Inputs}, b.err
	}
	state.Start()
	b.checkField()
	b.checkSphere()
	b.checkOutflow()
	b.checkDeformationRadius()
	return b.Report, b.err
}

// try runs work that needs no other rank, and then tells all ranks whether any has failed.
func (b *builder) try(work func() error) {
	if b.err == nil {
		b.err = comm.Agree(b.Comm, work())
	}
}

func (b *builder) note(format string, args ...any) {
	b.Notes = append(b.Notes, fmt.Sprintf(format, args...))
}

// sample runs work with a sampler of a field, if the case gives it.
func (b *builder) sample(field casefile.Field, work func(*sampler) error) {
	if !field.Given() {
		return
	}
	b.try(func() error {
		s, err := b.newSampler(field)
		if err != nil {
			return err
		}
		defer s.close()
		b.announce(s)
		return work(s)
	})
}

// eachRow hands use the field's values on each row of the block.
func (b *builder) eachRow(field casefile.Field, r plan.Rule, use func(j int, values []float64) error) {
	b.sample(field, func(s *sampler) error {
		values := make([]float64, b.Block.NX)
		for j := range b.Block.NY {
			if err := s.checkedRow(values, 0, j, r); err != nil {
				return err
			}
			if err := use(j, values); err != nil {
				return err
			}
		}
		return nil
	})
}

func (b *builder) set(target kernel.Field, field casefile.Field, r plan.Rule) {
	b.eachRow(field, r, func(j int, values []float64) error {
		copy(b.inputRow(target, j), values)
		return nil
	})
}

// component is a field of the state, such as hu, that a case gives either whole or divided by the depth, as u.
type component struct {
	target          kernel.Field
	whole, perDepth casefile.Field
}

func (b *builder) buildState() {
	in := b.Case.Initial
	components := []component{{kernel.HU, in.HU, in.U}, {kernel.HV, in.HV, in.V}, {kernel.HA, in.HA, in.A}, {kernel.HB, in.HB, in.B}}
	// If the case gives u, the rows of hu hold u until the depth is known. The same goes for v, a and b.
	for _, c := range components {
		b.set(c.target, c.whole, plan.Finite)
		b.set(c.target, c.perDepth, plan.Finite)
	}
	b.setCurl(in.StreamFunction, kernel.HU, kernel.HV)
	b.setCurl(in.FluxFunction, kernel.HA, kernel.HB)

	b.set(kernel.H, in.H, plan.Positive)
	b.eachRow(in.Level, plan.Finite, func(j int, level []float64) error {
		h, z := b.state.Row(kernel.H, j), b.bottom(j)
		for i := range h {
			h[i] = level[i] - z[i]
		}
		return b.checkDepth(in.Level, j)
	})
	b.solveDepth(in.HeadY, b.AxisY(), kernel.HV, kernel.HB)
	b.solveDepth(in.HeadX, 0, kernel.HU, kernel.HA)

	for _, c := range components {
		lacksDepth := c.perDepth.Given() || in.StreamFunction.Given() && (c.target == kernel.HU || c.target == kernel.HV)
		for j := 0; j < b.Block.NY && lacksDepth; j++ {
			row := b.state.Row(c.target, j)
			for i, h := range b.state.Row(kernel.H, j) {
				row[i] *= h
			}
		}
	}
}

// setCurl sets two fields of the state to −ψ_y and ψ_x, if the case gives ψ.
func (b *builder) setCurl(psi casefile.Field, alongX, alongY kernel.Field) {
	b.eachCurlRow(psi, func(j int, x, y []float64) {
		copy(b.state.Row(alongX, j), x)
		copy(b.state.Row(alongY, j), y)
	})
}

func (b *builder) checkDepth(cause casefile.Field, j int) error {
	for i, h := range b.state.Row(kernel.H, j) {
		if !plan.Positive.Allows(h) {
			return fmt.Errorf("%s gives a depth of %.6g at %s: it must be %s, since the scheme does not handle dry land",
				b.Case.Place(cause.Key()), h, b.Where(i, j), plan.Positive)
		}
	}
	return nil
}

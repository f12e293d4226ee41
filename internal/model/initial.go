package model

import (
	"fmt"
	"slices"

	"mrswpar/internal/casefile"
	"mrswpar/internal/comm"
	"mrswpar/kernel"
)

// builder sets up the initial state. After a failure, which all ranks share,
// its methods do nothing.
type builder struct {
	*Model
	notes []string
	err   error
}

// Initialise builds the case's initial state. An error is the case's fault,
// and the notes are things that the user should know.
func (m *Model) Initialise() (notes []string, err error) {
	b := &builder{Model: m}
	for _, c := range m.coefficients() {
		b.set(c.field, c.given, c.rule)
	}
	b.buildState()
	if slices.Contains(m.config.Uses, kernel.RestH) {
		for field := range kernel.A {
			for j := range m.Block.NY {
				copy(m.state.Row(kernel.RestH+field, j), m.state.Row(field, j))
			}
		}
	}
	b.perturb()
	if b.err != nil {
		return nil, b.err
	}
	m.state.Start()
	m.measureForcing()
	b.checkField()
	b.checkStep()
	return b.notes, b.err
}

// try runs local work and shares its failure.
func (b *builder) try(work func() error) {
	if b.err == nil {
		b.err = comm.Agree(b.Comm, work())
	}
}

func (b *builder) note(format string, args ...any) {
	b.notes = append(b.notes, fmt.Sprintf(format, args...))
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
		if s.file != nil && s.file.Note() != "" {
			b.note("%s: %s", field.Key(), s.file.Note())
		}
		return work(s)
	})
}

// eachRow hands use the field's values on each row of the block.
func (b *builder) eachRow(field casefile.Field, r rule, use func(j int, values []float64) error) {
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

func (b *builder) set(target kernel.Field, field casefile.Field, r rule) {
	b.eachRow(field, r, func(j int, values []float64) error {
		copy(b.state.Row(target, j), values)
		return nil
	})
}

// component is a field of the state that a case gives whole or for each unit of depth.
type component struct {
	target          kernel.Field
	whole, perDepth casefile.Field
}

func (b *builder) buildState() {
	in := b.Case.Initial
	components := []component{{kernel.HU, in.HU, in.U}, {kernel.HV, in.HV, in.V}, {kernel.HA, in.HA, in.A}, {kernel.HB, in.HB, in.B}}
	// While the depth is still one, a row holds whichever of the two was given.
	for _, c := range components {
		b.set(c.target, c.whole, finite)
		b.set(c.target, c.perDepth, finite)
	}
	b.sample(in.FluxFunction, b.differentiate)

	b.set(kernel.H, in.H, positive)
	b.eachRow(in.Level, finite, func(j int, level []float64) error {
		h, z := b.state.Row(kernel.H, j), b.bottom(j)[1:]
		for i := range h {
			h[i] = level[i] - z[i]
		}
		return b.checkDepth(in.Level, j)
	})
	b.solveDepth(in.HeadY, b.axisY(), kernel.HV, kernel.HB)
	b.solveDepth(in.HeadX, 0, kernel.HU, kernel.HA)

	for _, c := range components {
		for j := 0; j < b.Block.NY && c.perDepth.Given(); j++ {
			row := b.state.Row(c.target, j)
			for i, h := range b.state.Row(kernel.H, j) {
				row[i] *= h
			}
		}
	}
}

// differentiate sets the field from its flux function by central differences,
// so that the divergence by central differences is zero.
func (b *builder) differentiate(psi *sampler) error {
	nx, grid := b.Block.NX, b.Case.Grid
	south, here, north := make([]float64, nx+2), make([]float64, nx+2), make([]float64, nx+2)
	for j := -1; j <= b.Block.NY; j++ {
		south, here, north = here, north, south
		pieces := [][2]int{{0, nx}, {-1, 1}, {nx, 1}} // first cell and length
		if j < 0 || j == b.Block.NY {
			pieces = pieces[:1]
		}
		for _, piece := range pieces {
			if err := psi.checkedRow(north[piece[0]+1:][:piece[1]], piece[0], j, finite); err != nil {
				return err
			}
		}
		if j < 1 {
			continue
		}
		ha, hb := b.state.Row(kernel.HA, j-1), b.state.Row(kernel.HB, j-1)
		for i := range nx {
			ha[i], hb[i] = (south[i+1]-north[i+1])/(2*grid.DY()), (here[i+2]-here[i])/(2*grid.DX())
		}
	}
	return nil
}

func (b *builder) perturb() {
	p := b.Case.Perturbation
	for target, change := range []casefile.Field{kernel.H: p.H, kernel.HU: p.HU, kernel.HV: p.HV, kernel.HA: p.HA, kernel.HB: p.HB} {
		b.eachRow(change, finite, func(j int, values []float64) error {
			row := b.state.Row(kernel.Field(target), j)
			for i, value := range values {
				row[i] += value
			}
			return b.checkDepth(change, j)
		})
	}
}

func (b *builder) checkDepth(cause casefile.Field, j int) error {
	for i, h := range b.state.Row(kernel.H, j) {
		if !positive.allows(h) {
			return fmt.Errorf("%s gives a depth of %.6g at %s: it must be %s, since the scheme does not handle dry land",
				b.Case.Place(cause.Key()), h, b.where(i, j), positive)
		}
	}
	return nil
}

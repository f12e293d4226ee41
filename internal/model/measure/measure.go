// Package measure derives output from the state of one block: fields, totals, means and probes.
// It changes nothing in the state, and no bit of its results depends on how the grid is split.
package measure

import (
	"slices"

	"mrswpar/internal/exact"
	"mrswpar/internal/model/plan"
	"mrswpar/internal/model/subdomain"
	"mrswpar/kernel"
)

// State is what measuring needs of the kernel's block.
type State interface {
	subdomain.Fields
	Integral(axis int, field kernel.Field) func(j int) []float64
	Quantity(name string) func(j int, dst []float64)
	Power(term kernel.Term, use func(j int, power []float64))
	Rootless() int64
	TracerPadded(k, j int) []float64
}

// Rows gives the values of a quantity in row j of the block.
type Rows = subdomain.Rows

// A Meter measures one block. Its methods are collective unless they say otherwise.
type Meter struct {
	subdomain.Subdomain
	state  State
	bottom func(j int) []float64
	now    func() float64 // the time of the state
	// fillSources sets the kernel's forces and other sources to their values at a time.
	fillSources func(t float64)

	weights          []float64 // the area of a cell of each row, over DX·DY
	divergenceWeight float64   // the sum of the weights of the cells in the mean divergence
	row              []float64 // scratch

	sums      []exact.Sum // kept, so that Measure allocates little
	means     []mean
	meanRows  []meanRows
	nonFinite []string // the derived fields that NewlyNonFinite has named
	derived   map[string]*derived
	zonal     *zonal
	psi       []float64 // the flux function, once it has been asked for
}

// New returns the meter of a block.
func New(own subdomain.Subdomain, state State, now func() float64, fillSources func(t float64)) *Meter {
	m := &Meter{Subdomain: own, state: state, bottom: own.Bottom(state), now: now, fillSources: fillSources, derived: map[string]*derived{}}
	for j := range own.Block.NY {
		m.weights = append(m.weights, own.Case.Grid.Weight(own.Block.Y0+j))
	}
	m.divergenceWeight, m.row = m.weightOf(m.divergenceCells()), make([]float64, own.Block.NX)
	m.prepareMeans()
	return m
}

// Close releases the meter's group of ranks.
func (m *Meter) Close() {
	if m.zonal != nil {
		m.zonal.ranks.Free()
	}
}

// Bytes is the memory that a block needs for time means, coarsening, derived fields, the flux function and zonal means.
func Bytes(p plan.Plan, columns, rows int) (bytes int64) {
	written, lines := p.Written(), rows*len(p.Case.Average.Fields)
	if p.Case.Output.Coarsen > 1 {
		lines += rows
	}
	if slices.Contains(p.BuiltIns(written...), "flux_function") {
		lines += rows + 1
	}
	for _, name := range written {
		if d, ok := p.Case.FindDerived(name); ok {
			lines += rows*len(sumsToKeep(d.Formula.Inputs())) + len(d.Formula.Inputs()) + 2
		}
	}
	if len(p.Case.Zonal.Fields) > 0 {
		bytes = exact.CompactBytes(rows) + 16*int64(p.Case.Grid.NY)
	}
	return bytes + 8*int64(lines)*int64(columns)
}

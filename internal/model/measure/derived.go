package measure

import (
	"slices"

	"mrswpar/internal/casefile"
	"mrswpar/internal/formula"
	"mrswpar/internal/model/plan"
)

// derived evaluates a formula of [derived]. It is kept from one use to the next, so that a time mean,
// which needs it at every step, allocates little.
type derived struct {
	names    []string // of the built-in quantities that it reads
	evaluate func(dst []float64, cells formula.Cells)
	cells    formula.Cells
	// Prefix sums overwrite one another, so kept holds a copy of each one among the inputs but the last.
	kept         [][]float64
	hasNonFinite bool // some value on this rank has not been finite
}

func (m *Meter) derivedQuantity(field casefile.Derived) Rows {
	d, nx := m.derived[field.Name], m.Block.NX
	if d == nil {
		d = m.newDerived(field.Formula)
		m.derived[field.Name] = d
	}
	inputs := make([]Rows, len(d.names))
	for k, name := range d.names {
		inputs[k] = m.builtIn(name)
		if kept := d.kept[k]; kept != nil {
			for j := range m.Block.NY {
				inputs[k](j, kept[j*nx:][:nx])
			}
			inputs[k] = func(j int, dst []float64) { copy(dst, kept[j*nx:]) }
		}
	}
	return func(j int, dst []float64) {
		for k, input := range inputs {
			input(j, d.cells.Inputs[k])
		}
		m.MoveToRow(&d.cells, j)
		d.cells.T = m.now()
		d.evaluate(dst, d.cells)
		d.hasNonFinite = d.hasNonFinite || !allFinite(dst)
	}
}

func (m *Meter) newDerived(f formula.Formula) *derived {
	d := &derived{names: f.Inputs(), evaluate: f.CellEvaluator(), cells: m.FirstRow(), kept: make([][]float64, len(f.Inputs()))}
	for range d.names {
		d.cells.Inputs = append(d.cells.Inputs, make([]float64, m.Block.NX))
	}
	for _, name := range sumsToKeep(d.names) {
		d.kept[slices.Index(d.names, name)] = make([]float64, m.Block.NX*m.Block.NY)
	}
	return d
}

// sumsToKeep lists all the prefix sums among some built-in quantities but the last.
func sumsToKeep(names []string) []string {
	sums := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !plan.IsPrefixSum(name) })
	return sums[:max(0, len(sums)-1)]
}

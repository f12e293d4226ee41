package measure

import (
	"mrswpar/internal/exact"
	"mrswpar/kernel"
)

// budgetTerms lists the terms whose powers the history holds, in the order of its columns.
func (m *Meter) budgetTerms() []kernel.Term {
	if !m.Case.History.Budget {
		return nil
	}
	return []kernel.Term{kernel.PowerForcing, kernel.PowerDrag, kernel.PowerViscosity, kernel.PowerResistivity, kernel.PowerScheme}
}

// addPowers adds the block's cells to the sums behind the energy budget, one for each of budgetTerms.
func (m *Meter) addPowers(sums []exact.Sum) {
	if !m.Case.History.Budget {
		return
	}
	m.fillSources(m.now())
	for k, term := range m.budgetTerms() {
		m.state.Power(term, func(j int, power []float64) {
			copy(m.row, power)
			m.addByArea(&sums[k], j, m.row)
		})
	}
}

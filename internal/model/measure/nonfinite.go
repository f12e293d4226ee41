package measure

import "slices"

// NewlyNonFinite names the derived fields that have had a value that is not finite, as u/v has where v is 0.
// It names each only once.
func (m *Meter) NewlyNonFinite() []string {
	seen := m.ownNonFinite()
	if len(seen) > 0 {
		m.Comm.Max(seen)
	}
	return m.unreported(seen)
}

// ownNonFinite holds 1 for each derived field that has not been finite in this block, and 0 for the others.
func (m *Meter) ownNonFinite() []float64 {
	seen := make([]float64, len(m.Case.Derived))
	for k, field := range m.Case.Derived {
		if d := m.derived[field.Name]; d != nil && d.hasNonFinite {
			seen[k] = 1
		}
	}
	return seen
}

func (m *Meter) unreported(seen []float64) (names []string) {
	for k, field := range m.Case.Derived {
		if seen[k] > 0 && !slices.Contains(m.nonFinite, field.Name) {
			names, m.nonFinite = append(names, field.Name), append(m.nonFinite, field.Name)
		}
	}
	return names
}

// allFinite uses that 0 times a value is 0 unless the value is infinite or NaN.
func allFinite(values []float64) bool {
	sum := 0.0
	for _, value := range values {
		sum += 0 * value
	}
	return sum == 0
}

package measure

import "slices"

// NewGaps names the derived fields that have had a value that is not finite, as u/v has where v is 0.
// It names each only once.
func (m *Meter) NewGaps() (names []string) {
	fields := m.Case.Derived
	if len(fields) == 0 {
		return nil
	}
	seen := make([]float64, len(fields))
	for k, field := range fields {
		if d := m.derived[field.Name]; d != nil && d.hasGap {
			seen[k] = 1
		}
	}
	m.Comm.Max(seen)
	for k, field := range fields {
		if seen[k] > 0 && !slices.Contains(m.gaps, field.Name) {
			names, m.gaps = append(names, field.Name), append(m.gaps, field.Name)
		}
	}
	return names
}

func allFinite(values []float64) bool {
	poison := 0.0
	for _, value := range values {
		poison += 0 * value
	}
	return poison == 0
}

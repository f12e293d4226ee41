package gridded

import (
	"math"
	"slices"
	"strings"

	"mrswpar/internal/geometry"
)

// A Product is some variables of the file multiplied together, and by a sign.
type Product struct {
	Sign    float64
	Factors []string
}

// slopeLines is how many lines are summed. A potential gains the same along each, so a few are enough.
const slopeLines = 16

// storedGain finds by how much a potential grows from one edge of the domain to the other, by summing its slope,
// which it takes from other variables of the file. That is exact, whereas the potential's own values stop half a
// cell short of each edge. It needs a file that this program wrote, on the same domain.
func (s *Source) storedGain(m *mapping, slopes []Product) (gain float64, found bool) {
	if s.Case() == "" || s.field.X == nil || s.field.Y == nil || !m.hasTheRunsDomain() {
		return 0, false
	}
	length := m.period()
	if radius := s.file.Radius(); radius > 0 {
		if m.role == roleX {
			return 0, false // circles of latitude differ in length
		}
		length *= radius * geometry.Degree
	}
	absent := func(name string) bool { return !slices.Contains(s.file.Variables(), name) }
	k := slices.IndexFunc(slopes, func(p Product) bool { return !slices.ContainsFunc(p.Factors, absent) })
	if k < 0 {
		return 0, false
	}
	lines := min(slopeLines, s.field.X.Length(), s.field.Y.Length())
	products := slices.Repeat([]float64{1}, lines*m.file.length)
	for _, name := range slopes[k].Factors {
		if !s.multiply(products, name, m, lines) {
			return 0, false
		}
	}
	gain = slopes[k].Sign * mean(products) * length
	return gain, !math.IsNaN(gain)
}

// storeSlopes advises storing a potential's slopes, or is empty if they are not known.
func storeSlopes(slopes [2][]Product) string {
	if len(slopes[0]) == 0 || len(slopes[1]) == 0 {
		return ""
	}
	return ", or have the run that writes it write " + strings.Join(slices.Concat(slopes[1][0].Factors, slopes[0][0].Factors), " and ") + " too"
}

// multiply reads some evenly spread lines of the named variable along an axis, and multiplies products by their
// values. It reports whether the file has that variable on the same grid.
func (s *Source) multiply(products []float64, name string, m *mapping, lines int) bool {
	field, err := s.file.Field(name)
	if err != nil || field.X == nil || field.Y == nil || field.Frames() != s.field.Frames() {
		return false
	}
	along, across := field.X, field.Y
	if m.role == roleY {
		along, across = across, along
	}
	frame, values := field.frame(s.frame.number, along, across), make([]float64, m.file.length)
	for k := range lines {
		if along.Length() != len(values) || frame.read((2*k+1)*across.Length()/(2*lines), 0, values) != nil {
			return false
		}
		for i, value := range values {
			products[k*len(values)+i] *= value
		}
	}
	return true
}

// hasTheRunsDomain reports that the file's values are the centres of equal cells that fill the run's axis.
func (m *mapping) hasTheRunsDomain() bool {
	cell := m.period() / float64(m.file.length)
	return math.Abs(m.positions.at(0)-(m.run.Low+cell/2)) < cell/100 && math.Abs(m.positions.at(m.file.length-1)-(m.run.High-cell/2)) < cell/100
}

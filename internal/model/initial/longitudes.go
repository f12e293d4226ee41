package initial

import (
	"fmt"
	"math"
	"slices"
)

// closeLongitudes is the remedy for a formula that does not close round the globe.
const closeLongitudes = "lon runs from -180*deg to 180*deg, so write the distance from a longitude L as mod(lon - L + pi, 2*pi) - pi"

// longitudeWarning looks for a formula that was written as if lon wrapped round, or ran from 0° to 360°.
// A bump at 180° then loses one half, and one at 270° is lost altogether.
func (p *survey) longitudeWarning() string {
	for _, s := range p.components {
		if s.file != nil || !s.field.UsesX() {
			continue
		}
		var jump, lost float64
		for _, row := range p.rows() {
			values := p.circle(s, row)
			jump, lost = max(jump, p.jumpAtSeam(s, row, values)), max(lost, p.peakPastSeam(s, row, values))
		}
		switch {
		case s.isOneOf("flux_function", "stream_function") && p.matters(jump):
			// checkSeams judges these, by the jump in their curl.
		case p.matters(jump):
			return fmt.Sprintf("%s jumps by %.3g at 180°, where the longitudes meet: %s", s.field.Key(), jump, closeLongitudes)
		case p.matters(lost):
			return fmt.Sprintf("%s has a feature between 180° and 360° that the run does not see: %s", s.field.Key(), closeLongitudes)
		}
	}
	return ""
}

// jumpAtSeam is the difference between a formula's values at 180° east and west, on a row whose cells hold these values.
// It is 0 if the row has a step elsewhere that is about as high, as that of lon > 0 has, since the jump is then meant.
func (p *survey) jumpAtSeam(s *sampler, row int, values []float64) float64 {
	ends := make([]float64, 2)
	s.formulaAt(func(end, row int) (x, y float64) { return p.grid.X[end], p.grid.CentreY(row) }, ends, 0, row)
	jump := math.Abs(ends[1] - ends[0])
	for i, value := range values[1:] {
		if math.Abs(value-values[i]) > 0.9*jump {
			return 0
		}
	}
	return jump
}

// peakPastSeam is how far a formula strays from the range of a row's values between 180° and 360°, and comes back.
// One that merely goes on growing, as lon^2 does, has no peak there.
func (p *survey) peakPastSeam(s *sampler, row int, values []float64) float64 {
	past := make([]float64, p.grid.NX/2)
	s.formulaAt(func(column, row int) (x, y float64) { return s.CentreInGrid(p.grid.NX+column, row) }, past, 0, row)
	last := past[len(past)-1]
	return max(slices.Max(past)-max(slices.Max(values), last), min(slices.Min(values), last)-slices.Min(past))
}

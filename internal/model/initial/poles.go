package initial

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"mrswpar/internal/casefile"
	"mrswpar/internal/geometry"
)

// hasMixedForms reports that the other component of a vector is given in another form, as with u and hv.
// Such a vector cannot be judged at a pole.
func (b *builder) hasMixedForms(vector []casefile.Field) bool {
	in := b.Case.Initial
	for _, pair := range [][]casefile.Field{{in.U, in.HV}, {in.HU, in.V}, {in.A, in.HB}, {in.HA, in.B}} {
		if pair[0].Given() && pair[1].Given() && len(vector) == 2 && (vector[0].Key() == pair[0].Key() || vector[1].Key() == pair[1].Key()) {
			return true
		}
	}
	return false
}

// poleWarning looks for a pole at which the field's value depends on the longitude from which one arrives.
func (p *survey) poleWarning() string {
	for end, name := range []string{"south", "north"} {
		if !p.grid.Pole(end) {
			continue
		}
		spread := p.spreadAtPole(end)
		if !p.matters(spread) {
			continue
		}
		subject, remedy := p.keys, "multiply what depends on lon by cos(lat)"
		if len(p.components) == 2 {
			subject, remedy = "the vector of "+subject, "multiply it by cos(lat), or take it from a stream or flux function"
		}
		if p.hasFile() {
			remedy = "smooth the file's rows near the pole"
			if slices.ContainsFunc(p.components, func(s *sampler) bool { return !s.field.Given() }) {
				remedy = "give its other component too, or " + remedy
			}
		}
		return fmt.Sprintf("%s has more than one value at the %s pole, where it varies by %.3g with lon: %s", subject, name, spread, remedy)
	}
	return ""
}

// spreadAtPole is how much the field varies with longitude at a pole. A formula is evaluated there. A file has no
// value there, so the row nearest the pole is used, but only if the next row varies in much the same way. If the
// field is smooth at the pole, the next row varies three times as much. If it is noisy, the two are unrelated.
func (p *survey) spreadAtPole(end int) float64 {
	if !p.hasFile() {
		return p.spread(end, func(s *sampler) []float64 {
			values := make([]float64, p.grid.NX)
			s.formulaAt(func(column, _ int) (x, y float64) { return p.grid.CentreX(column), p.grid.Y[end] }, values, 0, 0)
			return values
		})
	}
	last := end * (p.grid.NY - 1)
	spread := p.spread(end, func(s *sampler) []float64 { return p.circle(s, last) })
	change := p.spread(end, func(s *sampler) []float64 {
		values := p.circle(s, last+1-2*end)
		return floats.SubTo(values, values, p.circle(s, last))
	})
	if change > spread/3 {
		return 0
	}
	return spread
}

func (p *survey) hasFile() bool {
	return slices.ContainsFunc(p.components, func(s *sampler) bool { return s.file != nil })
}

// spread is how much the field varies on a circle near a pole. East and north turn with the longitude,
// so a vector is first turned to fixed axes.
func (p *survey) spread(end int, circle func(*sampler) []float64) (spread float64) {
	var parts [][]float64
	for _, s := range p.components {
		parts = append(parts, circle(s))
	}
	for i := 0; i < p.grid.NX && len(parts) == 2; i++ {
		sin, cos := math.Sincos(p.grid.CentreX(i) * geometry.Degree)
		east, poleward := parts[0][i], float64(2*end-1)*parts[1][i]
		parts[0][i], parts[1][i] = east*cos-poleward*sin, east*sin+poleward*cos
	}
	for _, part := range parts {
		spread = max(spread, slices.Max(part)-slices.Min(part))
	}
	return spread
}

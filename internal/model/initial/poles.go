package initial

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"mrswpar/internal/boundary"
	"mrswpar/internal/casefile"
	"mrswpar/internal/geometry"
)

// poleTolerance is how much a field may vary round a pole, relative to how much it varies over the
// sphere, before it brings a warning.
const poleTolerance = 0.01

// checkPoles warns of each field whose value at a pole depends on the longitude from which one arrives.
// It needs only a few rows of the whole grid, so one rank does it.
func (b *builder) checkPoles() {
	if !b.HasEdge(boundary.Pole) {
		return
	}
	b.try(func() error {
		if b.Comm.Rank() > 0 {
			return nil
		}
		for _, field := range b.Scalars() {
			if err := b.checkAtPoles(field); err != nil {
				return err
			}
		}
		for _, vector := range b.vectors() {
			if err := b.checkAtPoles(vector[:]...); err != nil {
				return err
			}
		}
		return nil
	})
}

// vectors lists the case's Vectors that can be judged. One whose components are given in different forms,
// as u and hv are, cannot.
func (b *builder) vectors() [][2]casefile.Field {
	in := b.Case.Initial
	mixed := func(v, rival [2]casefile.Field) bool {
		return v[0].Given() && rival[1].Given() || v[1].Given() && rival[0].Given()
	}
	var skipped []string
	for _, forms := range [][2][2]casefile.Field{{{in.U, in.V}, {in.HU, in.HV}}, {{in.A, in.B}, {in.HA, in.HB}}} {
		if mixed(forms[0], forms[1]) {
			skipped = append(skipped, keysOf(forms[0][:]), keysOf(forms[1][:]))
		}
	}
	return slices.DeleteFunc(b.Vectors(), func(v [2]casefile.Field) bool { return slices.Contains(skipped, keysOf(v[:])) })
}

func keysOf(fields []casefile.Field) string {
	var keys []string
	for _, field := range fields {
		if field.Given() {
			keys = append(keys, field.Key())
		}
	}
	return strings.Join(keys, " and ")
}

// checkAtPoles takes a scalar, or the eastward and northward components of a vector.
func (b *builder) checkAtPoles(components ...casefile.Field) error {
	if !slices.ContainsFunc(components, func(f casefile.Field) bool { return !f.IsZero() }) ||
		slices.ContainsFunc(components, func(f casefile.Field) bool { return f.Formula().UsesNoise() }) {
		return nil
	}
	field := polarField{grid: b.Case.Grid}
	for _, component := range components {
		s, err := b.newSampler(component)
		if err != nil {
			return err
		}
		defer s.close()
		field.components = append(field.components, s)
	}
	least, largest := field.extent()
	for end, name := range []string{"south", "north"} {
		if !b.Case.Grid.Pole(end) {
			continue
		}
		spread := field.spreadAtPole(end)
		if !(spread > poleTolerance*(largest-least) && spread > 1e-9*max(-least, largest)) {
			continue
		}
		subject, remedy := keysOf(components), "multiply what depends on lon by cos(lat)"
		if len(components) == 2 {
			subject, remedy = "the vector of "+subject, "multiply it by cos(lat), or take it from a stream or flux function"
		}
		if field.hasFile() {
			remedy = "smooth the file's rows near the pole"
		}
		b.note("%s has more than one value at the %s pole, where it varies by %.3g with lon: %s", subject, name, spread, remedy)
		break
	}
	return field.err
}

// A polarField samples a scalar or a vector on whole circles of latitude.
type polarField struct {
	grid       geometry.Grid
	components []*sampler
	err        error
}

func (p *polarField) circle(s *sampler, row int) []float64 {
	values := make([]float64, p.grid.NX)
	if p.err == nil {
		p.err = s.row(values, 0, row)
	}
	return values
}

// extent estimates the least and the largest value from a few rows. That of a vector includes 0.
func (p *polarField) extent() (least, largest float64) {
	const rows = 32
	if len(p.components) == 1 {
		least, largest = math.Inf(1), math.Inf(-1)
	}
	for _, s := range p.components {
		for k := range rows + 1 {
			values := p.circle(s, k*(p.grid.NY-1)/rows)
			least, largest = min(least, slices.Min(values)), max(largest, slices.Max(values))
		}
	}
	return least, largest
}

// spreadAtPole is how much the field varies with longitude at a pole. A formula is evaluated there. A file has no
// value there, so the row nearest the pole is used, but only if the next row varies in much the same way. If the
// field is smooth at the pole, the next row varies three times as much. If it is noisy, the two are unrelated.
func (p *polarField) spreadAtPole(end int) float64 {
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

func (p *polarField) hasFile() bool {
	return slices.ContainsFunc(p.components, func(s *sampler) bool { return s.file != nil })
}

// spread is how much the field varies on a circle near a pole. East and north turn with the longitude,
// so a vector is first turned to fixed axes.
func (p *polarField) spread(end int, circle func(*sampler) []float64) (spread float64) {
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

package initial

import (
	"math"
	"slices"
	"strings"

	"mrswpar/internal/casefile"
	"mrswpar/internal/formula"
	"mrswpar/internal/geometry"
)

// checkSphere warns of each field that has no single value at a pole, or does not close round the globe.
// It needs only a few rows of the whole grid, so one rank does it.
func (b *builder) checkSphere() {
	if !b.Case.Grid.Spherical() {
		return
	}
	b.try(func() error {
		if b.Comm.Rank() > 0 {
			return nil
		}
		for _, field := range b.Scalars() {
			if err := b.checkOnSphere(field); err != nil {
				return err
			}
		}
		for _, vector := range b.Vectors() {
			if err := b.checkOnSphere(vector[:]...); err != nil {
				return err
			}
		}
		return nil
	})
}

// checkOnSphere takes a scalar, or the eastward and northward components of a vector. It gives at most one warning.
func (b *builder) checkOnSphere(components ...casefile.Field) error {
	if !slices.ContainsFunc(components, func(f casefile.Field) bool { return !f.IsZero() }) ||
		slices.ContainsFunc(components, func(f casefile.Field) bool { return f.Formula().UsesNoise() }) {
		return nil
	}
	field := &survey{grid: b.Case.Grid, keys: keysOf(components)}
	for _, component := range components {
		s, err := b.newSampler(component)
		if err != nil {
			return err
		}
		defer s.close()
		field.components = append(field.components, s)
	}
	// Forcing often starts from zero, so later times are tried too. These fractions of the run are unlikely to be whole periods.
	fractions := []float64{0}
	if slices.ContainsFunc(components, casefile.Field.UsesT) {
		fractions = append(fractions, 0.0137, 0.382, 0.929)
	}
	for _, fraction := range fractions {
		field.moveTo(fraction * b.Case.Time.End)
		warning := field.longitudeWarning()
		if warning == "" && !b.hasMixedForms(components) {
			warning = field.poleWarning()
		}
		if warning != "" {
			b.note("%s", warning)
			break
		}
	}
	return field.err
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

// A survey samples a scalar or a vector on whole circles of latitude.
type survey struct {
	grid           geometry.Grid
	keys           string
	components     []*sampler
	least, largest float64 // of the values in the sampled rows; for a vector they include 0
	err            error
}

// rows lists the few rows that stand for the whole grid.
func (p *survey) rows() (rows []int) {
	const intervals = 32
	for k := range intervals + 1 {
		rows = append(rows, k*(p.grid.NY-1)/intervals)
	}
	return slices.Compact(rows)
}

// moveTo sets the time at which formulas are evaluated, and estimates the field's range then.
func (p *survey) moveTo(time float64) {
	p.least, p.largest = 0, 0
	if len(p.components) == 1 {
		p.least, p.largest = math.Inf(1), math.Inf(-1)
	}
	for _, s := range p.components {
		evaluate := s.field.Formula().CellEvaluator()
		s.evaluate = func(dst, x, y []float64, first int64) {
			evaluate(dst, formula.Cells{X: x, Y: y, First: first, T: time})
		}
		for _, row := range p.rows() {
			values := p.circle(s, row)
			p.least, p.largest = min(p.least, slices.Min(values)), max(p.largest, slices.Max(values))
		}
	}
}

// matters reports whether a difference is over a hundredth of the field's range, and well above round-off.
func (p *survey) matters(difference float64) bool {
	return difference > 0.01*(p.largest-p.least) && difference > 1e-9*max(-p.least, p.largest)
}

func (p *survey) circle(s *sampler, row int) []float64 {
	values := make([]float64, p.grid.NX)
	if p.err == nil {
		p.err = s.row(values, 0, row)
	}
	return values
}

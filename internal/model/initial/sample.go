package initial

import (
	"fmt"
	"slices"
	"strings"

	"mrswpar/internal/boundary"
	"mrswpar/internal/casefile"
	"mrswpar/internal/gridded"
	"mrswpar/internal/model/plan"
	"mrswpar/internal/model/subdomain"
)

// sampler evaluates a field of the case on the block's cells and beyond.
type sampler struct {
	*subdomain.Subdomain
	field    casefile.Field
	file     *gridded.Source
	evaluate func(dst, x, y []float64, firstCell int64)
	x, y     []float64
}

// formulaSampler serves a field that does not come from a file.
func (b *builder) formulaSampler(field casefile.Field) *sampler {
	return &sampler{Subdomain: &b.Subdomain, field: field, evaluate: field.Evaluator()}
}

func (b *builder) newSampler(field casefile.Field) (*sampler, error) {
	s := b.formulaSampler(field)
	path, variable, time, isFile := field.File()
	if !isFile {
		return s, nil
	}
	request := gridded.Request{
		Path: path, Variable: variable, Time: time, Date: field.Date(),
		Potential: s.isOneOf("flux_function", "stream_function"),
		Component: s.isOneOf("u", "v", "a", "b", "hu", "hv", "ha", "hb", "force_x", "force_y"),
	}
	if variable == "flux_function" {
		request.Slopes = fluxFunctionSlopes()
	}
	e := b.Case.Boundary
	var err error
	s.file, err = gridded.Open(request, gridded.Grid{Grid: b.Case.Grid, Edges: [2][2]boundary.Kind{{e.West, e.East}, {e.South, e.North}}})
	return s, s.blame(err)
}

// fluxFunctionSlopes gives ψ_x = hb and ψ_y = −ha as a run may have stored them beside ψ. Summing them gives the mean flux exactly.
func fluxFunctionSlopes() [2][]gridded.Product {
	return [2][]gridded.Product{
		{{Sign: 1, Factors: []string{"hb"}}, {Sign: 1, Factors: []string{"h", "b"}}},
		{{Sign: -1, Factors: []string{"ha"}}, {Sign: -1, Factors: []string{"h", "a"}}},
	}
}

// isOneOf reports whether the field's key has one of these names, in any table.
func (s *sampler) isOneOf(names ...string) bool {
	_, name, _ := strings.Cut(s.field.Key(), ".")
	return slices.Contains(names, name)
}

func (s *sampler) close() {
	if s.file != nil {
		_ = s.file.Close() // it was only read
	}
}

func (s *sampler) blame(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", s.Case.Place(s.field.Key()), err)
}

// inside maps a column or row past the domain to the one that its ghosts copy.
func (s *sampler) inside(axis, index int) int {
	columns, rows := s.Shape()
	length := [2]int{columns, rows}[axis]
	if s.Edges()[axis][0] == boundary.Joined {
		return (index%length + length) % length
	}
	return min(max(index, 0), length-1)
}

// row fills dst from the cell centres of a row of the whole grid, from a column on.
func (s *sampler) row(dst []float64, column, row int) error {
	if s.file != nil {
		return s.blame(s.file.Row(dst, column, row, gridded.Centres))
	}
	s.formulaRow(dst, column, row)
	return nil
}

func (s *sampler) formulaRow(dst []float64, column, row int) {
	s.formulaAt(s.CentreInGrid, dst, column, row)
}

// formulaAt evaluates the formula at one point of each cell. Random noise is a function of the cell's
// index in the grid. A ghost takes the index of the cell that it copies, so it is evaluated by itself.
func (s *sampler) formulaAt(point func(column, row int) (x, y float64), dst []float64, column, row int) {
	columns, _ := s.Shape()
	for len(dst) > 0 {
		n := 1
		if column >= 0 && column < columns {
			n = min(len(dst), columns-column)
		}
		s.x, s.y = s.x[:0], s.y[:0]
		for i := range n {
			x, y := point(column+i, row)
			s.x, s.y = append(s.x, x), append(s.y, y)
		}
		s.evaluate(dst[:n], s.x, s.y, int64(s.inside(1, row))*int64(columns)+int64(s.inside(0, column)))
		dst, column = dst[n:], column+n
	}
}

// checkedRow is like row, but i and j count from the block's corner, and a value that the rule forbids is an error.
func (s *sampler) checkedRow(dst []float64, i, j int, r plan.Rule) error {
	if err := s.row(dst, s.Block.X0+i, s.Block.Y0+j); err != nil {
		return err
	}
	for k, value := range dst {
		if !r.Allows(value) {
			return s.refuse(value, s.Where(i+k, j), r)
		}
	}
	return nil
}

// cornerRow fills dst from the south-west corners of a row of cells of the whole grid, from a column on.
// The field must be a flux or stream function of a 2-D run.
func (s *sampler) cornerRow(dst []float64, column, row int) error {
	if s.file != nil {
		return s.blame(s.file.Row(dst, column, row, gridded.Corners))
	}
	s.formulaAt(s.corner, dst, column, row)
	for k, value := range dst {
		if !plan.Finite.Allows(value) {
			return s.refuse(value, s.WhereAt(s.corner(column+k, row)), plan.Finite)
		}
	}
	return nil
}

func (s *sampler) corner(column, row int) (x, y float64) {
	return s.Case.Grid.FaceX(column), s.Case.Grid.FaceY(row)
}

func (s *sampler) refuse(value float64, where string, r plan.Rule) error {
	return fmt.Errorf("%s is %.6g at %s: it must be %s", s.Case.Place(s.field.Key()), value, where, r)
}

// announce records how the field's file is read, and warns of what had to be guessed.
func (b *builder) announce(s *sampler) {
	if s.file == nil {
		return
	}
	line := s.field.Key() + ": " + s.file.Summary()
	if slices.Contains(b.Inputs, line) {
		return
	}
	b.Inputs = append(b.Inputs, line)
	for _, warning := range s.file.Warnings() {
		b.note("%s: %s", s.field.Key(), warning)
	}
	if _, variable, _, _ := s.field.File(); variable == "flux_function" && s.file.Case() != "" && !strings.Contains(s.file.Case(), `variant = "fine"`) {
		b.note(`%s: the run that wrote it was not "fine", so its field had a divergence, which no flux function can hold: this field may differ from that by a tenth`,
			s.field.Key())
	}
	if s.file.Interpolated() && s.isOneOf("ha", "hb", "a", "b") {
		b.fieldInterpolated = true
	}
}

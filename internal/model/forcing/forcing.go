// Package forcing fills in the kernel's sources that change with time: forces, stirring, the mass
// source, the target depth and the tracers' sources.
package forcing

import (
	"fmt"
	"slices"

	"mrswpar/internal/comm"
	"mrswpar/internal/formula"
	"mrswpar/internal/model/plan"
	"mrswpar/internal/model/stir"
	"mrswpar/internal/model/subdomain"
	"mrswpar/kernel"
)

// A changingSource is a field of the kernel that is filled in before each stage, with what the case gives
// for it plus any stirring.
type changingSource struct {
	plan.Coefficient                       // a tracer's source has no Field
	row              func(j int) []float64 // the kernel's memory
	sheet            *formula.Sheet        // if the case gives a formula
	read             []float64             // the block's values, if the case gives a file
}

// State gives the kernel's own memory for the rows of its sources.
type State interface {
	subdomain.Fields
	TracerRow(k int, part kernel.TracerPart, j int) []float64
}

// A Driver holds one block's sources that change with time.
type Driver struct {
	subdomain.Subdomain
	state State

	sources []changingSource
	stirrer *stir.Stirrer

	start, end float64 // of the present or the latest step
	// broken is true if the target depth was not positive. Other bad values show in the state.
	broken bool
}

// New prepares the sources of a block.
func New(own subdomain.Subdomain, state State) *Driver {
	d := &Driver{Subdomain: own, state: state}
	for _, c := range d.Sources() {
		if !d.Changes(c) {
			continue
		}
		s := changingSource{Coefficient: c, row: func(j int) []float64 { return state.Row(c.Field, j) }}
		if plan.IsFile(c.Given) {
			s.read = make([]float64, d.Block.NX*d.Block.NY)
		} else if !c.Given.IsZero() {
			s.sheet = c.Given.Formula().Sheet(d.Patch())
		}
		d.sources = append(d.sources, s)
	}
	for k, tracer := range d.Case.Tracers {
		if tracer.Source.UsesT() {
			d.sources = append(d.sources, changingSource{
				Coefficient: plan.Coefficient{Given: tracer.Source, Rule: plan.Finite},
				row:         func(j int) []float64 { return state.TracerRow(k, kernel.TracerSource, j) },
				sheet:       tracer.Source.Formula().Sheet(d.Patch()),
			})
		}
	}
	if d.Stirs(kernel.ForceX) {
		grid, b := d.Case.Grid, d.Block
		x, y := fromEdge(grid.DX(), b.X0, b.NX), fromEdge(grid.DY(), b.Y0, b.NY)
		if grid.OneD {
			x, y = []float64{0}, fromEdge(grid.DY(), b.X0, b.NX)
		}
		d.stirrer = stir.New(d.Case.Stirring, x, y)
	}
	return d
}

// Broken reports that the target depth has not been positive somewhere in the block.
func (d *Driver) Broken() bool { return d.broken }

// fromEdge gives the distances of some cells' centres from the domain's lower edge.
func fromEdge(spacing float64, first, count int) []float64 {
	distances := make([]float64, count)
	for k := range distances {
		distances[k] = (float64(first+k) + 0.5) * spacing
	}
	return distances
}

// Bytes is the memory of a block's Driver.
func Bytes(p plan.Plan, columns, rows int) (bytes int64) {
	if p.Case.Grid.OneD {
		columns, rows = rows, columns
	}
	for _, c := range p.Sources() {
		switch {
		case !p.Changes(c):
		case plan.IsFile(c.Given):
			bytes += 8 * int64(columns) * int64(rows)
		default:
			bytes += c.Given.Formula().SheetBytes(columns, rows)
		}
	}
	for _, tracer := range p.Case.Tracers {
		if tracer.Source.UsesT() {
			bytes += tracer.Source.Formula().SheetBytes(columns, rows)
		}
	}
	if p.Stirs(kernel.ForceX) {
		bytes += stir.Bytes(p.Case.Stirring, columns, rows)
	}
	return bytes
}

// InputRow is row j of a field as the set-up fills it and a checkpoint keeps it. That is the kernel's own
// row, unless stirring is added to values from a file.
func (d *Driver) InputRow(field kernel.Field, j int) []float64 {
	for _, s := range d.sources {
		if s.Field == field && s.read != nil {
			return s.read[j*d.Block.NX:][:d.Block.NX]
		}
	}
	return d.state.Row(field, j)
}

// BeginStep sets the times between which the stages of the next step lie.
func (d *Driver) BeginStep(start, end float64) { d.start, d.end = start, end }

// FillStage fills in the changing sources for a stage at a fraction of the step.
func (d *Driver) FillStage(fraction float64) {
	d.SetTime(d.stageTime(fraction))
	for _, s := range d.sources {
		for j := 0; j < d.Block.NY && s.Rule == plan.Positive; j++ {
			d.broken = d.broken || !allPositive(s.row(j))
		}
	}
}

// stageTime is the time of a stage, moved just inside the step if it lies at either end. If a source
// jumps where two steps meet, each step then sees its own side of the jump. It also keeps a formula
// such as sin(t)/t from being evaluated at t = 0.
func (d *Driver) stageTime(fraction float64) float64 {
	dt := d.end - d.start
	inset := min(float64(4e-15*d.end)+float64(1e-13*dt), dt/4)
	return min(max(d.start+float64(fraction*dt), d.start+inset), d.end-inset)
}

// SetTime fills in the changing sources for time t. It has no effect on later steps.
func (d *Driver) SetTime(t float64) {
	if d.stirrer != nil {
		d.stirrer.SetTime(t)
	}
	for _, s := range d.sources {
		if s.sheet != nil {
			s.sheet.SetTime(t)
		}
		for j := range d.Block.NY {
			d.fillSource(&s, j, s.row(j))
		}
	}
}

func (d *Driver) fillSource(s *changingSource, j int, row []float64) {
	axis, first := int(s.Field-kernel.ForceX), j*len(row)
	switch {
	case s.sheet != nil:
		s.sheet.Row(j, row)
	case s.read != nil:
		copy(row, s.read[first:])
	default:
		d.stirrer.Set(axis, first, row)
		return
	}
	if d.Stirs(s.Field) {
		d.stirrer.Add(axis, first, row)
	}
}

func allPositive(values []float64) bool {
	for _, value := range values {
		if !(value > 0) {
			return false
		}
	}
	return true
}

// Check looks for a value that a changing source may not take, such as NaN, at the stages of the
// present step. It is collective.
func (d *Driver) Check() error {
	if d.end == 0 {
		return nil
	}
	for _, fraction := range []float64{0, 0.5, 1} {
		d.SetTime(d.stageTime(fraction))
		for _, s := range d.sources {
			if err := comm.Agree(d.Comm, d.checkRows(s, d.start+float64(fraction*(d.end-d.start)))); err != nil {
				return err
			}
		}
	}
	return nil
}

func (d *Driver) checkRows(s changingSource, t float64) error {
	for j := range d.Block.NY {
		row := s.row(j)
		if i := slices.IndexFunc(row, func(value float64) bool { return !s.Rule.Allows(value) }); i >= 0 {
			return fmt.Errorf("%s is %.6g at %s, t = %.6g: it must be %s at all times; change the formula",
				d.Case.Place(s.Given.Key()), row[i], d.Where(i, j), t, s.Rule)
		}
	}
	return nil
}

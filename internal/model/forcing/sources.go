// Package forcing fills in the kernel's sources that change with time: forces, stirring, the mass
// source and the target depth.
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

// A changingSource is a field of the kernel that is filled in before each step, with what the case gives
// for it plus any stirring.
type changingSource struct {
	plan.Coefficient
	sheet *formula.Sheet // if the case gives a formula
	read  []float64      // the block's values, if the case gives a file
}

// A Driver holds one block's sources that change with time.
type Driver struct {
	subdomain.Subdomain
	state subdomain.Fields

	sources []changingSource
	stirrer *stir.Stirrer
	time    float64 // of the values in the kernel; 0 until there are any
	// broken is true if the target depth is not positive. Other bad values show in the state.
	broken bool
}

// New prepares the sources of a block.
func New(own subdomain.Subdomain, state subdomain.Fields) *Driver {
	d := &Driver{Subdomain: own, state: state}
	for _, c := range d.Sources() {
		if !d.Changes(c) {
			continue
		}
		s := changingSource{Coefficient: c}
		if plan.IsFile(c.Given) {
			s.read = make([]float64, d.Block.NX*d.Block.NY)
		} else if !c.Given.IsZero() {
			s.sheet = c.Given.Formula().Sheet(d.Patch())
		}
		d.sources = append(d.sources, s)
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

// SetTime fills in the changing sources for time t.
func (d *Driver) SetTime(t float64) {
	if d.time = t; d.stirrer != nil {
		d.stirrer.SetTime(t)
	}
	for _, s := range d.sources {
		if s.sheet != nil {
			s.sheet.SetTime(t)
		}
		for j := range d.Block.NY {
			row := d.state.Row(s.Field, j)
			d.fillSource(&s, j, row)
			d.broken = d.broken || s.Rule == plan.Positive && !allPositive(row)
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

// Check looks for a value of a changing source that breaks its rule, in the kernel's present rows.
func (d *Driver) Check() error {
	if d.time == 0 {
		return nil
	}
	for _, s := range d.sources {
		var err error
		for j := 0; j < d.Block.NY && err == nil; j++ {
			row := d.state.Row(s.Field, j)
			if i := slices.IndexFunc(row, func(value float64) bool { return !s.Rule.Allows(value) }); i >= 0 {
				err = fmt.Errorf("%s is %.6g at %s, t = %.6g: it must be %s at all times; change the formula",
					d.Case.Place(s.Given.Key()), row[i], d.Where(i, j), d.time, s.Rule)
			}
		}
		if err = comm.Agree(d.Comm, err); err != nil {
			return err
		}
	}
	return nil
}

// GivenRows gives a source without its stirring, and the sheet behind that if there is one.
func (d *Driver) GivenRows(field kernel.Field) (subdomain.Rows, *formula.Sheet) {
	for _, s := range d.sources {
		if s.Field == field && s.sheet != nil {
			return s.sheet.Row, s.sheet
		}
	}
	return func(j int, dst []float64) { copy(dst, d.InputRow(field, j)) }, nil
}

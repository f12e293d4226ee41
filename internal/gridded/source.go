// Package gridded samples a variable of a NetCDF file on a run's cells.
//
// Values on the run's own grid are copied bit for bit. From another grid they
// are interpolated bilinearly between cell centres, and held constant across
// the outer half cells. A variable that lacks x or y is repeated along it.
// A cell's value never depends on which other cells are read.
package gridded

import (
	"fmt"
	"slices"
	"strings"

	"mrswpar/io/netcdf"
)

// Grid is a run's grid. A 1-D run has only Y and NY.
type Grid struct {
	X, Y   [2]float64
	NX, NY int
	OneD   bool
}

// Source is a variable that is open for sampling, by one goroutine at a time.
type Source struct {
	file *netcdf.File
	// name says which variable of which file, for messages.
	name     string
	encoding encoding
	// along runs with a row of the run's storage, and across from row to row.
	along, across *axis
	window        window

	// stencils are those of the columns from firstStencil on.
	stencils     []stencil
	firstStencil int
}

// Open opens a variable at the given time, or at its last if time is nil.
func Open(path, variable string, time *float64, grid Grid) (*Source, error) {
	file, err := netcdf.Open(path)
	if err != nil {
		return nil, err
	}
	s := &Source{file: file, name: variable + " in " + path}
	v, err := file.Variable(variable)
	if err == nil {
		if err = s.prepare(v, time, grid); err != nil {
			err = fmt.Errorf("%s: %w", s.name, err)
		}
	}
	if err != nil {
		_ = file.Close()
		return nil, err
	}
	return s, nil
}

func (s *Source) prepare(v *netcdf.Variable, time *float64, grid Grid) (err error) {
	if s.encoding, err = encodingOf(v); err != nil {
		return err
	}
	dimensions, err := identify(s.file, v, grid)
	if err != nil {
		return err
	}
	start := make([]int, len(dimensions))
	if err := chooseTime(s.file, dimensions, time, start); err != nil {
		return err
	}
	y := netcdf.Axis{Cells: grid.NY, Low: grid.Y[0], High: grid.Y[1]}
	x := netcdf.Axis{Cells: grid.NX, Low: grid.X[0], High: grid.X[1]}
	if grid.OneD {
		x = netcdf.Axis{Cells: 1}
	}
	if s.along, err = newAxis(dimensions, roleX, x); err != nil {
		return err
	}
	if s.across, err = newAxis(dimensions, roleY, y); err != nil {
		return err
	}
	if grid.OneD {
		s.along, s.across = s.across, s.along
	}
	s.window = window{variable: v, start: start, along: s.along, across: s.across}
	return nil
}

// Close releases the file.
func (s *Source) Close() error { return s.file.Close() }

// Note says that the values are interpolated, or is "" if they are copied.
func (s *Source) Note() string {
	if s.along.coordinates == nil && s.across.coordinates == nil {
		return ""
	}
	var from, to []string
	for _, a := range []*axis{s.along, s.across} {
		if a.dimension >= 0 {
			from, to = append(from, fmt.Sprint(a.length)), append(to, fmt.Sprint(a.run.Cells))
		}
	}
	return fmt.Sprintf("%s is on another grid: interpolating linearly from its %s cells to the run's %s",
		s.name, strings.Join(from, "×"), strings.Join(to, "×"))
}

// Row fills dst with the cells of a row from the given column on. They must lie
// inside the domain. A 1-D run is one row whose columns run along y. Rows are
// quickest in ascending order, over the same columns.
func (s *Source) Row(dst []float64, column, row int) error {
	if column < 0 || column+len(dst) > s.along.run.Cells || row < 0 || row >= s.across.run.Cells {
		return fmt.Errorf("%s: %d cells from column %d of row %d are not all in the domain", s.name, len(dst), column, row)
	}
	across, err := s.across.stencil(row)
	if err != nil {
		return err
	}
	for len(dst) > 0 {
		if err := s.findStencils(column, len(dst)); err != nil {
			return err
		}
		stencils := s.stencils[:min(len(dst), len(s.stencils))]
		if err := s.window.cover(reach(stencils[0], stencils[len(stencils)-1]), reach(across, across)); err != nil {
			return err
		}
		for i, along := range stencils {
			var present bool
			if dst[i], present = s.sample(along, across); !present {
				return s.missing(column+i, row)
			}
		}
		dst, column = dst[len(stencils):], column+len(stencils)
	}
	return nil
}

// findStencils makes s.stencils start at a column, and go on for as many of
// the next n as one window can serve.
func (s *Source) findStencils(column, n int) error {
	if column != s.firstStencil {
		s.stencils, s.firstStencil = s.stencils[:0], column
	}
	n = min(n, maxSpan)
	s.stencils = slices.Grow(s.stencils, max(n-len(s.stencils), 0))
	for len(s.stencils) < n {
		next, err := s.along.stencil(column + len(s.stencils))
		if err != nil {
			return err
		}
		if len(s.stencils) > 0 && reach(s.stencils[0], next).length() > maxSpan {
			break
		}
		s.stencils = append(s.stencils, next)
	}
	return nil
}

// sample gives a cell's value, and false if it would use a missing one.
func (s *Source) sample(along, across stencil) (float64, bool) {
	value, present := s.sampleRow(along, across.index)
	if across.weight == 0 || !present {
		return value, present
	}
	next, present := s.sampleRow(along, across.index+1)
	return blend(value, next, across.weight), present
}

func (s *Source) sampleRow(along stencil, row int) (float64, bool) {
	value, present := s.encoding.decode(s.window.at(along.index, row))
	if along.weight == 0 || !present {
		return value, present
	}
	next, present := s.encoding.decode(s.window.at(along.index+1, row))
	return blend(value, next, along.weight), present
}

// blend keeps a constant exactly. The conversion forbids a fused multiply-add.
func blend(a, b, weight float64) float64 { return a + float64(weight*(b-a)) }

func (s *Source) missing(column, row int) error {
	place := fmt.Sprintf("%s = %.6g", s.along.role, s.along.run.Centre(column))
	if s.across.role == roleY {
		place += fmt.Sprintf(", y = %.6g", s.across.run.Centre(row))
	}
	return fmt.Errorf("%s has a missing value (a fill value, NaN or infinity) where the run needs one, at %s: fill the gaps, or shrink the domain",
		s.name, place)
}

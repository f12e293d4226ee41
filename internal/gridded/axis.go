package gridded

import (
	"fmt"
	"math"

	"mrswpar/io/netcdf"
)

// stencil says how a cell draws on the file along one axis: on the value at
// index, and with the given weight on the next. A weight of 0 leaves that out.
type stencil struct {
	index  int
	weight float64
}

// end is the index after the last that the stencil uses.
func (s stencil) end() int {
	if s.weight == 0 {
		return s.index + 1
	}
	return s.index + 2
}

// axis maps the run's cells along x or y to the file's.
type axis struct {
	role role
	run  netcdf.Axis
	// dimension is -1, and length 1, if the variable is constant along the axis.
	dimension, length int
	// coordinates is nil if the file has the run's cells, perhaps reversed.
	coordinates *coordinates
	reversed    bool
	// snap is how near to a file's centre a cell takes that value alone.
	snap float64
}

func newAxis(dimensions []dimension, r role, run netcdf.Axis) (*axis, error) {
	a := &axis{role: r, run: run, dimension: indexOf(dimensions, r), length: 1}
	if a.dimension < 0 {
		return a, nil
	}
	d := dimensions[a.dimension]
	a.length = d.length
	if d.coordinate == nil {
		if d.length != run.Cells {
			return nil, fmt.Errorf("it has %d values along %s and no coordinates for them, but grid.n%s = %d: add the coordinates, or match the grid",
				d.length, d.name, r, run.Cells)
		}
		return a, nil
	}

	// Doubles that were once float32, or were printed, still mean the same grid.
	extent, width := max(math.Abs(run.Low), math.Abs(run.High)), (run.High-run.Low)/float64(run.Cells)
	const singleError, doubleError = 0x1p-21, 0x1p-48
	tolerance := min(singleError*extent, width/1000)
	a.snap = doubleError * extent
	if d.coordinate.Type() == "float" {
		tolerance = min(singleError*extent, width/4)
		a.snap = min(singleError*extent, width/100)
	}
	c, same := &coordinates{variable: d.coordinate, length: d.length}, d.length == run.Cells
	err := c.scan(func(i int, position float64) {
		same = same && math.Abs(position-run.Centre(mirror(i, d.length, c.descending))) <= tolerance
	})
	if err != nil {
		return nil, fmt.Errorf("its coordinate %s: %w", d.name, err)
	}
	if same {
		a.reversed = c.descending
		return a, nil
	}
	if low, high := c.cover(); run.Low < low.limit-tolerance || run.High > high.limit+tolerance {
		return nil, fmt.Errorf("its cells cover %s from %.6g to %.6g, but grid.%s = [%g, %g]: shrink the domain, or use a file that covers it",
			d.name, low.edge, high.edge, r, run.Low, run.High)
	}
	a.coordinates = c
	return a, nil
}

func mirror(i, length int, reversed bool) int {
	if reversed {
		return length - 1 - i
	}
	return i
}

func (a *axis) stencil(cell int) (stencil, error) {
	if a.dimension < 0 {
		return stencil{}, nil
	}
	if a.coordinates == nil {
		return stencil{index: mirror(cell, a.length, a.reversed)}, nil
	}
	return a.coordinates.locate(a.run.Centre(cell), a.snap)
}

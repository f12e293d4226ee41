package plot

import (
	"fmt"
	"math"

	"mrswpar/internal/plot/figure"
	"mrswpar/internal/results"
)

// The most cells along a side that a map is drawn from. Finer grids are averaged as they are read.
const (
	colourCells  = 1536
	contourCells = 640 // contours of noise cost memory for each cell and level
	flowCells    = 384
	figureCells  = 3072 // as if all the panels were one square
)

func (r Request) mapItems(shots []shot) ([]item, error) {
	z, err := r.zoom("x", "y")
	if err != nil {
		return nil, err
	}
	limit := min(colourCells, int(figureCells/math.Sqrt(float64(len(shots)*len(r.Fields)))))
	if r.Contours > 0 {
		limit = min(limit, contourCells)
	}
	var items []item
	for i, field := range r.Fields {
		lines := "none"
		if len(r.Lines) > 0 {
			lines = r.Lines[i%len(r.Lines)]
		}
		for _, s := range shots {
			items = append(items, item{s.tags(field), func() (figure.Panel, error) { return r.mapPanel(s, field, lines, z, limit) }})
		}
	}
	return items, nil
}

func (r Request) mapPanel(s shot, field, lines string, z zoom, limit int) (figure.Panel, error) {
	x, err := s.window("x", z)
	if err != nil {
		return figure.Panel{}, err
	}
	y, err := s.window("y", z)
	if err != nil {
		return figure.Panel{}, err
	}
	read := func(name string, limit int) (figure.Grid, figure.Range, error) {
		rows, err := s.run.Field(name, s.frame)
		if err != nil {
			return figure.Grid{}, figure.Range{}, err
		}
		return sample(rows, x, y, limit)
	}
	m := &figure.Map{Colours: figure.Axis{Label: field}, Signed: quantity(field).Signed, Contours: r.Contours}
	if m.Field, m.Colours.Range, err = read(field, limit); err != nil {
		return figure.Panel{}, err
	}
	if components, drawn := map[string][2]string{"velocity": {"u", "v"}, "magnetic": {"a", "b"}}[lines]; drawn {
		m.Flow = &figure.Flow{}
		for i, grid := range []*figure.Grid{&m.Flow.U, &m.Flow.V} {
			if *grid, _, err = read(components[i], flowCells); err != nil {
				return figure.Panel{}, fmt.Errorf("--lines %s: %w", lines, err)
			}
		}
	}
	return figure.Panel{X: x.shown, Y: y.shown, Map: m}, nil
}

// sample reads a window row by row into means over at most limit by limit cells, and finds its true extremes.
func sample(rows results.Rows, x, y window, limit int) (figure.Grid, figure.Range, error) {
	grid := figure.Grid{X: x.covered(), Y: y.covered(), Nx: min(x.cells, limit), Ny: min(y.cells, limit)}
	grid.Values = make([]float64, grid.Nx*grid.Ny)
	across, up := overlaps(x.cells, grid.Nx), overlaps(y.cells, grid.Ny)
	extremes := figure.Empty()
	fine, coarse := make([]float64, x.cells), make([]float64, grid.Nx)
	for j := range y.cells {
		if err := rows(y.first+j, x.first, fine); err != nil {
			return grid, extremes, err
		}
		extremes = extremes.With(fine...)
		for i, v := range fine {
			for _, o := range across[i] {
				coarse[o.cell] = o.include(coarse[o.cell], v)
			}
		}
		for _, o := range up[j] {
			means := grid.Values[o.cell*grid.Nx:]
			for i, v := range coarse {
				means[i] = o.include(means[i], v)
			}
		}
	}
	return grid, extremes, nil
}

func (w window) covered() figure.Range {
	return figure.Range{Low: w.axis.Edge(w.first), High: w.axis.Edge(w.first + w.cells)}
}

// overlap is the part of a fine cell that lies in a coarse one. Its weight is its share of all the parts so far:
// a running mean, unlike a sum, leaves a constant field exactly constant.
type overlap struct {
	cell   int
	weight float64
}

func (o overlap) include(mean, v float64) float64 {
	if o.weight == 1 {
		return v
	}
	return figure.Blend(mean, v, o.weight)
}

// overlaps lists, for each fine cell of an interval, the coarse cells that it lies in.
func overlaps(fine, coarse int) [][]overlap {
	all := make([][]overlap, fine)
	for i := range all {
		// In units that make a fine cell as long as coarse, and a coarse cell as long as fine.
		for from, end := i*coarse, (i+1)*coarse; from < end; {
			cell := from / fine
			to := min(end, (cell+1)*fine)
			all[i] = append(all[i], overlap{cell, float64(to-from) / float64(to-cell*fine)})
			from = to
		}
	}
	return all
}

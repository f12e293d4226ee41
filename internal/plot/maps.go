package plot

import (
	"errors"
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
	figureCells  = 3072 // for all of a figure's maps together, if they tiled a square
)

// mapCells is the most cells along a side of each map, in a figure with the given number of maps.
func (r Request) mapCells(maps int) int {
	limit := min(colourCells, int(figureCells/math.Sqrt(float64(maps))))
	if r.Contours > 0 {
		return min(limit, contourCells)
	}
	return limit
}

// mapScene draws the frames of 2-D runs.
func (p *Picture) mapScene(times []string) (scene, error) {
	r := p.request
	z, err := p.zoom("x", "y")
	if err != nil {
		return scene{}, err
	}
	var snapshots []snapshot
	for _, source := range p.sources {
		if !source.twoD() {
			return scene{}, errors.New("1-D and 2-D runs can share a picture only as curves: add --slice x=POSITION or --slice x=mean")
		}
		some, err := p.snapshots(source.frames, source.tag, times)
		if err != nil {
			return scene{}, err
		}
		snapshots = append(snapshots, some...)
	}
	limit := r.mapCells(len(snapshots) * len(r.Fields))
	// Maps cannot share a panel, so the request's facets only order them.
	sc := scene{facets: append(r.facets(), byField, byRun, byTime), title: p.title(), maps: true}
	for i, field := range r.Fields {
		lines := "none"
		if len(r.Lines) > 0 {
			lines = r.Lines[i%len(r.Lines)]
		}
		for _, s := range snapshots {
			sc.items = append(sc.items, s.item(field, func() (figure.Panel, error) { return p.mapPanel(s, field, lines, z, limit) }))
		}
	}
	return sc, nil
}

func (r Request) newMap(run *results.Run, field string) *figure.Map {
	colours := figure.Axis{Label: field, Units: run.Units(field), Range: figure.Empty(), Log: r.Log}
	return &figure.Map{Colours: colours, Sign: signOf(run, field), Contours: r.Contours}
}

func (p *Picture) mapPanel(s snapshot, field, lines string, z zoom, limit int) (figure.Panel, error) {
	r := p.request
	x, err := s.window("x", z)
	if err != nil {
		return figure.Panel{}, err
	}
	y, err := s.window("y", z)
	if err != nil {
		return figure.Panel{}, err
	}
	read := func(name string, limit int, extremes *figure.Axis) (figure.Grid, error) {
		rows, err := s.run.Field(name, s.frame)
		if err != nil {
			return figure.Grid{}, err
		}
		return sample(x.over(rows), x, y, limit, extremes)
	}
	m := r.newMap(s.run, field)
	if s.run.Grid.Spherical() {
		if m.Projection, err = r.projection(); err != nil {
			return figure.Panel{}, err
		}
		if lon, lat := x.shown.Range, y.shown.Range; m.Projection.Hides(lon, lat) {
			p.remark(fmt.Sprintf("warning: all that is drawn of %s lies on the far side of the globe: try --projection orthographic:%.0f,%.0f",
				s.run.Name, math.Remainder((lon.Low+lon.High)/2, 360), (lat.Low+lat.High)/2))
		}
	}
	if m.Field, err = read(field, limit, &m.Colours); err != nil {
		return figure.Panel{}, err
	}
	if components, drawn := map[string][2]string{"velocity": {"u", "v"}, "magnetic": {"a", "b"}}[lines]; drawn {
		m.Flow = &figure.Flow{}
		for i, grid := range []*figure.Grid{&m.Flow.U, &m.Flow.V} {
			if *grid, err = read(components[i], flowCells, new(figure.Axis)); err != nil {
				return figure.Panel{}, fmt.Errorf("--lines %s: %w", lines, err)
			}
		}
	}
	return figure.Panel{X: x.shown, Y: y.shown, Map: m}, nil
}

// sample reads a window row by row into means over at most limit by limit cells. It widens an axis to the values
// that it reads, whose extremes the means may not reach.
func sample(rows results.Rows, x, y window, limit int, extremes *figure.Axis) (figure.Grid, error) {
	grid := figure.Grid{X: x.covered(), Y: y.covered(), Nx: min(x.cells, limit), Ny: min(y.cells, limit)}
	if err := checkRoom(8*int64(grid.Nx*grid.Ny), "reading a map", "draw fewer panels, or a part with --zoom"); err != nil {
		return grid, err
	}
	grid.Values = make([]float64, grid.Nx*grid.Ny)
	across, up := overlaps(x.cells, grid.Nx), overlaps(y.cells, grid.Ny)
	fine, coarse := make([]float64, x.cells), make([]float64, grid.Nx)
	for j := range y.cells {
		if err := rows(y.first+j, x.first, fine); err != nil {
			return grid, err
		}
		extremes.Cover(fine...)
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
	return grid, nil
}

// overlap is the part of a fine cell that lies in a coarse one. The coarse cell's value is a running mean, since
// that keeps a constant field exactly constant. The weight is this part's length over that of all the parts so far.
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
		// Positions are in units of 1/(fine·coarse) of the interval, so that every edge of both grids is a whole
		// number.
		for from, end := i*coarse, (i+1)*coarse; from < end; {
			cell := from / fine
			to := min(end, (cell+1)*fine)
			all[i] = append(all[i], overlap{cell, float64(to-from) / float64(to-cell*fine)})
			from = to
		}
	}
	return all
}

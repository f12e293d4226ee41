package plot

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"mrswpar/internal/plot/figure"
	"mrswpar/internal/results"
)

// zoom holds the wanted part of each coordinate that the request restricts.
type zoom map[string]interval

// interval is a range, with the name of its coordinate as users know it.
type interval struct {
	figure.Range
	name string
}

// zoom reads the request's Zoom, which may name only the given coordinates.
func (p *Picture) zoom(coordinates ...string) (zoom, error) {
	var names []string
	for _, coordinate := range coordinates {
		names = append(names, p.grid().Name(coordinate))
	}
	z := zoom{}
	for _, word := range p.request.Zoom {
		name, ends, _ := strings.Cut(word, "=")
		span, ok := parseRange(ends)
		i := slices.Index(names, p.grid().Name(strings.TrimSpace(name)))
		if !ok || i < 0 {
			return nil, fmt.Errorf("--zoom %s: give a rising range of %s, as in %s=2:5", word, strings.Join(names, " or "), names[0])
		}
		z[coordinates[i]] = interval{span, names[i]}
	}
	return z, nil
}

// of returns the part of a run's whole range of a coordinate that is to be shown.
func (z zoom) of(coordinate string, whole figure.Range, run string) (figure.Range, error) {
	wanted, restricted := z[coordinate]
	if !restricted {
		return whole, nil
	}
	shown := figure.Range{Low: max(wanted.Low, whole.Low), High: min(wanted.High, whole.High)}
	if shown.Low >= shown.High {
		return shown, fmt.Errorf("--zoom %s=%g:%g lies outside %s, where %[1]s runs from %.8[5]g to %.8[6]g",
			wanted.name, wanted.Low, wanted.High, run, whole.Low, whole.High)
	}
	return shown, nil
}

// window is the part of an axis that is shown, and the cells that cover it.
type window struct {
	shown        figure.Axis
	axis         results.Axis
	first, cells int
	// wraps says that the window is a range of longitudes whose cells may lie past the ends of the axis.
	wraps bool
}

func (s snapshot) window(coordinate string, z zoom) (w window, err error) {
	grid, axis := s.run.Grid, s.axis(coordinate)
	whole := figure.Range{Low: axis.Low, High: axis.High}
	w = window{axis: axis, shown: figure.Axis{Label: longName(grid, coordinate), Angle: angleOf(grid, coordinate), Tight: true}}
	wanted, zoomed := z[coordinate]
	switch {
	case !grid.HasCoordinates:
		w.shown.Label += ", in cells"
	case !grid.Spherical():
		w.shown.Units = s.run.Units(coordinate)
	case coordinate == "y":
		whole = figure.Range{Low: max(whole.Low, -90), High: min(whole.High, 90)} // a file may have rows on the poles
	case zoomed && grid.GoesRound():
		west := min(max(wanted.Low, -360), 360)
		w.wraps, whole = true, figure.Range{Low: west, High: west + 360}
	}
	if w.shown.Range, err = z.of(coordinate, whole, s.run.Name); err != nil {
		return w, err
	}
	cell := func(position float64) int {
		return int(math.Floor((position - axis.Low) / axis.Length() * float64(axis.Cells)))
	}
	first, last := cell(w.shown.Range.Low), cell(w.shown.Range.High)
	if !w.wraps {
		first, last = min(first, axis.Cells-1), min(last, axis.Cells-1)
	}
	w.first, w.cells = first, last-first+1
	return w, nil
}

func (w window) covered() figure.Range {
	return figure.Range{Low: w.axis.Edge(w.first), High: w.axis.Edge(w.first + w.cells)}
}

// over lets a reader of rows along the window's axis reach all of the window's cells.
func (w window) over(rows results.Rows) results.Rows {
	if w.wraps {
		return rows.Wrapped(w.axis.Cells, 0)
	}
	return rows
}

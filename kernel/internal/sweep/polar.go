package sweep

import (
	"slices"

	"mrswpar/internal/boundary"
	"mrswpar/internal/geometry"
	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/polar"
	"mrswpar/kernel/internal/scheme"
)

// The polar filter needs whole rows, but a sweep goes strip by strip. So the rows
// that the filter reaches store their tendencies during the sweep. Then the filter
// runs, and a second trip over the strips advances those rows.

// polarCap holds what those rows have stored.
type polarCap struct {
	filter  *polar.Filter
	rows    []*polarRow    // nil where the filter does not reach
	corners []polarCorners // from the row below the block's first
	// diffusive receives each equation's diffusion in the current row. It is kept apart from the
	// rest of the tendency because it is filtered twice.
	diffusive []scheme.Row
}

// polarRow holds lines of a polar.Filter. Those that a run does not need are nil.
type polarRow struct {
	tendencies, diffusive [][]float64     // by equation
	ripples               [2][2][]float64 // the even and the odd part, of u and of v
}

// polarCorners holds the lines of the electromotive force.
type polarCorners struct{ ideal, electric []float64 }

// FirstTracer is the number of the first tracer's equation. The flow's come before it, in the order of the state.
const FirstTracer = scheme.HB + 1

func (c *polarCap) holds(j int) bool { return c != nil && c.rows[j] != nil }

// PolarBytes is about the memory that the polar filter takes in a block.
func PolarBytes(patch geometry.Patch, shape grid.Shape, lines int) (bytes int64) {
	for j := range shape.NY {
		if patch.Filtered(patch.Centres(patch.Row + j)) {
			bytes += 8 * int64(lines) * int64(shape.NX+2*polar.Margin)
		}
	}
	return bytes
}

func (w *Sweep) newPolarCap() *polarCap {
	if !w.X.Sphere {
		return nil
	}
	m, rows := w.Metric, w.Shape.NY
	c := &polarCap{
		filter: polar.New(w.X, m.Grid, w.Shape.NX, w.Circles), rows: make([]*polarRow, rows), corners: make([]polarCorners, rows+3),
		diffusive: make([]scheme.Row, FirstTracer+len(w.Tracers)),
	}
	for j := range rows {
		circle, corners := m.Centres(j).Circle, c.corners[j:j+4]
		reached := m.Filtered(circle) || polar.HasRipples(m.Grid, circle)
		for k := range corners {
			reached = reached || m.Filtered(m.Faces(j+k-1).Circle)
		}
		if reached {
			c.rows[j] = w.newPolarRow(c.filter, circle)
			for k := 0; k < len(corners) && !w.X.NoField; k++ {
				w.addCornerLines(c.filter, &corners[k], j+k-1)
			}
		}
	}
	if !slices.ContainsFunc(c.rows, func(row *polarRow) bool { return row != nil }) {
		return nil
	}
	return c
}

func (w *Sweep) newPolarRow(filter *polar.Filter, circle geometry.Circle) *polarRow {
	equations := FirstTracer + len(w.Tracers)
	row := &polarRow{tendencies: make([][]float64, equations), diffusive: make([][]float64, equations)}
	for e := range equations {
		if e != scheme.HA && e != scheme.HB {
			row.tendencies[e] = filter.Add(polar.Once, circle, false)
		} else if w.Resistivity.Exists() && !w.X.NoField {
			// The field's stored tendency is only the damping of the checkerboard. It is kept out of the
			// filter, which would give it a divergence.
			row.tendencies[e] = make([]float64, w.Shape.NX+2*polar.Margin)
		}
		if (e == scheme.HU || e == scheme.HV) && w.Viscosity.Exists() || e >= FirstTracer && w.Tracers[e-FirstTracer].Diffusivity > 0 {
			row.diffusive[e] = filter.Add(polar.Twice, circle, false)
		}
	}
	for k := 0; k < len(row.ripples) && polar.HasRipples(w.Metric.Grid, circle); k++ {
		row.ripples[k] = [2][]float64{filter.Add(polar.RipplesEven, circle, false), filter.Add(polar.RipplesOdd, circle, false)}
	}
	return row
}

// addCornerLines makes the lines of the corners below row j, once. The corners
// past a pole are those before it, at the opposite longitude.
func (w *Sweep) addCornerLines(filter *polar.Filter, corners *polarCorners, j int) {
	if corners.ideal != nil {
		return
	}
	source, opposite := w.IsPastEdge(boundary.Pole, j)
	circle := w.Metric.Faces(source).Circle
	corners.ideal = filter.Add(polar.Once, circle, opposite)
	if w.Resistivity.Exists() {
		corners.electric = filter.Add(polar.Twice, circle, opposite)
	}
}

// tendencyOf is an equation's tendency in the current row.
func (w *Sweep) tendencyOf(equation int) *scheme.Row {
	if equation < FirstTracer {
		return &w.Tendency[equation]
	}
	return &w.TracerTendencies[equation-FirstTracer]
}

// DiffusiveTendency is the row to which an equation's diffusion in row j is added.
func (w *Sweep) DiffusiveTendency(equation, j int) *scheme.Row {
	if w.polar.holds(j) {
		return &w.polar.diffusive[equation]
	}
	return w.tendencyOf(equation)
}

// store copies the strip's part of a line, if there is such a line.
func (w *Sweep) store(line, values []float64) {
	if line != nil {
		copy(line[polar.Margin+w.First:], values[:w.Count])
	}
}

func (w *Sweep) storePolarCorners(j int) {
	for row := range grid.NewRows(j, -1, 2) {
		source, _ := w.IsPastEdge(boundary.Pole, row)
		w.store(w.polar.corners[row+1].ideal, w.Corners(source)[1:])
		w.store(w.polar.corners[row+1].electric, w.rows.electric[source&3][1:])
	}
}

func (w *Sweep) storePolarRow(j int) {
	row := w.polar.rows[j]
	for e, line := range row.tendencies {
		w.store(line, w.tendencyOf(e)[:])
		if diffusive := w.polar.diffusive[e][:w.Count+scheme.Lanes]; row.diffusive[e] != nil {
			w.store(row.diffusive[e], diffusive)
			clear(diffusive) // with the spare lanes, which a wider strip will use
		}
	}
	for k, lines := range row.ripples {
		if lines[0] != nil {
			pass := scheme.PerDepth{Field: w.In.Row(scheme.HU+k, w.First, j), Depth: w.In.Row(scheme.H, w.First, j), Out: &w.rows.spare}
			compiled.PerDepth(&pass, w.X, w.Count)
			w.store(lines[0], pass.Out[:])
			w.store(lines[1], pass.Out[:])
		}
	}
}

// FinishPolarRows runs the polar filter and advances the rows that were waiting for it. It is
// called after a stage's last strip, by all the blocks that share those rows together.
func (w *Sweep) FinishPolarRows() {
	if w.polar == nil {
		return
	}
	w.polar.filter.Run()
	w.EachStrip(w.Stage.In, func() {
		for j, row := range w.polar.rows {
			if row == nil {
				continue
			}
			if !w.X.NoField {
				w.restoreCorners(j)
				w.curl(&w.rows.corners, j)
			}
			w.restoreTendencies(j, row)
			w.advance(j, w.Tendency)
		}
		w.FinishStrip()
	})
}

// fetch copies n values of a line into a row, from so many before the strip's first.
func (w *Sweep) fetch(row *scheme.Row, line []float64, before, n int) *scheme.Row {
	copy(row[:n], line[polar.Margin+w.First-before:])
	return row
}

func (w *Sweep) restoreCorners(j int) {
	first := j - 1
	if j > 0 && w.polar.holds(j-1) {
		first = j + 2
	}
	for row, n := first, w.Count+3; row <= j+2; row++ {
		corners := &w.polar.corners[row+1]
		w.fetch(w.Corners(row), corners.ideal, 1, n)
		if corners.electric != nil && w.Stage.has(Resistivity) {
			w.add(w.Corners(row), w.fetch(&w.rows.spare, corners.electric, 1, n), n)
		}
	}
}

func (w *Sweep) restoreTendencies(j int, row *polarRow) {
	spare, n := &w.rows.spare, w.Count
	for e, line := range row.tendencies {
		if e != scheme.HA && e != scheme.HB {
			w.fetch(w.tendencyOf(e), line, 0, n)
		} else if line != nil {
			w.add(w.tendencyOf(e), w.fetch(spare, line, 0, n), n)
		}
		if row.diffusive[e] != nil {
			w.add(w.tendencyOf(e), w.fetch(spare, row.diffusive[e], 0, n), n)
		}
	}
	if row.ripples[0][0] != nil && w.Stage.has(Fluxes) {
		w.dampRipples(j, &row.ripples)
	}
}

func (w *Sweep) dampRipples(j int, ripples *[2][2][]float64) {
	damp := func(momentum int, line []float64, sign float64) {
		pass := scheme.DampRipples{
			Depth: w.In.Row(scheme.H, w.First, j), Ripples: w.fetch(&w.rows.spare, line, 0, w.Count),
			Factor: sign * w.Spacing.OverDY, Tendency: &w.Tendency[momentum],
		}
		compiled.DampRipples(&pass, w.X, w.Count)
	}
	u, v, hemisphere := &ripples[0], &ripples[1], 1.0
	if w.Metric.Centres(j).Sine < 0 {
		hemisphere = -1
	}
	damp(scheme.HU, u[0], 1)
	damp(scheme.HU, v[1], hemisphere)
	damp(scheme.HV, v[0], 1)
	damp(scheme.HV, u[1], -hemisphere)
}

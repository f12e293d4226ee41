package results

import (
	"math"
	"strings"
)

// Spherical reports that X and Y are longitude and latitude, in degrees.
func (g Grid) Spherical() bool { return g.Radius > 0 }

// GoesRound reports that the grid has every longitude of a sphere.
func (g Grid) GoesRound() bool { return g.Spherical() && math.Abs(g.X.Length()-360) < 1e-9 }

// Global reports that the grid's cells cover a sphere from pole to pole.
func (g Grid) Global() bool { return g.TwoD && g.GoesRound() && g.Y.Low == -90 && g.Y.High == 90 }

// Name gives the name that users know for the coordinate "x" or "y". Any other name is returned as it is.
func (g Grid) Name(coordinate string) string {
	if name, renamed := map[string]string{"x": "lon", "y": "lat"}[coordinate]; renamed && g.Spherical() {
		return name
	}
	return coordinate
}

// findSphere puts the grid on a sphere if the file states a radius, as a run's files do,
// or if it is another program's and has longitudes that go right round.
func (r *Run) findSphere() {
	r.plane = r.Grid
	g := r.Grid
	g.X, g.Y = g.X.inWholeDegrees(g.RoundingX), g.Y.inWholeDegrees(g.RoundingY)
	if g.X.Cells == 1 { // CDO keeps one longitude in a zonal mean
		g.X, g.TwoD = Axis{Cells: 1, Low: -180, High: 180}, false
	}
	if radius := r.file.Numbers("sphere_radius"); len(radius) == 1 && radius[0] > 0 {
		g.Radius = radius[0]
	} else if g.TwoD && r.hasLongitudes() && r.Case() == nil {
		g.Radius, g.RadiusUnknown = 1, true
	}
	// A file may repeat its first column at the end, as one with both 0° and 360° does. That column is left out.
	for _, cells := range []int{g.X.Cells, g.X.Cells - 1} {
		if g.RadiusUnknown && math.Abs(g.X.Edge(cells)-g.X.Low-360) < 1e-4+2*g.RoundingX {
			g.X.Cells, g.X.High = cells, g.X.Low+360
			break
		}
	}
	const slack = 1e-4 // for rows that lie on the poles
	onSphere := -90-slack < g.Y.Centre(0) && g.Y.Centre(g.Y.Cells-1) < 90+slack
	if g.Spherical() && onSphere && (g.GoesRound() || !g.RadiusUnknown) {
		r.Grid = g
	}
}

// PreferPlane takes another program's longitudes and latitudes as plain x and y, as a run on the plane that
// reads the file does. A file that states its sphere stays on it.
func (r *Run) PreferPlane() {
	if r.Grid.RadiusUnknown {
		r.Grid = r.plane
	}
}

func (r *Run) hasLongitudes() bool {
	return strings.HasPrefix(r.attribute("x", "units"), "degree") || strings.Contains(strings.ToLower(r.coordinates["x"]), "lon")
}

// inWholeDegrees removes the round-off from edges that were worked out from the centres, so that a pole is at exactly 90°.
func (a Axis) inWholeDegrees(rounding float64) Axis {
	for _, edge := range []*float64{&a.Low, &a.High} {
		if whole := math.Round(*edge); math.Abs(*edge-whole) <= 1e-9+rounding {
			*edge = whole
		}
	}
	return a
}

// Wrapped reads a field whose rows of so many cells are periodic. Column i of the result is column i + shift of
// the field, and may lie before the first or past the last.
func (rows Rows) Wrapped(cells, shift int) Rows {
	whole := make([]float64, cells)
	return func(row, column int, dst []float64) error {
		err := rows(row, 0, whole)
		for i := range dst {
			dst[i] = whole[((column+shift+i)%cells+cells)%cells]
		}
		return err
	}
}

package figure

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"mrswpar/internal/plot/canvas"
)

func wholeView(p Projection) view {
	box := canvas.Box{X: 10, Y: 20, Width: 200, Height: 100}
	if p.Kind == Orthographic {
		box.Width = box.Height
	}
	return newView(p, box, Range{-180, 180}, Range{-90, 90})
}

// onGlobe samples a function of longitude and latitude in cells of 5°.
func onGlobe(f func(lon, lat float64) float64) Grid {
	g := Grid{X: Range{-180, 180}, Y: Range{-90, 90}, Nx: 72, Ny: 36}
	for k := range g.Nx * g.Ny {
		g.Values = append(g.Values, f(g.centre(k%g.Nx, k/g.Nx)))
	}
	return g
}

func TestLocateUndoesPlace(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		point := func() (lon, lat float64) {
			return rapid.Float64Range(-179, 179).Draw(t, "lon"), rapid.Float64Range(-89, 89).Draw(t, "lat")
		}
		p := Projection{Kind: rapid.SampledFrom([]ProjectionKind{Plain, Mollweide, Orthographic}).Draw(t, "kind")}
		p.Lon, p.Lat = point()
		if v, want := wholeView(p), direction(point()); v.shows(want) {
			got, _ := v.locate(v.place(want))
			require.Less(t, apart(want, got), 1e-4)
		}
	})
}

func TestProjectionsHaveEastOnTheRightAndTrueProportions(t *testing.T) {
	globe := wholeView(Projection{Kind: Orthographic, Lon: 100})
	x, y := globe.fromCentre(globe.place(direction(130, 60)))
	require.InDeltaSlice(t, []float64{0.25, math.Sqrt(0.75)}, []float64{x, y}, 1e-12)
	require.False(t, globe.shows(direction(-80, 0)))

	// Mollweide's keeps areas, so the quarter of the sphere that lies north of 30°N fills a quarter of the ellipse.
	ellipse := wholeView(Projection{Kind: Mollweide})
	x, y = ellipse.fromCentre(ellipse.place(direction(90, 30)))
	require.InDelta(t, 0.25, (math.Acos(y)-y*math.Sqrt(1-y*y))/math.Pi, 1e-12)
	require.InDelta(t, math.Sqrt(1-y*y)/2, x, 1e-12)

	polarCap := newView(Projection{Kind: Orthographic, Lat: 90}, globe.box, Range{-180, 180}, Range{60, 90})
	require.InDelta(t, 1, math.Hypot(polarCap.fromCentre(polarCap.place(direction(17, 60)))), 1e-12, "a cap fills the picture")
}

func TestALineBreaksAtTheSeamAndReachesBothEdges(t *testing.T) {
	for _, kind := range []ProjectionKind{Plain, Mollweide} {
		v := wholeView(Projection{Kind: kind})
		pieces := v.project([]vec3{direction(170, 0), direction(-175, 0)})
		require.Len(t, pieces, 2)
		require.InDelta(t, v.box.X+v.box.Width, pieces[0][len(pieces[0])-1].X, 0.01)
		require.InDelta(t, v.box.X, pieces[1][0].X, 0.01)
	}
}

func TestFieldLinesCloseAcrossTheSeamAndThePoles(t *testing.T) {
	// The lines of a rigid rotation about the axis Y are circles of constant Y, which cross the seam and pass by both poles.
	along := func(component int) Grid {
		return onGlobe(func(lon, lat float64) float64 {
			east, north := eastAndNorth(lon, lat)
			return vec3{Y: 1}.cross(direction(lon, lat)).dot([]vec3{east, north}[component])
		})
	}
	v := wholeView(Projection{Kind: Mollweide})
	tracing, starts := newStreamliner(v.box, newSphereSurface(v, &Flow{along(0), along(1)}))
	lines := tracing.trace(append([]vec3{direction(0, 0).times(starts[0].length())}, starts...))
	require.Greater(t, len(lines), 5)
	for _, line := range lines {
		require.Equal(t, line[0], line[len(line)-1])
		for i, p := range line[1:] {
			require.InDelta(t, line[0].unit().Y, p.unit().Y, 2e-3)
			require.Positive(t, line[i].cross(p).Y)
		}
	}
}

func TestContoursLeaveNoGapAtTheSeamOrAPole(t *testing.T) {
	// This contour is a circle that crosses the seam, and passes within a degree of the north pole.
	axis := direction(180, 30)
	g := onGlobe(func(lon, lat float64) float64 { return direction(lon, lat).dot(axis) }).closed()
	length := 0.0
	for _, line := range contour(g, math.Cos(59*degree)) {
		for i, p := range line[1:] {
			length += apart(direction(line[i].X, line[i].Y), direction(p.X, p.Y))
		}
	}
	require.InEpsilon(t, 2*math.Pi*math.Sin(59*degree), length, 0.005)
}

func TestDegreesAreWrittenAsOnAMap(t *testing.T) {
	for want, axis := range map[string]Axis{
		"180° 120°W 60°W 0° 60°E 120°E 180°": {Angle: Longitude, Range: Range{-180, 180}},
		"120°E 150°E 180° 150°W 120°W":       {Angle: Longitude, Range: Range{100, 260}},
		"0.2°S 0° 0.2°N 0.4°N 0.6°N":         {Angle: Latitude, Range: Range{-0.3, 0.7}},
	} {
		axis.Tight = true
		var got string
		for _, mark := range newRuler(axis, 0, 7).ticks {
			got += " " + mark.label
		}
		require.Equal(t, " "+want, got)
	}
}

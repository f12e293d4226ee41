package plot

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"mrswpar/internal/plot/figure"
	"mrswpar/internal/results"
)

// cut reduces a field to a line of values: those where one coordinate is fixed, or the means over that coordinate.
// The zero cut takes the whole of a 1-D run.
type cut struct {
	across string // the coordinate that is fixed or averaged over: x or y
	name   string // as it was typed, which may be lon or lat
	at     float64
	mean   bool
}

// cuts reads Slices or Hovmoller, of which a request has at most one.
func (r Request) cuts() ([]cut, error) {
	var cuts []cut
	for _, word := range slices.Concat(r.Slices, r.Hovmoller) {
		name, place, _ := strings.Cut(word, "=")
		c := cut{name: strings.TrimSpace(name), mean: strings.TrimSpace(place) == "mean"}
		c.across = map[string]string{"x": "x", "y": "y", "lon": "x", "lat": "y"}[c.name]
		at, isNumber := parseNumber(place)
		if !isNumber && !c.mean || c.across == "" {
			return nil, fmt.Errorf("%s %s: give a line, as in y=0 or x=2.5, or x=mean for the zonal mean; on the sphere use lon and lat, in degrees",
				r.cutFlag(), word)
		}
		c.at = at
		cuts = append(cuts, c)
	}
	return cuts, nil
}

func (r Request) cutFlag() string {
	if len(r.Hovmoller) > 0 {
		return "--hovmoller"
	}
	return "--slice"
}

// isZonalMean tells whether the cut is the one that zonal.nc holds.
func (c cut) isZonalMean() bool { return c.mean && c.across == "x" }

func onlyZonalMeans(cuts []cut) bool {
	return len(cuts) > 0 && !slices.ContainsFunc(cuts, func(c cut) bool { return !c.isZonalMean() })
}

// along names the coordinate that varies on the cut.
func (c cut) along() string {
	if c.across == "y" {
		return "x"
	}
	return "y"
}

// coordinatesAlong lists the coordinates that vary on any of the cuts.
func coordinatesAlong(cuts []cut) []string {
	var coordinates []string
	for _, c := range cuts {
		if !slices.Contains(coordinates, c.along()) {
			coordinates = append(coordinates, c.along())
		}
	}
	return coordinates
}

// String gives the cut as it is typed.
func (c cut) String() string {
	if c.mean {
		return c.name + "=mean"
	}
	return c.name + "=" + strconv.FormatFloat(c.at, 'g', -1, 64)
}

func (c cut) tag(run *results.Run) tag {
	switch {
	case c.across == "":
		return tag{}
	case c.mean:
		return tag{text: "mean along " + longName(run.Grid, c.across), value: c.String()}
	case run.Grid.Spherical():
		return tag{text: longName(run.Grid, c.across) + " " + angleOf(run.Grid, c.across).Format(c.at), value: c.String()}
	}
	return tag{text: c.across + " = " + measure(c.at, 0, run.Units("y")), value: c.String()}
}

// checkCut refuses a cut that misses a run. A 1-D run is the same at every x.
func (r Request) checkCut(s snapshot, c cut) error {
	const slack = 1e-6 // the edges are known only from the centres
	if !s.run.Grid.TwoD && c.across == "y" {
		return fmt.Errorf("%s %v: %s is 1-D along %s, and has nothing along %s: give %[5]s=mean", r.cutFlag(), c, s.run.Name, s.run.Grid.Name("y"), s.run.Grid.Name("x"))
	}
	if share := s.share(c); s.run.Grid.TwoD && !c.mean && (share < -slack || share > 1+slack) {
		return fmt.Errorf("%s %v lies outside %s, which has %s", r.cutFlag(), c, s.run.Name, s.run.Grid.Domain())
	}
	return nil
}

// share is a cut's position as a fraction of the domain, from 0 at the lower edge to 1 at the upper.
func (s snapshot) share(c cut) float64 {
	across := s.axis(c.across)
	share := (c.at - across.Low) / across.Length()
	if c.across == "x" && s.run.Grid.GoesRound() && math.Abs(c.at) <= 360 {
		return share - math.Floor(share) // 270°E is 90°W
	}
	return share
}

// bracket finds the rows or columns on both sides of a cut. Beside a periodic edge those are the last and the first.
func (s snapshot) bracket(c cut) (before, after int, weight float64) {
	n, share := s.axis(c.across).Cells, s.share(c)
	x, y, _ := s.run.Periodic()
	pastLast := math.Mod(share*float64(n)+0.5, float64(n))
	if wraps := x && c.across == "x" || y && c.across == "y"; wraps && pastLast > 1e-9 && pastLast < 1-1e-9 {
		return n - 1, 0, pastLast
	}
	return figure.Bracket(share, n)
}

// line reads a field along a cut, interpolating between the two nearest rows or columns.
func (s snapshot) line(field string, c cut) ([]float64, error) {
	rows, err := s.run.Field(field, s.frame)
	if err != nil {
		return nil, err
	}
	if c.mean {
		return s.means(rows, c)
	}
	before, after, weight := 0, 0, 0.0
	if s.run.Grid.TwoD {
		before, after, weight = s.bracket(c)
	}
	values := make([]float64, s.axis(c.along()).Cells)
	if c.across == "y" {
		north := make([]float64, len(values))
		if err := rows(before, 0, values); err != nil {
			return nil, err
		}
		if err := rows(after, 0, north); err != nil {
			return nil, err
		}
		for i := range values {
			values[i] = figure.Blend(values[i], north[i], weight)
		}
		return values, nil
	}
	first := min(before, after)
	between := make([]float64, max(before, after)-first+1)
	for j := range values {
		if err := rows(j, first, between); err != nil {
			return nil, err
		}
		values[j] = figure.Blend(between[before-first], between[after-first], weight)
	}
	return values, nil
}

// lineByFrame reads a field along a cut, with a row for each frame of the run.
func lineByFrame(run *results.Run, field string, c cut) results.Rows {
	return func(frame, from int, dst []float64) error {
		values, err := snapshot{run: run, frame: frame}.line(field, c)
		if err == nil {
			copy(dst, values[from:])
		}
		return err
	}
}

// means averages each row, or each column, by area. Missing cells are left out, and if all are missing the mean is NaN.
func (s snapshot) means(rows results.Rows, c cut) ([]float64, error) {
	n := s.axis(c.along()).Cells
	sums, weights, row := make([]float64, n), make([]float64, n), make([]float64, s.run.Grid.X.Cells)
	for j := range s.run.Grid.Y.Cells {
		if err := rows(j, 0, row); err != nil {
			return nil, err
		}
		weight := s.run.Grid.Geometry().Weight(j)
		for i, v := range row {
			k := j
			if c.across == "y" {
				k = i
			}
			if !math.IsNaN(v) {
				sums[k] += weight * v
				weights[k] += weight
			}
		}
	}
	for k := range sums {
		sums[k] /= weights[k]
	}
	return sums, nil
}

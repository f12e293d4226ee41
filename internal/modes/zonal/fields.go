package zonal

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"mrswpar/internal/boundary"
	"mrswpar/internal/casefile"
	"mrswpar/internal/gridded"
)

// A profile is a function of y.
type profile = func(y float64) float64

// profileOf returns a field of the case as a function of y, or says why it is not one.
func (s *State) profileOf(field casefile.Field) (profile, error) {
	place := s.Case.Place(field.Key())
	if _, _, _, isFile := field.File(); isFile {
		return s.readFile(field)
	}
	if field.UsesT() {
		return nil, fmt.Errorf("%s changes with time, and modes need a steady state: leave it out, as with --set %s=", place, field.Key())
	}
	g, evaluate := s.Case.Grid, field.Evaluator()
	if field.UsesX() && !g.OneD {
		x, y := make([]float64, g.NX), make([]float64, 1)
		for i := range x {
			x[i] = g.CentreX(i)
		}
		_, err := s.zonalMeans(field, 1e-10, func(dst []float64, j int) error {
			y[0] = g.CentreY(j)
			evaluate(dst, x, y, int64(j)*int64(g.NX))
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	if field.Formula().UsesNoise() {
		return nil, fmt.Errorf("%s uses random, and modes need a smooth state: move the noise to [perturbation]", place)
	}
	value, x, at := make([]float64, 1), []float64{g.CentreX(0)}, make([]float64, 1)
	return func(y float64) float64 {
		at[0] = y
		evaluate(value, x, at, 0)
		return value[0]
	}, nil
}

// zonalMeans returns the mean of each row of the grid. It refuses a field that departs from
// those means by more than a share of its greatest magnitude.
func (s *State) zonalMeans(field casefile.Field, share float64, read func(dst []float64, j int) error) ([]float64, error) {
	g := s.Case.Grid
	means, row := make([]float64, g.NY), make([]float64, g.NX)
	var size, departure, where float64
	for j := range means {
		if err := read(row, j); err != nil {
			return nil, fmt.Errorf("%s: %w", s.Case.Place(field.Key()), err)
		}
		for _, value := range row {
			means[j] += value / float64(g.NX)
		}
		least, most := slices.Min(row), slices.Max(row)
		if !finite(most - least) {
			return nil, fmt.Errorf("%s is not finite at %s", s.Case.Place(field.Key()), s.Where(g.CentreY(j)))
		}
		if size = max(size, most, -least); most-least > departure {
			departure, where = most-least, g.CentreY(j)
		}
	}
	if departure <= share*size {
		return means, nil
	}
	along, across, remedy := "x", "y", "give it as a function of "
	if g.Spherical() {
		along, across = "longitude", "lat"
	}
	if remedy += across; strings.HasPrefix(field.Key(), "initial.") {
		remedy += ", and move the rest to [perturbation]"
	}
	return nil, fmt.Errorf("%s varies with %s by %.3g at %s, which is %.3g%% of its greatest value, and modes need a state that does not: %s",
		s.Case.Place(field.Key()), along, departure, s.Where(where), 100*departure/size, remedy)
}

// readFile takes a field on the case's grid, as a run does, and interpolates between the rows.
func (s *State) readFile(field casefile.Field) (profile, error) {
	s.fromFile = true
	g, edges := s.Case.Grid, s.Case.Boundary
	path, variable, time, _ := field.File()
	source, err := gridded.Open(
		gridded.Request{Path: path, Variable: variable, Time: time, Date: field.Date(), Potential: strings.HasSuffix(field.Key(), "_function")},
		gridded.Grid{Grid: g, Edges: [2][2]boundary.Kind{{edges.West, edges.East}, s.Edges}})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.Case.Place(field.Key()), err)
	}
	defer func() { _ = source.Close() }() // it was only read
	for _, warning := range source.Warnings() {
		s.warn("%s: %s", field.Key(), warning)
	}
	rows, err := s.zonalMeans(field, filePrecision, func(dst []float64, j int) error {
		if g.OneD { // its one row runs along y
			return source.Row(dst, j, 0, gridded.Centres)
		}
		return source.Row(dst, 0, j, gridded.Centres)
	})
	return func(y float64) float64 {
		return interpolate(rows, s.Span().Local(y)*float64(g.NY)/2+float64(g.NY-1)/2)
	}, err
}

// interpolate evaluates the polynomial through the six values nearest a fractional index.
func interpolate(values []float64, index float64) float64 {
	n := min(6, len(values))
	first := min(max(int(math.Floor(index))-2, 0), len(values)-n)
	sum := values[first]
	for j := 1; j < n; j++ {
		term := values[first+j] - values[first]
		for m := range n {
			if m != j {
				term *= (index - float64(first+m)) / float64(j-m)
			}
		}
		sum += term
	}
	return sum
}

func finite(value float64) bool { return math.Abs(value) <= math.MaxFloat64 }

package results

import (
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"mrswpar/internal/gridded"
)

// candidate is a variable that lies on some grid.
type candidate struct {
	name string
	*gridded.Field
}

// describe finds the file's grid, times and fields. A file may hold several grids. The variable that ranks highest
// is the primary one, and the fields are the variables that share its grid.
func (r *Run) describe() error {
	r.fields, r.refused, r.coordinates = map[string]*gridded.Field{}, map[string]error{}, map[string]string{}
	candidates, err := r.candidates()
	if err != nil {
		return err
	}
	primary := slices.MaxFunc(candidates, func(a, b candidate) int { return slices.Compare(a.rank(), b.rank()) })
	for _, c := range candidates {
		switch name := path.Base(c.name); {
		case primary.Uses(c.name):
		case path.Dir(c.name) == path.Dir(primary.name) && sameAxis(c.X, primary.X) && sameAxis(c.Y, primary.Y) &&
			(c.Frames() == primary.Frames() || c.Frames() == 0):
			r.stored, r.fields[name] = append(r.stored, name), c.Field
		default:
			r.refused[name] = fmt.Errorf("%s is not on the grid of %s: save it in a file of its own", c.Field, primary.Field)
			if c.X != nil && c.Frames() == primary.Frames() && len(c.Warnings) == 0 {
				r.Warnings = append(r.Warnings, fmt.Sprintf("%s: %s is left out: %v", r.Name, name, r.refused[name]))
			}
		}
	}
	for _, warning := range primary.Warnings {
		r.Warnings = append(r.Warnings, fmt.Sprintf("%s in %s: %s", primary.name, r.Name, warning))
	}
	if err := r.readTimes(primary.Field); err != nil {
		return err
	}
	err = r.readGrid(primary.Field)
	methods := primary.Variable().Text("cell_methods")
	r.Zonal = r.Zonal || !r.Grid.TwoD && (strings.Contains(methods, "x: mean") || strings.Contains(methods, "longitude: mean"))
	return err
}

// candidates lists the variables that lie along y. If there is none, the error says
// what is wrong with the variable that has the most dimensions.
func (r *Run) candidates() ([]candidate, error) {
	var list []candidate
	reason, mostDimensions := errors.New("no variable lies along y, or x and y"), 0
	ofCells := r.cellVariables()
	for _, name := range r.file.Variables() {
		if r.file.Declares(name) || ofCells[name] {
			continue
		}
		field, err := r.file.Field(name)
		// The bounds of cells and times have a dimension of length 2, which is no axis.
		if bounds := strings.HasSuffix(name, "_bnds") || strings.HasSuffix(name, "_bounds"); bounds && (err != nil || len(field.Warnings) > 0) {
			continue
		}
		if err == nil {
			if field.Y != nil {
				list = append(list, candidate{name, field})
			}
			continue
		}
		r.refused[path.Base(name)] = err
		if v, _ := r.file.Variable(name); len(v.Shape()) > mostDimensions {
			reason, mostDimensions = fmt.Errorf("%s: %w", name, err), len(v.Shape())
		}
	}
	// If the main variable is unreadable, report that. Do not fall back on a small one whose axes
	// had to be guessed, which is probably an undeclared coordinate.
	serious := func(c candidate) bool { return len(c.Warnings) == 0 || len(c.Variable().Shape()) >= mostDimensions }
	switch {
	case slices.ContainsFunc(list, serious):
		return list, nil
	case errors.Is(reason, gridded.ErrEmpty):
		return nil, errors.New("it holds no frame yet")
	}
	return nil, reason
}

// cellVariables holds the names of the variables that give the bounds or the areas of cells, and so are not fields.
func (r *Run) cellVariables() map[string]bool {
	names := map[string]bool{}
	for _, name := range r.file.Variables() {
		if v, err := r.file.Variable(name); err == nil {
			for word := range strings.FieldsSeq(v.Text("bounds") + " " + v.Text("cell_measures")) {
				names[word] = true
			}
		}
	}
	return names
}

// rank is the key by which the primary variable is chosen. Having an x axis counts most, then having coordinates,
// then having a time axis.
func (c candidate) rank() []int {
	var rank []int
	for _, has := range []bool{c.X != nil, hasCoordinates(c.Field), c.Frames() > 0} {
		rank = append(rank, 0)
		if has {
			rank[len(rank)-1] = 1
		}
	}
	return rank
}

func sameAxis(a, b *gridded.Axis) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.Length() == b.Length() && a.Coordinate() == b.Coordinate() && (a.Coordinate() != "" || a.Name() == b.Name())
}

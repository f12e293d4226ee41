package gridded

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// identify decides what each dimension stands for, and which coordinate gives its positions. The grid is the run's,
// and may be nil. Its size and extent help to decide where the file's names and attributes do not.
func (f *Field) identify(grid *Grid) error {
	var unknown []*dimension
	free := []role{roleY, roleX, roleTime}
	for i := range f.dimensions {
		d := &f.dimensions[i]
		if d.length == 0 {
			return fmt.Errorf("it holds no values: its dimension %s is %w", d.name, ErrEmpty)
		}
		if named := roleOfAxisName(d.name); named.spatial() && d.role.spatial() && named != d.role && d.length > 1 {
			f.warn("its dimension %s is taken for %s, as the attributes of its coordinate say: remove those if they are wrong", d.name, d.role)
		}
		if err := f.roleFromCoordinates(d); err != nil {
			return err
		}
		switch {
		case d.length == 1:
		case d.role == roleUnknown:
			unknown = append(unknown, d)
		case d.role == roleX && grid != nil && grid.OneD:
			return fmt.Errorf("it varies along %s, but a 1-D run has only y: rename that dimension, or save one column", d.name)
		case !slices.Contains(free, d.role):
			return fmt.Errorf("it has %d values along %s, and only one can be used: save a single slice, or name that dimension x, y or time",
				d.length, d.name)
		default:
			free = without(free, d.role)
		}
	}
	if err := f.guess(unknown, free, grid); err != nil {
		return err
	}
	for i := range f.dimensions {
		d := &f.dimensions[i]
		if d.coordinate = d.choose(d.role, grid); d.coordinate != nil && d.coordinate != d.own && d.coordinate.role == roleUnknown {
			f.warn("that %s holds the positions along %s is a guess: name it %s to be sure", d.coordinate.name, d.name, d.role)
		}
	}
	return nil
}

func without(roles []role, r role) []role {
	return slices.DeleteFunc(slices.Clone(roles), func(other role) bool { return other == r })
}

// roleFromCoordinates takes a dimension's role from the coordinates that run along it, if its name
// gives no role or contradicts them.
func (f *Field) roleFromCoordinates(d *dimension) error {
	offered := func(r role) *coordinate {
		if i := slices.IndexFunc(d.candidates, func(c *coordinate) bool { return c.role == r }); i >= 0 {
			return d.candidates[i]
		}
		return nil
	}
	if d.settled() || d.role == roleTime || offered(d.role) != nil {
		return nil
	}
	x, y := offered(roleX), offered(roleY)
	switch c := cmp.Or(x, y, offered(roleTime)); {
	case c == nil:
	case x != nil && y != nil && d.length > 1:
		return fmt.Errorf("both %s and %s vary along its dimension %s, so it is a list of points: save it with one dimension for each axis",
			x.name, y.name, d.name)
	case !d.role.spatial():
		d.role = c.role
	case c.role.spatial() && (c.declared || len(c.shape) > 1):
		f.warn("its dimension %s is taken for %s, since %s varies along it", d.name, c.role, c.name)
		d.role = c.role
	}
	return nil
}

// guess gives the roles that are still free to the dimensions that nothing identifies.
func (f *Field) guess(unknown []*dimension, free []role, grid *Grid) error {
	if len(unknown) == 0 {
		return nil
	}
	places := without(free, roleTime)
	if grid != nil && grid.OneD || grid == nil && len(unknown) == 1 && len(places) == 2 {
		places = without(places, roleX)
	}
	timed := slices.ContainsFunc(unknown[0].possible, func(c *coordinate) bool { return c.role == roleTime })
	if len(unknown) > len(places) && slices.Contains(free, roleTime) && timed {
		places = append([]role{roleTime}, places...)
	}
	// If one axis is properly named, a dimension with an unrelated name, as in h(trial, y), is probably not the other axis.
	lone := len(unknown) == 1 && len(places) == 1 && len(without(free, roleTime)) == 1
	if d := unknown[0]; len(unknown) != len(places) || lone && !anonymous(d.name) && !d.spans(places[0], grid) {
		return fmt.Errorf("cannot tell what its dimension %s of (%s) stands for: name it x, y or time, or save a single slice",
			d.name, strings.Join(f.variable.dimensions, ", "))
	}
	sure := false
	if len(unknown) == 2 && places[0] == roleY {
		usual := unknown[0].fits(roleY, grid) && unknown[1].fits(roleX, grid)
		turned := unknown[0].fits(roleX, grid) && unknown[1].fits(roleY, grid)
		if a, b := unknown[0].name, unknown[1].name; xAndY(a, b) || xAndY(b, a) {
			usual, turned = xAndY(b, a), xAndY(a, b)
		}
		if sure = usual != turned; sure && turned || !sure && strings.HasPrefix(unknown[0].name, "col") {
			slices.Reverse(places)
		}
	}
	var names, roles []string
	for i, d := range unknown {
		d.role = places[i]
		names, roles = append(names, d.name), append(roles, string(d.role))
	}
	if !sure {
		f.warn("nothing says what (%s) stands for, so (%s) is a guess: name the dimensions x, y and time to be sure",
			strings.Join(names, ", "), strings.Join(roles, ", "))
	}
	return nil
}

// choose picks the coordinate that the dimension would have in a role, or nil.
func (d *dimension) choose(r role, grid *Grid) *coordinate {
	if d.settled() {
		return d.own
	}
	offered := func(keep func(*coordinate) bool) []*coordinate {
		return slices.DeleteFunc(slices.Concat(d.candidates, d.possible), func(c *coordinate) bool { return !keep(c) })
	}
	// A file may give positions both in metres and in degrees. Take those closest to the run's domain.
	misfit := func(c *coordinate) float64 {
		if grid == nil || !r.spatial() {
			return 0
		}
		run, file := grid.axis(r), c.extent()
		return math.Abs(file.low-run.Low) + math.Abs(file.high-run.High)
	}
	if straight := offered(func(c *coordinate) bool { return c.role == r && !c.curved }); len(straight) > 0 && r != roleUnknown {
		return slices.MinFunc(straight, func(a, b *coordinate) int { return cmp.Compare(misfit(a), misfit(b)) })
	}
	if d.own != nil && (!d.own.isIndex() || d.own.role == r && !d.numbersCells()) {
		return d.own
	}
	unnamed := offered(func(c *coordinate) bool {
		return c.role == roleUnknown && r.spatial() && !c.isIndex() && (grid == nil || c.spans(grid.axis(r)))
	})
	if len(unnamed) == 1 {
		return unnamed[0]
	}
	if curved := offered(func(c *coordinate) bool { return c.role == r && c.curved }); len(curved) > 0 {
		return curved[0]
	}
	return nil
}

// fits reports whether the dimension could serve an axis of the run: it reaches both edges or, having no positions, has as many cells.
func (d *dimension) fits(r role, grid *Grid) bool {
	if grid == nil {
		return true
	}
	if c := d.choose(r, grid); c != nil {
		return c.reaches(grid.axis(r))
	}
	return d.length == grid.axis(r).Cells
}

// spans reports whether the dimension has positions that look like those of an axis of the run.
func (d *dimension) spans(r role, grid *Grid) bool {
	c := d.choose(r, grid)
	return c != nil && (grid == nil || c.spans(grid.axis(r)))
}

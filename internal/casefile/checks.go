package casefile

import (
	"math"
	"slices"
	"strings"

	"mrswpar/internal/boundary"
	"mrswpar/internal/geometry"
)

// Limits, far above real use, that turn a slip of the keyboard into a quick refusal.
const (
	minCells      = 3
	maxCellsAlong = 1e9
	maxCells      = 1e12
	maxFrames     = 1e6
	maxSteps      = 1e15
	maxSeed       = 1e15
	maxProbes     = 10_000
)

// checkPresence looks for keys that are missing or that exclude one another.
func (l *loader) checkPresence() error {
	required := []string{"grid.y", "grid.ny", "time.end"}
	switch {
	case l.onSphere():
		required = []string{"grid.nx", "grid.ny", "time.end"}
	case l.c.Grid.OneD:
	case l.has("grid.y", "grid.ny"):
		required = append(required, "grid.x", "grid.nx")
	default:
		return l.table("grid").at.errorf("grid.y and grid.ny are missing: a 1-D run lies along y, and leaves out grid.x and grid.nx")
	}
	if len(l.table("stirring").items) > 0 {
		required = append(required, "stirring.wavenumber", "stirring.amplitude", "stirring.memory")
	}
	for _, name := range required {
		if !l.has(name) {
			return l.root.at.errorf("%s is missing: give %s", name, l.key(name).description)
		}
	}
	if !l.has(depthKeys()...) {
		return l.root.at.errorf("the initial depth is missing: give one of %s", strings.Join(depthKeys(), ", "))
	}
	for _, group := range exclusiveGroups() {
		if given := slices.DeleteFunc(group, func(name string) bool { return !l.has(name) }); len(given) > 1 {
			return l.faultf(given[1], "cannot be given with %s: keep one", given[0])
		}
	}
	return nil
}

// conflictf reports keys that do not go together, at the first that was overridden, since that is
// what the user just changed, or else at the first that was given.
func (l *loader) conflictf(names []string, format string, args ...any) error {
	names = slices.DeleteFunc(names, func(name string) bool { return !l.has(name) })
	blamed := max(0, slices.IndexFunc(names, func(name string) bool { return l.get(name).at.override }))
	return l.faultf(names[blamed], format, args...)
}

func (l *loader) checkGrid() error {
	grid, coarsen := l.c.Grid, l.c.Output.Coarsen
	if cells := float64(grid.NX) * float64(grid.NY); cells > maxCells {
		return l.conflictf([]string{"grid.nx", "grid.ny"}, "the grid has %g cells, and may have at most %g", cells, maxCells)
	}
	if area := grid.DX() * grid.DY(); grid.Spherical() && (!isFinite(area) || !isFinite(1/area)) {
		return l.faultf("sphere.radius", "double precision cannot hold the area of a cell: rescale the case")
	}
	if err := l.checkAxis("y", grid.Y, grid.NY, coarsen); err != nil || grid.OneD {
		return err
	}
	return l.checkAxis("x", grid.X, grid.NX, coarsen)
}

func (l *loader) checkAxis(axis string, ends [2]float64, n, coarsen int) error {
	const finest = 1e-14 // relative to the coordinates; in narrower cells, round-off would merge neighbouring centres
	endsKey := "grid." + axis
	if l.onSphere() {
		endsKey = "grid.lat"
	}
	if d := geometry.Spacing(ends, n); !isFinite(d) || !isFinite(1/d) || d < finest*max(math.Abs(ends[0]), math.Abs(ends[1])) {
		return l.faultf(endsKey, "double precision cannot divide this into %d cells: shift or rescale it", n)
	}
	if n%coarsen != 0 {
		return l.conflictf([]string{"output.coarsen", "grid.n" + axis}, "output.coarsen = %d must divide grid.n%s = %d", coarsen, axis, n)
	}
	return nil
}

func (l *loader) checkInitial() error {
	in, added := &l.c.Initial, l.c.Perturbation
	switch {
	case l.c.Grid.OneD && in.HeadX.given:
		return l.faultf("initial.head_x", "a 1-D run lies along y: use initial.head_y")
	case l.c.Grid.OneD && in.FluxFunction.given:
		return l.faultf("initial.flux_function", "needs a 2-D grid: in 1-D give initial.ha and a constant initial.hb")
	case l.c.Grid.OneD && added.FluxFunction.given:
		return l.faultf("perturbation.flux_function", "needs a 2-D grid: in 1-D give perturbation.ha")
	case l.c.Grid.OneD && in.StreamFunction.given:
		return l.faultf("initial.stream_function", "needs a 2-D grid: in 1-D give initial.u")
	case l.c.Grid.OneD && added.StreamFunction.given:
		return l.faultf("perturbation.stream_function", "needs a 2-D grid: in 1-D give perturbation.u")
	case in.HeadY.given && in.StreamFunction.UsesX():
		return l.faultf("initial.stream_function", "beside initial.head_y it must be a formula in %s: put the rest in perturbation.stream_function", l.axis(1))
	case in.HeadX.given && in.StreamFunction.UsesY():
		return l.faultf("initial.stream_function", "beside initial.head_x it must be a formula in x: put the rest in perturbation.stream_function")
	case in.HeadY.given && l.onSphere() && in.Shallow:
		return l.faultf("initial.branch", "on the sphere a head has only one depth: remove this key")
	case in.HeadY.given && l.onSphere():
		return l.checkCompanions("initial.head_y", "only u and a on the sphere: put the rest in [perturbation]",
			&in.HU, &in.V, &in.HV, &in.HA, &in.B, &in.HB, &in.FluxFunction)
	case in.HeadY.given:
		return l.checkCompanions("initial.head_y", "u, hv, hb, and a or ha", &in.HU, &in.V, &in.B)
	case in.HeadX.given:
		return l.checkCompanions("initial.head_x", "v, hu, ha, and b or hb", &in.HV, &in.U, &in.A)
	case in.Shallow:
		return l.faultf("initial.branch", "applies only to initial.head_y and initial.head_x: remove it")
	}
	return nil
}

// checkCompanions refuses the initial fields that cannot be given together with a Bernoulli head. The depth is
// solved from the head, and converting these fields to the variables in the head's formula would already need that
// depth. A field that is 0 counts as left out.
func (l *loader) checkCompanions(head, allowed string, barred ...*Field) error {
	for _, f := range barred {
		if !f.IsZero() {
			return l.faultf(f.key, "cannot be given with %s, which takes %s", head, allowed)
		}
		*f = Field{key: f.key}
	}
	return nil
}

func (l *loader) checkBoundary() error {
	edges := l.c.Boundary
	switch {
	case l.c.Grid.OneD && (edges.West != boundary.Outflow || edges.East != boundary.Outflow):
		return l.conflictf([]string{"boundary.x", "boundary.west", "boundary.east"},
			"a 1-D run lies along y and has no such edge: remove this key, or use boundary.y")
	case (edges.West == boundary.Joined) != (edges.East == boundary.Joined):
		return l.conflictf([]string{"boundary.west", "boundary.east"},
			"west is %s and east is %s, but both or neither must be periodic: set boundary.x", edges.West, edges.East)
	case (edges.South == boundary.Joined) != (edges.North == boundary.Joined):
		return l.conflictf([]string{"boundary.south", "boundary.north"},
			"south is %s and north is %s, but both or neither must be periodic: set boundary.y", edges.South, edges.North)
	case edges.South == boundary.Joined && l.c.Physics.Beta != 0:
		return l.conflictf([]string{"physics.beta", "boundary.south", "boundary.y"},
			"f + beta*y is not periodic: set physics.beta = 0, or boundary.y to wall or open")
	}
	return nil
}

func (l *loader) checkForcing() error {
	forcing := l.c.Forcing
	switch {
	case forcing.Relaxation.given && !forcing.HTarget.given:
		return l.faultf("forcing.relaxation", "needs forcing.h_target, the depth to relax to")
	case forcing.HTarget.given && !forcing.Relaxation.given:
		return l.faultf("forcing.h_target", "needs forcing.relaxation, the rate of relaxing to it")
	case !forcing.Resistivity.IsZero() && !l.c.Scheme.Variant.Traits().Resistivity:
		return l.conflictf([]string{"forcing.resistivity", "scheme.variant"}, `forcing.resistivity needs scheme.variant = "sharp" or "fine"`)
	case !l.c.Scheme.Variant.Traits().Resistivity:
		l.c.Forcing.Resistivity = Field{key: forcing.Resistivity.key}
	}
	return nil
}

func (l *loader) checkTimes() error {
	time, every, average := l.c.Time, l.c.Output.Every, l.c.Average
	switch {
	case every > 0 && time.End/every > maxFrames:
		return l.conflictf([]string{"output.every", "time.end"},
			"gives %.3g frames, and a run may write at most %d: raise output.every", time.End/every, int(maxFrames))
	case l.c.Zonal.Every > 0 && time.End/l.c.Zonal.Every > maxFrames:
		return l.conflictf([]string{"zonal.every", "time.end"},
			"gives %.3g sets of means, and a run may write at most %d: raise zonal.every", time.End/l.c.Zonal.Every, int(maxFrames))
	case l.has("zonal.every") && !l.has("zonal.fields"):
		return l.faultf("zonal.every", "needs zonal.fields, the fields to average along x, or [] for none")
	case time.DT > 0 && time.End/time.DT > maxSteps:
		return l.conflictf([]string{"time.dt", "time.end"},
			"gives %.3g steps, and a run may take at most %g: raise time.dt", time.End/time.DT, maxSteps)
	case !l.has("average.fields") && (average.From != 0 || l.has("average.to")):
		return l.conflictf([]string{"average.from", "average.to"}, "needs average.fields, the fields to average, or [] for none")
	case average.To <= average.From:
		return l.faultf("average.to", "must be later than average.from, which is %s", formatNumber(average.From))
	}
	return nil
}

package casefile

import (
	"slices"
	"strings"
)

const (
	defineTable  = "define"
	derivedTable = "derived"
	tracersTable = "tracers"
	sphereTable  = "sphere"
	probeKey     = "probe"
)

// A key is one setting of a case file.
type key struct {
	name        string
	description string
	fallback    string // the default, as --set would give it
	read        reader
}

// keys declares every key, in the order of the resolved file, and binds it to its part of c.
func keys(c *Case) []key {
	initial, added, forcing, edges := &c.Initial, &c.Perturbation, &c.Forcing, &c.Boundary
	return []key{
		{"title", "a line that names the run in files and pictures", "", text(&c.Title)},

		{"units.length", "the unit of length", "", unit(&c.Units.Length)},
		{"units.time", "the unit of time", "", unit(&c.Units.Time)},
		{"units.depth", "the unit of depth", "", unit(&c.Units.Depth)},

		{"sphere.radius", "the radius of the sphere", "1", number(&c.Grid.Radius, positive)},
		{"sphere.omega", "its rate of rotation, in radians per unit time", "0", number(&c.Physics.Omega)},

		{"grid.x", "the west and east edges", "", interval(&c.Grid.X)},
		{"grid.y", "the south and north edges", "", interval(&c.Grid.Y)},
		{"grid.lat", "the south and north edges on the sphere, in degrees", "[-90, 90]", latitudes(&c.Grid.Y)},
		{"grid.nx", "the number of cells along x", "", whole(&c.Grid.NX, minCells, maxCellsAlong)},
		{"grid.ny", "the number of cells along y", "", whole(&c.Grid.NY, minCells, maxCellsAlong)},

		{"physics.g", "gravity", "1", number(&c.Physics.G, positive)},
		{"physics.f", "the Coriolis parameter, a number or a formula in y", "0", coriolis(&c.Physics)},
		{"physics.beta", "a gradient of it: beta·y is added to f", "0", number(&c.Physics.Beta)},
		{"physics.topography", "the height Z of the bottom", "", field(&c.Physics.Topography)},

		{"initial.h", "the depth", "", field(&initial.H)},
		{"initial.level", "the height h + Z of the surface", "", field(&initial.Level)},
		{"initial.head_y", "the head along y, from which h is solved", "", field(&initial.HeadY)},
		{"initial.head_x", "the head along x, from which h is solved", "", field(&initial.HeadX)},
		{"initial.branch", "which of two depths with that head to take", "deep", either(&initial.Shallow, "deep", "shallow")},
		{"initial.u", "the velocity along x", "", field(&initial.U)},
		{"initial.hu", "the momentum along x", "", field(&initial.HU)},
		{"initial.v", "the velocity along y", "", field(&initial.V)},
		{"initial.hv", "the momentum along y", "", field(&initial.HV)},
		{"initial.stream_function", "ψ, which gives u = −ψ_y and v = ψ_x", "", field(&initial.StreamFunction)},
		{"initial.a", "the magnetic field along x", "", field(&initial.A)},
		{"initial.ha", "the magnetic flux along x", "", field(&initial.HA)},
		{"initial.b", "the magnetic field along y", "", field(&initial.B)},
		{"initial.hb", "the magnetic flux along y", "", field(&initial.HB)},
		{"initial.flux_function", "ψ, which gives ha = −ψ_y and hb = ψ_x", "", field(&initial.FluxFunction)},

		{"perturbation.h", "added to h", "", field(&added.H)},
		{"perturbation.hu", "added to hu", "", field(&added.HU)},
		{"perturbation.hv", "added to hv", "", field(&added.HV)},
		{"perturbation.ha", "added to ha", "", field(&added.HA)},
		{"perturbation.hb", "added to hb", "", field(&added.HB)},
		{"perturbation.u", "added to u", "", field(&added.U)},
		{"perturbation.v", "added to v", "", field(&added.V)},
		{"perturbation.stream_function", "ψ, which adds −ψ_y to u and ψ_x to v", "", field(&added.StreamFunction)},
		{"perturbation.flux_function", "ψ, which adds −ψ_y to ha and ψ_x to hb", "", field(&added.FluxFunction)},

		{"forcing.drag", "the rate r of linear drag", "", field(&forcing.Drag, notNegative)},
		{"forcing.relaxation", "the rate k at which the depth relaxes", "", field(&forcing.Relaxation, notNegative)},
		{"forcing.h_target", "the depth that it relaxes to", "", timedField(&forcing.HTarget, positive)},
		{"forcing.viscosity", "the kinematic viscosity ν", "", field(&forcing.Viscosity, notNegative)},
		{"forcing.resistivity", "the magnetic diffusivity η", "", field(&forcing.Resistivity, notNegative)},
		{"forcing.sponge", "the rate σ of return to the unperturbed state", "", field(&forcing.Sponge, notNegative)},
		{"forcing.force_x", "an acceleration along x", "", timedField(&forcing.ForceX)},
		{"forcing.force_y", "an acceleration along y", "", timedField(&forcing.ForceY)},
		{"forcing.mass", "a source Q of depth", "", timedField(&forcing.Mass)},
		{"forcing.hold", "whether to keep the unperturbed state steady", "", either(&forcing.Hold, "false", "true")},

		{"stirring.wavenumber", "the radius of the ring, in radians per unit length", "", number(&c.Stirring.Wavenumber, positive)},
		{"stirring.width", "the width of the ring", "", number(&c.Stirring.Width, positive)},
		{"stirring.amplitude", "the root mean square of the acceleration's magnitude", "", number(&c.Stirring.Amplitude, notNegative)},
		{"stirring.memory", "the time between independent patterns", "", number(&c.Stirring.Memory, positive)},
		{"stirring.seed", "a whole number that chooses the patterns", "1", whole(&c.Stirring.Seed, -maxSeed, maxSeed)},

		// The single edges come after the pairs, and so override them.
		{"boundary.x", "the kind of the west and east edges", "outflow", edge(&edges.West, &edges.East)},
		{"boundary.y", "the kind of the south and north edges", "outflow", edge(&edges.South, &edges.North)},
		{"boundary.west", "the kind of the west edge alone", "", edge(&edges.West)},
		{"boundary.east", "the kind of the east edge alone", "", edge(&edges.East)},
		{"boundary.south", "the kind of the south edge alone", "", edge(&edges.South)},
		{"boundary.north", "the kind of the north edge alone", "", edge(&edges.North)},

		{"scheme.variant", "the published scheme, the one for strong shocks, or the one of fourth order", "paper", variantOf(&c.Scheme.Variant)},
		{"scheme.form", "fluxes from the halo alone, or from prefix sums", "local", either(&c.Scheme.Global, "local", "global")},
		{"scheme.balanced", "whether to reconstruct the equilibrium variables", "true", either(&c.Scheme.Balanced, "false", "true")},
		{"scheme.theta", "the minmod parameter, from 1 to 2", "1.3", number(&c.Scheme.Theta, atLeast(1), atMost(2))},
		{"scheme.transverse", "the reconstruction of u and a along y", "", either(&c.Scheme.WENO, "minmod", "weno")},

		{"time.end", "the time at which the run ends", "", number(&c.Time.End, notNegative)},
		{"time.cfl", "the Courant number, up to 0.5", "", number(&c.Time.CFL, positive, atMost(0.5))},
		{"time.dt", "a fixed time step", "", number(&c.Time.DT, positive)},
		{"time.integrator", "the Runge-Kutta method", "ssprk3", either(&c.Time.RK2, "ssprk3", "ssprk2")},

		{"output.every", "the time between frames", "", number(&c.Output.Every, positive)},
		{"output.times", "a list of the frames' times", "", numbers(&c.Output.Times, notNegative)},
		{"output.fields", "the fields in each frame", "h, u, v, a, b", frameFields(&c.Output.Fields)},
		{"output.precision", "the type of the stored numbers", "float64", either(&c.Output.Float32, "float64", "float32")},
		{"output.coarsen", "n, to write means over n × n cells", "1", whole(&c.Output.Coarsen, 1, maxCellsAlong)},

		{"history.steps", "the steps between rows of the history and the probes", "10", whole(&c.History.Steps, 1, maxSteps)},
		{"history.integrals", "the fields whose integrals are further columns of the history", "", quantities(&c.History.Integrals)},
		{"history.budget", "whether to add the energy budget to the history", "", either(&c.History.Budget, "false", "true")},
		{"checkpoint.every", "the wall time between checkpoints", "15m", wallTime(&c.Checkpoint)},

		{"average.fields", "the fields to average over time", "", quantities(&c.Average.Fields)},
		{"average.from", "the start of the average", "0", number(&c.Average.From, notNegative)},
		{"average.to", "the end of the average", "", number(&c.Average.To)},

		{"zonal.fields", "the fields to average along x", "", quantities(&c.Zonal.Fields)},
		{"zonal.every", "the time between those means", "", number(&c.Zonal.Every, positive)},

		{probeKey, "a point at which to record the state", "", probes(&c.Probes)},
	}
}

// exclusiveGroups lists the sets of keys of which a case may give at most one.
func exclusiveGroups() [][]string {
	return [][]string{
		depthKeys(),
		{"initial.u", "initial.hu", "initial.stream_function"},
		{"initial.v", "initial.hv", "initial.stream_function"},
		{"initial.a", "initial.ha", "initial.flux_function"},
		{"initial.b", "initial.hb", "initial.flux_function"},
		{"time.cfl", "time.dt"},
		{"output.every", "output.times"},
	}
}

func depthKeys() []string {
	return []string{"initial.h", "initial.level", "initial.head_y", "initial.head_x"}
}

// displacedBy lists the keys that an override of the named one removes.
func displacedBy(name string) []string {
	switch name {
	case "boundary.x":
		return []string{"boundary.west", "boundary.east"}
	case "boundary.y":
		return []string{"boundary.south", "boundary.north"}
	}
	var others []string
	for _, group := range exclusiveGroups() {
		if slices.Contains(group, name) {
			others = append(others, slices.DeleteFunc(group, func(k string) bool { return k == name })...)
		}
	}
	return others
}

// split divides a key into its table, which is empty at the top level, and its own name.
func split(name string) (table, own string) {
	if table, own, ok := strings.Cut(name, "."); ok {
		return table, own
	}
	return "", name
}

// holdsNames tells whether a table's keys are the user's own names, which keep their letter case and order.
func holdsNames(table string) bool {
	return table == defineTable || table == derivedTable || table == tracersTable
}

func keyNames() []string {
	var names []string
	for _, k := range keys(new(Case)) {
		names = append(names, k.name)
	}
	return names
}

func tableNames() []string {
	names := []string{defineTable, derivedTable}
	for _, name := range keyNames() {
		if table, _ := split(name); table != "" {
			names = append(names, table)
		}
	}
	return append(slices.Compact(names), tracersTable)
}

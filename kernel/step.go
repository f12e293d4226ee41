package kernel

import (
	"slices"

	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
	"mrswpar/kernel/internal/sweep"
)

// Start prepares a new state for stepping. It derives A from the field, and then calls Resume.
func (b *Block) Start() {
	b.deriveA(&b.state.Array)
	b.Resume()
}

// deriveA sets A = ((ha)_x − (hb)_y)/2 by central differences, if the state has it.
func (b *Block) deriveA(state *grid.Array) {
	if state.Fields <= scheme.A {
		return
	}
	b.fillGhosts(state, &b.state.Array)
	for j := range state.NY {
		ha, a := state.Cells(scheme.HA, -1, j, state.NX+2), state.Cells(scheme.A, 0, j, state.NX)
		south, north := state.Cells(scheme.HB, 0, j-1, state.NX), state.Cells(scheme.HB, 0, j+1, state.NX)
		for i := range a {
			a[i] = ((ha[i+2]-ha[i])/b.config.CellSize[grid.X] - (north[i]-south[i])/b.config.CellSize[grid.Y]) / 4
		}
	}
}

// Resume prepares for stepping a state whose rows have all been filled, including those of A.
func (b *Block) Resume() {
	for _, field := range b.config.Uses {
		switch f := &b.fields[field]; {
		case field <= A || f.ghosts == noGhosts:
		case f.array.Shape != b.state.Shape:
			f.array.Fill(0, b.Row(field, 0)[0]) // it is uniform
		default:
			b.fillGhosts(f.array, f.array)
		}
	}
	for k := range b.inputs.Tracers {
		if background := &b.inputs.Tracers[k].Background; background.Exists() {
			b.fillGhosts(background, nil)
		}
	}
	b.detectNoField()
	if b.sweep.Diffusion != nil {
		b.extrapolatePastOutflowEdges()
		b.sweep.Diffusion.CheckerboardResistivity = b.checkerboardResistivity()
	}
	if b.inputs.Background.Exists() {
		b.useBackground()
	}
	b.fillGhostsOf(&b.state)
	b.sweep.Survey(&b.state.Array, &b.extremes)
}

// checkerboardResistivity is the resistivity that damps a checkerboard in the field:
// the largest of the whole grid. Blocks that disagreed on it would give the field a
// divergence, so it is zero if the links cannot find it. It is zero too if the domain
// has an open or outflow edge, since the damping would spread that edge's divergence inwards.
func (b *Block) checkerboardResistivity() float64 {
	links, ok := b.links.(largestLinks)
	if !ok {
		return 0
	}
	eta, largest, permeable := &b.inputs.Resistivity, 0.0, 0.0
	for j := range eta.NY {
		largest = max(largest, slices.Max(eta.Cells(0, 0, j, eta.NX)))
	}
	for _, edges := range b.sweep.Edges {
		if slices.ContainsFunc(edges[:], Edge.Permeable) {
			permeable = 1
		}
	}
	overall := []float64{largest, permeable}
	links.Largest(overall)
	return overall[0] * (1 - overall[1])
}

func (b *Block) fillGhostsOf(s *state) {
	if flow := (ghosted{&s.Array, &b.state.Array}); s.tracers.Exists() {
		b.fillAllGhosts(flow, ghosted{array: &s.tracers})
	} else {
		b.fillAllGhosts(flow)
	}
}

// Step advances the state by dt.
func (b *Block) Step(dt float64) { b.StepForced(dt, func(float64) {}) }

// StepForced is Step for forcing that changes with time. Before each Runge-Kutta
// stage it calls fill with that stage's time, as a fraction of dt, to set the rows
// of the forces and sources. The fractions are 0, 1 and, with three stages, 1/2.
func (b *Block) StepForced(dt float64, fill func(fraction float64)) {
	fill(0)
	b.advance(&b.state, &b.work, 1, dt)
	fill(1)
	if b.config.TwoStages {
		b.advance(&b.work, &b.state, 0.5, dt)
		return
	}
	b.advance(&b.work, &b.slid, 0.25, dt)
	fill(0.5)
	b.advance(&b.slid, &b.state, 2.0/3, dt)
}

func (b *Block) advance(in, out *state, weight, dt float64) {
	b.stage = sweep.Stage{
		Old: &b.state.Array, In: &in.Array, Out: &out.Array, Weight: weight, DT: dt,
		OldTracers: &b.state.tracers, InTracers: &in.tracers, OutTracers: &out.tracers,
	}
	if out == &b.state {
		b.stage.Extremes = &b.extremes
	}
	b.sweeper.Advance(&b.stage, b.links)
	b.fillGhostsOf(out)
}

// measure calls use with the given parts of a state's tendency, for each row of each strip.
func (b *Block) measure(state *grid.Array, parts sweep.Parts, use func(j int, tendency *scheme.Terms)) {
	rootless := b.sweep.Rootless
	if b.stage = sweep.Measuring(state, parts, use); parts&sweep.Fluxes != 0 {
		b.sweeper.Advance(&b.stage, b.links)
	} else {
		b.sweep.MeasureWithoutFluxes(&b.stage)
	}
	b.sweep.Rootless = rootless
}

// Speeds gives the fastest signal along each axis, and reports whether every
// depth is positive and every value finite. On the sphere the step depends on
// both directions at once, and each speed is that one rate times its CellSize.
func (b *Block) Speeds() (speeds [2]float64, sound bool) { return b.extremes.Speeds, b.extremes.Sound }

// Rootless counts the face states of the last stage whose cubic for the depth had no positive
// root.
func (b *Block) Rootless() int64 { return b.sweep.Rootless }

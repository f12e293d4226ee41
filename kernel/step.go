package kernel

import (
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
	"mrswpar/kernel/internal/sweep"
)

// Start readies a new state: it derives A from the field, and then resumes.
func (b *Block) Start() {
	b.deriveA(&b.state)
	b.Resume()
}

// deriveA sets A = ((ha)_x − (hb)_y)/2 by central differences, if the state has it.
func (b *Block) deriveA(state *grid.Array) {
	if state.Fields <= scheme.A {
		return
	}
	b.fillGhosts(state, &b.state)
	for j := range state.NY {
		ha, a := state.Cells(scheme.HA, -1, j, state.NX+2), state.Cells(scheme.A, 0, j, state.NX)
		south, north := state.Cells(scheme.HB, 0, j-1, state.NX), state.Cells(scheme.HB, 0, j+1, state.NX)
		for i := range a {
			a[i] = ((ha[i+2]-ha[i])/b.config.CellSize[grid.X] - (north[i]-south[i])/b.config.CellSize[grid.Y]) / 4
		}
	}
}

// Resume readies a state whose rows have all been filled.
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
	if b.inputs.Background.Exists() {
		b.settle()
	}
	b.fillGhosts(&b.state, &b.state)
	b.sweep.Survey(&b.state, &b.extremes)
}

// settle works out what open edges and Hold take from the rest state. Since it
// does so at every resume, none of that has to be stored.
func (b *Block) settle() {
	background := &b.work
	for j := range background.NY {
		for field := range b.inputs.Background.Fields {
			copy(background.Cells(field, 0, j, background.NX), b.inputs.Background.Cells(field, 0, j, background.NX))
		}
	}
	b.deriveA(background)
	b.fillGhosts(background, &b.state)
	if b.config.hasOpenEdge() {
		b.family.Freeze(background)
	}
	if b.config.Hold {
		b.family.Advance(&sweep.Stage{Old: background, In: background, Out: &b.inputs.Held, Measure: true}, b.links)
		b.sweep.Rootless = 0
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

func (b *Block) advance(in, out *grid.Array, weight, dt float64) {
	b.stage = sweep.Stage{Old: &b.state, In: in, Out: out, Weight: weight, DT: dt}
	if out == &b.state {
		b.stage.Extremes = &b.extremes
	}
	b.family.Advance(&b.stage, b.links)
	b.fillGhosts(out, &b.state)
}

// Speeds gives the fastest signal along each axis, and reports whether every
// depth is positive and every value finite.
func (b *Block) Speeds() (speeds [2]float64, sound bool) { return b.extremes.Speeds, b.extremes.Sound }

// Rootless counts the face depths for which the last stage found no root.
func (b *Block) Rootless() int64 { return b.sweep.Rootless }

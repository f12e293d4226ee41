package kernel

import (
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
	"mrswpar/kernel/internal/sweep"
)

// Start readies a new state: it derives A from the field, and then resumes.
func (b *Block) Start() {
	if b.state.Fields > int(A) {
		b.fillGhosts(&b.state)
		for j := range b.config.Rows {
			ha, south, north, a := b.Padded(HA, j), b.Row(HB, j-1), b.Row(HB, j+1), b.Row(A, j)
			for i := range a {
				a[i] = ((ha[i+2]-ha[i])/b.config.CellSize[grid.X] - (north[i]-south[i])/b.config.CellSize[grid.Y]) / 4
			}
		}
	}
	b.Resume()
}

// Resume readies a state whose rows have all been filled.
func (b *Block) Resume() {
	for _, field := range b.config.Uses {
		if field < RestH {
			array, _ := b.locate(field)
			b.fillGhosts(array)
		}
	}
	b.fillGhosts(&b.state)
	b.sweeper.Survey(&b.state, &b.extremes)
}

// Step advances the state by dt.
func (b *Block) Step(dt float64) {
	b.advance(&b.state, &b.work, 1, dt)
	if b.config.TwoStages {
		b.advance(&b.work, &b.state, 0.5, dt)
		return
	}
	b.advance(&b.work, &b.slid, 0.25, dt)
	b.advance(&b.slid, &b.state, 2.0/3, dt)
}

func (b *Block) advance(in, out *grid.Array, weight, dt float64) {
	b.stage = sweep.Stage{Old: &b.state, In: in, Out: out, Weight: weight, DT: dt}
	if out == &b.state {
		b.stage.Extremes = &b.extremes
	}
	b.sweeper.Advance(&b.stage, b.links)
	b.fillGhosts(out)
}

// Speeds gives the fastest signal along each axis, and reports whether every
// depth is positive and every value finite.
func (b *Block) Speeds() (speeds [2]float64, sound bool) { return b.extremes.Speeds, b.extremes.Sound }

// Rootless counts the face depths for which the last stage found no root.
func (b *Block) Rootless() int64 { return b.sweeper.Rootless }

func (b *Block) fillGhosts(a *grid.Array) {
	b.fillGhostsAlong(a, grid.X)
	if !b.config.Line {
		b.fillGhostsAlong(a, grid.Y)
	}
}

func (b *Block) fillGhostsAlong(a *grid.Array, axis int) {
	depth, edges := b.config.Halo(), b.config.Edges[axis]
	var send, receive [2][]float64
	for end, edge := range edges {
		if edge == Joined {
			size := a.BandSize(axis, depth)
			send[end], receive[end] = b.send[end][:size], b.receive[end][:size]
			a.Pack(send[end], axis, end, depth)
		}
	}
	b.links.Swap(axis, send, receive)
	for end, edge := range edges {
		if edge == Joined {
			a.Unpack(receive[end], axis, end, depth)
			continue
		}
		for field := range a.Fields {
			sign := 1.0
			if edge == Wall && (field == scheme.HU+axis || field == scheme.HA+axis) {
				sign = -1
			}
			a.Extend(field, axis, end, depth, edge == Wall, sign)
		}
	}
}

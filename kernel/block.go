package kernel

import (
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
	"mrswpar/kernel/internal/sweep"
)

// Block is the state of one block. Fill its rows, call Start or Resume, and
// then Step.
type Block struct {
	config Config
	links  Links
	// work holds the first stage's result, and slid the second's.
	state, work, slid grid.Array
	sweeper           *sweep.Sweeper
	stage             sweep.Stage
	extremes          sweep.Extremes
	send, receive     [2][]float64 // by end
}

// New returns a block at rest, of depth one.
func New(config Config, links Links) *Block {
	b := &Block{config: config, links: links, sweeper: sweep.New(config.setup())}
	b.state, b.work = config.newArray(config.StateFields()), config.newArray(config.StateFields())
	b.slid = b.work.Slid()
	// Lanes past the end of a row then meet no zero depth, which is slow to solve for.
	b.state.Fill(scheme.H, 1)
	b.work.Fill(scheme.H, 1)
	for _, field := range config.Uses {
		if array, _ := b.locate(field); !array.Exists() {
			*array = config.newArray(fieldsSharing(field))
		}
	}
	largest := b.state.BandSize(grid.X, config.Halo())
	if !config.Line {
		largest = max(largest, b.state.BandSize(grid.Y, config.Halo()))
	}
	for end := range b.send {
		b.send[end], b.receive[end] = make([]float64, largest), make([]float64, largest)
	}
	return b
}

// fieldsSharing counts the fields in the array of a field that is not state.
func fieldsSharing(field Field) int {
	if field >= RestH {
		return int(RestHB-RestH) + 1
	}
	return 1
}

func (c *Config) newArray(fields int) grid.Array { return grid.New(fields, c.Columns, c.Rows, c.Line) }

// Bytes is the memory that a block takes.
func (c *Config) Bytes() int64 {
	fields := 2 * c.StateFields()
	if c.Global {
		fields *= 2
	}
	if c.Line {
		fields += 2 // the Coriolis parameter, and its copy as a step of P
	}
	return sweep.ScratchBytes + grid.Bytes(fields+len(c.Uses), c.Columns, c.Rows, c.Line)
}

func (c *Config) setup() sweep.Setup {
	setup := sweep.Setup{G: c.G, Halo: c.Halo()}
	lengths := [2]int{c.Columns, c.Rows}
	for axis := range setup.Axes {
		a := sweep.Axis{Scheme: c.scheme(axis), Size: c.CellSize[axis]}
		for end, edge := range c.Edges[axis] {
			a.Edges[end] = sweep.Edge(edge)
			if edge == Outflow && c.GhostOffsets != nil && (axis == grid.X || !c.Line) {
				a.Offsets[end] = c.offsets(axis, end, lengths[1-axis])
			}
		}
		setup.Axes[axis] = a
	}
	alongY := c.Rows
	if c.Line {
		alongY, setup.Axes[grid.Y].Size = c.Columns, c.CellSize[grid.X]
	}
	setup.Coriolis = make([]float64, sweep.CoriolisMargin+alongY+2*len(scheme.Row{}))
	for k := range setup.Coriolis {
		setup.Coriolis[k] = c.Coriolis(k - sweep.CoriolisMargin)
	}
	return setup
}

func (c *Config) offsets(axis, end, length int) (layers [2][][2]float64) {
	for layer := range layers {
		for position := -1; position <= length; position++ {
			flow, field := c.GhostOffsets(axis, end, layer+1, position)
			layers[layer] = append(layers[layer], [2]float64{flow, field})
		}
	}
	return layers
}

// locate finds a field's array and its index there.
func (b *Block) locate(field Field) (*grid.Array, int) {
	forcing := &b.sweeper.Forcing
	switch {
	case field <= A:
		return &b.state, b.stored(field)
	case field >= RestH:
		return &forcing.Rest, b.stored(field - RestH)
	}
	return [...]*grid.Array{
		Topography: &b.sweeper.Bottom, Drag: &forcing.Drag, Relaxation: &forcing.Relaxation, TargetH: &forcing.Target,
		Viscosity: &forcing.Viscosity, Resistivity: &forcing.Resistivity, Sponge: &forcing.Sponge,
	}[field], 0
}

// stored is the index of a field of the state. A line is kept transposed.
func (b *Block) stored(field Field) int {
	if b.config.Line {
		return alongY(field)
	}
	return int(field)
}

// alongY is the place of a field among the terms of a sweep along y.
func alongY(field Field) int {
	return [...]int{H: scheme.H, HU: scheme.HV, HV: scheme.HU, HA: scheme.HB, HB: scheme.HA, A: scheme.A}[field]
}

// Row is the block's own memory for row j of a field.
func (b *Block) Row(field Field, j int) []float64 {
	array, index := b.locate(field)
	return array.Cells(index, 0, j, array.NX)
}

// Padded is Row with a ghost at each end, and j may name the ghost row on
// either side. A line is its own neighbour across the row. Past an edge of
// the domain the ghosts repeat the edge cell; a wall negates normal components.
func (b *Block) Padded(field Field, j int) []float64 {
	array, index := b.locate(field)
	return array.Cells(index, -1, j, array.NX+2)
}

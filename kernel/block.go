package kernel

import (
	"errors"
	"fmt"
	"slices"

	"mrswpar/kernel/internal/fine"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/linear"
	"mrswpar/kernel/internal/polar"
	"mrswpar/kernel/internal/scheme"
	"mrswpar/kernel/internal/sweep"
)

// state is all that a stage advances.
type state struct {
	grid.Array
	tracers grid.Array // hc of each, if there are any
}

// Block is the state of one block. Fill its rows, call Start or Resume, and
// then Step.
type Block struct {
	config  Config
	links   Links
	circles polar.Links // on the sphere
	// work holds the first stage's result. The second's goes to slid, which is
	// the same memory from a cache line further west.
	state, work, slid state
	inputs            sweep.Inputs
	fields            []fieldTraits

	sweep   *sweep.Sweep
	sweeper sweep.Sweeper
	linear  *linear.Sweeper // finds the fluxes of Paper and Sharp, and R for every variant: see integrator
	output  *outputRow      // nil until Quantity is first called

	stage         sweep.Stage
	extremes      sweep.Extremes
	send, receive [2][]float64 // by end
	pastPole      [][]float64  // the ghost rows that are on their way to the opposite longitude
}

// New returns a block at rest, of depth one. Without links the block is the
// whole domain, and Joined edges are periodic. New panics if config.Check fails.
func New(config Config, links Links) *Block {
	if err := config.Check(); err != nil {
		panic(err)
	}
	config.Uses, config.Tracers = slices.Clone(config.Uses), slices.Clone(config.Tracers)
	b := &Block{config: config, links: links}
	if links == nil {
		b.joinToItself()
	}
	if config.Geometry.Spherical() {
		var ok bool
		if b.circles, ok = b.links.(polar.Links); !ok {
			panic(errors.New("kernel: on the sphere, Links must also have the method Circles"))
		}
	}
	b.allocate()
	if config.Variant == Fine {
		sweeper := fine.New(b.setup())
		b.sweep, b.sweeper = sweeper.Sweep, sweeper
	} else {
		b.sweep, b.sweeper = b.integrator().Sweep, b.integrator()
	}
	return b
}

func (b *Block) joinToItself() {
	b.links = new(alone)
	for axis, edges := range b.config.Edges[:b.config.axes()] {
		if (edges[grid.Low] == Joined) != (edges[grid.High] == Joined) {
			panic(fmt.Errorf("kernel: only one end of axis %d is Joined, so the block needs Links", axis))
		}
	}
}

func (b *Block) allocate() {
	c := &b.config
	b.state.Array, b.work.Array = grid.New(c.StateFields(), c.shape()), grid.New(c.StateFields(), c.shape())
	b.allocateTracers()
	b.slid = state{b.work.Slid(), b.work.tracers.Slid()}
	// Passes also compute the spare lanes past the end of a row. A zero depth there would send
	// them into the slow solver of the cubic.
	b.state.Fill(scheme.H, 1)
	b.work.Fill(scheme.H, 1)
	b.fields = c.fields(&b.state.Array, &b.inputs)
	for array, size := range c.inputArrays(b.fields) {
		*array = grid.New(size.fields, size.shape)
	}
	if c.Hold {
		b.inputs.Held = grid.New(c.StateFields(), c.shape())
	}
	largest := 0
	for axis := range c.axes() {
		largest = max(largest, b.state.BandSize(axis, c.Halo())+b.state.tracers.BandSize(axis, c.Halo()))
	}
	for end := range b.send {
		b.send[end], b.receive[end] = make([]float64, largest), make([]float64, largest)
	}
}

// Bytes is the memory that a block takes.
func (c *Config) Bytes() int64 {
	copies := 2
	if c.Global {
		copies += 2 // the fluxes along each axis
	}
	if c.Hold {
		copies++
	}
	fields := copies*c.StateFields() + 2*len(c.Tracers)
	if c.Line {
		fields += 2 // the Coriolis parameter, and its copy scaled to an increment of P
	}
	bytes := linear.ScratchBytes + grid.Bytes(fields, c.shape())
	for _, size := range c.inputArrays(fieldTable(new(grid.Array), new(sweep.Inputs))) {
		bytes += grid.Bytes(size.fields, size.shape)
	}
	if c.Variant == Fine {
		bytes += fine.ScratchBytes + fine.TracerBytes(len(c.Tracers))
	}
	for _, t := range c.Tracers {
		c.tracerArrays(t, new(sweep.Tracer), func(_ *grid.Array, shape grid.Shape) { bytes += grid.Bytes(1, shape) })
	}
	return bytes + sweep.PolarBytes(c.Geometry, c.shape(), c.polarLines())
}

// polarLines counts the values that a cell near a pole keeps for the polar filter.
func (c *Config) polarLines() int {
	lines := 4 // the tendencies of h, hu and hv, and the electromotive force
	for _, field := range c.Uses {
		lines += map[Field]int{Viscosity: 2, Resistivity: 3}[field]
	}
	for _, t := range c.Tracers {
		if lines++; t.Diffusivity > 0 {
			lines++
		}
	}
	return lines
}

// locate finds a field that the block has, for a row that it has.
func (b *Block) locate(field Field, j int) *fieldTraits {
	if field < 0 || int(field) >= len(b.fields) || b.fields[field].index >= b.fields[field].array.Fields {
		panic(fmt.Errorf("kernel: the block has no field %s: see Config.StateFields and Config.Uses", field))
	}
	if s := &b.state; !s.Line && (j < -s.Halo-1 || j > s.NY+s.Halo) {
		panic(fmt.Errorf("kernel: row %d lies outside a block of %d rows and its ghosts", j, s.NY))
	}
	return &b.fields[field]
}

// Row is the block's own memory for row j of a field, which it must have. A caller that
// changes the state between steps must then call Resume.
func (b *Block) Row(field Field, j int) []float64 {
	f := b.locate(field, j)
	return f.array.Cells(f.index, 0, j, f.array.NX)
}

// Padded is Row with a ghost at each end, and j may name the ghost row on
// either side. A line is its own neighbour across the row. Past an edge of
// the domain the ghosts repeat the edge cell; a wall negates normal components.
// Past a pole they are the cells at the opposite longitude, with vectors negated.
func (b *Block) Padded(field Field, j int) []float64 {
	f := b.locate(field, j)
	return f.array.Cells(f.index, -1, j, f.array.NX+2)
}

package kernel

import (
	"fmt"
	"slices"

	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/sweep"
)

// Field names an array of a block.
type Field int

// The state comes first. The fields after A exist if Config.Uses lists them.
// Programs rely on these values, so a new field goes last.
const (
	H Field = iota
	HU
	HV
	HA
	HB
	A // (ha)_x, which only the paper's scheme in two dimensions carries
	Topography
	Drag
	Relaxation // needs TargetH
	TargetH
	Viscosity
	Resistivity
	Sponge // needs RestH
	// RestH and the four after it hold the background state, which never changes. They exist together.
	RestH
	RestHU
	RestHV
	RestHA
	RestHB
	// ForceX and ForceY are accelerations, and Mass is a rate of depth. Their
	// rows, and those of TargetH, may change between stages: see StepForced.
	ForceX
	ForceY
	Mass
)

// ghosts says how a field's ghost cells are filled at a wall. Past a pole, both odd kinds are
// negated.
type ghosts int

const (
	noGhosts ghosts = iota
	even            // mirrored at a wall
	oddInX          // mirrored and negated at the west and east walls
	oddInY
)

// fieldTraits is all that the kernel knows of a field.
type fieldTraits struct {
	name   string // checkpoints hold it, so it never changes
	array  *grid.Array
	index  int // among the fields that share the array
	ghosts ghosts
	twin   Field // its counterpart when x and y trade places; H for none
	needs  Field // a field that Config.Uses must also list; H for none
}

// fieldTable describes every field, and places it in the state or the inputs.
func fieldTable(state *grid.Array, in *sweep.Inputs) []fieldTraits {
	return []fieldTraits{
		H:           {name: "h", array: state, ghosts: even},
		HU:          {name: "hu", array: state, index: 1, ghosts: oddInX, twin: HV},
		HV:          {name: "hv", array: state, index: 2, ghosts: oddInY, twin: HU},
		HA:          {name: "ha", array: state, index: 3, ghosts: oddInX, twin: HB},
		HB:          {name: "hb", array: state, index: 4, ghosts: oddInY, twin: HA},
		A:           {name: "A", array: state, index: 5, ghosts: even},
		Topography:  {name: "topography", array: &in.Bottom, ghosts: even},
		Drag:        {name: "drag", array: &in.Drag, ghosts: even},
		Relaxation:  {name: "relaxation", array: &in.Relaxation, ghosts: even, needs: TargetH},
		TargetH:     {name: "h_target", array: &in.Target, ghosts: even},
		Viscosity:   {name: "viscosity", array: &in.Viscosity, ghosts: even},
		Resistivity: {name: "resistivity", array: &in.Resistivity, ghosts: even},
		Sponge:      {name: "sponge", array: &in.Sponge, ghosts: even, needs: RestH},
		RestH:       {name: "rest.h", array: &in.Background},
		RestHU:      {name: "rest.hu", array: &in.Background, index: 1, twin: RestHV},
		RestHV:      {name: "rest.hv", array: &in.Background, index: 2, twin: RestHU},
		RestHA:      {name: "rest.ha", array: &in.Background, index: 3, twin: RestHB},
		RestHB:      {name: "rest.hb", array: &in.Background, index: 4, twin: RestHA},
		ForceX:      {name: "force_x", array: &in.ForceX, twin: ForceY},
		ForceY:      {name: "force_y", array: &in.ForceY, twin: ForceX},
		Mass:        {name: "mass", array: &in.Mass},
	}
}

// String returns the field's name in a checkpoint.
func (f Field) String() string {
	if table := fieldTable(nil, new(sweep.Inputs)); f >= 0 && int(f) < len(table) {
		return table[f].name
	}
	return fmt.Sprintf("Field(%d)", int(f))
}

// fields is the table of a block. A line is stored transposed, so there the x
// and y components of each vector, which the table calls twins, change places.
func (c *Config) fields(state *grid.Array, in *sweep.Inputs) []fieldTraits {
	table, plane := fieldTable(state, in), fieldTable(state, in)
	for field, traits := range plane {
		if c.Line && traits.twin != H {
			stored := plane[traits.twin]
			table[field].array, table[field].index, table[field].ghosts = stored.array, stored.index, stored.ghosts
		}
	}
	return table
}

// arraySize is the number of fields in an array, and their shape.
type arraySize struct {
	fields int
	shape  grid.Shape
}

// inputArrays sizes each of the arrays that Uses calls for.
func (c *Config) inputArrays(table []fieldTraits) map[*grid.Array]arraySize {
	sizes := map[*grid.Array]arraySize{}
	for _, used := range c.Uses {
		size := arraySize{}
		for _, traits := range table {
			if traits.array == table[used].array {
				size.fields++
			}
		}
		size.shape = c.shapeOf(size.fields == 1 && slices.Contains(c.Uniform, used))
		if used > A {
			sizes[table[used].array] = size
		}
	}
	return sizes
}

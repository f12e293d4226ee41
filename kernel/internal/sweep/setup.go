// Package sweep is what all variants share as they go over a block: the strips
// that keep the working rows in cache, the forcing, and the Runge-Kutta update.
// A Sweeper adds the fluxes. docs/architecture.md has a diagram.
//
// A one-dimensional run along y comes here transposed, as one row along x.
package sweep

import (
	"mrswpar/internal/boundary"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/polar"
	"mrswpar/kernel/internal/scheme"
)

// OffsetLayers is how many ghosts reach the reconstruction of an edge cell.
const OffsetLayers = 2

// Offsets keeps a balanced jet steady at an open or outflow edge. The ghost cells there repeat
// the edge cell, which would cut off the jet's shear. Offsets holds what is added to each
// ghost's velocity t and field s along the edge, so that the shear continues.
type Offsets struct {
	Margin int // how far Layers reach past the block, along the edge
	Layers [OffsetLayers][][2]float64
}

// At gives the offsets of one ghost. Layers count from 1.
func (o *Offsets) At(layer, position int) (t, s float64) {
	pair := o.Layers[layer-1][o.Margin+position]
	return pair[0], pair[1]
}

// Axis describes one direction of a block.
type Axis struct {
	Scheme  scheme.Scheme
	Size    float64 // of a cell; along x on the sphere, of one on the equator
	Edges   [2]boundary.Kind
	Offsets [2]*Offsets // by end; nil for none
}

// Setup describes a block.
type Setup struct {
	Shape  grid.Shape
	Axes   [2]Axis
	Metric *grid.Metric
	G      float64
	*Inputs
	// Coriolis is f in each row, or each cell of a line, from scheme.Margin
	// before the block. Past the block it has room for two scheme.Rows.
	Coriolis []float64
	Circles  polar.Links // on the sphere
}

// Inputs holds the arrays that a sweep reads besides the state. One that does
// not exist costs nothing.
type Inputs struct {
	Bottom                                                   grid.Array
	Drag, Relaxation, Target, Sponge, Viscosity, Resistivity grid.Array
	ForceX, ForceY, Mass                                     grid.Array
	Background                                               grid.Array // the state before the perturbation
	Held                                                     grid.Array // its tendency, which every stage subtracts
	Tracers                                                  []Tracer
}

// Tracer holds one tracer's coefficients.
type Tracer struct {
	Diffusivity   float64
	Source, Decay grid.Array
	Background    grid.Array   // the concentration that flows in at an open edge
	Outside       grid.Outside // extrapolates the concentration past such an edge
}

// Sums adds up over the blocks in a line.
type Sums interface {
	// Exscan replaces each value by its sum over the blocks before this one.
	Exscan(axis int, values []float64)
}

// Sweeper finds the fluxes of a variant. Packages linear and fine each have one. The ghosts of
// every state that it is given must be filled.
type Sweeper interface {
	// Advance performs one Runge-Kutta stage.
	Advance(stage *Stage, sums Sums)
	// RecordOpenStates keeps the background state's face states on the open edges, as the states outside
	// them.
	RecordOpenStates(background *grid.Array)
	// IncrementsOfP writes the increments of the Coriolis potential along an axis into out.
	IncrementsOfP(state, out *grid.Array, axis int)
}

// The fields of an array of increments: the change of an integral over a whole cell, and over
// the cell's upper half. The integral at a cell's centre is the sum of Increment up to and
// including that cell, less its UpperHalf.
const (
	Increment = iota
	UpperHalf
)

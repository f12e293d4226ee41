// Package kernel advances one rectangular block of cells by the well-balanced,
// locally divergence-free central-upwind scheme for rotating shallow water
// magnetohydrodynamics, or by a variant of it. It knows no ranks, files or
// flags: whatever crosses the block's edges goes through Links.
//
// A block is Columns by Rows cells. A one-dimensional block has one row, and
// its columns run along y.
//
// Config.Check reports what is wrong with a configuration. Other functions
// panic, with a message, when an argument breaks their contract.
package kernel

import (
	"slices"

	"mrswpar/internal/boundary"
	"mrswpar/internal/geometry"
	"mrswpar/internal/variant"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
)

// Edge is what lies past one end of a block.
type Edge = boundary.Kind

// The kinds of Edge.
const (
	Joined  = boundary.Joined // another block, or the other side of a periodic domain
	Outflow = boundary.Outflow
	Wall    = boundary.Wall
	Open    = boundary.Open // waves leave and the background state flows in; needs RestH
	Pole    = boundary.Pole // only at the ends of axis 1, on the sphere
)

// Variant is a way to discretise the equations.
type Variant int

// The variants.
const (
	Paper = Variant(variant.Paper) // the published scheme
	Sharp = Variant(variant.Sharp) // conserves momentum at shocks, and diffuses shear less
	Fine  = Variant(variant.Fine)  // of fourth order, and keeps the field's divergence to round-off
)

// Config describes a block. Axis 0 runs along a row and axis 1 across the
// rows; end 0 is the lower.
type Config struct {
	Columns, Rows int
	Line          bool       // one-dimensional
	CellSize      [2]float64 // along each axis
	Edges         [2][2]Edge // by axis and end
	G             float64
	// Coriolis gives f in a row, or in a column of a line. It is also called with the indices of
	// ghost cells. Nil stands for no rotation.
	Coriolis func(index int) float64
	// GhostOffsets, unless nil, lets a shear continue past an Outflow or Open edge. The ghost
	// cells there repeat the edge cell, and GhostOffsets gives what is added to their velocity and
	// field parallel to the edge. Layers count from 1. Positions along the edge reach one cell
	// past the block, and five with Fine.
	GhostOffsets func(axis, end, layer, position int) (flow, field float64)
	Uses         []Field // the fields that the block has besides the state

	Theta                     float64 // of the limiter
	Sharp, Unbalanced, Global bool    // Sharp is short for Variant: Sharp
	WENO                      bool    // for u and a along y; Fine ignores it
	TwoStages                 bool    // SSP-RK2 in place of SSP-RK3
	FixedStep                 bool    // Step does not find the signal speeds, so they are known only at the start
	Vector                    bool    // short for Kernel: Fastest(); needs HasVector

	Variant Variant
	Kernel  Kernel
	// Uniform lists those of Uses that have one value in all cells. Each keeps a
	// single row, which saves memory and the time to fetch it.
	Uniform []Field
	// Hold keeps the background state steady. It subtracts from every tendency the one that the
	// scheme, drag, viscosity and resistivity give in that state. In the momentum this acts as an
	// acceleration. It needs RestH.
	Hold bool
	// FlatBottom is the height of the bottom if Uses lacks Topography. Only Power depends on it.
	FlatBottom float64

	// Geometry places the block on a sphere, which needs Fine. CellSize is then that on the
	// equator. Its type is internal to this module, so other modules must leave it zero.
	Geometry geometry.Patch
	// Tracers need Fine. With an Open edge they also need TracerBackground, which gives each
	// tracer an array for the concentration that flows in.
	Tracers          []Tracer
	TracerBackground bool
}

func (c *Config) variant() variant.Variant {
	if c.Sharp && c.Variant == Paper {
		return variant.Sharp
	}
	return variant.Variant(c.Variant)
}

func (c *Config) kernel() Kernel {
	if c.Vector && c.Kernel == Scalar {
		return max(Fastest(), AVX2)
	}
	return c.Kernel
}

func (c *Config) weno() bool { return c.WENO && c.variant().Traits().WENO }

// Halo is the depth of the ghosts. A block must be at least so many cells thick.
func (c *Config) Halo() int {
	halo := c.variant().Traits().Halo
	if c.weno() {
		halo++
	}
	return halo
}

// StateFields counts the fields, from H on, that a step changes.
func (c *Config) StateFields() int {
	s := c.scheme(grid.X)
	return s.Fields()
}

func (c *Config) shape() grid.Shape {
	return grid.Shape{NX: c.Columns, NY: c.Rows, Halo: c.Halo(), Line: c.Line}
}

// shapeOf is the shape of a coefficient's array. A uniform one is stored as a single row,
// which is read for every row of the block.
func (c *Config) shapeOf(uniform bool) grid.Shape {
	shape := c.shape()
	if uniform {
		shape.NY, shape.Line = 1, true
	}
	return shape
}

// axes counts the axes that the block has.
func (c *Config) axes() int {
	if c.Line {
		return 1
	}
	return 2
}

// scheme gives the formulas' switches for a sweep along an axis.
func (c *Config) scheme(axis int) scheme.Scheme {
	traits := c.variant().Traits()
	return scheme.Scheme{
		Kernel: c.kernel(), Line: c.Line, Sphere: c.Geometry.Spherical(), Topography: slices.Contains(c.Uses, Topography),
		Balanced: !c.Unbalanced, Sharp: !traits.TracksA, Fine: traits.Corners, Global: c.Global, FixedStep: c.FixedStep,
		WENO: c.weno() && (c.Line || axis == grid.Y),
	}.With(c.G, c.Theta)
}

// Depth solves (q² − m²)/(2h²) + g·h = head for h, where q and m are the
// momentum and the field along one direction. Of two roots it takes the deeper,
// unless told otherwise. It reports whether there is any; without a positive g
// there is none.
func Depth(g, q, m, head float64, shallow bool) (float64, bool) {
	if !positive(g) {
		return 0, false
	}
	s := scheme.Scheme{}.With(g, 1)
	return s.BranchDepth(q, m, head/g, shallow)
}

// Package diffusion adds viscosity and resistivity to the tendencies of a strip,
// row by row from the south. The variant fine has forms of fourth order, and the
// others of second.
package diffusion

import (
	"unsafe"

	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/grid"
	"mrswpar/kernel/internal/scheme"
)

// Setup describes a block's diffusion. A coefficient that does not exist is zero.
type Setup struct {
	Scheme                 *scheme.Scheme
	Strip                  *grid.Strip
	Metric                 *grid.Metric
	Viscosity, Resistivity *grid.Array
}

// Diffuser keeps its own copy of the rows around the current one, since a stage overwrites the
// state's rows as it goes north.
type Diffuser struct {
	Setup
	// Outside extrapolates u, v, a and b past the open and outflow edges.
	Outside [4]grid.Outside
	// CheckerboardResistivity sets how fast a checkerboard in the field is damped. All blocks have the same.
	CheckerboardResistivity float64

	reach int // how many cells to each side the stencils read
	rows  *scratch
}

// scratch is one allocation, so that shifted views stay inside it.
type scratch struct {
	primitives [8]scheme.Primitives // from reach cells before the strip

	viscous, electric [2]scheme.Stresses // second order

	halfway       scheme.HalfwayToCorners
	xx            scheme.Row
	yy            [4]scheme.Row
	shear, scaled [4]scheme.Row // the shear stress times r and times r²
	staggered     scheme.Staggered
	checkerboard  [2][8]scheme.Row // δx⁴ of ha and of r·hb
	_             scheme.Row
}

// ScratchBytes is the memory that a Diffuser takes regardless of the block's size.
const ScratchBytes = int64(unsafe.Sizeof(scratch{}))

// New prepares a block's diffusion.
func New(setup Setup) *Diffuser {
	return &Diffuser{Setup: setup, reach: Reach(setup.Scheme), rows: new(scratch)}
}

// Reach is how many ghost cells diffusion reads.
func Reach(s *scheme.Scheme) int {
	if s.Fine {
		return grid.OutsideLayers
	}
	return 1
}

// Load copies the velocity, field and depth that the stencils of row j read. It must be called
// before the other methods for that row.
func (d *Diffuser) Load(j int) {
	s := d.Strip
	for row := range grid.NewRows(j, -d.reach, d.reach) {
		pass := scheme.LoadPrimitives{Out: d.cells(-d.reach, row)}
		s.In.Point(&pass.State, s.First-d.reach, row)
		compiled.LoadPrimitives(&pass, d.Scheme, s.Count+2*d.reach)
		for k, values := range [...]*scheme.Row{&pass.Out.U, &pass.Out.V, &pass.Out.A, &pass.Out.B} {
			d.Outside[k].AddTo(values[:], s, row, d.reach)
		}
	}
}

// cells views row j from column i of the strip on.
func (d *Diffuser) cells(i, j int) *scheme.Primitives {
	return scheme.Shift(&d.rows.primitives[j&7], i+d.reach)
}

// Viscous adds the viscous force on row j to the tendencies of hu and hv.
func (d *Diffuser) Viscous(j int, hu, hv *scheme.Row) {
	if d.Scheme.Fine {
		d.viscousFourthOrder(j, hu, hv)
	} else {
		d.viscousSecondOrder(j, hu, hv)
	}
}

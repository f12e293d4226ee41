package modes

import "mrswpar/internal/modes/zonal"

// The unknowns of a mode. The field comes from a flux function ψ, with ha = −ψ_y and hb = ψ_x,
// so it can have no divergence.
const (
	H = iota
	U
	V
	Psi
	Unknowns
)

// A Wave holds the complex amplitude of each unknown at one y.
type Wave [Unknowns]complex128

// tendency gives the linearised equations, for a wave with the given slopes along y. With r = cos φ, each is
//
//	inertia·∂q/∂t = source − ∂(r·flux)/∂y/r
//
// where the inertia is the depth for u and v, and otherwise 1. Capitals are the unperturbed state, and wavenumber is
// per unit length along the equator. The equations are those of the velocity, not the momentum. So the case's forces
// and forcing.hold, which are fixed accelerations, drop out on linearising, as does the slope of the bottom.
func tendency(p *zonal.Point, wavenumber float64, wave, slope Wave) (source, flux Wave) {
	c := func(x float64) complex128 { return complex(x, 0) }
	h, u, v, psi := wave[H], wave[U], wave[V], wave[Psi]
	dx, tau, g := complex(0, wavenumber/p.Scale), c(p.Curvature), c(p.G)
	depth, overDepth, flow, field := c(p.H), c(1/p.H), c(p.U), c(p.A)
	vorticity, current := c(p.Curvature*p.U-p.UY), c(p.Curvature*p.A-p.AY) // of the unperturbed state
	spreading := c(p.HY - p.Curvature*p.H)                                 // ∂(rH)/∂y/r
	a, b := magneticField(p, wavenumber, wave, slope)

	source[H] = -dx*(flow*h+depth*u) - depth*slope[V] - spreading*v
	source[U] = depth * (-dx*flow*u + (c(p.F)+vorticity)*v - dx*g*h + dx*field*a - current*b)
	source[V] = depth*(-dx*flow*v-(c(p.F)+2*tau*flow)*u+dx*field*b+2*tau*field*a) + spreading*g*h
	flux[V] = depth * g * h
	source[Psi] = -dx*flow*psi + depth*field*v

	// Fluid that is added arrives at rest, and so slows the flow.
	friction := c(p.H*(p.Drag+p.Sponge) + p.Inflow)
	source[H] -= c(p.Relaxation+p.Sponge) * h
	source[U] += -friction*u + c(p.U*(p.Inflow/p.H-p.InflowSlope))*h
	source[V] -= friction * v

	// Viscosity acts through the wave's own stress, and through the unperturbed stress on a layer of changed depth.
	mu, shear := c(p.Viscosity*p.H), c(p.Viscosity*(p.UY+p.Curvature*p.U))
	xx, xy, yy := 2*mu*(dx*u-tau*v), mu*(dx*v+slope[U]+tau*u), 2*mu*slope[V]
	source[U] += dx*xx - tau*xy + shear*(slope[H]-c(p.HY)*overDepth*h)
	source[V] += dx*xy + tau*xx + shear*dx*h
	flux[U] -= xy
	flux[V] -= yy

	// Resistivity adds ηhJ to ∂ψ/∂t.
	eta := c(p.Resistivity)
	source[Psi] += eta*(current*h+depth*dx*b) + c(p.ResistivityY*p.H+p.Resistivity*p.HY)*a
	flux[Psi] += eta * depth * a
	return source, flux
}

// magneticField gives a wave's a and b.
func magneticField(p *zonal.Point, wavenumber float64, wave, slope Wave) (a, b complex128) {
	return (slope[Psi] + complex(p.A, 0)*wave[H]) * complex(-1/p.H, 0), wave[Psi] * complex(0, wavenumber/(p.Scale*p.H))
}

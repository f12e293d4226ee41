package scheme

// Viscosity and resistivity take gradients between the cells, and then take the divergence of
// the stresses with the adjoint of the same difference operator. So they can only remove
// energy. This file has the second-order forms, for the variants paper and sharp. Their
// stresses lie at the corners of the cells.

// Primitives holds a row of the depth, the velocity and the field.
type Primitives struct{ H, OverH, U, V, A, B Row }

// LoadPrimitives turns a row of the state into Primitives.
type LoadPrimitives struct {
	State State
	Out   *Primitives
}

func (p *LoadPrimitives) At(_ *Scheme, i int) {
	v, out := p.State.primitive(i), p.Out
	out.H[i], out.OverH[i], out.U[i], out.V[i], out.A[i], out.B[i] = v.h, v.overH, v.u, v.v, v.a, v.b
}

// Stresses holds a row of corners: νh(∇u + ∇uᵀ), and ηhJ.
type Stresses struct{ XX, XY, YY, Electric Row }

// quad is the four values round a point.
type quad struct{ sw, se, nw, ne float64 }

func around(south, north *Row, i int) quad { return quad{south[i], south[i+1], north[i], north[i+1]} }

func (v quad) mean() float64 { return ((v.sw + v.se) + (v.nw + v.ne)) / 4 }

func (d *Spacing) ddx(v quad) float64 { return ((v.se - v.sw) + (v.ne - v.nw)) * (d.OverDX / 2) }
func (d *Spacing) ddy(v quad) float64 { return ((v.nw - v.sw) + (v.ne - v.se)) * (d.OverDY / 2) }

// Corners is the row of corners between two rows of cells.
type Corners struct {
	Spacing
	South, North         *Primitives
	RateSouth, RateNorth *Row // the diffusivity
	Stresses             *Stresses
}

// weight is the diffusivity times the depth. The depth is the harmonic mean, so
// that a shallow cell beside a deep one does not shorten the stable step.
func (c *Corners) weight(i int) float64 {
	return around(c.RateSouth, c.RateNorth, i).mean() / around(&c.South.OverH, &c.North.OverH, i).mean()
}

// Strain finds the viscous stresses.
type Strain struct{ Corners }

func (p *Strain) At(_ *Scheme, i int) {
	weight, u, v := p.weight(i), around(&p.South.U, &p.North.U, i), around(&p.South.V, &p.North.V, i)
	p.Stresses.XX[i] = 2 * weight * p.ddx(u)
	p.Stresses.XY[i] = weight * (p.ddy(u) + p.ddx(v))
	p.Stresses.YY[i] = 2 * weight * p.ddy(v)
}

// Current finds the resistive electric field.
type Current struct{ Corners }

func (p *Current) At(_ *Scheme, i int) {
	p.Stresses.Electric[i] = p.weight(i) * (p.ddx(around(&p.South.B, &p.North.B, i)) - p.ddy(around(&p.South.A, &p.North.A, i)))
}

// Stressed is a row of cells between two rows of corners.
type Stressed struct {
	Spacing
	South, North *Stresses
	X, Y         *Row // the tendencies of a vector's two components
}

// Viscous adds the divergence of the stresses to the tendency of the momentum.
type Viscous struct{ Stressed }

func (p *Viscous) At(_ *Scheme, i int) {
	xy := around(&p.South.XY, &p.North.XY, i)
	p.X[i] += p.ddx(around(&p.South.XX, &p.North.XX, i)) + p.ddy(xy)
	p.Y[i] += p.ddx(xy) + p.ddy(around(&p.South.YY, &p.North.YY, i))
}

// Resistive adds the curl of the electric field to the tendencies of ha and hb.
type Resistive struct{ Stressed }

func (p *Resistive) At(_ *Scheme, i int) {
	electric := around(&p.South.Electric, &p.North.Electric, i)
	p.X[i] -= p.ddy(electric)
	p.Y[i] += p.ddx(electric)
}

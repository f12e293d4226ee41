package scheme

// Viscosity and resistivity take gradients at the corners of cells and bring
// the stresses back by the adjoint difference, so they can only remove energy.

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
	South, North         State
	RateSouth, RateNorth *Row
	Stresses             *Stresses
}

// gather returns the diffusivity times the depth, and the cells' values. The
// depth is the harmonic mean, so a shallow cell beside a deep one does not
// shorten the stable step.
func (c *Corners) gather(i int) (weight float64, u, v, a, b quad) {
	sw, se, nw, ne := c.South.primitive(i), c.South.primitive(i+1), c.North.primitive(i), c.North.primitive(i+1)
	weight = around(c.RateSouth, c.RateNorth, i).mean() / quad{sw.overH, se.overH, nw.overH, ne.overH}.mean()
	return weight, quad{sw.u, se.u, nw.u, ne.u}, quad{sw.v, se.v, nw.v, ne.v},
		quad{sw.a, se.a, nw.a, ne.a}, quad{sw.b, se.b, nw.b, ne.b}
}

// Strain finds the viscous stresses.
type Strain struct{ Corners }

func (p *Strain) At(_ *Scheme, i int) {
	weight, u, v, _, _ := p.gather(i)
	p.Stresses.XX[i] = 2 * weight * p.ddx(u)
	p.Stresses.XY[i] = weight * (p.ddy(u) + p.ddx(v))
	p.Stresses.YY[i] = 2 * weight * p.ddy(v)
}

// Current finds the resistive electric field.
type Current struct{ Corners }

func (p *Current) At(_ *Scheme, i int) {
	weight, _, _, a, b := p.gather(i)
	p.Stresses.Electric[i] = weight * (p.ddx(b) - p.ddy(a))
}

// Stressed is a row of cells between two rows of corners.
type Stressed struct {
	Spacing
	South, North *Stresses
	Tendency     *Terms
}

// Viscous adds the divergence of the stresses to the momentum.
type Viscous struct{ Stressed }

func (p *Viscous) At(_ *Scheme, i int) {
	xy := around(&p.South.XY, &p.North.XY, i)
	p.Tendency[HU][i] += p.ddx(around(&p.South.XX, &p.North.XX, i)) + p.ddy(xy)
	p.Tendency[HV][i] += p.ddx(xy) + p.ddy(around(&p.South.YY, &p.North.YY, i))
}

// Resistive adds the curl of the electric field to ha and hb.
type Resistive struct{ Stressed }

func (p *Resistive) At(_ *Scheme, i int) {
	electric := around(&p.South.Electric, &p.North.Electric, i)
	p.Tendency[HA][i] -= p.ddy(electric)
	p.Tendency[HB][i] += p.ddx(electric)
}

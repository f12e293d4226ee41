package scheme

// The field changes by the curl of Ω at the corners of the cells, so its
// divergence there never changes. The flux of hs is Ω along y, and −Ω along x.

// UpwindCorrection finds by how much Ω on the faces along x differs from what the cell
// centres give. In a line it is Ω itself, and the faces are the corners.
type UpwindCorrection struct {
	Fluxes           *Fluxes
	Points           *Points // from two cells before the first face
	UpwindCorrection *Row
}

func (p *UpwindCorrection) At(s *Scheme, i int) {
	omega := -p.Fluxes.S[i]
	if !s.Line {
		omega -= run(&p.Points.EMF, i).middle(1)
	}
	p.UpwindCorrection[i] = omega
}

// CornerEMF finds Ω at a row of corners, with the upwinding of both directions.
type CornerEMF struct {
	AlongY           *Fluxes // from two cells before the first corner
	UpwindCorrection [4]*Row
	EMF              *Row
}

func (p *CornerEMF) At(_ *Scheme, i int) {
	p.EMF[i] = run(&p.AlongY.S, i).middle(1) + four{p.UpwindCorrection[0][i], p.UpwindCorrection[1][i], p.UpwindCorrection[2][i], p.UpwindCorrection[3][i]}.middle(1)
}

// Curl differentiates a potential at the corners: ha = −ψ_y and hb = ψ_x. The
// rows start one corner before the first cell's south-west one.
type Curl struct {
	Corners [4]*Row
	Spacing
	HA, HB *Row
}

func (p *Curl) At(_ *Scheme, i int) { p.HA[i], p.HB[i] = p.curl(&p.Corners, i) }

func (d *Spacing) curl(corners *[4]*Row, i int) (ha, hb float64) {
	psi := patch(corners, i)
	return psi.changeY() * -d.OverDY, psi.changeX() * d.OverDX
}

// Assemble sums the tendency of the middle one of five rows.
type Assemble struct {
	Points  [5]*Points // from two cells before the first
	AlongX  [5]*Terms
	AlongY  *Terms // from two cells before the first
	Corners [4]*Row
	Spacing
	Tendency *Terms
}

func (p *Assemble) At(s *Scheme, i int) {
	var tendency terms
	if s.Line {
		tendency = p.AlongX[2].three(i).times(-p.OverDX)
		tendency.s = run(p.Corners[1], i).change() * p.OverDX
	} else {
		x, y, here := &p.AlongX, p.AlongY, p.Points[2]
		alongX := filter(x[0].three(i), x[1].three(i), x[2].three(i), x[3].three(i), x[4].three(i),
			p.strengthInY(i+2, 0), p.strengthInY(i+2, 1), p.strengthInY(i+2, 2))
		alongY := filter(y.three(i), y.three(i+1), y.three(i+2), y.three(i+3), y.three(i+4),
			here.strengthInX(i), here.strengthInX(i+1), here.strengthInX(i+2))
		tendency = alongX.times(-p.OverDX).minus(alongY.transposed().times(p.OverDY))
		ha, hb := p.curl(&p.Corners, i)
		tendency.m, tendency.s = ha, hb
	}
	p.Tendency.setFive(i, tendency)
}

func (r *Terms) three(i int) terms { return terms{h: r[H][i], q: r[HU][i], t: r[HV][i]} }

// filter smooths the middle one of five differences across their sweep, as the
// corner operators difference the field's. Were they not smoothed alike, short
// waves would grow where the field is strong.
func filter(a, b, c, d, e terms, before, here, after float64) terms {
	return c.minus(bend(bend(a, b, c).times(before), bend(b, c, d).times(here), bend(c, d, e).times(after)).times(1.0 / 16))
}

// bend is the second difference.
func bend(before, here, after terms) terms { return after.minus(here).minus(here.minus(before)) }

// strengthInX is the filter's weight for the middle one of three cells from i on.
func (r *Points) strengthInX(i int) float64 {
	return r.FilterWeight[i+1] * smaller(smaller(r.Smoothness[i], r.Smoothness[i+1]), r.Smoothness[i+2])
}

// strengthInY is that for the middle one of three rows from the given one on.
func (p *Assemble) strengthInY(i, row int) float64 {
	below, here, above := p.Points[row], p.Points[row+1], p.Points[row+2]
	return here.FilterWeight[i] * smaller(smaller(below.Smoothness[i], here.Smoothness[i]), above.Smoothness[i])
}

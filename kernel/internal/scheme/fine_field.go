package scheme

// The field changes by the curl of the electromotive force Ω = v·ha − u·hb at the
// corners of the cells, so its divergence there never changes. This is constrained
// transport. The flux of hs is Ω along y, and −Ω along x.

// UpwindCorrection finds the upwind Ω on the faces along x, less the Ω that is interpolated
// there from the cell centres. In a 1-D run the faces serve as the corners, and the result is
// the upwind Ω itself.
type UpwindCorrection struct {
	Fluxes           *Fluxes
	Points           *Points // from two cells before the first face
	UpwindCorrection *Row
}

func (p *UpwindCorrection) At(s *Scheme, i int) {
	emf := -p.Fluxes.S[i]
	if !s.Line {
		emf -= fourFrom(&p.Points.EMF, i).interpolate(1)
	}
	p.UpwindCorrection[i] = emf
}

// CornerEMF finds Ω at a row of corners, with the upwinding of both directions.
type CornerEMF struct {
	AlongY      *Fluxes // from two cells before the first corner
	Corrections [4]*Row
	EMF         *Row
}

func (p *CornerEMF) At(_ *Scheme, i int) {
	p.EMF[i] = fourFrom(&p.AlongY.S, i).interpolate(1) + column(&p.Corrections, i).interpolate(1)
}

// Staggered holds the results of the operators I and D along y. They lie halfway between the
// middle two of the four rows that the operators read.
type Staggered struct{ Interpolated, Differentiated Row }

// StaggerAlongY applies I along y to one set of four rows, and D along y to another, which may be
// the same.
type StaggerAlongY struct {
	ToInterpolate, ToDifferentiate [4]*Row
	Out                            *Staggered
}

func (p *StaggerAlongY) At(_ *Scheme, i int) {
	p.Out.Interpolated[i], p.Out.Differentiated[i] = column(&p.ToInterpolate, i).interpolate(1), column(&p.ToDifferentiate, i).differentiate()
}

// Curl finishes the curl of a potential at the corners: ha = −ψ_y and hb = ψ_x.
type Curl struct {
	Potential *Staggered // from one corner before the first cell's western ones
	Spacing
	HA, HB *Row
}

func (p *Curl) At(_ *Scheme, i int) {
	alongY, alongX := fourFrom(&p.Potential.Differentiated, i).interpolate(1), fourFrom(&p.Potential.Interpolated, i).differentiate()
	p.HA[i], p.HB[i] = alongY*-p.OverDY, alongX*p.OverDX
}

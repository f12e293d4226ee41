package scheme

// The field changes by the curl of the electromotive force Ω = v·ha − u·hb at the
// corners of the cells, so its divergence there never changes. This is constrained
// transport. The flux of hs is Ω along y, and −Ω along x.

// UpwindCorrection finds by how much Ω on the faces along x differs from what the
// cell centres give. In a line it is Ω itself, and the faces are the corners.
type UpwindCorrection struct {
	Fluxes           *Fluxes
	Points           *Points // from two cells before the first face
	UpwindCorrection *Row
}

func (p *UpwindCorrection) At(s *Scheme, i int) {
	emf := -p.Fluxes.S[i]
	if !s.Line {
		emf -= run(&p.Points.EMF, i).middle(1)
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
	p.EMF[i] = run(&p.AlongY.S, i).middle(1) + column(&p.Corrections, i).middle(1)
}

// Straddled holds the operators I and D along y, from rows of corners to the faces between the middle two.
type Straddled struct{ Mean, Change Row }

// Straddle applies I to one set of four rows and D to another, which may be the same.
type Straddle struct {
	MeanOf, ChangeOf [4]*Row
	Out              *Straddled
}

func (p *Straddle) At(_ *Scheme, i int) {
	p.Out.Mean[i], p.Out.Change[i] = column(&p.MeanOf, i).middle(1), column(&p.ChangeOf, i).change()
}

// Curl finishes the curl of a potential at the corners: ha = −ψ_y and hb = ψ_x.
type Curl struct {
	Potential *Straddled // from one corner before the first cell's western ones
	Spacing
	HA, HB *Row
}

func (p *Curl) At(_ *Scheme, i int) {
	p.HA[i], p.HB[i] = run(&p.Potential.Change, i).middle(1)*-p.OverDY, run(&p.Potential.Mean, i).change()*p.OverDX
}

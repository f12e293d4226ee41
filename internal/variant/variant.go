// Package variant says what each variant of the scheme needs and allows. Case
// files are checked against it, and the kernel is set up from it.
package variant

// Variant is a way to discretise the equations.
type Variant int

// The variants.
const (
	Paper Variant = iota // the published scheme
	Sharp                // conserves momentum at shocks, and diffuses shear less
	Fine                 // of fourth order, and keeps the field's divergence to round-off
)

// Traits describes a variant.
type Traits struct {
	Name string  // in case files
	Halo int     // the depth of the ghosts, without WENO
	CFL  float64 // the default Courant number
	// Corners says that the field changes by the curl of a value at the cells'
	// corners, and so keeps its divergence there.
	Corners bool
	// TracksA says that A = (ha)_x is a sixth field of a two-dimensional state.
	TracksA bool
	// These say which options the variant allows.
	Global, TwoStages, Unbalanced, WENO, Resistivity bool
}

// All describes each variant, at its own index.
func All() []Traits {
	return []Traits{
		Paper: {Name: "paper", Halo: 2, CFL: 0.25, TracksA: true, Global: true, TwoStages: true, Unbalanced: true, WENO: true},
		Sharp: {Name: "sharp", Halo: 2, CFL: 0.25, Global: true, TwoStages: true, WENO: true, Resistivity: true},
		Fine:  {Name: "fine", Halo: 5, CFL: 0.4, Corners: true, Resistivity: true},
	}
}

// Traits describes v.
func (v Variant) Traits() Traits { return All()[v] }

// String returns the word that case files use.
func (v Variant) String() string { return v.Traits().Name }

// Names lists the words that case files use.
func Names() []string {
	var names []string
	for _, traits := range All() {
		names = append(names, traits.Name)
	}
	return names
}

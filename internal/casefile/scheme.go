package casefile

import "mrswpar/internal/variant"

func variantOf(dst *variant.Variant) reader {
	return optional(func(_ *loader, v *value) error {
		i, err := choose(v, variant.Names())
		*dst = variant.Variant(i)
		return err
	})
}

// checkScheme refuses settings that the chosen variant does not support, and fills in the defaults that depend on
// the variant.
func (l *loader) checkScheme() error {
	scheme := &l.c.Scheme
	traits := scheme.Variant.Traits()
	if key, problem := l.barredBy(traits); key != "" {
		return l.conflictf([]string{key, "scheme.variant"}, "scheme.variant = %q %s", traits.Name, problem)
	}
	switch {
	case scheme.WENO && !scheme.Balanced:
		return l.conflictf([]string{"scheme.balanced", "scheme.transverse"},
			`scheme.balanced = false uses minmod throughout: set scheme.transverse = "minmod" too`)
	case !l.has("scheme.transverse"):
		scheme.WENO = scheme.Balanced && l.c.Grid.OneD && (l.c.Physics.Beta != 0 || l.c.Physics.VaryingF.given)
	}
	scheme.WENO = scheme.WENO && traits.WENO
	if !l.variantNamed {
		l.c.advice = l.recommendation()
	}
	if l.has("time.cfl", "time.dt") {
		return nil
	}
	l.set("time.cfl", looseValue(formatNumber(traits.CFL), l.root.at))
	return l.read(l.key("time.cfl"))
}

// barredBy finds a setting of the case that a variant cannot run with, and words the reason and the remedy.
func (l *loader) barredBy(traits variant.Traits) (key, problem string) {
	c := l.c
	tooFew := "reads " + formatNumber(float64(traits.Halo)) + " cells to each side, so needs at least as many along each axis: raise "
	switch {
	case !c.Scheme.Balanced && !traits.Unbalanced:
		return "scheme.balanced", "needs scheme.balanced = true, since only the paper's scheme has an unbalanced twin"
	case c.Scheme.Global && !traits.Global:
		return "scheme.form", `needs scheme.form = "local", since its filters and its field cannot be written as global fluxes`
	case c.Time.RK2 && !traits.TwoStages:
		return "time.integrator", `needs time.integrator = "ssprk3", since it damps waves too little to be stable with two stages`
	case c.Grid.NY < traits.Halo:
		return "grid.ny", tooFew + "grid.ny"
	case c.Grid.NX < traits.Halo && !c.Grid.OneD:
		return "grid.nx", tooFew + "grid.nx"
	}
	return "", ""
}

func (l *loader) recommendation() string {
	const advice = `the case names no scheme.variant, so "paper" runs; "fine" is far more accurate for the time that it takes`
	if _, problem := l.barredBy(variant.Fine.Traits()); problem != "" {
		return advice + ", but " + problem
	}
	return advice
}

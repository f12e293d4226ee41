package report

import (
	"math"
	"math/cmplx"
	"slices"

	"mrswpar/internal/modes"
	"mrswpar/internal/plot/figure"
)

func panel(x, y figure.Axis, curves ...figure.Curve) figure.Panel {
	x.Range, y.Range = figure.Empty(), figure.Empty()
	for _, curve := range curves {
		x.Cover(curve.X...)
		y.Cover(curve.Y...)
	}
	return figure.Panel{X: x, Y: y, Curves: curves}
}

// perUnit is the unit of a rate or of a wavenumber, or empty if the case has no units.
func perUnit(unit string) string {
	if unit == "" {
		return ""
	}
	return "1/" + unit
}

// dispersion draws growth and frequency against wavenumber. The first mode may belong to another branch at each
// wavenumber, so frequencies are not joined by lines.
func (r Results) dispersion() figure.Figure {
	across := figure.Axis{Label: "wavenumber", Whole: r.Case.Grid.Spherical()}
	if !r.Case.Grid.Spherical() {
		across.Units = perUnit(r.Case.Units.Length)
	}
	plot := func(label string, part func(complex128) float64, joined bool) figure.Panel {
		first, others := figure.Curve{Markers: true}, figure.Curve{Label: "others", Markers: true}
		for _, s := range r.Spectra {
			for i, m := range s.Modes {
				curve := &others
				if i == 0 {
					curve = &first
				}
				curve.X, curve.Y = append(curve.X, s.Wavenumber), append(curve.Y, part(m.Omega))
				if i > 0 || !joined {
					curve.X, curve.Y = append(curve.X, math.NaN()), append(curve.Y, math.NaN())
				}
			}
		}
		up := figure.Axis{Label: label, Units: perUnit(r.Case.Units.Time)}
		if others.X == nil {
			return panel(across, up, first)
		}
		first.Label = "first mode"
		return panel(across, up, first, others)
	}
	growth := plot("growth", func(omega complex128) float64 { return imag(omega) }, true)
	frequency := plot("frequency", func(omega complex128) float64 { return real(omega) }, false)
	if r.Request.Near == nil {
		growth.Y.Cover(0)
	}
	frequency.Y.Cover(0) // so that frequencies which are equal but for their errors look so
	return figure.Figure{Title: r.Case.Title, Columns: 2, Panels: []figure.Panel{growth, frequency}}
}

// profiles draws the complex amplitude of each unknown against y, for a greatest speed of 1.
func (r Results) profiles(wavenumber float64, mode modes.Mode) figure.Figure {
	g := r.Case.Grid
	g.NY = min(max(g.NY, 1000), 4000)
	y, waves := make([]float64, g.NY), rowsOf(g, mode)
	for j := range y {
		y[j] = g.CentreY(j)
	}
	across := figure.Axis{Label: "y", Units: r.Case.Units.Length, Tight: true}
	if g.Spherical() {
		across.Label, across.Units, across.Angle = "latitude", "", figure.Latitude
	}
	picture := figure.Figure{Title: titleStart + describe(wavenumber, mode), Columns: 2}
	for unknown, name := range keysOf(g) {
		if unknown == modes.Psi && !slices.ContainsFunc(waves, func(w modes.Wave) bool { return w[unknown] != 0 }) {
			continue
		}
		curves := []figure.Curve{{Label: "real", X: y}, {Label: "imaginary", X: y}, {Label: "magnitude", X: y, Reference: true}}
		for _, wave := range waves {
			for i, value := range []float64{real(wave[unknown]), imag(wave[unknown]), cmplx.Abs(wave[unknown])} {
				curves[i].Y = append(curves[i].Y, value)
			}
		}
		picture.Panels = append(picture.Panels, panel(across, figure.Axis{Label: name}, curves...))
	}
	picture.Columns += len(picture.Panels) % 2
	return picture
}

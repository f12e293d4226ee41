// Package report presents modes: as a table, a picture, or a perturbation for a run.
package report

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"mrswpar/internal/boundary"
	"mrswpar/internal/modes"
	"mrswpar/internal/modes/zonal"
)

// A mode counts as depending on an open edge if its amplitude there exceeds this fraction of its greatest. The edge
// then changes ω by about the square of that fraction.
const feltAtEdge = 0.03

// Table sets out the modes, with only the digits that their errors support.
func Table(spectra []modes.Spectrum) string {
	var table strings.Builder
	fmt.Fprintf(&table, "%10s  %14s  %14s  %7s\n", "wavenumber", "frequency", "growth", "error")
	for _, spectrum := range spectra {
		for _, m := range spectrum.Modes {
			fmt.Fprintf(&table, "%10.6g  %14s  %14s  %7.0e", spectrum.Wavenumber, rounded(real(m.Omega), m.Error), rounded(imag(m.Omega), m.Error), m.Error)
			if m.AtOpenEdge > feltAtEdge {
				fmt.Fprintf(&table, "  %.0f%% at an edge", 100*m.AtOpenEdge)
			}
			table.WriteByte('\n')
		}
	}
	return table.String()
}

func rounded(value, uncertainty float64) string {
	if value == 0 {
		return "0"
	}
	digits := math.Floor(math.Log10(math.Abs(value))) - math.Floor(math.Log10(uncertainty)) + 1
	return fmt.Sprintf("%.*g", int(min(max(digits, 1), 7)), value)
}

func writeCSV(w io.Writer, spectra []modes.Spectrum) error {
	text := []byte("wavenumber,frequency,growth,error\n")
	for _, spectrum := range spectra {
		for _, m := range spectrum.Modes {
			text = fmt.Appendf(text, "%v,%v,%v,%.2g\n", spectrum.Wavenumber, real(m.Omega), imag(m.Omega), m.Error)
		}
	}
	_, err := w.Write(text)
	return err
}

// Notes says how the case's edges are treated, where that is not plain, and what it means that nothing grows in a shear flow.
func Notes(state *zonal.State, spectra []modes.Spectrum, request modes.Request) (notes []string) {
	var edges []string
	for end, name := range []string{"south", "north"} {
		if state.Edges[end].Permeable() {
			edges = append(edges, name)
		}
	}
	if edges != nil {
		note := "gravity waves leave freely at right angles to the " + strings.Join(edges, " edge and the ") + " edge"
		if slices.Contains(state.Edges[:], boundary.Outflow) {
			note += ", since outflow is taken as open"
		}
		notes = append(notes, note)
	}
	if c := state.Case; !c.Grid.OneD && c.Boundary.West != boundary.Joined {
		notes = append(notes, "the modes are periodic along x, but the case is not: a run follows them only with boundary.x = \"periodic\"")
	}
	mayGrow := func(s modes.Spectrum) bool {
		return len(s.Modes) == 0 || len(s.Undecided) > 0 || imag(s.Modes[0].Omega) > 0
	}
	if _, shear := state.Continuum(); shear > 0 && request.Near == nil && !slices.ContainsFunc(spectra, mayGrow) {
		notes = append(notes, "no mode grows, but in a shear flow the search can miss growth under about 1% of the wavenumber times the range of u or a")
	}
	return notes
}

// Warnings says where the search gave up, and whether the edges shape the first mode. What holds for several wavenumbers is said once.
func Warnings(spectra []modes.Spectrum, request modes.Request) (warnings []string) {
	wavenumbers := map[string][]string{}
	for _, s := range spectra {
		for _, warning := range warningsOf(s, request.Count) {
			if wavenumbers[warning] == nil {
				warnings = append(warnings, warning)
			}
			wavenumbers[warning] = append(wavenumbers[warning], fmt.Sprintf("%.6g", s.Wavenumber))
		}
	}
	for i, warning := range warnings {
		warnings[i] = "at wavenumber " + strings.Join(wavenumbers[warning], ", ") + " " + warning
	}
	return warnings
}

func warningsOf(s modes.Spectrum, count int) (warnings []string) {
	if len(s.Undecided) > 0 {
		warnings = append(warnings, fmt.Sprintf("the search gave up on an eigenvalue with a frequency near %.3g and a growth near %.2g: "+
			"it did not converge, so it is not listed, and it may be false", real(s.Undecided[0]), imag(s.Undecided[0])))
	}
	switch {
	case s.Unresolved:
		warnings = append(warnings, "the search gave up before it resolved the state: the modes listed have converged, but others may be missing")
	case len(s.Modes) < count:
		warnings = append(warnings, fmt.Sprintf("the search gave up with %d converged modes of the %d asked for", len(s.Modes), count))
	case s.Settled < count:
		warnings = append(warnings, fmt.Sprintf("the search gave up before it had resolved all that was asked for: "+
			"the modes listed have converged, but from row %d on others may be missing", s.Settled+1))
	}
	if len(s.Modes) > 0 && s.Modes[0].AtOpenEdge > feltAtEdge {
		warnings = append(warnings, "the first mode reaches an open or outflow edge, and so depends on it: widen grid.y to see by how much")
	}
	return warnings
}

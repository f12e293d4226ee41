package plot

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"mrswpar/internal/plot/figure"
	"mrswpar/internal/results"
)

// The energies that have spectra, named as in the history.
const (
	kinetic  = "kinetic"
	magnetic = "magnetic"
)

// components lists the fields whose squares make up an energy. Any other name has none.
func components(energy string) []string {
	return map[string][]string{kinetic: {"u", "v"}, magnetic: {"a", "b"}}[energy]
}

func hasAll(run *results.Run, fields ...string) bool {
	return !slices.ContainsFunc(fields, func(field string) bool { return !slices.Contains(run.Fields(), field) })
}

// defaultEnergies lists those that every run can give. A picture leaves out a magnetic energy that ends as zero in all.
func (p *Picture) defaultEnergies() ([]string, error) {
	var energies []string
	for _, energy := range []string{kinetic, magnetic} {
		if i := slices.IndexFunc(p.sources, func(s source) bool { return !hasAll(s.frames, components(energy)...) }); i >= 0 {
			p.remark(fmt.Sprintf("note: the %s energy is left out, since %s lacks %s", energy, p.request.Runs[i], strings.Join(components(energy), " or ")))
			continue
		}
		energies = append(energies, energy)
	}
	if len(energies) == 0 {
		return nil, fmt.Errorf("--spectrum needs u and v, or a and b, in the output.fields of every run: %s has %s, of which --field can name any",
			p.request.Runs[0], strings.Join(p.sources[0].frames.Stored(), ", "))
	}
	if len(energies) == 1 || p.format == "" {
		return energies, nil
	}
	for _, source := range p.sources {
		for _, field := range components(magnetic) {
			if zero, err := endsAsZero(source.frames, field); err != nil || !zero {
				return energies, err
			}
		}
	}
	return []string{kinetic}, nil
}

func endsAsZero(run *results.Run, field string) (bool, error) {
	rows, err := run.Field(field, max(len(run.Times)-1, 0))
	row := make([]float64, run.Grid.X.Cells)
	for j := 0; j < run.Grid.Y.Cells && err == nil; j++ {
		if err = rows(j, 0, row); slices.ContainsFunc(row, func(v float64) bool { return v != 0 }) {
			return false, err
		}
	}
	return true, err
}

// spectrumScene draws energies, or the squares of fields, against wavenumber.
func (p *Picture) spectrumScene(times []string) (scene, error) {
	r := p.request
	z, err := r.zoom("k")
	if err != nil {
		return scene{}, err
	}
	sc := scene{facets: r.facets(byField), title: p.title()}
	for _, field := range r.Fields {
		for _, source := range p.sources {
			snapshots, err := p.snapshots(source.frames, source.tag, times)
			if err != nil {
				return scene{}, err
			}
			modes, wavenumber := p.shellsOf(source.frames)
			for _, s := range snapshots {
				it := s.item(field, func() (figure.Panel, error) { return p.spectrumPanel(s, field, modes, wavenumber, z) })
				it.tags[byAxis] = tag{text: wavenumber, value: "k"}
				if components(field) != nil {
					it.about = field + " energy"
				}
				sc.items = append(sc.items, it)
			}
		}
	}
	if len(sc.items) == len(r.Fields) && slices.Equal(r.Fields, []string{kinetic, magnetic}) {
		sc.facets = r.facets() // the two energies of one frame share a panel
	}
	return sc, nil
}

// shellsOf chooses the directions in which a run is transformed, and names its wavenumber.
func (p *Picture) shellsOf(run *results.Run) (modes shells, wavenumber string) {
	s := snapshot{run: run}
	x, y, known := run.Periodic()
	modes, wavenumber = shells{x: s.axis("x"), y: s.axis("y"), isotropic: x && y}, "kₓ"
	along, periodic := "x", x
	if !run.Grid.TwoD {
		modes, along, periodic = shells{x: s.axis("y"), y: results.Axis{Cells: 1, High: 1}}, "y", y
	}
	if modes.isotropic || !run.Grid.TwoD {
		wavenumber = "k"
	}
	switch {
	case !known:
		p.remark(fmt.Sprintf("warning: %s does not say which axes are periodic: its spectrum is along %s, taken as periodic", run.Name, along))
	case !periodic:
		p.remark(fmt.Sprintf("warning: %s is not periodic along %s: any jump from one edge to the other adds to its spectrum at all wavenumbers", run.Name, along))
	}
	return modes, wavenumber
}

func (p *Picture) spectrumPanel(s snapshot, field string, modes shells, wavenumber string, z zoom) (figure.Panel, error) {
	if modes.count() < 2 {
		return figure.Panel{}, fmt.Errorf("--spectrum: %s has %s cells, too few for any wave", s.run.Name, s.run.Grid.Size())
	}
	if err := checkRoom(modes.bytes(), "the spectrum of "+s.run.Name, "use a larger machine, or set output.coarsen"); err != nil {
		return figure.Panel{}, err
	}
	parts, share, label := components(field), 0.5, "E("+wavenumber+")"
	weighted := parts != nil && hasAll(s.run, "h")
	if parts == nil {
		parts, share, label = []string{field}, 1, "spectrum of "+field
	} else if !weighted {
		p.remark(fmt.Sprintf("note: %s lacks h, so its spectra are of energy per unit depth", s.run.Name))
	}
	curve := figure.Curve{X: make([]float64, modes.count()), Y: make([]float64, modes.count())}
	for _, part := range parts {
		rows, err := s.waveRows(part, weighted)
		if err == nil {
			err = modes.add(curve.Y, rows)
		}
		if err != nil {
			return figure.Panel{}, err
		}
	}
	if slices.ContainsFunc(curve.Y, math.IsNaN) {
		return figure.Panel{}, fmt.Errorf("--spectrum needs every cell, and %s has missing values: fill them in, or draw a map", s.run.Name)
	}
	for n := range curve.X {
		curve.X[n] = float64(n) * modes.step()
		curve.Y[n] *= share / modes.step()
	}

	length := s.run.Units("y")
	units := []string{s.run.Units(parts[0]), s.run.Units(parts[0]), length}
	if weighted {
		units = append(units, s.run.Units("h"))
	}
	k := figure.Axis{Label: wavenumber, Log: true, Tight: len(z) > 0}
	if length != "" {
		k.Units = "rad " + inverse(length)
	}
	var err error
	k.Range, err = z.of("k", figure.Range{Low: curve.X[1], High: curve.X[len(curve.X)-1]}, s.run.Name)
	panel := figure.Panel{X: k, Y: figure.Axis{Label: label, Units: multiplyUnits(units...)}, Curves: []figure.Curve{curve}}
	complete := curve.X[modes.lastComplete()]
	if complete < k.Range.High {
		panel.ShadeFrom = complete
	}
	if s.run.HoldsBlockMeans() {
		p.remark(fmt.Sprintf("warning: output.coarsen = %d has removed the shortest waves of %s, beyond %s = %.4g, and weakened those just below: "+
			"run with output.coarsen = 1 for the whole spectrum", s.run.Case().Output.Coarsen, s.run.Name, wavenumber, complete))
	}
	return panel, err
}

// waveRows reads a field for its transform, with a 1-D run as one row. Weighted by the root of the depth, the
// field's square is twice an energy per unit area.
func (s snapshot) waveRows(field string, weighted bool) (results.Rows, error) {
	read := func(name string) (results.Rows, error) {
		if s.run.Grid.TwoD {
			return s.run.Field(name, s.frame)
		}
		values, err := s.line(name, cut{})
		return func(_, _ int, dst []float64) error {
			copy(dst, values)
			return nil
		}, err
	}
	rows, err := read(field)
	if err != nil || !weighted {
		return rows, err
	}
	depths, err := read("h")
	var h []float64
	return func(row, column int, dst []float64) error {
		h = slices.Grow(h[:0], len(dst))[:len(dst)]
		if err := depths(row, column, h); err != nil {
			return err
		}
		err := rows(row, column, dst)
		for i := range dst {
			dst[i] *= math.Sqrt(h[i])
		}
		return err
	}, err
}

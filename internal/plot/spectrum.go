package plot

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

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

// defaultEnergies lists the energies whose components every run has stored. A picture, unlike a CSV file, leaves out
// the magnetic energy if the field is zero in the last frame of every run.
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

// A transform divides the mean square of a field among bins of wavenumber. Bin n is centred on the wavenumber
// n·step.
type transform interface {
	step() float64
	count() int
	// lastComplete is the last bin whose waves the grid holds in every direction.
	lastComplete() int
	// bytes is the memory that power needs.
	bytes() int64
	// power takes a scalar, or the two components of a vector. It also returns what lies beyond the last bin.
	power(components []results.Rows) (power []float64, beyond float64, err error)
}

// waves is the way in which one run's spectrum is taken and labelled.
type waves struct {
	transform
	name   string // of the wavenumber, in --zoom and in a CSV file
	symbol string // of the wavenumber, in a picture
	length string // the units of a wavelength, or ""
}

func (w waves) axis() figure.Axis {
	axis := figure.Axis{Label: map[string]string{"l": "degree ", "m": "zonal wavenumber "}[w.name] + w.symbol, Log: true}
	if w.length != "" {
		axis.Units = "rad " + inverse(w.length)
	}
	return axis
}

// spectrumScene draws energies, or the squares of fields, against wavenumber.
func (p *Picture) spectrumScene(times []string) (scene, error) {
	r := p.request
	var names []string
	all := make([]waves, len(p.sources))
	for i, source := range p.sources {
		if grid := source.frames.Grid; grid.Spherical() && !grid.TwoD {
			return scene{}, fmt.Errorf("--spectrum needs longitudes, and %s has only latitudes: give the run's folder", r.Runs[i])
		}
		if all[i] = p.wavesOf(source.frames); !slices.Contains(names, all[i].name) {
			names = append(names, all[i].name)
		}
	}
	z, err := p.zoom(names...)
	if err != nil {
		return scene{}, err
	}
	sc := scene{facets: r.facets(byField), title: p.title()}
	for _, field := range r.Fields {
		for i, source := range p.sources {
			snapshots, err := p.snapshots(source.frames, source.tag, times)
			if err != nil {
				return scene{}, err
			}
			for _, s := range snapshots {
				it := s.item(field, func() (figure.Panel, error) { return p.spectrumPanel(s, field, all[i], z) })
				it.tags[byAxis] = tag{text: all[i].symbol, value: all[i].name}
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

// wavesOf chooses a run's transform: spherical harmonics on a globe, and otherwise Fourier's along the axes that are periodic.
func (p *Picture) wavesOf(run *results.Run) waves {
	grid, s := run.Grid, snapshot{run: run}
	if grid.Global() {
		return waves{harmonics{grid.X.Cells, grid.Y.Cells}, "l", "l", ""}
	}
	x, y, known := run.Periodic()
	modes := shells{x: s.axis("x"), y: s.axis("y"), isotropic: x && y, cells: grid.Geometry()}
	w, along, periodic := waves{name: "k", symbol: "k", length: run.Units("y")}, grid.Name("x"), x
	switch {
	case grid.Spherical():
		p.remark(fmt.Sprintf("note: the degree l needs cells that end exactly on both poles, and %s has %s: "+
			"its spectrum is against the zonal wavenumber m", run.Name, grid.Domain()))
		modes.x = results.Axis{Cells: grid.X.Cells, High: grid.X.Length() / 360 * 2 * math.Pi}
		w = waves{name: "m", symbol: "m"}
	case !grid.TwoD:
		modes, along, periodic = shells{x: s.axis("y"), y: results.Axis{Cells: 1, High: 1}}, "y", y
	case !modes.isotropic:
		w.symbol = "kₓ"
	}
	switch {
	case !known:
		p.remark(fmt.Sprintf("warning: %s does not say which axes are periodic: its spectrum is along %s, taken as periodic", run.Name, along))
	case !periodic:
		p.remark(fmt.Sprintf("warning: %s is not periodic along %s: any jump from one edge to the other adds to its spectrum at all wavenumbers", run.Name, along))
	}
	w.transform = modes
	return w
}

func (p *Picture) spectrumPanel(s snapshot, field string, w waves, z zoom) (figure.Panel, error) {
	parts, share, label := components(field), 0.5, "E("+w.symbol+")"
	weighted := parts != nil && hasAll(s.run, "h")
	if parts == nil {
		parts, share, label = []string{field}, 1, "spectrum of "+field
	} else if !weighted {
		p.remark(fmt.Sprintf("note: %s lacks h, so its spectra are of energy per unit depth", s.run.Name))
	}
	power, err := p.power(s, w, parts, weighted)
	if err != nil {
		return figure.Panel{}, err
	}
	curve := figure.Curve{X: make([]float64, len(power)), Y: power}
	for n := range curve.X {
		curve.X[n] = float64(n) * w.step()
		curve.Y[n] *= share / w.step()
	}
	units := []string{s.run.Units(parts[0]), s.run.Units(parts[0]), w.length}
	if weighted {
		units = append(units, s.run.Units("h"))
	}
	panel := figure.Panel{X: w.axis(), Y: figure.Axis{Label: label, Units: multiplyUnits(units...)}, Curves: []figure.Curve{curve}}
	_, panel.X.Tight = z[w.name]
	panel.X.Range, err = z.of(w.name, figure.Range{Low: curve.X[1], High: curve.X[len(curve.X)-1]}, s.run.Name)
	complete := curve.X[w.lastComplete()]
	if complete < panel.X.Range.High {
		panel.ShadeFrom = complete
	}
	if s.run.HoldsBlockMeans() {
		p.remark(fmt.Sprintf("warning: output.coarsen = %d has removed the shortest waves of %s, beyond %s = %.4g, and weakened those just below: "+
			"run with output.coarsen = 1 for the whole spectrum", s.run.Case().Output.Coarsen, s.run.Name, w.symbol, complete))
	}
	return panel, err
}

// power transforms a field, or the two components of a vector, and says what makes the result doubtful.
func (p *Picture) power(s snapshot, w waves, fields []string, weighted bool) (power []float64, err error) {
	if w.count() < 2 || w.lastComplete() < 0 {
		return nil, fmt.Errorf("--spectrum: %s has %s cells, too few for any wave", s.run.Name, s.run.Grid.Size())
	}
	if err := checkRoom(w.bytes(), "the spectrum of "+s.run.Name, "use a larger machine, or set output.coarsen"); err != nil {
		return nil, err
	}
	rows := make([]results.Rows, len(fields))
	for i, field := range fields {
		if rows[i], err = s.waveRows(field, weighted); err != nil {
			return nil, err
		}
	}
	power, beyond, err := w.power(rows)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(power, math.IsNaN) {
		return nil, fmt.Errorf("--spectrum needs every cell, and %s has missing values: fill them in, or draw a map", s.run.Name)
	}
	const negligible = 1e-3
	if share := beyond / (beyond + floats.Sum(power)); share > negligible {
		p.remark(fmt.Sprintf("note: %.2g%% of the mean square of %s in %s lies beyond l = %d, in the narrow cells towards the poles",
			100*share, strings.Join(fields, " and "), s.run.Name, len(power)-1))
	}
	if len(fields) == 1 && s.run.Grid.Global() && isComponent(fields[0]) {
		p.remark(fmt.Sprintf("warning: %s is one component of a vector, and may jump at a pole, which adds to its spectrum at all degrees: "+
			"--field kinetic and --field magnetic use vector harmonics", fields[0]))
	}
	return power, nil
}

func isComponent(field string) bool {
	return slices.Contains(strings.Fields("u v a b hu hv ha hb du dv da db force_x force_y"), field)
}

// waveRows reads a field for its transform, with a 1-D run as one row. If weighted, it multiplies the field by √h,
// so that its square is twice an energy per unit area.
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

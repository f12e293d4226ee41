package report

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"os"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/cmplxs"

	"mrswpar/internal/casefile"
	"mrswpar/internal/comm"
	"mrswpar/internal/geometry"
	"mrswpar/internal/gridded"
	"mrswpar/internal/modes"
	"mrswpar/io/netcdf"
)

// keysOf names the variables of a mode's file. A 1-D case takes no flux function, so it gets ha.
func keysOf(g geometry.Grid) [modes.Unknowns]string {
	keys := [...]string{modes.H: "h", modes.U: "u", modes.V: "v", modes.Psi: "flux_function"}
	if g.OneD {
		keys[modes.Psi] = "ha"
	}
	return keys
}

// titleStart begins the title of a mode's file or picture.
const titleStart = "The mode with "

// holdsOtherData reports that path is a file with something in it other than a mode. A file that cannot be read
// counts too, since it may be sound NetCDF-4 on a machine without the library for that.
func holdsOtherData(path string) bool {
	if info, err := os.Stat(path); err != nil || info.Size() == 0 {
		return false
	}
	file, err := gridded.OpenFile(path)
	if err != nil {
		return true
	}
	title := file.Text("title")
	return file.Close() != nil || !strings.HasPrefix(title, titleStart)
}

// CheckPerturbation refuses wavenumbers whose modes the case's grid cannot hold.
func CheckPerturbation(g geometry.Grid, wavenumbers []float64) error {
	for _, wavenumber := range wavenumbers {
		if err := checkFit(g, wavenumber); err != nil {
			return err
		}
	}
	return nil
}

func checkFit(g geometry.Grid, wavenumber float64) error {
	if wavenumber == 0 {
		return nil
	}
	if g.OneD {
		return fmt.Errorf("a 1-D grid cannot hold the wavenumber %.6g: give the case grid.x and grid.nx", wavenumber)
	}
	waves := math.Abs(wavenumber) / modes.Longest(g)
	if whole := math.Round(waves); whole == 0 || math.Abs(waves-whole) > 1e-3 {
		return fmt.Errorf(`%.4g waves of wavenumber %.6g fit along x, and a run needs a whole number: choose a multiple of %.6g, or set grid.x = [0, "2*pi/%v"]`,
			waves, wavenumber, modes.Longest(g), math.Abs(wavenumber))
	}
	if 2*math.Round(waves) >= float64(g.NX) {
		return fmt.Errorf("%d cells along x cannot hold %.0f waves: raise grid.nx", g.NX, waves)
	}
	return nil
}

// rowsOf returns a mode's amplitudes on a grid's rows, for the variables that keysOf names. They are scaled so that
// the greatest u or v is 1. In a mode without a flow, the greatest value of its largest unknown is 1 instead.
func rowsOf(g geometry.Grid, mode modes.Mode) []modes.Wave {
	rows, peak, leading := make([]modes.Wave, g.NY), complex128(0), mode.Leading
	for j := range rows {
		y, step := g.CentreY(j), 1e-3*g.DY()
		if rows[j] = mode.At(y); g.OneD {
			rows[j][modes.Psi] = (mode.At(y - step)[modes.Psi] - mode.At(y + step)[modes.Psi]) / complex(2*step, 0)
		}
		for _, unknown := range leading {
			if cmplx.Abs(rows[j][unknown]) > (1+1e-6)*cmplx.Abs(peak) { // the margin keeps round-off from choosing between mirrored peaks
				peak = rows[j][unknown]
			}
		}
	}
	for j := range rows {
		cmplxs.Scale(1/peak, rows[j][:])
	}
	return rows
}

// SavePerturbation writes the first mode on the case's grid, with the given greatest speed. It returns what the user should be warned of.
func (r Results) SavePerturbation(path string, amplitude float64) (warnings []string, err error) {
	wavenumber, mode, err := r.first()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	g := r.Case.Grid
	rows, phases := rowsOf(g, mode), make([]complex128, g.NX)
	for i := range phases {
		angle := wavenumber * g.CentreX(i)
		if g.Spherical() {
			angle *= geometry.Degree
		}
		phases[i] = cmplx.Rect(1, angle)
	}
	greatest, leading := 0.0, mode.Leading
	for _, wave := range rows {
		for _, phase := range phases {
			size := 0.0
			for _, unknown := range leading {
				size = math.Hypot(size, real(wave[unknown]*phase))
			}
			greatest = max(greatest, size)
		}
	}
	value := func(unknown, i, j int) float64 { return amplitude / greatest * real(rows[j][unknown]*phases[i]) }

	if len(leading) == 1 {
		warnings = append(warnings, "the mode has no flow, so --amplitude is its greatest "+keysOf(g)[leading[0]])
	}
	if miss := interpolationError(g, mode); miss > toleratedMiss {
		warnings = append(warnings, fmt.Sprintf("the case's %d rows miss the mode's shape by up to %.0f%%, so a run may not grow at its rate: %s, and write the mode again",
			g.NY, 100*miss, moreRows(g, mode)))
	}
	if err := makeFolderFor(path); err != nil {
		return nil, err
	}
	return warnings, writeFields(path, schema(r.Case, titleStart+describe(wavenumber, mode)), value)
}

// toleratedMiss is the interpolationError at which the growth of a shear layer, or of the tachocline, is about 1% too slow.
const toleratedMiss = 0.15

// moreRows advises a number of rows that resolves the mode.
func moreRows(g geometry.Grid, mode modes.Mode) string {
	const most = 1 << 16 // at a corner of the flow the mode's u jumps, and no grid resolves that
	for g.NY *= 2; g.NY < most; g.NY *= 2 {
		if interpolationError(g, mode) <= toleratedMiss {
			return fmt.Sprintf("raise grid.ny to about %d", g.NY)
		}
	}
	return "raise grid.ny"
}

// interpolationError compares the mode between the rows with cubics through them, relative to its greatest value.
func interpolationError(g geometry.Grid, mode modes.Mode) float64 {
	rows := make([]modes.Wave, g.NY)
	for j := range rows {
		rows[j] = mode.At(g.CentreY(j))
	}
	var miss, greatest float64
	for j := 2; j < g.NY-1; j++ {
		between := mode.At(g.FaceY(j))
		for _, unknown := range mode.Leading {
			cubic := (9*(rows[j-1][unknown]+rows[j][unknown]) - rows[j-2][unknown] - rows[j+1][unknown]) / 16
			miss, greatest = max(miss, cmplx.Abs(cubic-between[unknown])), max(greatest, cmplx.Abs(between[unknown]), cmplx.Abs(cubic))
		}
	}
	return miss / greatest
}

func schema(c *casefile.Case, title string) netcdf.Schema {
	g := c.Grid
	s := netcdf.Schema{Title: title, Radius: g.Radius, Y: netcdf.Axis{Cells: g.NY, Low: g.Y[0], High: g.Y[1]}}
	if !g.OneD {
		s.X = netcdf.Axis{Cells: g.NX, Low: g.X[0], High: g.X[1]}
	}
	units, quantities := map[string]string{"x": c.Units.Length, "y": c.Units.Length, "cell_area": ""}, casefile.Quantities()
	for _, name := range keysOf(g) {
		q := quantities[slices.IndexFunc(quantities, func(q casefile.Quantity) bool { return q.Name == name })]
		s.Fields = append(s.Fields, netcdf.Field{Name: name, LongName: "perturbation of the " + q.LongName})
		units[name] = c.Units.Of(q)
	}
	if c.Units != (casefile.Units{}) {
		s.Units = units
	}
	return s
}

func writeFields(path string, s netcdf.Schema, value func(unknown, i, j int) float64) error {
	patch, at := netcdf.Patch{Columns: s.X.Cells, Rows: s.Y.Cells}, value
	if s.X.Cells == 0 { // a 1-D frame is one row, along y
		patch, at = netcdf.Patch{Columns: s.Y.Cells, Rows: 1}, func(unknown, j, i int) float64 { return value(unknown, i, j) }
	}
	return comm.RunLocal(1, func(c comm.Comm) error {
		writer, err := netcdf.Create(c, path, s)
		if err != nil {
			return err
		}
		err = writer.Append(0, patch, func(unknown int) func(int, []float64) {
			return func(row int, dst []float64) {
				for column := range dst {
					dst[column] = at(unknown, column, row)
				}
			}
		})
		return errors.Join(err, writer.Close())
	})
}

// PerturbationLines is the table that makes a case read a file from SavePerturbation. The path is as the case file must give it.
func (r Results) PerturbationLines(path string) string {
	wavenumber, mode, _ := r.first()
	var lines strings.Builder
	fmt.Fprintf(&lines, "[perturbation]  # %s\n", describe(wavenumber, mode))
	for _, name := range keysOf(r.Case.Grid) {
		fmt.Fprintf(&lines, "%s = { file = %s }\n", name, strconv.Quote(path))
	}
	return lines.String()
}

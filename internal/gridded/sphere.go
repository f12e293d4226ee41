package gridded

import (
	"errors"
	"fmt"
	"math"
	"path"
	"regexp"
	"slices"
	"strings"

	"mrswpar/io/netcdf"
)

// Radius is the sphere's radius if the file was written by a run of this program on the sphere, and otherwise 0.
func (f *File) Radius() float64 {
	if radius := f.Numbers("sphere_radius"); len(radius) == 1 {
		return radius[0]
	}
	return 0
}

// checkGeometry refuses our own output from the plane for a run on the sphere, and the reverse. Other
// programs' longitudes and latitudes may serve a plane as x and y, but a whole globe is probably a mistake.
func (s *Source) checkGeometry(grid Grid) error {
	x, y := s.field.X, s.field.Y
	switch {
	case grid.Spherical() && s.Case() != "" && y.Coordinate() != "" && !y.geographic():
		return errors.New("it comes from a run on the plane, but this case is on the sphere: use a file with longitudes and latitudes")
	case !grid.Spherical() && s.file.Radius() > 0 && y.geographic():
		return errors.New("it comes from a run on the sphere, but this case is on the plane: add a [sphere] table, or use a file with x and y")
	case !grid.Spherical() && x.geographic() && x.coordinate.goesRound():
		s.field.warn("its longitudes go right round a globe, but this case is on the plane, so degrees are taken as plain x and y: " +
			"add a [sphere] table if you mean the globe")
	}
	return nil
}

// coarsened finds the line of a stored case that says that its frames are means over several cells.
var coarsened = regexp.MustCompile(`(?m)^coarsen = (?:[2-9]|\d\d+)$`)

// warnOfCoarsening is for a flux or stream function. A mean by area belongs to a point on the equator's side of its
// cell's centre. Beside a pole that point is a sixth of a row away, which spoils the slopes there however fine the grid is.
func (s *Source) warnOfCoarsening(grid Grid) {
	if line := coarsened.FindString(s.Case()); line != "" && s.field.X != nil && (grid.Pole(0) || grid.Pole(1)) {
		s.field.warn("it was written with output.%s, so its slopes beside a pole may be wrong by a third: start from output with output.coarsen = 1", line)
	}
}

// geographic reports whether the axis has a coordinate whose name or attributes say that it is a longitude or a latitude.
func (a *Axis) geographic() bool {
	if a.Coordinate() == "" {
		return false
	}
	c := a.coordinate
	return strings.HasPrefix(strings.ToLower(c.Text("units")), "deg") || among(c.Text("standard_name"), "longitude latitude") ||
		slices.ContainsFunc(words(path.Base(c.name)), func(word string) bool { return geographic(word) != roleUnknown })
}

// goesRound reports whether the positions cover 360, and not much more.
func (c *coordinate) goesRound() bool {
	covered := c.extent().high - c.extent().low
	return covered+2*c.slack() >= 360 && covered <= 360+maxRepeated*c.slack()
}

// maxRepeated is the most columns that a global file may repeat across its seam.
const maxRepeated = 10

// fitSphere checks the file's longitudes or latitudes, and continues them round the globe or over the poles.
func (m *mapping) fitSphere(f *Field, tolerance float64) error {
	if m.file.Coordinate() != "" {
		if err := m.checkDegrees(f, tolerance); err != nil {
			return err
		}
	}
	if m.role == roleX {
		return m.wrapLongitude(tolerance)
	}
	return m.crossPoles(tolerance)
}

// checkDegrees refuses a coordinate that cannot be a longitude or a latitude in degrees.
func (m *mapping) checkDegrees(f *Field, tolerance float64) error {
	c := m.file.coordinate
	extent, units := c.extent(), strings.ToLower(c.Text("units"))
	what := map[role]string{roleX: "longitudes", roleY: "latitudes"}[m.role]
	switch {
	case strings.HasPrefix(units, "rad"), m.role == roleX && math.Abs(extent.high-extent.low-2*math.Pi) <= c.slack() && units == "":
		return fmt.Errorf("%s runs from %.7g to %.7g, so its %s are in radians: convert them to degrees", c.name, extent.low, extent.high, what)
	case among(units, "m km cm meter meters metre metres kilometers kilometres"), strings.HasPrefix(c.Text("standard_name"), "projection_"):
		return fmt.Errorf("%s is a length on a plane, but this case is on the sphere: use a file with %s in degrees", c.name, what)
	case m.role == roleX && extent.high-extent.low > 360 && !c.goesRound(),
		m.role == roleY && max(-extent.low, extent.high) > 90+c.meanGap()/100+tolerance:
		return fmt.Errorf("%s runs from %.7g to %.7g, but this case is on the sphere: use a file with %s in degrees", c.name, extent.low, extent.high, what)
	case !m.file.geographic():
		f.warn("that %s holds %s in degrees is a guess: name it %s to be sure", c.name, what, m.name())
	}
	return nil
}

// evenLongitudes lists the evenly spaced axes that the longitudes of a global file most likely are. The first
// longitude may be any multiple of half a cell from the run's west edge, and the first column may or may not be
// repeated at the end.
func (m *mapping) evenLongitudes() (guesses []netcdf.Axis) {
	n, first := m.file.length, m.file.coordinate.extent().low
	for _, distinct := range []int{n, n - 1} {
		half := m.period() / float64(2*distinct)
		low := m.run.Low + float64((math.Round((first-m.run.Low)/half)-1)*half)
		guesses = append(guesses, netcdf.Axis{Cells: n, Low: low, High: low + float64(float64(2*n)*half)})
	}
	return guesses
}

// wrapLongitude joins the ends of the file's longitudes, wherever they start. Columns
// that lie a whole turn or more after the first are repeats, and are left out.
func (m *mapping) wrapLongitude(tolerance float64) error {
	low, high := m.positions.borders()
	seam := low.centre + m.period()
	if seam-high.centre > 2*max(low.reach, high.reach)+2*tolerance {
		return fmt.Errorf("its cells cover %s from %.7g to %.7g, but a run on the sphere goes right round: use a file with all longitudes",
			m.file.Coordinate(), low.centre-low.gap/2, high.centre+high.gap/2)
	}
	m.cycle = m.positions.below(seam-min(low.gap, high.gap)/100-2*tolerance) + 1
	if m.positions.even != nil && m.cycle == m.run.Cells {
		cells := (low.centre - m.run.Centre(0)) / low.gap
		if m.copied = math.Abs(cells-math.Round(cells)) < 0.25; m.copied {
			m.firstCell = int(math.Round(cells))
		}
	}
	return nil
}

// crossPoles continues the file's latitudes over each pole that they reach, and checks that they cover the run's.
func (m *mapping) crossPoles(tolerance float64) error {
	low, high := m.positions.borders()
	var beyond [2]int
	for end, b := range [2]border{low, high} {
		outwards := float64(2*end - 1)
		// A Gaussian grid stops about ¾ of a row short of the pole, and a regular one without its polar row a whole row.
		toPole := 90 - outwards*b.centre
		if toPole <= 1.01*b.gap+tolerance {
			m.rowOnPole[end] = toPole < b.gap/10
			beyond[end] = m.file.length - 1
		} else if outwards*(m.edge(end)-b.centre) > b.reach+tolerance {
			return fmt.Errorf("its cells cover %s from %.7g to %.7g, but grid.lat = [%g, %g]: narrow grid.lat, or use a file that covers it",
				m.file.Coordinate(), max(low.centre-low.gap/2, -90), min(high.centre+high.gap/2, 90), m.run.Low, m.run.High)
		}
	}
	m.nodes = span{-beyond[0], m.file.length + beyond[1]}
	m.reachesPole = beyond != [2]int{}
	return nil
}

// overPole reports whether node k lies past a pole. If so, it gives the file's row that
// holds the node's values, at the opposite longitude, and the latitude of that pole.
func (m *mapping) overPole(k int) (row int, pole float64, past bool) {
	if !m.reachesPole || k >= 0 && k < m.file.length {
		return k, 0, false
	}
	if k < 0 {
		if m.rowOnPole[0] {
			k--
		}
		return -1 - k, -90, true
	}
	if m.rowOnPole[1] {
		k++
	}
	return 2*m.file.length - 1 - k, 90, true
}

// insidePoles reports whether a row of the run's points lies past a pole, and gives the row that it repeats.
func (g *Grid) insidePoles(row int, points Points) (inside int, past bool) {
	switch mirrorSum := points.mirrorSum(); {
	case g.Pole(0) && row < 0:
		return mirrorSum - row, true
	case g.Pole(1) && row > g.NY+mirrorSum:
		return 2*g.NY + mirrorSum - row, true
	}
	return row, false
}

func negate(values []float64) {
	for i := range values {
		values[i] = -values[i]
	}
}

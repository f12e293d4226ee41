package gridded

import (
	"errors"
	"fmt"
	"strings"

	"mrswpar/internal/boundary"
	"mrswpar/internal/geometry"
	"mrswpar/io/netcdf"
)

// Grid is a run's grid with its boundary conditions.
type Grid struct {
	geometry.Grid
	// Edges has the west and east edges, and then the south and north.
	Edges [2][2]boundary.Kind
}

// axis is 0 for x and 1 for y.
func (r role) axis() int {
	if r == roleX {
		return 0
	}
	return 1
}

func (g *Grid) axis(r role) netcdf.Axis {
	switch {
	case r == roleY:
		return netcdf.Axis{Cells: g.NY, Low: g.Y[0], High: g.Y[1]}
	case g.OneD:
		return netcdf.Axis{Cells: 1, High: 1}
	}
	return netcdf.Axis{Cells: g.NX, Low: g.X[0], High: g.X[1]}
}

// Request names what a Source reads.
type Request struct {
	Path, Variable string
	// Time, or else Date, chooses a frame. With neither, it is the last.
	Time *float64
	Date string
	// Component marks the eastward or northward component of a vector. On the sphere it changes
	// sign over a pole, since those directions turn round there.
	Component bool
	// Potential marks a stream function or flux function, which the caller will differentiate. It is interpolated by
	// cubics. It need not be periodic, but may change by a constant over one period, which gives the flow or field a
	// mean. Where it is nearly constant along a wall, it is made exactly so.
	Potential bool
	// Slopes gives a potential's derivatives along x and y in terms of other variables, if they
	// are known. For each axis, the first product whose factors are all in the file is used.
	Slopes [2][]Product
}

// Source samples one frame of a variable on a run's grid, for one goroutine at a time.
//
// Values on the run's own grid are copied bit for bit. From another grid they are interpolated:
// a potential by cubics, and any other field linearly. A variable that lacks x or y is repeated
// along it. A point's value never depends on which other points are read.
type Source struct {
	file  *File
	field *Field
	grid  Grid
	// component is that of the request.
	component bool
	// For messages, name says which variable of which file, and when says which frame.
	path, name, when string
	frame            *frame
	// along is the axis that a row follows: x, or y in a 1-D run. across is the other.
	along, across *mapping
	rows          rowCache
}

// Open opens a variable for sampling.
func Open(request Request, grid Grid) (*Source, error) {
	file, err := OpenFile(request.Path)
	if err != nil {
		return nil, err
	}
	s := &Source{file: file, grid: grid, component: request.Component, path: request.Path, name: request.Variable + " in " + request.Path}
	v, err := file.variable(request.Variable)
	if err == nil {
		if err = s.prepare(v, request, grid); err != nil {
			err = fmt.Errorf("%s: %w", s.name, err)
		}
	}
	if err != nil {
		_ = file.Close()
		return nil, err
	}
	return s, nil
}

func (s *Source) prepare(v *variable, request Request, grid Grid) (err error) {
	if s.field, err = s.file.field(v, &grid); err != nil {
		return err
	}
	if err := s.checkGeometry(grid); err != nil {
		return err
	}
	number, err := s.chooseFrame(request)
	if err != nil {
		return err
	}
	if s.along, err = newMapping(s.field, s.field.X, roleX, grid, request.Potential); err != nil {
		return err
	}
	if s.across, err = newMapping(s.field, s.field.Y, roleY, grid, request.Potential); err != nil {
		return err
	}
	s.field.warnOfDirections()
	if grid.OneD {
		s.along, s.across = s.across, s.along
	}
	s.frame = s.field.frame(number, s.along.file, s.across.file)
	if request.Potential {
		s.warnOfCoarsening(grid)
		return s.fitPotential(request.Slopes)
	}
	return nil
}

func (s *Source) chooseFrame(request Request) (frame int, err error) {
	times, err := s.field.Times()
	frames := s.field.Frames()
	switch chosen := request.Time != nil || request.Date != ""; {
	case !chosen:
		frame, err = max(frames-1, 0), nil // The last frame needs no times.
	case err != nil:
	case len(times.Values) == 0:
		err = errors.New("a time is asked for, but the file gives it no times: leave time out")
	case request.Time != nil:
		frame, err = times.find(*request.Time)
	default:
		frame, err = times.findDate(request.Date)
	}
	var words []string
	if len(times.Values) > 0 {
		words = append(words, "time "+times.date(times.Values[frame]))
	}
	if frames > 1 {
		words = append(words, fmt.Sprintf("frame %d of %d", frame+1, frames))
	}
	s.when = strings.Join(words, ", ")
	return frame, err
}

// Case is the text of the case that made the file, or empty if another program did.
func (s *Source) Case() string { return s.file.Text("case") }

// Close releases the file.
func (s *Source) Close() error { return s.file.Close() }

// Interpolated reports whether the file is on another grid than the run's.
func (s *Source) Interpolated() bool { return s.along.interpolates() || s.across.interpolates() }

func (m *mapping) interpolates() bool { return m.file != nil && !m.copied }

// Warnings list what had to be guessed.
func (s *Source) Warnings() []string {
	var warnings []string
	for _, warning := range s.field.Warnings {
		warnings = append(warnings, s.name+": "+warning)
	}
	return warnings
}

// Summary says in one line how the file is read.
func (s *Source) Summary() string {
	var facts, from []string
	for _, m := range []*mapping{s.along, s.across} {
		if m.file != nil {
			from = append(from, fmt.Sprint(m.file.length))
		}
		if m.file != nil || m.run.Cells > 1 {
			facts = append(facts, m.summary())
		}
	}
	if s.when != "" {
		facts = append(facts, s.when)
	}
	if s.field.encoding.packed {
		facts = append(facts, "unpacked")
	}
	method := "copied"
	if s.Interpolated() {
		if method = "interpolated linearly"; s.along.smooth {
			method = "interpolated by cubics"
		}
		method += " from " + strings.Join(from, "×") + " values"
	}
	return fmt.Sprintf("%s in %s: %s", s.field, s.path, strings.Join(append(facts, method), "; "))
}

func (m *mapping) summary() string {
	if m.file == nil {
		return "the same at every " + m.name()
	}
	text := fmt.Sprintf("%s from %s", m.name(), m.file.Coordinate())
	if m.file.Coordinate() == "" {
		text = fmt.Sprintf("%s by index along %s", m.name(), m.file.name)
	}
	if m.file.falling() {
		text += ", reversed"
	}
	if m.cycle > 0 && (!m.copied || m.firstCell != 0) {
		text += ", wrapped"
	}
	if m.jump != 0 {
		text += fmt.Sprintf(", gaining %.6g a period", m.jump)
	}
	return text
}

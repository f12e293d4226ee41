// Package figure lays out and draws panels of curves and maps. It knows nothing of runs or fields.
package figure

import "math"

// Figure is a table of panels, all of curves or all of maps, filled row by row.
type Figure struct {
	Title   string
	Columns int
	Panels  []Panel
}

// Panel is one pair of axes.
type Panel struct {
	Title  string
	X, Y   Axis
	Curves []Curve
	// ShadeFrom, if positive, is the x beyond which the background of the curves is grey.
	ShadeFrom float64
	Map       *Map
}

// Values returns the axis that measures what the panel shows: the colour bar of a map, or else Y.
func (p *Panel) Values() *Axis {
	if p.Map != nil {
		return &p.Map.Colours
	}
	return &p.Y
}

// Numbers counts the coordinates of the panel's curves and the cells of its map, as a measure of its memory.
func (p *Panel) Numbers() int {
	n := 0
	for _, curve := range p.Curves {
		n += len(curve.X) + len(curve.Y)
	}
	if p.Map != nil {
		n += len(p.Map.Field.Values)
	}
	return n
}

// Axis is a labelled range. Unless it is Tight it is drawn a little wider, to keep curves off the frame.
type Axis struct {
	Label string
	Units string // as in "m s-1", or empty
	Range Range
	Tight bool
	Log   bool
	Whole bool // it measures a count, so only whole numbers get ticks
	Angle Angle
}

// Cover widens the axis to hold the values that it can show: the finite ones, and on a log axis only the positive.
func (a *Axis) Cover(values ...float64) {
	for _, v := range values {
		if v > 0 || !a.Log {
			a.Range = a.Range.With(v)
		}
	}
}

// Curve is a line through points, broken where one is not finite.
type Curve struct {
	Label     string
	X, Y      []float64
	Reference bool // dashed, and black if it is the panel's only one
	Fit       bool // dashed and black, to be seen on top of the curves that it was worked out from
	Markers   bool
}

// Map is a field shown in colour.
type Map struct {
	Field      Grid
	Colours    Axis
	Sign       Sign
	Contours   int
	Flow       *Flow
	Projection Projection
	FreeAspect bool // the axes measure different things, such as x and t, so the map has no true aspect
}

// Sign is what is known of a field's sign. It decides whether a map's colours diverge from white at zero.
type Sign int

// The signs.
const (
	Unknown       Sign = iota // diverges if a fair part of the range lies on each side of zero
	Unsigned                  // never diverges
	Signed                    // diverges if the range reaches zero
	Departure                 // always diverges
	Concentration             // like Unknown, but a tracer's overshoot past zero does not make it diverge
)

// Flow is a vector field, drawn as the lines that follow it. Both components have one grid.
type Flow struct{ U, V Grid }

// Range is a closed interval.
type Range struct{ Low, High float64 }

// Empty returns the range that holds nothing, from which With and Union build others.
func Empty() Range { return Range{math.Inf(1), math.Inf(-1)} }

// With widens the range to hold the finite values.
func (r Range) With(values ...float64) Range {
	for _, v := range values {
		if !finite(v) {
			continue
		}
		if v < r.Low {
			r.Low = v
		}
		if v > r.High {
			r.High = v
		}
	}
	return r
}

// Union widens the range to hold another.
func (r Range) Union(other Range) Range { return r.With(other.Low, other.High) }

// Length is the distance between the ends.
func (r Range) Length() float64 { return r.High - r.Low }

// share is 0 at the low end and 1 at the high one.
func (r Range) share(v float64) float64 { return (v - r.Low) / r.Length() }

func (r Range) at(share float64) float64 { return r.Low + share*r.Length() }

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

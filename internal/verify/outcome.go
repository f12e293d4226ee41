package verify

import (
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
)

// outcome is a whole run in memory. Its fields are exported for gob.
type outcome struct {
	Frames   []frame
	Means    frame
	History  []record
	Warnings []string
	Seconds  float64 // of wall time, without the set-up
}

// record is a row of the history.
type record struct {
	Time, Mass, Energy, DivergenceMean, DivergenceMax float64
	Powers                                            map[string]float64 // by column, if the case has a budget
}

// frame holds the case's output fields at one time.
type frame struct {
	Time   float64
	Fields map[string]field
}

func (o outcome) start(name string) field { return o.Frames[0].Fields[name] }

func (o outcome) end(name string) field { return o.last().Fields[name] }

func (o outcome) last() frame { return o.Frames[len(o.Frames)-1] }

func (o outcome) lastRecord() record { return o.History[len(o.History)-1] }

// massChange is relative, from the start to the end.
func (o outcome) massChange() float64 { return o.lastRecord().Mass/o.History[0].Mass - 1 }

// growth is the rate at which a field's integral grows from the last frame but one to the last.
func (o outcome) growth(name string) float64 {
	from, to := o.Frames[len(o.Frames)-2], o.last()
	return math.Log(to.Fields[name].integral()/from.Fields[name].integral()) / (to.Time - from.Time)
}

func (o outcome) warnsOf(words string) bool {
	return slices.ContainsFunc(o.Warnings, func(warning string) bool { return strings.Contains(warning, words) })
}

// largestDivergence is the largest div_max in the history.
func (o outcome) largestDivergence() (largest float64) {
	for _, r := range o.History {
		largest = max(largest, r.DivergenceMax)
	}
	return largest
}

// drift is the largest change of any field in any cell, from the start to the end.
func (o outcome) drift() float64 { return o.last().distance(o.Frames[0]) }

// sumOfSquares adds up the squares of all fields, cell by cell. It adds them in a fixed order, so that all ranks agree.
func (f frame) sumOfSquares() field {
	var sum field
	for _, name := range slices.Sorted(maps.Keys(f.Fields)) {
		squares := f.Fields[name].times(f.Fields[name])
		if sum.Values != nil {
			floats.Add(squares.Values, sum.Values)
		}
		sum = squares
	}
	return sum
}

// distance is the largest difference of any field in any cell.
func (f frame) distance(other frame) float64 {
	largest := 0.0
	for name, values := range f.Fields {
		largest = max(largest, values.minus(other.Fields[name]).size())
	}
	return largest
}

package gridded

import (
	"fmt"
	"math"
	"strings"

	"mrswpar/io/netcdf"
)

// maxTimes bounds the times that are read in search of one.
const maxTimes = 1 << 24

// chooseTime sets, in start, the index of the wanted time or of the last.
func chooseTime(file *netcdf.File, dimensions []dimension, want *float64, start []int) error {
	d := indexOf(dimensions, roleTime)
	if want == nil {
		if d >= 0 {
			start[d] = dimensions[d].length - 1
		}
		return nil
	}
	along := dimension{length: 1}
	if d >= 0 {
		along = dimensions[d]
	} else if v, err := file.Variable("time"); err == nil && len(v.Shape()) == 0 {
		along.coordinate = v // xarray saves one selected time so.
	}
	if along.coordinate == nil {
		return fmt.Errorf("time = %g is asked for, but the file gives it no times: leave time out", *want)
	}
	if along.length > maxTimes {
		return fmt.Errorf("it has %d times, and at most %d are searched: save the one you need", along.length, maxTimes)
	}
	times := make([]float64, along.length)
	if err := readSeries(times, along.coordinate, 0); err != nil {
		return fmt.Errorf("its times: %w", err)
	}
	index := match(times, *want)
	if index < 0 {
		return fmt.Errorf("it has no time %g: its times are %s", *want, listed(times))
	}
	if d >= 0 {
		start[d] = index
	}
	return nil
}

// match finds the time that want names, or returns -1. It allows for a time
// typed to six digits or stored as float32, if no other is nearly as close.
func match(times []float64, want float64) int {
	best, gap, nextGap := -1, math.Inf(1), math.Inf(1)
	for i, t := range times {
		switch distance := math.Abs(t - want); {
		case distance < gap:
			best, gap, nextGap = i, distance, gap
		case best >= 0 && t == times[best]: // Of a doubled time, the later.
			best = i
		default:
			nextGap = min(nextGap, distance)
		}
	}
	if gap <= 5e-6*math.Abs(want)+1e-12 && gap <= nextGap/100 {
		return best
	}
	return -1
}

// listed writes out the times, or the first and last few of many.
func listed(times []float64) string {
	const few = 6
	if len(times) > 2*few {
		return fmt.Sprintf("%s, …, %s (%d in all)", listed(times[:few]), listed(times[len(times)-few:]), len(times))
	}
	words := make([]string, len(times))
	for i, t := range times {
		words[i] = fmt.Sprintf("%.10g", t)
		if t == float64(float32(t)) {
			words[i] = fmt.Sprint(float32(t))
		}
	}
	return strings.Join(words, ", ")
}

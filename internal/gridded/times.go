package gridded

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"mrswpar/internal/host"
)

// Times are the times of a field's frames.
type Times struct {
	// Values is empty if the file gives no times.
	Values []float64
	// Name is the variable that holds them.
	Name string

	coordinate *coordinate
	// epoch is nil unless the times count from a date.
	epoch *epoch
}

// Times reads the times of the frames. A field without a dimension of time may still have one time: when xarray
// selects a single frame, it keeps that frame's time as a scalar coordinate.
func (f *Field) Times() (Times, error) {
	c := f.loneTime()
	if f.time >= 0 {
		c = f.dimensions[f.time].coordinate
	}
	if c == nil {
		return Times{}, nil
	}
	// Leave room for the copies that callers make to sort the times.
	if err := host.CheckRoom(4 * 8 * int64(c.length)); err != nil {
		return Times{}, fmt.Errorf("reading its %d times %w: save fewer frames", c.length, err)
	}
	t := Times{Values: make([]float64, c.length), Name: c.name, coordinate: c, epoch: parseEpoch(c.Text("units"), c.Text("calendar"))}
	if err := c.readStored(t.Values, 0, make([]int, len(c.shape))); err != nil {
		return Times{}, fmt.Errorf("its times in %s: %w", c.name, err)
	}
	return t, nil
}

// loneTime finds a time that has no dimension, or gives nil.
func (f *Field) loneTime() *coordinate {
	var found *variable
	for _, c := range f.file.coordinates {
		if c.role == roleTime && len(c.shape) == 0 && f.variable.distance(c) < far && (found == nil || c.name == "time") {
			found = c
		}
	}
	if found == nil {
		return nil
	}
	return newCoordinate(found, -1)
}

// Bounds gives the first and last time of a lone frame that is a mean over time, and otherwise nil.
func (f *File) Bounds(t Times) []float64 {
	if len(t.Values) != 1 {
		return nil
	}
	for _, name := range []string{t.coordinate.Text("bounds"), t.Name + "_bnds"} {
		v, err := f.variable(name)
		if err != nil || !slices.Equal(v.shape, []int{1, 2}) && !slices.Equal(v.shape, []int{2}) {
			continue
		}
		if c := newCoordinate(v, len(v.shape)-1); finite(c.first) && finite(c.last) {
			return []float64{c.first, c.last}
		}
	}
	return nil
}

// Rounding bounds the error that storage has put into a time.
func (t Times) Rounding(time float64) float64 {
	if t.coordinate == nil {
		return 0
	}
	return t.coordinate.rounding(time)
}

// Dated reports whether the times count from a date.
func (t Times) Dated() bool { return t.epoch != nil }

// CountFrom recounts the times in the units of another file's, and reports whether it did. It can
// if both count from dates of one calendar, or both are durations.
func (t *Times) CountFrom(other Times) bool {
	from, to := t.epoch, other.epoch
	if from == nil && to == nil {
		from, to = t.duration(), other.duration()
	}
	if from == nil || to == nil || *from == *to || !from.calendar.sharesDays(to.calendar) {
		return false
	}
	for i, value := range t.Values {
		t.Values[i] = to.count(instant{from.day, from.second + value*from.unit})
	}
	t.epoch = other.epoch
	return true
}

// duration gives an epoch without a date for units such as "hours", and otherwise nil.
func (t Times) duration() *epoch {
	if t.coordinate != nil {
		if seconds, known := secondsIn(t.coordinate.Text("units")); known {
			return &epoch{unit: seconds}
		}
	}
	return nil
}

// find gives the frame of a time. The time need only match to six digits, since it may have been typed so or stored
// as float32, but then no other frame may be nearly as close.
func (t Times) find(want float64) (int, error) {
	size := math.Abs(t.Values[len(t.Values)-1] - t.Values[0])
	if frame, found := t.nearest(want, 5e-6*math.Abs(want)+1e-14*size); found {
		return frame, nil
	}
	return 0, fmt.Errorf("it has no time %g: its times are %s", want, t.listed(t.number))
}

// findDate gives the frame of a date. A day or a month stands for the only frame within it.
func (t Times) findDate(text string) (int, error) {
	if t.epoch == nil {
		return 0, fmt.Errorf("time = %q is a date, but its times have units of %q, not such as \"days since 2020-01-01\": give one of %s",
			text, t.coordinate.Text("units"), t.listed(t.number))
	}
	start, period, ok := t.epoch.calendar.parse(text)
	if !ok {
		return 0, fmt.Errorf("time = %q is no date of its %s calendar: write one such as %q", text, t.epoch.calendar, t.date(t.Values[0]))
	}
	want := t.epoch.count(start)
	if frame, found := t.nearest(want, 0.5/t.epoch.unit+t.Rounding(want)); found {
		return frame, nil
	}
	within := func(time float64) bool { return time >= want && time < want+period/t.epoch.unit }
	if frame := slices.IndexFunc(t.Values, within); frame >= 0 && !slices.ContainsFunc(t.Values[frame+1:], within) {
		return frame, nil
	}
	return 0, fmt.Errorf("it has no one frame at %s: its times are %s", text, t.listed(t.date))
}

func (t Times) nearest(want, tolerance float64) (frame int, found bool) {
	gap, nextGap := math.Inf(1), math.Inf(1)
	for i, time := range t.Values {
		switch distance := math.Abs(time - want); {
		case distance < gap:
			frame, gap, nextGap = i, distance, gap
		case time == t.Values[frame]: // If two frames have the same time, take the later.
			frame = i
		default:
			nextGap = min(nextGap, distance)
		}
	}
	return frame, gap <= tolerance && gap <= nextGap/100
}

func (t Times) number(time float64) string {
	if t.coordinate.Type() == "float" {
		return fmt.Sprint(float32(time))
	}
	return fmt.Sprintf("%.10g", time)
}

// date words a time as a date, if the file allows.
func (t Times) date(time float64) string {
	const longest = 1e15 // seconds, some thirty million years
	if t.epoch == nil || math.Abs(time*t.epoch.unit) > longest {
		return t.number(time)
	}
	return t.epoch.calendar.format(instant{t.epoch.day, t.epoch.second + time*t.epoch.unit})
}

// listed writes out the times, or the first and last few of many.
func (t Times) listed(word func(float64) string) string {
	const few = 6
	join := func(times []float64) string {
		list := make([]string, len(times))
		for i, time := range times {
			list[i] = word(time)
		}
		return strings.Join(list, ", ")
	}
	if n := len(t.Values); n > 2*few {
		return fmt.Sprintf("%s, …, %s (%d in all)", join(t.Values[:few]), join(t.Values[n-few:]), n)
	}
	return join(t.Values)
}

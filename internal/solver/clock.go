package solver

import (
	"math"
	"slices"
	"sort"

	"mrswpar/internal/casefile"
	"mrswpar/internal/folder"
)

// Clock is how far a run has come.
type Clock struct {
	Step int64
	Time float64
	DT   float64 // of the step that reached Time; 0 at the start
}

// timetable shortens steps so that they end exactly at the times of frames. It keeps no
// state, so a resumed run takes the same steps as an unbroken one.
type timetable struct {
	frames []float64 // ascending from 0 to the end
	fixed  bool      // the case gives time.dt
}

// timetableOf merges the times of all the outputs. The frames' times count even if the case writes no
// fields.nc, since the history has a row at each.
func timetableOf(c *casefile.Case) timetable {
	frames := c.FrameTimes()
	for _, o := range outputsOf(c) {
		if o.times != nil {
			frames = append(frames, slices.DeleteFunc(slices.Clone(o.times(c)), func(t float64) bool { return folder.HasTime(frames, t) })...)
			slices.Sort(frames)
		}
	}
	return timetable{frames: frames, fixed: c.Time.DT > 0}
}

// steps counts the steps of length dt from a time to the end.
func (t timetable) steps(from, dt float64) (count int64) {
	for k := 1; k < len(t.frames); k++ {
		count += int64(max(0, math.Ceil((t.frames[k]-max(t.frames[k-1], from))/dt-1e-9)))
	}
	return count
}

// next gives the clock after a step of at most about dt, and reports whether that step ends at the time of a frame.
func (t timetable) next(now Clock, dt float64) (after Clock, atFrame bool) {
	k := sort.Search(len(t.frames), func(k int) bool { return t.frames[k] > now.Time })
	last, target := t.frames[k-1], t.frames[k]
	if left, rounding := target-now.Time, 4*(math.Nextafter(target, math.Inf(1))-target); left <= float64((1+1e-9)*dt)+rounding {
		return Clock{now.Step + 1, target, left}, true
	}
	after = Clock{now.Step + 1, now.Time + dt, dt}
	// A sum of fixed steps would gather round-off, and leave a tiny step before the frame.
	// So the time is found from the number of steps since the last frame.
	if steps := math.Round((now.Time - last) / dt); t.fixed && now.Time == last+float64(steps*dt) {
		after.Time = last + float64((steps+1)*dt)
	}
	return after, false
}

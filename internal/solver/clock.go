package solver

import (
	"math"
	"sort"
)

// Clock is how far a run has come.
type Clock struct {
	Step int64
	Time float64
	DT   float64 // of the step that reached Time; 0 at the start
}

// timetable lands steps on the times of the frames. It keeps no state, so a
// resumed run takes the steps of an unbroken one.
type timetable struct {
	frames []float64 // ascending from 0 to the end
	fixed  bool
}

// next is the clock after a step of at most about dt, and whether it is at a frame.
func (t timetable) next(now Clock, dt float64) (after Clock, atFrame bool) {
	k := sort.Search(len(t.frames), func(k int) bool { return t.frames[k] > now.Time })
	last, target := t.frames[k-1], t.frames[k]
	if left, rounding := target-now.Time, 4*(math.Nextafter(target, math.Inf(1))-target); left <= (1+1e-9)*dt+rounding {
		return Clock{now.Step + 1, target, left}, true
	}
	after = Clock{now.Step + 1, now.Time + dt, dt}
	// Counting fixed steps from the last frame keeps their rounding from piling up into a sliver.
	if steps := math.Round((now.Time - last) / dt); t.fixed && now.Time == last+float64(steps*dt) {
		after.Time = last + float64((steps+1)*dt)
	}
	return after, false
}

package solver

import (
	"time"

	"mrswpar/internal/comm"
)

// Range is the lowest and the highest of a time over the ranks, in seconds.
type Range struct {
	Lowest  float64 `json:"lowest"`
	Highest float64 `json:"highest"`
}

// Cost is where the time of a run's steps went.
type Cost struct {
	Steps int64 `json:"steps"`
	// Updates counts each cell once for each Runge-Kutta stage.
	Updates float64 `json:"updates"`
	// Seconds is the time from the first step to the last output, and SetUp the time before that.
	Seconds float64 `json:"seconds"`
	SetUp   float64 `json:"setup_seconds"`

	Kernel     Range `json:"kernel_time"`
	Halo       Range `json:"halo_wait"`
	Reductions Range `json:"reductions"`
	PrefixSums Range `json:"prefix_sums"`
	Output     Range `json:"output"`
}

// Part is a named share of a Cost.
type Part struct {
	Name string
	Range
}

// Parts lists the shares.
func (c Cost) Parts() []Part {
	return []Part{
		{"kernel", c.Kernel}, {"halo wait", c.Halo}, {"reductions", c.Reductions}, {"prefix sums", c.PrefixSums}, {"output", c.Output},
	}
}

// Speed is in updates a second.
func (c Cost) Speed() float64 {
	if c.Steps == 0 {
		return 0
	}
	return c.Updates / c.Seconds
}

// stopwatch splits a rank's time between the parts of the loop.
type stopwatch struct {
	start, lap                 time.Time
	stepping, reducing, output time.Duration
	halos, prefixSums          time.Duration // spent before the first step, and so not counted
	firstStep                  int64
}

// charge adds to a part the time that has passed since the last charge.
func (w *stopwatch) charge(part *time.Duration) {
	now := time.Now()
	*part, w.lap = *part+now.Sub(w.lap), now
}

func (r *run) startWatch() {
	comm.Barrier(r.comm)
	now := time.Now()
	r.watch = stopwatch{start: now, lap: now, firstStep: r.clock.Step}
	r.watch.halos, r.watch.prefixSums = r.model.Spent()
}

func (r *run) cost() Cost {
	w := &r.watch
	w.charge(&w.output)
	halos, prefixSums := r.model.Spent()
	halos, prefixSums = halos-w.halos, prefixSums-w.prefixSums
	var c Cost
	var total, setUp Range
	parts := []struct {
		spread *Range
		own    time.Duration
	}{
		{&c.Kernel, w.stepping - halos - prefixSums}, {&c.Halo, halos}, {&c.Reductions, w.reducing},
		{&c.PrefixSums, prefixSums}, {&c.Output, w.output}, {&total, w.lap.Sub(w.start)}, {&setUp, w.start.Sub(r.born)},
	}
	var bounds []float64
	for _, part := range parts {
		bounds = append(bounds, -part.own.Seconds(), part.own.Seconds())
	}
	r.comm.Max(bounds)
	for k, part := range parts {
		*part.spread = Range{-bounds[2*k], bounds[2*k+1]}
	}
	columns, rows := r.model.Shape()
	c.Steps, c.Seconds, c.SetUp = r.clock.Step-w.firstStep, total.Highest, setUp.Highest
	c.Updates = float64(c.Steps) * float64(r.model.Stages()*columns*rows)
	return c
}

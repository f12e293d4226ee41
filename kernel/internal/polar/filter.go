// Package polar is the polar filter. Cells narrow towards a pole, and so that they
// do not set the time step, the short zonal waves of each tendency are slowed
// there. That needs whole circles of latitude, which may lie on several blocks.
package polar

import (
	"math"

	"mrswpar/internal/geometry"
)

// Links joins the blocks that share some rows of the sphere.
type Links interface {
	// Circles calls work on each whole circle, on one of the blocks that hold a part
	// of it. Each line holds this block's part, with margin values to spare at both
	// ends. It returns with the lines changed, and the margins filled.
	Circles(lines [][]float64, margin int, work func(dealt []int, circles [][]float64))
}

// Operation is what becomes of a circle.
type Operation int

// The operations.
const (
	Once  Operation = iota // the filter
	Twice                  // the filter's square, which diffusion needs
	// Ripples are the parts of the velocity, along axes fixed in space, that a filter
	// for cells twice as long would remove. With ε the sign of the latitude, their
	// components are Even(u) + ε·Odd(v) to the east, and Even(v) − ε·Odd(u) to the north.
	RipplesEven
	RipplesOdd
)

// Margin is how many values a line has before and after the block's own.
const Margin = 2

// Filter holds the lines of one block, and filters them all at once.
type Filter struct {
	grid    geometry.Grid
	links   Links
	columns int

	lines [][]float64
	jobs  []job
	work  func(dealt []int, circles [][]float64)

	overSines []float64 // 1/sin(kΔλ/2), for k up to one past the shortest wave
	gains     []float64
	transform *transform
}

type job struct {
	operation Operation
	circle    geometry.Circle
	opposite  bool
}

// New returns a filter without lines, for a block of so many columns.
func New(grid geometry.Grid, columns int, links Links) *Filter {
	f := &Filter{grid: grid, links: links, columns: columns, gains: make([]float64, grid.NX/2+1), transform: newTransform(grid.NX)}
	for k := range grid.NX/2 + 2 {
		f.overSines = append(f.overSines, 1/math.Sin(math.Pi*float64(min(k, grid.NX-k))/float64(grid.NX)))
	}
	f.work = func(dealt []int, circles [][]float64) {
		for n, circle := range circles {
			f.apply(dealt[n], circle)
		}
	}
	return f
}

// HasRipples reports that a row is so near a pole that its ripples are damped.
func HasRipples(grid geometry.Grid, circle geometry.Circle) bool {
	return circle.Scale < 4*grid.DY()/grid.Radius && circle.Scale*grid.DX() < 2*grid.ShortestSide()
}

// Add returns a new line on a circle, with its margins. With opposite set, Run
// also moves its values to the opposite longitude. All blocks that share the
// circle must add the same lines in the same order.
func (f *Filter) Add(operation Operation, circle geometry.Circle, opposite bool) []float64 {
	line := make([]float64, f.columns+2*Margin)
	f.lines, f.jobs = append(f.lines, line), append(f.jobs, job{operation, circle, opposite})
	return line
}

// Run does each line's operation. All blocks that share the rows call it in step.
func (f *Filter) Run() { f.links.Circles(f.lines, Margin, f.work) }

func (f *Filter) apply(k int, circle []float64) {
	job := &f.jobs[k]
	width := math.Abs(job.circle.Scale) * f.grid.DX() / f.grid.ShortestSide()
	switch job.operation {
	case Once, Twice:
		if f.grid.Filtered(job.circle) {
			f.slow(circle, width, job.operation)
		}
	case RipplesEven, RipplesOdd:
		f.keepRipples(circle, width/2, job.operation)
	}
	if job.opposite {
		TurnByHalf(circle)
	}
}

// passed is the share of wavenumber k that the filter keeps. The cells' width is
// given over the shortest length that the time step respects.
func (f *Filter) passed(k int, width float64) float64 {
	if k == 0 {
		return 1
	}
	return min(1, width*f.overSines[k])
}

func (f *Filter) slow(circle []float64, width float64, operation Operation) {
	for k := range f.gains {
		share := f.passed(k, width)
		if operation == Twice {
			share *= share
		}
		f.gains[k] = 1 - float64(share)
	}
	for i, removed := range f.transform.waves(circle, f.gains, false) {
		circle[i] -= removed
	}
}

// keepRipples uses that u + iεv, times exp(iλ), is the velocity along the fixed axes.
// So wavenumber k of the one is wavenumber k + 1 of the other.
func (f *Filter) keepRipples(circle []float64, width float64, operation Operation) {
	for k := 1; k < len(f.gains); k++ {
		above, below := 1-f.passed(k+1, width), 1-f.passed(k-1, width)
		if operation == RipplesOdd {
			below = -below
		}
		f.gains[k] = (above + below) / 2
	}
	copy(circle, f.transform.waves(circle, f.gains, operation == RipplesOdd))
}

// TurnByHalf moves each value of a circle to the opposite longitude.
func TurnByHalf(circle []float64) {
	half := len(circle) / 2
	for i := range half {
		circle[i], circle[half+i] = circle[half+i], circle[i]
	}
}

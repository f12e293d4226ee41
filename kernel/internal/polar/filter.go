// Package polar is the polar filter. Cells narrow towards a pole, and so that they
// do not set the time step, the short zonal waves of each tendency are slowed
// there. That needs whole circles of latitude, which may lie on several blocks.
package polar

import (
	"math"
	"slices"

	"mrswpar/internal/geometry"
	"mrswpar/kernel/internal/compiled"
	"mrswpar/kernel/internal/scheme"
)

// Links joins the blocks that share some rows of the sphere.
type Links interface {
	// Circles gathers each whole circle on one of the blocks that hold a part of it, and calls
	// work there. dealt gives the index in lines of each circle. Each line holds this block's
	// part, with margin values to spare at both ends. Circles returns with the lines changed, and
	// the margins filled.
	Circles(lines [][]float64, margin int, work func(dealt []int, circles [][]float64))
}

// Operation is what Filter.Run does to the values on a circle of latitude.
type Operation int

// The operations.
const (
	Once  Operation = iota // filter it
	Twice                  // filter it twice, since diffusion limits the step by the square of a cell's width
	// These two extract the ripples, which are the short zonal waves of the velocity that are
	// damped near a pole. Take the velocity's components along axes fixed in space. The ripples
	// are what the filter would remove from them if the shortest length that the time step allows
	// for were doubled. With ε the sign of the latitude, their components are Even(u) + ε·Odd(v)
	// to the east, and Even(v) − ε·Odd(u) to the north.
	RipplesEven
	RipplesOdd
)

const operations = int(RipplesOdd) + 1

// Margin is how many values a line has before and after the block's own.
const Margin = 2

// Filter holds the lines of one block, and filters them all at once. A line is the block's
// part of one variable on one circle of latitude.
type Filter struct {
	scheme  *scheme.Scheme
	grid    geometry.Grid
	links   Links
	columns int

	lines [][]float64
	jobs  []job
	work  func(dealt []int, circles [][]float64)

	batch *batch // made when it is first needed
}

type job struct {
	operation Operation
	circle    geometry.Circle
	opposite  bool
}

// New returns a filter without lines, for a block of so many columns.
func New(s *scheme.Scheme, grid geometry.Grid, columns int, links Links) *Filter {
	f := &Filter{scheme: s, grid: grid, links: links, columns: columns}
	f.work = f.apply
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

// Run does each line's operation. All blocks that share the rows must call it together.
func (f *Filter) Run() { f.links.Circles(f.lines, Margin, f.work) }

func (f *Filter) apply(dealt []int, circles [][]float64) {
	if f.batch == nil {
		f.batch = newBatch(f.scheme, f.grid.NX)
	}
	defer compiled.FlushSubnormals(f.scheme).Restore()
	narrowing := f.grid.DX() / f.grid.ShortestSide()
	for n, circle := range circles {
		job := &f.jobs[dealt[n]]
		width := math.Abs(job.circle.Scale) * narrowing
		// A uniform circle has no waves to filter, and leaving it out saves time.
		uniform := !slices.ContainsFunc(circle, func(value float64) bool { return value != circle[0] })
		switch job.operation {
		case Once, Twice:
			if !uniform && f.grid.Filtered(job.circle) {
				f.batch.add(circle, job.operation, width)
			}
		case RipplesEven, RipplesOdd:
			f.batch.add(circle, job.operation, width/2)
		}
	}
	f.batch.run()
	for n, circle := range circles {
		if f.jobs[dealt[n]].opposite {
			RotateHalfway(circle)
		}
	}
}

// RotateHalfway moves each value of a circle to the opposite longitude.
func RotateHalfway(circle []float64) {
	half := len(circle) / 2
	for i := range half {
		circle[i], circle[half+i] = circle[half+i], circle[i]
	}
}

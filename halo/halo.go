// Package halo carries what crosses the edges of blocks: ghost cells, the prefix
// sums of the scheme's global integrals, and the sphere's circles of latitude.
package halo

import (
	"time"

	"mrswpar/decomp"
	"mrswpar/internal/comm"
)

// Links joins one rank's block to its neighbours, as kernel.Links asks. Axis 0
// runs along a row of blocks and axis 1 along a column.
type Links struct {
	all        comm.Comm
	lines      [2]comm.Comm // the blocks in this one's row, and in its column
	neighbours [2][2]int    // ranks, by axis and end; -1 where there is none
	circles    circles

	sends, receives   []comm.Message
	swapping, summing time.Duration
}

// New joins the blocks of a layout. It is collective, as is Close.
func New(c comm.Comm, layout decomp.Layout, periodic [2]bool) *Links {
	block := layout.Block(c.Rank())
	l := &Links{all: c, lines: [2]comm.Comm{c.Split(block.Row, block.Column), c.Split(block.Column, block.Row)}}
	l.circles.starts = columnStarts(layout)
	for axis := range l.neighbours {
		for end := range l.neighbours[axis] {
			var step [2]int
			step[axis] = 2*end - 1
			rank, ok := layout.Neighbour(c.Rank(), step[0], step[1], periodic[0], periodic[1])
			if !ok {
				rank = -1
			}
			l.neighbours[axis][end] = rank
		}
	}
	return l
}

// Close releases the groups of ranks.
func (l *Links) Close() {
	for _, line := range l.lines {
		line.Free()
	}
}

// Swap exchanges one message with the neighbour at each end of an axis.
func (l *Links) Swap(axis int, send, receive [2][]float64) {
	start := time.Now()
	l.sends, l.receives = l.sends[:0], l.receives[:0]
	for end, peer := range l.neighbours[axis] {
		if peer == l.all.Rank() {
			copy(receive[1-end], send[end]) // the block spans a periodic axis
		} else if peer >= 0 {
			// The tag tells the two messages apart when the same rank lies at both ends.
			l.sends = append(l.sends, comm.Message{Peer: peer, Tag: 2*axis + end, Data: send[end]})
			l.receives = append(l.receives, comm.Message{Peer: peer, Tag: 2*axis + 1 - end, Data: receive[end]})
		}
	}
	l.all.Exchange(l.sends, l.receives)
	l.swapping += time.Since(start)
}

// Exscan replaces each value by its sum over the earlier blocks along an axis.
// It takes logarithmic time, and its rounding depends on the layout.
func (l *Links) Exscan(axis int, values []float64) {
	start := time.Now()
	l.lines[axis].Exscan(values)
	l.summing += time.Since(start)
}

// Relay passes carry from block to block along an axis, starting from zeros,
// and calls add on the way. It takes the blocks one after another, so a sum
// made this way has the bits of a serial one.
func (l *Links) Relay(axis int, carry []float64, add func()) {
	line := l.lines[axis]
	clear(carry)
	if line.Rank() > 0 {
		line.Exchange(nil, []comm.Message{{Peer: line.Rank() - 1, Data: carry}})
	}
	add()
	if line.Rank() < line.Size()-1 {
		line.Exchange([]comm.Message{{Peer: line.Rank() + 1, Data: carry}}, nil)
	}
}

// Largest replaces each value by its maximum over all ranks. No value may be NaN.
func (l *Links) Largest(values []float64) { l.all.Max(values) }

// Spent gives the time spent so far: swapping in the messages of Swap and Circles, and summing
// in Exscan.
func (l *Links) Spent() (swapping, summing time.Duration) { return l.swapping, l.summing }

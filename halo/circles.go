package halo

import (
	"slices"
	"time"

	"mrswpar/decomp"
	"mrswpar/internal/comm"
)

// The tags of the two exchanges in Circles. Relay uses 0 among the same ranks.
const (
	gatherTag = 1 + iota
	returnTag
)

// circles is the memory that Circles keeps between calls.
type circles struct {
	// starts holds the first column of each block of a row, and then the grid's width.
	starts []int
	// lent holds this block's parts of the lines that other ranks work on, and
	// borrowed the other blocks' parts of the lines that this rank works on.
	lent, borrowed []float64
	// whole holds the complete lines that this rank works on, one after another.
	whole []float64
	// dealt and views are the arguments of work.
	dealt []int
	views [][]float64
}

func columnStarts(layout decomp.Layout) []int {
	across, _ := layout.Shape()
	starts := make([]int, across+1)
	for column := range across {
		starts[column+1] = starts[column] + layout.Block(column).NX
	}
	return starts
}

// Circles lets work change lines that run right round a periodic x axis, such as
// the sphere's circles of latitude. It is collective over one row of blocks, all of
// which must pass equally many lines.
//
// Each line holds this block's part, with margin spare values at each end. The
// lines are dealt out in turn among the ranks of the row. A rank that is dealt any
// calls work once, with their indices in lines and their whole circles. So the result
// does not depend on the layout. Every block then gets its part back, with the margins
// filled from the columns beside it. This takes two rounds of messages, or none with one
// block across.
func (l *Links) Circles(lines [][]float64, margin int, work func(dealt []int, circles [][]float64)) {
	c, row := &l.circles, l.lines[0]
	own, across := row.Rank(), row.Size()
	width := c.starts[across]
	dealt := dealtTo(own, across, len(lines))
	if across > 1 {
		c.lent = resized(c.lent, len(lines)*(c.columns(own)+2*margin))
		c.borrowed = resized(c.borrowed, dealt*(width+2*margin*across))
		c.whole = resized(c.whole, dealt*width)
	}
	c.dealt, c.views = c.dealt[:0], c.views[:0]
	for n := range dealt {
		memory := lines[n][margin:] // with one block across, a line is whole already
		if across > 1 {
			memory = c.whole[n*width:]
		}
		c.dealt, c.views = append(c.dealt, own+n*across), append(c.views, memory[:width:width])
	}

	l.gather(lines, margin)
	if dealt > 0 {
		work(c.dealt, c.views)
	}
	l.giveBack(lines, margin)
}

// gather fills the whole circles of the lines that are dealt to this rank.
func (l *Links) gather(lines [][]float64, margin int) {
	c, row := &l.circles, l.lines[0]
	own, across := row.Rank(), row.Size()
	if across == 1 {
		return
	}
	dealt, columns := len(c.dealt), c.columns(own)
	for n := range dealt {
		copy(c.views[n][c.starts[own]:], lines[own+n*across][margin:][:columns])
	}
	l.sends, l.receives = l.messages(l.sends, l.receives, len(lines), 0, gatherTag)
	for _, m := range l.sends {
		for n := range len(m.Data) / columns {
			copy(m.Data[n*columns:], lines[m.Peer+n*across][margin:][:columns])
		}
	}
	l.exchangeInRow()
	for _, m := range l.receives {
		theirs := c.columns(m.Peer)
		for n := range dealt {
			copy(c.views[n][c.starts[m.Peer]:], m.Data[n*theirs:][:theirs])
		}
	}
}

// giveBack hands every block its part of each circle, with the margins.
func (l *Links) giveBack(lines [][]float64, margin int) {
	c, row := &l.circles, l.lines[0]
	own, across := row.Rank(), row.Size()
	dealt, padded := len(c.dealt), c.columns(own)+2*margin
	if across == 1 {
		for n, line := range lines {
			copyPeriodic(line[:margin], c.views[n], -margin)
			copyPeriodic(line[padded-margin:padded], c.views[n], 0)
		}
		return
	}
	for n := range dealt {
		copyPeriodic(lines[own+n*across][:padded], c.views[n], c.starts[own]-margin)
	}
	l.receives, l.sends = l.messages(l.receives, l.sends, len(lines), margin, returnTag)
	for _, m := range l.sends {
		theirs := c.columns(m.Peer) + 2*margin
		for n := range dealt {
			copyPeriodic(m.Data[n*theirs:][:theirs], c.views[n], c.starts[m.Peer]-margin)
		}
	}
	l.exchangeInRow()
	for _, m := range l.receives {
		for n := range len(m.Data) / padded {
			copy(lines[m.Peer+n*across], m.Data[n*padded:][:padded])
		}
	}
}

// messages refills two lists with a message for each other rank of the row: the first
// for this block's parts of that rank's lines, and the second for that block's parts of
// this rank's lines. It leaves out the messages that would be empty.
func (l *Links) messages(lent, borrowed []comm.Message, lines, margin, tag int) (_, _ []comm.Message) {
	c, row := &l.circles, l.lines[0]
	own, across := row.Rank(), row.Size()
	lent, borrowed = lent[:0], borrowed[:0]
	lentRoom, borrowedRoom := c.lent, c.borrowed
	for peer := range across {
		if peer == own {
			continue
		}
		if size := dealtTo(peer, across, lines) * (c.columns(own) + 2*margin); size > 0 {
			lent, lentRoom = append(lent, comm.Message{Peer: peer, Tag: tag, Data: lentRoom[:size]}), lentRoom[size:]
		}
		if size := dealtTo(own, across, lines) * (c.columns(peer) + 2*margin); size > 0 {
			borrowed, borrowedRoom = append(borrowed, comm.Message{Peer: peer, Tag: tag, Data: borrowedRoom[:size]}), borrowedRoom[size:]
		}
	}
	return lent, borrowed
}

func (l *Links) exchangeInRow() {
	start := time.Now()
	l.lines[0].Exchange(l.sends, l.receives)
	l.swapping += time.Since(start)
}

// columns is the width of one block of the row.
func (c *circles) columns(block int) int { return c.starts[block+1] - c.starts[block] }

// dealtTo counts the lines that one rank gets, when they are dealt out in turn.
func dealtTo(rank, ranks, lines int) int { return (lines + ranks - 1 - rank) / ranks }

// copyPeriodic fills dst from a circle, beginning at an index that may lie outside it.
func copyPeriodic(dst, circle []float64, from int) {
	from = (from%len(circle) + len(circle)) % len(circle)
	for len(dst) > 0 {
		dst, from = dst[copy(dst, circle[from:]):], 0
	}
}

func resized(values []float64, n int) []float64 { return slices.Grow(values[:0], n)[:n] }

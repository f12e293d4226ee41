package library

import (
	"container/list"
	"fmt"
	"iter"
	"slices"

	"mrswpar/internal/host"
)

// box spans count[d] values from start[d] along each dimension d.
type box struct{ start, count []int }

func (b box) size() int { return product(b.count) }

// offset is the place of an index among the box's values, the last dimension varying fastest.
func (b box) offset(index []int) int {
	offset := 0
	for d, i := range index {
		offset = offset*b.count[d] + i - b.start[d]
	}
	return offset
}

// indices visits every index of a box that is not empty. Each overwrites the last.
func (b box) indices() iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		index := slices.Clone(b.start)
		for yield(index) {
			d := len(index) - 1
			for ; d >= 0 && index[d] == b.start[d]+b.count[d]-1; d-- {
				index[d] = b.start[d]
			}
			if d < 0 {
				return
			}
			index[d]++
		}
	}
}

// product saturates far beyond any memory, so that a damaged file cannot make it wrap.
func product(lengths []int) int {
	size := 1.0
	for _, n := range lengths {
		size = min(size*float64(n), 1<<54)
	}
	return int(size)
}

// blockOf joins small chunks into a block that is worth a call to the library.
func blockOf(chunk, shape []int) []int {
	const leastValues = 1 << 14
	block := make([]int, len(chunk))
	for d := range block {
		block[d] = max(min(chunk[d], shape[d]), 1)
	}
	for d := len(block) - 1; d >= 0; d-- {
		block[d] = max(min(block[d]*max(leastValues/product(block), 1), shape[d]), 1)
	}
	return block
}

// blocked is a variable that is read in whole blocks of chunks.
type blocked struct {
	id           int
	shape, block []int
	fetch        func(b box, dst []float64) error
}

// blockCache keeps the blocks that were read last, so that a reader who goes
// row by row has each compressed chunk unpacked once. HDF5's own cache cannot
// serve: its size is fixed by whichever rank in the process opened the file first.
type blockCache struct {
	// recent holds each *heldBlock, the last used at the front.
	recent list.List
	held   map[blockKey]*list.Element
	// size is the number of values held, wanted the number that would avoid unpacking a chunk
	// twice, and budget as many of those as the machine has memory for.
	size, wanted, budget int
}

type blockKey struct{ variable, number int }

type heldBlock struct {
	key    blockKey
	values []float64
}

const valueBytes = 8

// read fills dst with a box of a variable.
func (c *blockCache) read(v blocked, want box, dst []float64) error {
	rank := len(v.shape)
	newBox := func() box { return box{make([]int, rank), make([]int, rank)} }
	all, touched, block, shared := newBox(), newBox(), newBox(), newBox()
	for d, n := range v.block {
		all.count[d] = (v.shape[d] + n - 1) / n
		touched.start[d] = want.start[d] / n
		touched.count[d] = (want.start[d]+want.count[d]-1)/n - touched.start[d] + 1
	}
	if err := c.plan(v, all, touched); err != nil {
		return err
	}
	for which := range touched.indices() {
		for d, n := range v.block {
			block.start[d] = which[d] * n
			block.count[d] = min(n, v.shape[d]-block.start[d])
			shared.start[d] = max(block.start[d], want.start[d])
			shared.count[d] = min(block.start[d]+n, want.start[d]+want.count[d]) - shared.start[d]
		}
		values, err := c.get(v, blockKey{v.id, all.offset(which)}, block)
		if err != nil {
			return err
		}
		run := shared.count[rank-1]
		shared.count[rank-1] = 1
		for index := range shared.indices() {
			copy(dst[want.offset(index):][:run], values[block.offset(index):])
		}
	}
	return nil
}

// plan enlarges the cache's budget to suit a read. It allows for the same blocks of a few variables, since callers
// read several variables in turn, row by row. If a block spans several frames, it allows for all the blocks of a
// frame, so that the next frame does not unpack them again.
func (c *blockCache) plan(v blocked, all, touched box) error {
	const (
		leastValues = 1 << 22
		sets        = 4
	)
	blocks := touched.size()
	if plane := len(v.block) - 2; plane > 0 && product(v.block[:plane]) > 1 {
		blocks = max(blocks, product(all.count[plane:]))
	}
	wanted := max(product([]int{sets, blocks, product(v.block)}), leastValues)
	needed := min(product([]int{touched.size(), product(v.block)}), product(v.shape))
	if wanted <= c.wanted && needed <= c.budget {
		return nil
	}
	// The cache must hold at least the blocks that one read touches, or every row would unpack them all again.
	if err := host.CheckRoom(2 * valueBytes * int64(needed)); err != nil {
		return fmt.Errorf("unpacking its chunks %w: save the file with smaller, square chunks, or without compression", err)
	}
	c.wanted, c.budget = max(wanted, c.wanted), max(wanted, c.wanted)
	if free, known := host.Room(); known {
		// Dropped blocks stay in memory until the garbage collector runs, so use only a third of what is free.
		c.budget = max(min(c.budget, c.size+int(free/valueBytes/3)), needed)
	}
	return nil
}

func (c *blockCache) get(v blocked, key blockKey, block box) ([]float64, error) {
	if element := c.held[key]; element != nil {
		c.recent.MoveToFront(element)
		return element.Value.(*heldBlock).values, nil
	}
	size := block.size()
	var values []float64
	for c.size > 0 && c.size+size > c.budget {
		old := c.recent.Remove(c.recent.Back()).(*heldBlock)
		delete(c.held, old.key)
		c.size, values = c.size-len(old.values), old.values
	}
	if cap(values) < size {
		// The library needs about twice as much again while it unpacks and converts.
		if err := host.CheckRoom(3 * valueBytes * int64(size)); err != nil {
			return nil, fmt.Errorf("a chunk of %v values %w: save the file with smaller chunks", block.count, err)
		}
		values = make([]float64, size)
	}
	values = values[:size]
	if err := v.fetch(block, values); err != nil {
		return nil, err
	}
	if c.held == nil {
		c.held = map[blockKey]*list.Element{}
	}
	c.held[key], c.size = c.recent.PushFront(&heldBlock{key, values}), c.size+size
	return values, nil
}

package comm

import (
	"math/bits"
	"slices"
)

// collectiveTag keeps the collectives' messages apart from those of Exchange.
const collectiveTag = -1

func (c *localComm) Max(values []float64) {
	reduce(c, values, func(a, b float64) float64 { return max(a, b) })
}

func (c *localComm) Sum(values []int64) {
	reduce(c, values, func(a, b int64) int64 { return a + b })
}

// reduce combines values up a binomial tree and sends the result down it again.
func reduce[T word](c *localComm, values []T, combine func(a, b T) T) {
	theirs := recast[T](c.borrow(len(values)))
	for step := 1; step < c.Size(); step *= 2 {
		if c.rank&step != 0 {
			c.send(c.rank-step, bytesOf(values))
			break
		}
		if c.rank+step < c.Size() {
			c.receive(c.rank+step, bytesOf(theirs))
			for i, value := range theirs {
				values[i] = combine(values[i], value)
			}
		}
	}
	c.spread(bytesOf(values), 0)
}

// spread copies root's data into every other rank's, down a binomial tree.
func (c *localComm) spread(data []byte, root int) {
	size := c.Size()
	place := (c.rank - root + size) % size
	step := 1 << bits.Len(uint(size))
	if place != 0 {
		step = place & -place
		c.receive((c.rank-step+size)%size, data)
	}
	for step /= 2; step > 0; step /= 2 {
		if place+step < size {
			c.send((c.rank+step)%size, data)
		}
	}
}

func (c *localComm) Broadcast(data []byte, root int) []byte {
	return broadcast(c.spread, data, root, c.rank)
}

// broadcast sends the length first, so that the other ranks can make room for the data.
func broadcast(spread func(data []byte, root int), data []byte, root, rank int) []byte {
	length := []int64{int64(len(data))}
	spread(bytesOf(length), root)
	if rank != root {
		data = make([]byte, length[0])
	}
	spread(data, root)
	return data
}

func (c *localComm) Exscan(values []float64) { c.exscan(c, values) }

func (c *localComm) send(peer int, data []byte) {
	c.self.begin()
	c.postSend(peer, collectiveTag, data)
	c.self.wait()
}

func (c *localComm) receive(peer int, data []byte) {
	c.self.begin()
	c.postReceive(peer, collectiveTag, data)
	c.self.wait()
}

// borrow returns scratch space for n values, which is valid until the next call.
func (c *localComm) borrow(n int) []float64 {
	c.scratch = slices.Grow(c.scratch[:0], n)
	return c.scratch[:n]
}

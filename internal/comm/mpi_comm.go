package comm

import (
	"math"
	"slices"
)

// mpiComm is the MPI engine's Comm.
type mpiComm struct {
	lib        *library
	handle     uintptr
	rank, size int
	scanner
}

func (l *library) newComm(handle uintptr) *mpiComm {
	return &mpiComm{lib: l, handle: handle, rank: int(l.ask(l.rank, handle)), size: int(l.ask(l.size, handle))}
}

func (c *mpiComm) Rank() int       { return c.rank }
func (c *mpiComm) Size() int       { return c.size }
func (c *mpiComm) Neighbours() int { return c.lib.neighbours }

func (c *mpiComm) Exchange(sends, receives []Message) {
	l := c.lib
	c.post(l.irecv, l.memory.out, receives)
	c.post(l.isend, l.memory.in, sends)
	l.wait()
}

// post starts each message as one or more pieces, which MPI keeps in order.
func (c *mpiComm) post(function uintptr, stage func([]byte) uintptr, messages []Message) {
	l := c.lib
	for _, m := range messages {
		for data, more := bytesOf(m.Data), true; more; more = len(data) > 0 {
			n := min(len(data), l.piece)
			l.start(function, stage(data[:n]), uintptr(n), l.byteType, uintptr(m.Peer), uintptr(m.Tag), c.handle)
			data = data[n:]
		}
	}
}

// Max compares the numbers as integers of the same order, since MPI_MAX's choice
// between 0 and -0 would depend on which ranks hold them.
func (c *mpiComm) Max(values []float64) {
	ordered := recast[int64](values)
	flipNegatives(ordered)
	c.reduce(bytesOf(ordered), c.lib.maxOp)
	flipNegatives(ordered)
}

// flipNegatives converts between sign-and-magnitude order and two's complement.
func flipNegatives(words []int64) {
	for i, w := range words {
		if w < 0 {
			words[i] = w ^ math.MaxInt64
		}
	}
}

func (c *mpiComm) Sum(values []int64) {
	c.reduce(bytesOf(values), c.lib.sumOp)
}

func (c *mpiComm) Exscan(values []float64) { c.exscan(c, values) }

// reduce combines 64-bit integers over the ranks.
func (c *mpiComm) reduce(words []byte, op uintptr) {
	l := c.lib
	for piece := range slices.Chunk(words, l.piece) {
		l.run(l.allreduce, l.inPlace, l.memory.inOut(piece), uintptr(len(piece)/wordSize), l.int64Type, op, c.handle)
	}
}

func (c *mpiComm) Broadcast(data []byte, root int) []byte {
	return broadcast(c.spread, data, root, c.rank)
}

func (c *mpiComm) spread(data []byte, root int) {
	l := c.lib
	for piece := range slices.Chunk(data, l.piece) {
		l.run(l.bcast, l.memory.inOut(piece), uintptr(len(piece)), l.byteType, uintptr(root), c.handle)
	}
}

func (c *mpiComm) Split(colour, key int) Comm {
	return c.lib.newComm(c.lib.ask(c.lib.split, c.handle, uintptr(colour), uintptr(key)))
}

func (c *mpiComm) Free() {
	c.lib.call(c.lib.free, c.lib.resultHolding(c.handle))
}

// Package comm is the one interface through which ranks talk. It has two engines: goroutines in one
// process, and the site's MPI library.
//
// It does not use github.com/btracey/mpi, which is unmaintained, has no collective operations and
// cannot talk to a real MPI library.
package comm

// Comm is one rank's end of a group of ranks. Only the goroutine that was
// handed it may call it. Methods other than Rank, Size, Neighbours and
// Exchange are collective: every rank of the group calls them in one order.
// A failure of the transport itself ends the whole job.
type Comm interface {
	Rank() int
	Size() int
	// Neighbours counts the job's ranks on this host, this one included.
	Neighbours() int

	// Exchange makes all the transfers at once and returns when every buffer
	// is free again. A rank may be its own peer.
	Exchange(sends, receives []Message)
	// Max replaces each value by its largest over the ranks. No value is NaN.
	Max(values []float64)
	// Sum replaces each value by its sum over the ranks, wrapping on overflow.
	Sum(values []int64)
	// Exscan replaces each value by its sum over the lower ranks: 0 on rank 0.
	// It takes log₂ of the ranks in rounds of messages, on every engine.
	Exscan(values []float64)
	// Broadcast returns root's data on every rank.
	Broadcast(data []byte, root int) []byte
	// Split groups the ranks of equal colour, ordered by key and then by rank.
	// A colour is not negative.
	Split(colour, key int) Comm
	// Free releases a group that Split made.
	Free()

	// Open opens a file on all ranks. Every rank gets the same error.
	Open(path string, access Access) (File, error)
}

// Message is one transfer. A send meets the peer's receive of the same tag, which
// must be as long. Tags run from 0 to 32765.
type Message struct {
	Peer, Tag int
	Data      []float64
}

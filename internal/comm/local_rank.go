package comm

import (
	"fmt"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// spinTime is how long a rank with a core of its own polls before it sleeps. Waking a thread takes
// tens of microseconds, which is a tenth of a Runge-Kutta stage on a small block.
const spinTime = 500 * time.Microsecond

// envelope is what a send and its receive have in common.
type envelope struct {
	group       *localGroup
	source, tag int
}

// transfer is a send or a receive that its owner has posted.
type transfer struct {
	envelope
	owner *localRank
	data  []byte
}

// localRank is one goroutine's mailbox. Messages are not buffered: whichever of
// the two ends is posted second copies straight from the sender to the receiver.
type localRank struct {
	job   *localJob
	index int

	// The transfers towards this rank whose other end is yet to be posted.
	mutex           sync.Mutex
	sends, receives []transfer

	// open counts the rank's unfinished transfers, plus one while the rank is awake. So it
	// reaches zero only when the last transfer of a sleeping rank ends. Whoever ends that one wakes it.
	open atomic.Int64
	wake chan struct{}

	err      error
	returned bool
}

func newLocalRank(job *localJob, index int) *localRank {
	const usual = 16 // room for the halos, and for ranks that reach a reduction early
	r := &localRank{
		job:      job,
		index:    index,
		sends:    make([]transfer, 0, usual),
		receives: make([]transfer, 0, usual),
		wake:     make(chan struct{}, 1),
	}
	r.open.Store(1)
	return r
}

// begin must precede a batch of transfers, and wait must follow it.
func (r *localRank) begin() {
	if r.job.aborted.Load() {
		runtime.Goexit()
	}
}

func (r *localRank) postSend(send transfer) {
	if receive, ok := r.match(send, &r.receives, &r.sends); ok {
		deliver(send, receive)
	}
}

func (r *localRank) postReceive(receive transfer) {
	if send, ok := r.match(receive, &r.sends, &r.receives); ok {
		deliver(send, receive)
	}
}

// match pairs a send with the oldest receive that fits it, or the reverse. It removes that one from
// partners. If there is none, it adds t to waiting.
func (r *localRank) match(t transfer, partners, waiting *[]transfer) (transfer, bool) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for i, partner := range *partners {
		if partner.envelope == t.envelope {
			*partners = slices.Delete(*partners, i, i+1)
			return partner, true
		}
	}
	*waiting = append(*waiting, t)
	return transfer{}, false
}

func deliver(send, receive transfer) {
	if len(send.data) != len(receive.data) {
		panic(fmt.Sprintf("rank %d sent %d bytes with tag %d, but rank %d expected %d",
			send.owner.index, len(send.data), send.tag, receive.owner.index, len(receive.data)))
	}
	copy(receive.data, send.data)
	send.owner.finishOne()
	receive.owner.finishOne()
}

func (r *localRank) finishOne() {
	if r.open.Add(-1) == 0 {
		r.job.running.Add(1)
		r.wake <- struct{}{}
	}
}

// wait returns when all the rank's transfers have finished. If they never can,
// it ends the goroutine.
func (r *localRank) wait() {
	if r.open.Load() == 1 || r.job.spin && r.poll() {
		return
	}
	if r.open.Add(-1) != 0 {
		r.job.stopRunning()
		<-r.wake
		if r.job.stuck.Load() {
			runtime.Goexit()
		}
	}
	r.open.Store(1)
}

// poll reports whether the transfers finish within spinTime.
func (r *localRank) poll() bool {
	for start := time.Now(); time.Since(start) < spinTime; {
		for range 4096 {
			if r.open.Load() == 1 {
				return true
			}
		}
		runtime.Gosched() // the peer may be queued behind this very goroutine
	}
	return false
}

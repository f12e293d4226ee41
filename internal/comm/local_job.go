package comm

import (
	"errors"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
)

// localJob is what the ranks of one RunLocal share.
type localJob struct {
	ranks []*localRank
	// spin lets a waiting rank poll before it sleeps. It is set when every rank can have a core to itself.
	spin bool
	// running counts the ranks that have neither ended nor parked. A parked rank sleeps until another
	// finishes its transfers, so if this count reaches zero the job is deadlocked.
	running atomic.Int64
	// aborted is set after a failure, and ends each rank at its next transfer. stuck is set on a deadlock,
	// and ends the parked ranks.
	aborted, stuck atomic.Bool
}

// RunLocal runs body on that many ranks, each a goroutine, and returns the
// lowest failing rank's error. A panic becomes a one-line error. Ranks that are
// left waiting for one that has ended are ended too, and their deferred calls run.
func RunLocal(ranks int, body func(Comm) error) error {
	if ranks < 1 {
		return fmt.Errorf("cannot run on %d ranks: there must be at least 1", ranks)
	}
	job := &localJob{ranks: make([]*localRank, ranks), spin: ranks <= runtime.GOMAXPROCS(0)}
	job.running.Store(int64(ranks))
	for i := range job.ranks {
		job.ranks[i] = newLocalRank(job, i)
	}
	world := newLocalGroup(job.ranks)
	var ended sync.WaitGroup
	for i, rank := range job.ranks {
		ended.Go(func() { rank.run(body, &localComm{group: world, rank: i, self: rank}) })
	}
	ended.Wait()
	return job.result()
}

func (r *localRank) run(body func(Comm) error, world Comm) {
	if len(r.job.ranks) < runtime.GOMAXPROCS(0) {
		// Otherwise the scheduler moves the rank between idle cores, away from its cache.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
	}
	defer func() {
		if value := recover(); value != nil {
			r.fail(panicError(r.index, fmt.Sprint(value)))
		}
		r.job.stopRunning()
	}()
	r.err = body(world)
	r.returned = true
}

// fail records the rank's first failure and aborts the job.
func (r *localRank) fail(err error) {
	if r.err == nil {
		r.err = err
	}
	r.job.aborted.Store(true)
}

// stopRunning notes that a rank has parked or ended. The last rank to do so wakes the parked ones,
// which would otherwise wait for ever.
func (j *localJob) stopRunning() {
	if j.running.Add(-1) != 0 {
		return
	}
	j.aborted.Store(true)
	j.stuck.Store(true)
	for _, rank := range j.ranks {
		rank.wake <- struct{}{}
	}
}

func (j *localJob) result() error {
	var err error
	for _, rank := range j.ranks {
		if rank.err != nil {
			return rank.err
		}
		if !rank.returned {
			err = errors.New("internal error: ranks were left waiting for a message that no rank will send")
		}
	}
	return err
}

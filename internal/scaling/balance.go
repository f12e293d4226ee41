package scaling

import (
	"fmt"
	"runtime"
	"time"

	"golang.org/x/sys/unix"

	"mrswpar/internal/comm"
)

// Balance is the processor time, in seconds, that the ranks spend computing during a run's steps. Time spent in
// communication is left out, so the figures are meaningful even if there are more ranks than cores.
type Balance struct {
	Lowest  float64 `json:"lowest"`
	Mean    float64 `json:"mean"`
	Highest float64 `json:"highest"`
	// Ratio is the slowest rank's work over the mean.
	Ratio float64 `json:"highest_over_mean"`
}

func (b Balance) String() string {
	return fmt.Sprintf("a rank's own work took from %.3f to %.3f s of processor time: the slowest took %.3f times the mean", b.Lowest, b.Highest, b.Ratio)
}

// WorkMeter is a Comm that measures the processor time that its rank spends outside messages.
type WorkMeter struct {
	comm.Comm
	own *workClock
}

type workClock struct {
	inMessages time.Duration
	// first and last are the work done by the first and the latest call of Mark.
	first, last time.Duration
}

// NewWorkMeter wraps one rank's Comm. The clock measures one thread, so the calling goroutine is locked to its
// thread until it calls Total.
func NewWorkMeter(c comm.Comm) WorkMeter {
	runtime.LockOSThread()
	return WorkMeter{c, new(workClock)}
}

// Mark starts the measurement when it is first called, and ends it when it is last called.
func (m WorkMeter) Mark() {
	if m.own.last = threadTime() - m.own.inMessages; m.own.first == 0 {
		m.own.first = m.own.last
	}
}

// Total combines the ranks' measurements. It is collective.
func (m WorkMeter) Total() Balance {
	runtime.UnlockOSThread()
	work := m.own.last - m.own.first
	sum, most := []int64{int64(work)}, []float64{-work.Seconds(), work.Seconds()}
	m.Sum(sum)
	m.Max(most)
	mean := max(1, time.Duration(sum[0])).Seconds() / float64(m.Size())
	return Balance{-most[0], mean, most[1], most[1] / mean}
}

// Exchange implements comm.Comm.
func (m WorkMeter) Exchange(sends, receives []comm.Message) {
	defer m.own.leaveOut(threadTime())
	m.Comm.Exchange(sends, receives)
}

// Max implements comm.Comm.
func (m WorkMeter) Max(values []float64) {
	defer m.own.leaveOut(threadTime())
	m.Comm.Max(values)
}

// Sum implements comm.Comm.
func (m WorkMeter) Sum(values []int64) {
	defer m.own.leaveOut(threadTime())
	m.Comm.Sum(values)
}

// Exscan implements comm.Comm.
func (m WorkMeter) Exscan(values []float64) {
	defer m.own.leaveOut(threadTime())
	m.Comm.Exscan(values)
}

// Split implements comm.Comm.
func (m WorkMeter) Split(colour, key int) comm.Comm {
	return WorkMeter{m.Comm.Split(colour, key), m.own}
}

func (w *workClock) leaveOut(since time.Duration) { w.inMessages += threadTime() - since }

func threadTime() time.Duration {
	var now unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &now) // Linux and macOS both have this clock
	return time.Duration(now.Nano())
}

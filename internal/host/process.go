package host

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// ProcessRoom is how much this process may still allocate under "ulimit -v" and
// "ulimit -d", and which of the two is the tighter. It leaves aside what the Go
// runtime will reserve beside the arrays.
func ProcessRoom() (bytes int64, limit string, known bool) {
	status, _ := os.ReadFile("/proc/self/status") // only Linux says how much is taken
	// Ranks in one process are goroutines. Even if they outnumber the cores, each
	// has buffers, and takes a thread while it writes.
	const otherGoroutines = 4
	return roomUnder(softLimit, string(status), max(runtime.GOMAXPROCS(0), runtime.NumGoroutine()-otherGoroutines))
}

// CollectWithinLimits makes the garbage collector work harder near a ulimit,
// which it does not otherwise know of.
func CollectWithinLimits() {
	if room, _, known := ProcessRoom(); known {
		mapped := []metrics.Sample{{Name: "/memory/classes/total:bytes"}}
		metrics.Read(mapped)
		debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), int64(mapped[0].Value.Uint64())+room))
	}
}

func softLimit(resource int) (bytes int64, set bool) {
	var limit unix.Rlimit
	if unix.Getrlimit(resource, &limit) != nil || limit.Cur >= 1<<62 {
		return 0, false
	}
	return int64(limit.Cur), true
}

// roomUnder works out ProcessRoom from the limits and the text of /proc/self/status,
// for so many goroutines that work at once.
func roomUnder(limitOf func(resource int) (int64, bool), status string, workers int) (bytes int64, limit string, known bool) {
	const (
		// Go takes address space for its heap in blocks of this size, and the C library one for each thread.
		block = 64 << 20
		// buffers is the allowance for one worker's output and messages.
		buffers = 24 << 20
		// spareThreads are those that Go starts beyond one a worker, for signals and system calls.
		spareThreads = 6
	)
	stack, set := limitOf(unix.RLIMIT_STACK)
	if !set {
		stack = 8 << 20
	}
	threads, _ := entry(status, "Threads:")
	newThreads := max(int64(workers)+spareThreads-threads, 1)
	for _, l := range []struct {
		resource    int
		name, taken string
		reserve     int64
	}{
		{unix.RLIMIT_AS, "ulimit -v", "VmSize:", 2*block + newThreads*(stack+block)},
		{unix.RLIMIT_DATA, "ulimit -d", "VmData:", newThreads * stack},
	} {
		most, set := limitOf(l.resource)
		if !set {
			continue
		}
		kilobytes, _ := entry(status, l.taken)
		left := max(most-1024*kilobytes, 0)
		// The reserve grows with the cores. It is capped at three quarters of what is left, so that
		// a small run is not refused on a large machine. The heap's own tables take another 2%.
		room := left - min(l.reserve+buffers*int64(workers), left*3/4)
		if room -= room / 50; !known || room < bytes {
			bytes, limit, known = room, l.name, true
		}
	}
	return bytes, limit, known
}

// entry finds the number after a key in one of Linux's tables, which have a key to a line.
func entry(table, key string) (number int64, found bool) {
	for line := range strings.Lines(table) {
		if words := strings.Fields(line); len(words) > 1 && words[0] == key {
			number, err := strconv.ParseInt(words[1], 10, 64)
			return number, err == nil
		}
	}
	return 0, false
}

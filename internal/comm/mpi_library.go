package comm

import (
	"bytes"
	"fmt"
	"time"
	"unsafe"

	"github.com/ebitengine/purego"
)

// library calls a loaded MPI library, from one thread and without allocating.
type library struct {
	abi
	functions
	// name has the version too, and path is the file that was loaded.
	name, path string
	openMPI    bool
	// switchOutput turns Open MPI's own messages on and off. It may be 0.
	switchOutput uintptr

	// piece is the most bytes that one call moves, since MPI counts in 32 bits.
	piece int
	// polling makes a waiting rank give way to others that need its core.
	polling bool
	// collectiveIO chooses MPI-IO's collective reads and writes over its independent ones.
	collectiveIO bool
	// patience is how long a rank that has failed waits for the others.
	patience time.Duration
	// neighbours counts the job's ranks on this host.
	neighbours int

	memory    *staging
	arguments []uintptr
	// requests holds the open requests, packed at the interface's handleSize.
	requests []byte
	// result is where a C function stores an int or a handle. It is zeroed first, so that either can be
	// read as an int64.
	result *int64
}

// try calls a C function and returns its status.
func (l *library) try(function uintptr, arguments ...uintptr) int32 {
	// Passed on directly, the arguments would be moved to the heap at each call.
	l.arguments = append(l.arguments[:0], arguments...)
	status, _, _ := purego.SyscallN(function, l.arguments...)
	return int32(status)
}

// call is for the functions whose failure ends the job.
func (l *library) call(function uintptr, arguments ...uintptr) {
	if err := l.errorOf(l.try(function, arguments...)); err != nil {
		panic(err)
	}
}

// errorOf words a function's status. It returns nil for success.
func (l *library) errorOf(status int32) error {
	if status == mpiSuccess {
		return nil
	}
	return fmt.Errorf("%s reports: %s", l.name, oneLine(l.text(l.errorString, uintptr(status))))
}

// ask calls a function that returns an int or a handle through a last argument, which ask adds.
func (l *library) ask(function uintptr, arguments ...uintptr) uintptr {
	l.arguments = append(append(l.arguments[:0], arguments...), l.blankResult())
	l.call(function, l.arguments...)
	return uintptr(*l.result)
}

func (l *library) blankResult() uintptr {
	return l.resultHolding(0)
}

// resultHolding stores a handle in result and returns its address, as functions such as MPI_Comm_free need.
func (l *library) resultHolding(handle uintptr) uintptr {
	*l.result = int64(handle)
	return uintptr(unsafe.Pointer(l.result))
}

// text calls a function whose last arguments are a string and its length.
func (l *library) text(function uintptr, arguments ...uintptr) string {
	text, length := l.memory.take(mpiLongestString), l.memory.take(wordSize)
	clear(text)
	l.try(function, append(arguments, addressOf(text), addressOf(length))...)
	text, _, _ = bytes.Cut(text, []byte{0})
	return string(text)
}

// start calls a non-blocking function and keeps its request for wait.
func (l *library) start(function uintptr, arguments ...uintptr) {
	l.ask(function, arguments...)
	l.requests = append(l.requests, bytesOf(unsafe.Slice(l.result, 1))[:l.handleSize]...)
}

// run carries out a collective operation.
func (l *library) run(operation collective, arguments ...uintptr) {
	if l.polling {
		l.start(operation.immediate, arguments...)
		l.wait()
		return
	}
	l.call(operation.blocking, arguments...)
	l.memory.settle()
}

// wait finishes the open requests and delivers what they received.
func (l *library) wait() {
	count, requests := uintptr(len(l.requests))/l.handleSize, l.memory.in(l.requests)
	if l.polling {
		const eagerPolls = 32
		for polls := 0; !l.finished(count, requests); polls++ {
			if polls >= eagerPolls {
				l.try(l.yield)
			}
		}
	} else {
		l.call(l.waitAll, count, requests, l.noStatuses)
	}
	l.requests = l.requests[:0]
	l.memory.settle()
}

// waitUnless is wait for a rank that may give up. It sleeps for pause between looks, and
// reports whether the requests have finished.
func (l *library) waitUnless(pause time.Duration, giveUp func(waited time.Duration) bool) bool {
	defer l.memory.settle()
	count, requests := uintptr(len(l.requests))/l.handleSize, l.memory.in(l.requests)
	l.requests = l.requests[:0]
	for start := time.Now(); !l.finished(count, requests); time.Sleep(pause) {
		if giveUp(time.Since(start)) {
			return false
		}
		l.try(l.yield)
	}
	return true
}

func (l *library) finished(count, requests uintptr) bool {
	l.call(l.testAll, count, requests, l.blankResult(), l.noStatuses)
	return *l.result != 0
}

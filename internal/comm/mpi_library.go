package comm

import (
	"bytes"
	"fmt"
	"runtime"
	"unsafe"

	"github.com/ebitengine/purego"
)

// library calls a loaded MPI library, from one thread and without allocating.
type library struct {
	abi
	functions
	name    string
	openMPI bool
	// switchOutput turns Open MPI's own messages on and off. It may be 0.
	switchOutput uintptr

	// piece is the most bytes that one call moves, since MPI counts in 32 bits.
	piece int
	// polling makes a waiting rank give way to others that need its core.
	polling bool
	// neighbours counts the job's ranks on this host.
	neighbours int

	arguments []uintptr
	// A Pinner allocates once it holds a few objects, so each object has its own.
	pinners []runtime.Pinner
	pinned  int
	// requests holds the open requests, packed at the interface's handleSize.
	requests []byte
	// result receives an int or a handle; either fits the low end of a zeroed
	// word. It stays pinned while MPI is up.
	result *[1]int64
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
	if status := l.try(function, arguments...); status != mpiSuccess {
		panic(l.failure(status))
	}
}

func (l *library) failure(status int32) error {
	return fmt.Errorf("%s reports: %s", l.name, oneLine(l.text(l.errorString, uintptr(status))))
}

// ask calls a function whose last argument points to an int or a handle for it
// to fill.
func (l *library) ask(function uintptr, arguments ...uintptr) uintptr {
	l.arguments = append(append(l.arguments[:0], arguments...), l.blankResult())
	l.call(function, l.arguments...)
	return uintptr(l.result[0])
}

func (l *library) blankResult() uintptr {
	return l.resultHolding(0)
}

// resultHolding returns the address of a handle, for C to release it.
func (l *library) resultHolding(handle uintptr) uintptr {
	l.result[0] = int64(handle)
	return uintptr(unsafe.Pointer(l.result))
}

// text calls a function whose last arguments are a string and its length.
func (l *library) text(function uintptr, arguments ...uintptr) string {
	defer l.unpin()
	text, length := make([]byte, mpiLongestString), make([]byte, wordSize)
	l.try(function, append(arguments, l.pin(text), l.pin(length))...)
	text, _, _ = bytes.Cut(text, []byte{0})
	return string(text)
}

// pin returns an address of data that C may keep until unpin.
func (l *library) pin(data []byte) uintptr {
	if len(data) == 0 {
		return 0
	}
	if l.pinned == len(l.pinners) {
		l.pinners = append(l.pinners, runtime.Pinner{})
	}
	l.pinners[l.pinned].Pin(&data[0])
	l.pinned++
	return uintptr(unsafe.Pointer(&data[0]))
}

func (l *library) unpin() {
	for i := range l.pinned {
		l.pinners[i].Unpin()
	}
	l.pinned = 0
}

// start calls a non-blocking function and keeps its request for wait.
func (l *library) start(function uintptr, arguments ...uintptr) {
	l.ask(function, arguments...)
	l.requests = append(l.requests, bytesOf(l.result[:])[:l.handleSize]...)
}

// run carries out a collective operation.
func (l *library) run(operation collective, arguments ...uintptr) {
	if l.polling {
		l.start(operation.immediate, arguments...)
		l.wait()
		return
	}
	l.call(operation.blocking, arguments...)
	l.unpin()
}

// wait finishes the open requests and unpins their buffers.
func (l *library) wait() {
	count, requests := uintptr(len(l.requests))/l.handleSize, l.pin(l.requests)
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
	l.unpin()
}

func (l *library) finished(count, requests uintptr) bool {
	l.call(l.testAll, count, requests, l.blankResult(), l.noStatuses)
	return l.result[0] != 0
}

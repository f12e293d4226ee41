package comm

import (
	"errors"
	"fmt"
	"path"
	"runtime"
	"strings"
)

// SetupError says that RunMPI could not start, because the library is missing or does not suit the
// launcher. The function given to RunMPI has not run. The text gives the remedy.
type SetupError struct {
	reason error
}

func (e *SetupError) Error() string { return e.reason.Error() }

// Unwrap lets errors.Is find ErrShutDown.
func (e *SetupError) Unwrap() error { return e.reason }

func setupError(reason string) error { return &SetupError{errors.New(reason)} }

// ErrShutDown is RunMPI's refusal when an earlier call has started MPI.
const ErrShutDown = constantError("MPI can start only once in a process")

type constantError string

func (e constantError) Error() string { return string(e) }

// panicError words a panic as one line. Call it from the deferred function that
// recovered, while the stack still shows where the panic began.
func panicError(rank int, value string) error {
	var callers [32]uintptr
	const ownFrames = 3 // Callers, panicError and the deferred function
	frames := runtime.CallersFrames(callers[:runtime.Callers(ownFrames, callers[:])])
	frame, more := frames.Next()
	for more && strings.HasPrefix(frame.Function, "runtime.") {
		frame, more = frames.Next()
	}
	return fmt.Errorf("internal error on rank %d, in %s (%s:%d): %s", rank,
		path.Base(frame.Function), path.Base(frame.File), frame.Line, oneLine(value))
}

func oneLine(text string) string {
	return strings.Join(strings.Fields(text), " ")
}

package compiled

import "runtime"

// Mode is the value of a thread's floating-point control register.
type Mode uint32

// FlushSubnormals makes the calling goroutine take subnormal numbers for zero
// until RestoreMode. A vector routine does that for itself, but in a short row
// the change costs as much as the arithmetic, so callers make it once for many rows.
func FlushSubnormals() Mode {
	runtime.LockOSThread() // the scheduler does not carry the mode between threads
	return flushSubnormals()
}

// RestoreMode takes what FlushSubnormals returned.
func RestoreMode(earlier Mode) {
	setMode(earlier)
	runtime.UnlockOSThread()
}

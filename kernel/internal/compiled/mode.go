package compiled

import (
	"runtime"

	"mrswpar/internal/isa"
	"mrswpar/kernel/internal/scheme"
)

// Mode is what FlushSubnormals found in the floating-point control register.
type Mode struct {
	control uint32
	changed bool
}

// FlushSubnormals makes the calling goroutine treat subnormal numbers as zero until Restore,
// if the kernel is a vector one. The tails of a Gaussian are full of them, and Intel cores
// spend a hundred cycles on each.
//
// Call it once before running passes over many rows. The passes do not call it themselves,
// since even reading the control register in each would slow a step by 3%.
func FlushSubnormals(s *scheme.Scheme) Mode {
	if s.Kernel == isa.Scalar {
		return Mode{}
	}
	runtime.LockOSThread() // the scheduler does not carry the register between threads
	return Mode{flushSubnormals(), true}
}

// Restore undoes FlushSubnormals.
func (m Mode) Restore() {
	if m.changed {
		setControl(m.control)
		runtime.UnlockOSThread()
	}
}

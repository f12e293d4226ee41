package comm

import (
	"fmt"
	"unsafe"

	"github.com/ebitengine/purego"
)

// keepSignalHandlers runs f and then puts back every signal's handler. MPICH
// takes SIGUSR1, and Open MPI and UCX take SIGSEGV and others, with handlers that
// run on the goroutine's small stack: the first such signal would end the process.
func keepSignalHandlers(f func() error) error {
	sigaction, err := purego.Dlsym(purego.RTLD_DEFAULT, "sigaction")
	if err != nil {
		return fmt.Errorf("cannot save the signal handlers: %w", err)
	}
	const lastSignal = 64
	type action [32]uint64 // room for any system's struct sigaction
	saved := map[uintptr]*action{}
	for signal := uintptr(1); signal <= lastSignal; signal++ {
		old := new(action)
		if failed, _, _ := purego.SyscallN(sigaction, signal, 0, uintptr(unsafe.Pointer(old))); int32(failed) == 0 {
			saved[signal] = old
		}
	}
	defer func() {
		for signal, old := range saved {
			purego.SyscallN(sigaction, signal, uintptr(unsafe.Pointer(old)), 0)
		}
	}()
	return f()
}

package sweep

import "runtime"

// flushUnderflow makes the vector kernel treat subnormal numbers as zero. The
// tails of a Gaussian are full of them, and Intel cores take a hundred cycles
// over each. The mode belongs to the thread, so the goroutine stays on it.
func (w *Sweeper) flushUnderflow() (saved uint32) {
	const flushResults, flushArguments = 1 << 15, 1 << 6
	if !w.x.Vector {
		return 0
	}
	runtime.LockOSThread()
	saved = floatControl()
	setFloatControl(saved | flushResults | flushArguments)
	return saved
}

func (w *Sweeper) restoreUnderflow(saved uint32) {
	if w.x.Vector {
		setFloatControl(saved)
		runtime.UnlockOSThread()
	}
}

func floatControl() uint32
func setFloatControl(mode uint32)

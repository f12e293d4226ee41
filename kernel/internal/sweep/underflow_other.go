//go:build !amd64

package sweep

func (w *Sweeper) flushUnderflow() uint32  { return 0 }
func (w *Sweeper) restoreUnderflow(uint32) {}

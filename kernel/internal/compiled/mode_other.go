//go:build !amd64 && !arm64

package compiled

// These processors have only the scalar kernel, which keeps subnormal numbers.

func flushSubnormals() uint32 { return 0 }
func setControl(uint32)       {}

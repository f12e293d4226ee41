//go:build !amd64

package sweep

func freeIdleRegisters() {}

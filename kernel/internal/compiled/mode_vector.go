//go:build amd64 || arm64

package compiled

func flushSubnormals() (earlier Mode)
func setMode(mode Mode)

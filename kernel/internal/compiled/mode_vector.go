//go:build amd64 || arm64

package compiled

func flushSubnormals() (earlier uint32)
func setControl(control uint32)

package host

import "golang.org/x/sys/unix"

// Memory is what the job's processes on this host may take together.
func Memory() (bytes int64, known bool) {
	size, err := unix.SysctlUint64("hw.memsize")
	return int64(size), err == nil
}

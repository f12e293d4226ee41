// Package host asks the operating system what the machine has room for.
package host

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"golang.org/x/sys/unix"
)

// FreeDisk is the space left for a user on the file system where a path is, or will be.
func FreeDisk(path string) (bytes int64, known bool) {
	var stat unix.Statfs_t
	err := unix.Statfs(path, &stat)
	if parent := filepath.Dir(path); errors.Is(err, unix.ENOENT) && parent != path {
		return FreeDisk(parent)
	}
	if err != nil || stat.Blocks == 0 {
		return 0, false
	}
	return int64(stat.Bavail * uint64(stat.Bsize)), true
}

// ProcessMemory is what is left of this process's address space under ulimit -v.
func ProcessMemory() (bytes int64, known bool) {
	var limit unix.Rlimit
	if unix.Getrlimit(unix.RLIMIT_AS, &limit) != nil || limit.Cur >= 1<<62 {
		return 0, false
	}
	// The runtime reserves much before any array is made. Only Linux says how much.
	var pages int64
	if sizes, err := os.ReadFile("/proc/self/statm"); err == nil {
		_, _ = fmt.Sscan(string(sizes), &pages)
	}
	return max(0, int64(limit.Cur)-pages*int64(os.Getpagesize())), true
}

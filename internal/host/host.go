// Package host asks the operating system what the machine has room for.
package host

import "golang.org/x/sys/unix"

// FreeDisk is the space left for a user on the file system of an existing path.
func FreeDisk(path string) (bytes int64, known bool) {
	var stat unix.Statfs_t
	if unix.Statfs(path, &stat) != nil || stat.Blocks == 0 {
		return 0, false
	}
	return int64(stat.Bavail * uint64(stat.Bsize)), true
}

// ProcessMemory is the limit on this process's address space, as from ulimit -v.
func ProcessMemory() (bytes int64, known bool) {
	var limit unix.Rlimit
	if unix.Getrlimit(unix.RLIMIT_AS, &limit) != nil || limit.Cur >= 1<<62 {
		return 0, false
	}
	return int64(limit.Cur), true
}

package host

import (
	"io/fs"
	"os"
	"path"
	"strconv"
	"strings"
)

// Memory is what the job's processes on this host may still take together.
func Memory() (bytes int64, known bool) { return memoryIn(os.DirFS("/")) }

func memoryIn(root fs.FS) (bytes int64, known bool) {
	lower := func(text string, unit int64) {
		if n, err := strconv.ParseInt(strings.TrimSpace(text), 10, 64); err == nil && (!known || n*unit < bytes) {
			bytes, known = n*unit, true
		}
	}
	read := func(name string) string {
		text, _ := fs.ReadFile(root, name) // a file that is not there sets no limit
		return string(text)
	}
	for line := range strings.Lines(read("proc/meminfo")) {
		if words := strings.Fields(line); len(words) > 1 && words[0] == "MemAvailable:" {
			lower(words[1], 1024)
		}
	}
	// Slurm and containers set their limits on a control group or one of its parents.
	for line := range strings.Lines(read("proc/self/cgroup")) {
		parts := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(parts) < 3 || parts[1] != "" && parts[1] != "memory" {
			continue
		}
		for group := path.Join("sys/fs/cgroup", parts[1], parts[2]); strings.HasPrefix(group, "sys/fs/cgroup"); group = path.Dir(group) {
			lower(read(path.Join(group, "memory.max")), 1)
			lower(read(path.Join(group, "memory.limit_in_bytes")), 1)
		}
	}
	return bytes, known
}

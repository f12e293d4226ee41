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
	lower := func(room int64) {
		if !known || room < bytes {
			bytes, known = max(room, 0), true
		}
	}
	read := func(name ...string) string {
		text, _ := fs.ReadFile(root, path.Join(name...)) // a file that is not there sets no limit
		return string(text)
	}
	if kilobytes, ok := entry(read("proc/meminfo"), "MemAvailable:"); ok {
		lower(1024 * kilobytes)
	}
	// Slurm and containers set their limits on a control group or one of its parents.
	for line := range strings.Lines(read("proc/self/cgroup")) {
		parts := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(parts) < 3 || parts[1] != "" && parts[1] != "memory" {
			continue
		}
		limitFile, usageFile, withChildren := "memory.max", "memory.current", ""
		if parts[1] != "" { // version 1 of control groups
			limitFile, usageFile, withChildren = "memory.limit_in_bytes", "memory.usage_in_bytes", "total_"
		}
		for group := path.Join("sys/fs/cgroup", parts[1], parts[2]); strings.HasPrefix(group, "sys/fs/cgroup"); group = path.Dir(group) {
			limit, err := strconv.ParseInt(strings.TrimSpace(read(group, limitFile)), 10, 64)
			if err != nil {
				continue
			}
			used, _ := strconv.ParseInt(strings.TrimSpace(read(group, usageFile)), 10, 64)
			// The usage includes cached files, such as a checkpoint just read. The system drops those when memory is needed.
			for _, key := range []string{"active_file", "inactive_file"} {
				cached, _ := entry(read(group, "memory.stat"), withChildren+key)
				used -= cached
			}
			lower(limit - max(used, 0))
		}
	}
	return bytes, known
}

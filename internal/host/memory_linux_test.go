package host

import (
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"
)

func TestMemoryIsTheTightestLimit(t *testing.T) {
	const meminfo = "MemTotal: 9000 kB\nMemAvailable:   8000 kB\n"
	for name, c := range map[string]struct {
		files map[string]string
		want  int64
	}{
		"no files":  {},
		"bare host": {map[string]string{"proc/meminfo": meminfo}, 8000 * 1024},
		"a Slurm job limits its tasks": {map[string]string{
			"proc/meminfo": meminfo, "proc/self/cgroup": "0::/job_7/task_0\n",
			"sys/fs/cgroup/job_7/task_0/memory.max": "max\n", "sys/fs/cgroup/job_7/memory.max": "5000\n",
		}, 5000},
		"version 1": {map[string]string{
			"proc/meminfo": meminfo, "proc/self/cgroup": "5:cpu:/other\n4:memory:/job\n",
			"sys/fs/cgroup/memory/job/memory.limit_in_bytes": "6000\n", "sys/fs/cgroup/memory/memory.limit_in_bytes": "9223372036854771712\n",
		}, 6000},
	} {
		root := fstest.MapFS{}
		for path, text := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(text)}
		}
		bytes, known := memoryIn(root)
		require.Equal(t, c.want, bytes, name)
		require.Equal(t, c.want > 0, known, name)
	}
}

package memory

import (
	"runtime/debug"
	"testing"
	"testing/fstest"
)

func TestLeastMemoryHighAboveTheProcessCounts(t *testing.T) {
	root := fstest.MapFS{
		"proc/self/cgroup":                {Data: []byte("1:cpu:/other\n0::/a/b/c\n")},
		"sys/fs/cgroup/a/b/c/memory.high": {Data: []byte("max\n")},
		"sys/fs/cgroup/a/b/memory.high":   {Data: []byte("9000\n")},
		"sys/fs/cgroup/a/memory.high":     {Data: []byte("7000\n")},
		"sys/fs/cgroup/other/memory.high": {Data: []byte("5\n")},
	}
	if got := throttledAt(root); got != 7000 {
		t.Errorf("got %d, want 7000", got)
	}
}

func TestRuntimeLimitIsHeeded(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(100 << 20))
	if got := DefaultLimit(); got != 100<<20 {
		t.Errorf("got %d", got)
	}
}

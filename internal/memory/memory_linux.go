package memory

import (
	"fmt"
	"io/fs"
	"math"
	"os"
	"path"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

func platformLimit() uint64 {
	// The runtime has mapped about a gigabyte by now, which counts towards the limit on address space.
	var mapped, data, unused uint64
	pages, _ := os.ReadFile("/proc/self/statm")
	_, _ = fmt.Sscan(string(pages), &mapped, &unused, &unused, &unused, &unused, &data) // without /proc, they stay 0
	return min(room(unix.RLIMIT_AS, mapped), room(unix.RLIMIT_DATA, data), throttledAt(os.DirFS("/")))
}

// room returns the bytes that a resource limit leaves beside so many pages.
func room(resource int, pages uint64) uint64 {
	var limit unix.Rlimit
	if unix.Getrlimit(resource, &limit) != nil {
		return math.MaxUint64
	}
	return limit.Cur - min(pages*uint64(os.Getpagesize()), limit.Cur)
}

// throttledAt returns the least memory.high of the process's cgroup and those above it.
func throttledAt(root fs.FS) uint64 {
	least := uint64(math.MaxUint64)
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		group, unified := strings.CutPrefix(strings.TrimSpace(line), "0::")
		if !unified {
			continue
		}
		for group = path.Join("/", group); ; group = path.Dir(group) {
			text, _ := fs.ReadFile(root, path.Join("sys/fs/cgroup", group, "memory.high"))
			if high, err := strconv.ParseUint(strings.TrimSpace(string(text)), 10, 64); err == nil {
				least = min(least, high)
			}
			if group == "/" {
				break
			}
		}
	}
	return least
}

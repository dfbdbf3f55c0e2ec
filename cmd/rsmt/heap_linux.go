package main

import (
	"fmt"
	"os"

	"golang.org/x/sys/unix"
)

func adviseHugePages(size int) bool {
	// Under ulimit -v or strict overcommit, a refused allocation would be fatal. A refused mapping is not.
	trial, err := unix.Mmap(-1, 0, 2*size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANONYMOUS)
	return err == nil && unix.Munmap(trial) == nil && unix.Madvise(make([]byte, size), unix.MADV_HUGEPAGE) == nil
}

// The runtime's own figures would count the advised pages, which may never be touched.

func memoryInUse() float64 {
	var size, resident int
	pages, _ := os.ReadFile("/proc/self/statm")
	_, _ = fmt.Sscan(string(pages), &size, &resident) // without /proc, the figure is 0
	return float64(resident) * float64(os.Getpagesize())
}

func peakMemory() float64 {
	var usage unix.Rusage
	_ = unix.Getrusage(unix.RUSAGE_SELF, &usage) // it fails only on bad arguments
	return float64(usage.Maxrss) * 1024
}

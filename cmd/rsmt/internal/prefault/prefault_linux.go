package prefault

import (
	"syscall"
	"unsafe"
)

const (
	// populateWrite is MADV_POPULATE_WRITE, which leaves the contents of memory as they are.
	populateWrite = 23
	// size is about what the command allocates before it reads its input.
	size = 1280 << 10
)

// edge is too large for a size class, so it gets whole pages at the end of the heap in use.
var edge *[33 << 10]byte

func init() {
	edge = new([33 << 10]byte)
	// A failure, as before Linux 5.14 or past the mapped heap, leaves the pages to be faulted in.
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, uintptr(unsafe.Pointer(edge)), size, populateWrite)
}

package aligned

import "golang.org/x/sys/unix"

// preferHugePages spares a large array most of its page faults and TLB misses.
func preferHugePages(memory []byte) {
	if len(memory) >= 2<<20 {
		_ = unix.Madvise(memory, unix.MADV_HUGEPAGE) // only advice
	}
}

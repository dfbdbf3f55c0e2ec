package main

import "golang.org/x/sys/unix"

func adviseHugePages(size int) bool {
	return unix.Madvise(make([]byte, size), unix.MADV_HUGEPAGE) == nil
}

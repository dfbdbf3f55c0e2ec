package simd

import "unsafe"

// Prefetch asks for so many bytes from each of some addresses to be brought into the cache. It changes no result.
func Prefetch(bytes int, starts ...unsafe.Pointer) { prefetch(&starts[0], len(starts), bytes) }

//go:noescape
func prefetch(starts *unsafe.Pointer, count, bytes int)

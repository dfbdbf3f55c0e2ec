package dual

import "unsafe"

// words returns n zeros that start at a cache line, so that no vector straddles
// two, and in huge pages if they are many.
func words[T float32 | int32](n int) []T {
	buffer := make([]T, n+lanes)
	skip := -int(uintptr(unsafe.Pointer(&buffer[0]))/4) & (lanes - 1)
	preferHugePages(unsafe.Slice((*byte)(unsafe.Pointer(&buffer[0])), 4*len(buffer)))
	return buffer[skip:][:n:n]
}

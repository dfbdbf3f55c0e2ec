// Package aligned allocates the large arrays of vector kernels.
package aligned

import "unsafe"

const cacheLine = 64

// Make returns n zeros that start at a cache line, so that no vector straddles two,
// and in huge pages if they are many. T must hold no pointers.
func Make[T any](n int) []T {
	buffer := make([]byte, n*int(unsafe.Sizeof(*new(T)))+cacheLine)
	preferHugePages(buffer)
	skip := -uintptr(unsafe.Pointer(&buffer[0])) % cacheLine
	return unsafe.Slice((*T)(unsafe.Pointer(&buffer[skip])), n)
}

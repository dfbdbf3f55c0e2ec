package dual

import "unsafe"

// floats returns n zeros that start at a cache line, so that no vector straddles two.
func floats(n int) []float32 {
	buffer := make([]float32, n+lanes)
	skip := -int(uintptr(unsafe.Pointer(&buffer[0]))/4) & (lanes - 1)
	preferHugePages(unsafe.Slice((*byte)(unsafe.Pointer(&buffer[0])), 4*len(buffer)))
	return buffer[skip:][:n]
}

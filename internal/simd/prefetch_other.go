//go:build !amd64

package simd

import "unsafe"

// Prefetch does nothing here.
func Prefetch(int, ...unsafe.Pointer) {}
